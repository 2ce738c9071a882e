"""The relaxation of a case solved by Z3, for when floats are too coarse to tell."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from refinecheck.model.numbers import Number
from refinecheck.rules.linear import Row, System, Values
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.duality import farkas_weights
from refinecheck.solvers.integer.bounded_forms import Case
from refinecheck.solvers.integer.facts import Contradiction
from refinecheck.solvers.integer.propagation import refute


def exact_point(
    case: Case, fixed: Mapping[int, Number], deadline: Deadline
) -> Sequence[Number] | None:
    """A point of the relaxation with these values in some of its columns."""
    known: Values = {(column,): value for column, value in fixed.items()}
    rows = []
    for row in _bounds_as_rows(case, range(len(case.problem.forms))):
        rest = row.given(known)
        if rest.terms:
            rows.append(rest)
        elif rest.bound < 0:
            return None
    values = smt.solve(System(tuple(rows)), deadline) if rows else {}
    if isinstance(values, str):
        return None
    point = known | values
    return [point.get((column,), 0) for column in range(case.problem.width)]


def exact_conflict(case: Case, rows: Sequence[int], deadline: Deadline) -> Contradiction | None:
    """Farkas weights on these rows and on the bounds of their columns, if there are any."""
    columns = dict.fromkeys(column for row in rows for column in case.problem.forms[row])
    weights = farkas_weights(list(_bounds_as_rows(case, (*columns, *rows))), deadline)
    if weights is None:
        return None
    scale = math.lcm(*(weight.denominator for weight in weights.values()))
    net = ((row, weights.get((row, 1), 0) - weights.get((row, -1), 0)) for row in rows)
    return refute(case, case.combine((row, int(weight * scale)) for row, weight in net))


def _bounds_as_rows(case: Case, forms: Iterable[int]) -> Iterator[Row]:
    """A row is named by its form and sign, and a variable by its column."""
    for form in forms:
        for sign, (terms, bound, _) in case.sides(form):
            yield Row((form, sign), {(column,): c for column, c in terms.items()}, "<=", bound)
