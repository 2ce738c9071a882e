"""Several searches of one case, taking turns by work done, so that no clock sways the answer."""

from collections.abc import Generator, Iterator

from refinecheck.refine.integer import lattice
from refinecheck.refine.integer.facts import Conflict
from refinecheck.refine.integer.floor import read_floor
from refinecheck.refine.integer.linear_bound import LinearBound
from refinecheck.refine.integer.presolve import presolve
from refinecheck.refine.integer.prices import PriceBound
from refinecheck.refine.integer.problem import Case
from refinecheck.refine.integer.tree import Examiner, Found, Tree, Verdict
from refinecheck.refine.outcome import NO_CERTIFICATE, OUT_OF_TIME, Undecided
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import Effort, find_integer_point

MAX_PROOF_SIZE = 1_500_000
TOO_LARGE = Undecided("the certificate would be too large to check")

Search = Generator[int, None, Verdict]
"""Yields the work that it has done so far, whenever it can pause."""


def decide(case: Case, deadline: Deadline) -> Verdict:
    presolved = presolve(case, deadline)
    if isinstance(presolved, Conflict):
        return presolved
    case = presolved.case
    verdict: Verdict = Found([case.floor(column) for column in range(case.problem.width)])
    if case.problem.rows:
        verdict = _take_turns(list(_searches(case, deadline)), deadline)
    return Found(presolved.lift(verdict.point)) if isinstance(verdict, Found) else verdict


def _searches(case: Case, deadline: Deadline) -> Iterator[Search]:
    if not all(case.problem.integer):
        yield _branch(case, LinearBound(case, deadline))
    elif read_floor(case):
        yield _branch(case, LinearBound(case, deadline), pace=8)
        yield _branch(case, PriceBound(case, deadline))
    else:
        yield _dive_then_branch(case, LinearBound(case, deadline))
        if case.problem.width <= lattice.MAX_COLUMNS:
            yield _branch_across(case, deadline)
    if any(case.problem.integer):
        yield _ask_highs(case, deadline)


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


def _branch(case: Case, examiner: Examiner, pace: int = 1) -> Search:
    """A search with a higher `pace` counts its work that many times, and so gets fewer turns."""
    tree = Tree(case, examiner)
    weigh_at = MAX_PROOF_SIZE
    while (verdict := tree.step()) is None:
        if examiner.work > weigh_at:
            weigh_at = examiner.work * 3 // 2
            if tree.size() > MAX_PROOF_SIZE:
                return TOO_LARGE
        yield pace * examiner.work
    return verdict


def _dive_then_branch(case: Case, examiner: LinearBound) -> Search:
    return examiner.dive(case) or (yield from _branch(case, examiner))


def _branch_across(case: Case, deadline: Deadline) -> Search:
    yield 50 * case.problem.width**2
    extended, directions = lattice.with_thin_directions(case, deadline)
    return (yield from _dive_then_branch(extended, LinearBound(extended, deadline, directions)))


def _ask_highs(case: Case, deadline: Deadline) -> Search:
    work, effort = 100_000, Effort(nodes=200, seed=0)
    yield work
    linear = LinearBound(case, deadline)
    while True:
        columns, rows = linear.relaxation.bounds(case)
        answer = find_integer_point(
            linear.relaxation.matrix,
            columns,
            rows,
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
        yield work
