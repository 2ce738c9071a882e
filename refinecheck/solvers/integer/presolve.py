"""The cheap proofs, and what can be ruled out before any branching."""

from collections.abc import Sequence
from typing import NamedTuple

from refinecheck.model.numbers import Number
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.outcome import OUT_OF_TIME, Undecided
from refinecheck.solvers.integer.bounded_forms import Case
from refinecheck.solvers.integer.counting import with_counting_rows
from refinecheck.solvers.integer.exact_bound import exact_conflict
from refinecheck.solvers.integer.facts import Contradiction
from refinecheck.solvers.integer.float_relaxation import Relaxation
from refinecheck.solvers.integer.linear_bound import LinearBound
from refinecheck.solvers.integer.propagation import propagate, refute, round_bounds
from refinecheck.solvers.integer.reduction import Reduction, reduce_case

_MAX_ROUNDS = 12
_WORTH_ANOTHER_ROUND = 0.03  # the share of the columns that a round must fix


class Presolved(NamedTuple):
    case: Case
    reductions: Sequence[Reduction]

    def lift(self, point: Sequence[Number]) -> Sequence[Number]:
        for reduction in reversed(self.reductions):
            point = reduction.lift(point)
        return point


def presolve(case: Case, deadline: Deadline) -> Presolved | Contradiction | Undecided:
    # The relaxation comes before any rounding, so that where it will do, the proof is one step.
    if conflict := _too_much_work(case, deadline):
        return conflict
    if deadline.passed:
        return OUT_OF_TIME
    if conflict := round_bounds(case) or propagate(case, case.problem.rows):
        return conflict
    reductions: list[Reduction] = []
    go_on = all(case.problem.integer)
    while go_on and not deadline.passed:
        reduction = reduce_case(case)
        if isinstance(reduction, Contradiction):
            return reduction
        reductions.append(reduction)
        case = reduction.case
        if not case.problem.rows or len(reductions) == _MAX_ROUNDS:
            break
        tighter = _tighter(case.copy(), deadline)
        if isinstance(tighter, Contradiction):
            return tighter
        case, go_on = tighter or case, tighter is not None
    return Presolved(case, reductions)


def _too_much_work(case: Case, deadline: Deadline) -> Contradiction | None:
    relaxation = Relaxation(case)
    relaxed = relaxation.solve(case, deadline)
    if relaxed is None:
        return None
    conflict = refute(case, relaxation.surrogate(case, relaxed.weights))
    if conflict is None and relaxation.is_blurred(relaxed):
        return exact_conflict(case, relaxation.priced_rows(relaxed), deadline)
    return conflict


def _tighter(case: Case, deadline: Deadline) -> Case | Contradiction | None:
    """The case with more columns fixed or with counting bounds, if that gains enough."""
    columns = range(case.problem.width)
    can_count = all(map(case.is_yes_or_no, columns))
    relaxed = LinearBound(case, deadline).narrow(case)
    if relaxed is None or isinstance(relaxed, Contradiction):
        return relaxed
    if sum(map(case.is_fixed, columns)) > _WORTH_ANOTHER_ROUND * len(columns):
        return case
    if can_count and relaxed.point is not None:
        return with_counting_rows(case, relaxed.point)
    return None
