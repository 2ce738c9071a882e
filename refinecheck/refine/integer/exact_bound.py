"""The relaxation of a case solved by Z3, for when floats are too coarse to tell."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from refinecheck.model.numbers import Number
from refinecheck.refine.integer.facts import Conflict
from refinecheck.refine.integer.problem import Case
from refinecheck.refine.integer.propagation import refute
from refinecheck.rules.linear import Row, System, Values
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import Deadline


def exact_point(
    case: Case, fixed: Mapping[int, Number], deadline: Deadline
) -> Sequence[Number] | None:
    """A point of the relaxation with these values in some of its columns."""
    rows = []
    for form in range(len(case.problem.forms)):
        for sign, (terms, bound, _) in case.sides(form):
            free: Values = {(j,): c for j, c in terms.items() if j not in fixed}
            room = bound - sum(c * fixed[j] for j, c in terms.items() if j in fixed)
            if free:
                rows.append(Row((form, sign), free, "<=", room))
            elif room < 0:
                return None
    values = smt.solve(System(tuple(rows)), deadline) if rows else {}
    if isinstance(values, str):
        return None
    return [fixed.get(j, values.get((j,), 0)) for j in range(case.problem.width)]


def exact_conflict(case: Case, rows: Iterable[int], deadline: Deadline) -> Conflict | None:
    """Farkas weights on these rows and on the bounds of their columns, if there are any."""
    rows = list(rows)
    columns = dict.fromkeys(column for row in rows for column in case.problem.forms[row])
    coefficients: defaultdict[int, Values] = defaultdict(dict)
    bounds: Values = {}
    for form in (*columns, *rows):
        for sign, side in case.sides(form):
            bounds[form, sign] = side.bound
            for column, coefficient in side.terms.items():
                coefficients[column][form, sign] = coefficient
    dual = [Row((column,), terms, ">=", 0) for column, terms in coefficients.items()]
    weights = smt.solve(System((*dual, Row((), bounds, "<=", -1))), deadline) if bounds else "unsat"
    if isinstance(weights, str):
        return None
    scale = math.lcm(*(weight.denominator for weight in weights.values()))
    net = ((row, weights.get((row, 1), 0) - weights.get((row, -1), 0)) for row in rows)
    return refute(case, case.combine((row, int(weight * scale)) for row, weight in net))
