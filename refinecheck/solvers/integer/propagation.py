"""What follows from one inequality at a time, in exact arithmetic."""

import math
from collections import deque
from collections.abc import Iterable

from refinecheck.model.numbers import Number
from refinecheck.solvers.integer.bounded_forms import Case, Inequality
from refinecheck.solvers.integer.facts import Contradiction, Fact, Form, Rounded, implied, merged

# Large quantities can trade bounds back and forth a unit at a time, so visits are rationed.
_VISITS_PER_ROW = 6
# On a column with a wider range than this, a new bound adds little to the relaxation.
_NARROW = 3


def round_bounds(case: Case) -> Contradiction | None:
    """Round the bounds of every form that takes whole values only."""
    for form, whole in enumerate(case.problem.whole):
        for sign, side in list(case.sides(form)) if whole else ():
            if side.bound.denominator > 1 and (
                conflict := case.restrict(form, sign, side.bound // 1, Rounded(side.weights))
            ):
                return conflict
    return None


def propagate(case: Case, changed: Iterable[int]) -> Contradiction | None:
    """Tighten the bounds of columns, after those of the forms in `changed` were."""
    problem = case.problem
    rows = (problem.rows_with[form] if form < problem.width else (form,) for form in changed)
    queue = deque(dict.fromkeys(row for some in rows for row in some if problem.whole[row]))
    queued = set(queue)
    for _ in range(_VISITS_PER_ROW * len(problem.rows)):
        if not queue:
            break
        row = queue.popleft()
        for _, side in case.sides(row):
            tightened = tighten(case, side)
            if isinstance(tightened, Contradiction):
                return tightened
            for column in tightened:
                fresh = [other for other in problem.rows_with[column] if other not in queued]
                queue.extend(fresh)
                queued.update(fresh)
        queued.remove(row)
        if conflict := _round_to_common_divisor(case, row):
            return conflict
    return None


def slack_of(case: Case, inequality: Inequality) -> Number | None:
    """What is to spare with every column at its kindest bound; `None` if that has no limit."""
    slack, lower, upper = inequality.bound, case.lower, case.upper
    for column, coefficient in inequality.terms.items():
        if coefficient:
            bound = lower[column] if coefficient > 0 else upper[column]
            if bound is None:
                return None
            slack -= coefficient * bound.value
    return slack


def refute(case: Case, inequality: Inequality) -> Contradiction | None:
    slack = slack_of(case, inequality)
    if slack is None or slack >= 0:
        return None
    return Contradiction(_at_bounds(case, inequality, spare=-slack))


def tighten(case: Case, inequality: Inequality) -> Contradiction | list[int]:
    """Bound the columns of an inequality over integers. Returns those that changed."""
    slack = slack_of(case, inequality)
    if slack is None:
        return []
    if slack < 0:
        return Contradiction(_at_bounds(case, inequality, spare=-slack))
    barred, moved = [], []
    for column, coefficient in inequality.terms.items():
        lower, upper = case.least(column), case.upper[column]
        if coefficient and (upper is None or abs(coefficient) * (upper.value - lower) > slack):
            if coefficient > slack and lower == 0:
                barred.append(column)
            elif upper is None or slack < _NARROW * abs(coefficient):
                moved.append(column)
    if barred:
        least = min(inequality.terms[column] for column in barred)
        weights = _at_bounds(case, inequality, spare=least - slack)
        none_of_them = implied(case.problem.variables, dict.fromkeys(barred, 1), 0, weights, least)
        for column in barred:
            case.restrict(column, 1, 0, none_of_them)
    stated = _as_stated(inequality) if moved and slack == inequality.bound else None
    for column in moved:
        if stated and inequality.terms[column] == 1:
            case.restrict(column, 1, slack, stated)
        else:
            _move_bound(case, inequality, column, slack)
    return barred + moved


def _as_stated(inequality: Inequality) -> Fact | None:
    """A lone fact with no negative term, which bounds each of its terms with no further step."""
    if list(inequality.weights.values()) == [1] and min(inequality.terms.values()) >= 0:
        return next(iter(inequality.weights))
    return None


def _move_bound(case: Case, inequality: Inequality, column: int, slack: Number) -> None:
    coefficient = inequality.terms[column]
    sign, size = (1 if coefficient > 0 else -1), abs(coefficient)
    start = case.lower[column] if sign > 0 else case.upper[column]
    assert start is not None  # or there would be no slack
    at = (sign * start.value * size + slack) // size
    weights = _at_bounds(case, inequality, spare=size - slack % size, skip=column)
    fact = implied(case.problem.variables, {column: sign}, at, weights, size)
    case.restrict(column, sign, at, fact)


def _at_bounds(
    case: Case, inequality: Inequality, spare: Number, skip: int | None = None
) -> dict[Fact, int]:
    """The inequality's facts with those on its columns, less lower bounds worth under `spare`."""
    weights = dict(inequality.weights)
    optional = []
    for column, coefficient in inequality.terms.items():
        bound = case.lower[column] if coefficient > 0 else case.upper[column]
        if coefficient and column != skip and bound and bound.fact:
            if coefficient > 0:
                optional.append((coefficient * bound.value, coefficient, bound.fact))
            else:
                weights[bound.fact] = weights.get(bound.fact, 0) - coefficient
    optional.sort(key=lambda entry: entry[0])
    for worth, coefficient, fact in optional:
        spare -= worth
        if spare <= 0:
            weights[fact] = weights.get(fact, 0) + coefficient
    return weights


def _round_to_common_divisor(case: Case, row: int) -> Contradiction | None:
    """Where the columns still free move a row in steps, pull its bounds in to a whole step."""
    terms = case.problem.forms[row]
    step = 0
    for column, coefficient in terms.items():
        if not case.is_fixed(column):
            step = math.gcd(step, coefficient)
            if step == 1:
                return None
    for sign, side in list(case.sides(row)) if step else ():
        fixed = {column: c for column, c in side.terms.items() if case.is_fixed(column)}
        settled = sum(c * case.least(column) for column, c in fixed.items())
        if waste := (side.bound - settled) % step:
            fact = _without_waste(case, side, fixed, step, int(side.bound - waste))
            if conflict := case.restrict(row, sign, side.bound - waste, fact):
                return conflict
    return None


def _without_waste(case: Case, side: Inequality, fixed: Form, step: int, at: int) -> Fact:
    """`side.terms <= at`: take the fixed columns out, round, and put them back."""
    taken_out = case.combine((column, -c) for column, c in fixed.items())
    put_back = case.combine(fixed.items())
    rounded = Rounded(merged(side.weights, taken_out.weights), step)
    return implied(case.problem.variables, side.terms, at, {**put_back.weights, rounded: step})
