"""A case over integers restated without its fixed columns, for a smaller search and proof."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from refinecheck.model.numbers import Number
from refinecheck.solvers.integer.bounded_forms import Case, Inequality, open_case
from refinecheck.solvers.integer.facts import Contradiction, Fact, Form, implied, merged, negated
from refinecheck.solvers.integer.propagation import refute, slack_of


class Reduction(NamedTuple):
    case: Case
    original: Case
    kept: Sequence[int]
    """The original column of each column."""

    def lift(self, point: Sequence[Number]) -> list[Number]:
        """A point of the reduced case, as one of the original."""
        values = dict(zip(self.kept, point, strict=True))
        return [values.get(j, self.original.least(j)) for j in range(self.original.problem.width)]


def reduce_case(case: Case) -> Reduction | Contradiction:
    """Leave out the fixed columns, and the bounds on rows that can no longer be broken."""
    problem = case.problem
    kept = [column for column in range(problem.width) if not case.is_fixed(column)]
    places = {column: place for place, column in enumerate(kept)}
    forms: list[Form] = []
    limits = []
    for row in problem.rows:
        sides = [(sign, side) for sign, side in case.sides(row) if _can_break(case, side)]
        free = {j: c for j, c in problem.forms[row].items() if j in places}
        if sides and not free:
            return next(filter(None, (refute(case, side) for _, side in sides)))
        if sides:
            divisor = math.gcd(*free.values())
            for sign, side in sides:
                limits.append((len(kept) + len(forms), sign, *_restate(case, side, divisor)))
            forms.append({places[j]: c // divisor for j, c in free.items()})
    reduced = open_case([problem.variables[j] for j in kept], [True] * len(kept), forms)
    for place, column in enumerate(kept):
        reduced.lower[place], reduced.upper[place] = case.lower[column], case.upper[column]
    for limit in limits:
        if conflict := reduced.restrict(*limit):
            return conflict
    return Reduction(reduced, case, kept)


def _can_break(case: Case, side: Inequality) -> bool:
    slack = slack_of(case, Inequality(negated(side.terms), -side.bound, {}))
    return slack is None or slack > 0


def _restate(case: Case, side: Inequality, divisor: int) -> tuple[Number, Fact]:
    """The bound on an inequality's free terms over `divisor`, and the fact that says so."""
    fixed = {j: c for j, c in side.terms.items() if case.is_fixed(j)}
    if not fixed and divisor == 1:
        (fact,) = side.weights
        return side.bound, fact
    taken_out = case.combine(negated(fixed).items())
    at = (side.bound + taken_out.bound) // divisor
    terms = {j: c // divisor for j, c in side.terms.items() if j not in fixed}
    weights = merged(side.weights, taken_out.weights)
    return at, implied(case.problem.variables, terms, at, weights, divisor)
