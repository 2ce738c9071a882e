"""Several searches of one case, taking turns by work done, so that no clock sways the answer."""

from collections.abc import Generator, Iterator

from refinecheck.refine.integer import lattice
from refinecheck.refine.integer.facts import Conflict
from refinecheck.refine.integer.linear_bound import LinearBound
from refinecheck.refine.integer.prices import PriceBound, read_floor
from refinecheck.refine.integer.problem import Case
from refinecheck.refine.integer.propagation import propagate, refute, round_bounds
from refinecheck.refine.integer.reduction import Reduction, reduce_case
from refinecheck.refine.integer.tree import Examiner, Found, Tree, Verdict
from refinecheck.refine.outcome import NO_CERTIFICATE, OUT_OF_TIME, Undecided
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import Effort, find_integer_point

MAX_PROOF_SIZE = 1_500_000
TOO_LARGE = Undecided("the certificate would be too large to check")

Search = Generator[int, None, Verdict]
"""Yields the work that it has done so far, whenever it can pause."""


def decide(case: Case, deadline: Deadline) -> Verdict:
    reductions: list[Reduction] = []
    verdict = _decide(case, reductions, deadline)
    for reduction in reversed(reductions):
        verdict = Found(reduction.lift(verdict.point)) if isinstance(verdict, Found) else verdict
    return verdict


def _decide(case: Case, reductions: list[Reduction], deadline: Deadline) -> Verdict:
    if not case.problem.rows:
        return round_bounds(case) or Found([case.floor(j) for j in range(case.problem.width)])
    linear = LinearBound(case, deadline)
    relaxed = linear.relaxation.solve(case, deadline)
    if relaxed and (conflict := refute(case, linear.relaxation.surrogate(case, relaxed.weights))):
        return conflict
    if conflict := round_bounds(case) or propagate(case, case.problem.rows):
        return conflict
    while all(case.problem.integer) and not deadline.passed:
        reduction = reduce_case(case)
        if isinstance(reduction, Conflict):
            return reduction
        reductions.append(reduction)
        case = reduction.case
        if not case.problem.rows:
            return Found([case.floor(j) for j in range(case.problem.width)])
        linear = LinearBound(case, deadline)
        if isinstance(narrowed := linear.narrow(case), Conflict):
            return narrowed
        if not any(map(case.is_fixed, range(case.problem.width))):
            break
    return linear.dive(case) or _take_turns(list(_searches(case, linear, deadline)), deadline)


def _searches(case: Case, linear: LinearBound, deadline: Deadline) -> Iterator[Search]:
    yield _branch(case, linear)
    if all(case.problem.integer):
        if read_floor(case):
            yield _branch(case, PriceBound(case, deadline))
        elif case.problem.width <= lattice.MAX_COLUMNS:
            yield _branch_across(case, deadline)
    if any(case.problem.integer):
        yield _ask_highs(case, linear, deadline)


def _take_turns(searches: list[Search], deadline: Deadline) -> Verdict:
    done = dict.fromkeys(searches, 0)
    reason = NO_CERTIFICATE
    while done and not deadline.passed:
        search = min(done, key=done.__getitem__)
        try:
            done[search] = next(search)
        except StopIteration as stop:
            verdict: Verdict = stop.value
            if not isinstance(verdict, Undecided):
                return verdict
            reason = TOO_LARGE if verdict == TOO_LARGE else reason
            del done[search]
    return OUT_OF_TIME if deadline.passed else reason


def _branch(case: Case, examiner: Examiner) -> Search:
    tree = Tree(case, examiner)
    weighed_at = MAX_PROOF_SIZE
    while (verdict := tree.step()) is None:
        if examiner.work > weighed_at:
            weighed_at = examiner.work * 3 // 2
            if tree.size() > MAX_PROOF_SIZE:
                return TOO_LARGE
        yield examiner.work
    return verdict


def _branch_across(case: Case, deadline: Deadline) -> Search:
    yield 50 * case.problem.width**2
    extended, directions = lattice.with_thin_directions(case, deadline)
    examiner = LinearBound(extended, deadline, directions)
    return examiner.dive(extended) or (yield from _branch(extended, examiner))


def _ask_highs(case: Case, linear: LinearBound, deadline: Deadline) -> Search:
    relaxation, work, effort = linear.relaxation, 100_000, Effort(nodes=200, seed=0)
    while True:
        yield work
        answer = find_integer_point(
            relaxation.matrix,
            *relaxation.bounds(case),
            case.problem.integer,
            effort,
            deadline.share(0.5),
        )
        if answer.status == "solved" and (found := linear.complete(case, answer.point)):
            return found
        if answer.status == "infeasible":
            return NO_CERTIFICATE
        work += effort.nodes * (1000 + 4 * case.problem.size)
        effort = Effort(min(4 * effort.nodes, 2**30), effort.seed + 1)
