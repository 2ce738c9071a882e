"""Several searches of one case, taking turns by work done, so that no clock sways the answer."""

import math
from collections.abc import Generator, Iterator
from typing import TypeVar

import numpy as np

from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.outcome import NO_CERTIFICATE, OUT_OF_TIME, TOO_LARGE, Undecided
from refinecheck.solvers.exact.proof_size import MAX_PROOF_SIZE
from refinecheck.solvers.highs import Floats, solve
from refinecheck.solvers.integer.bin_packing import BinPacking
from refinecheck.solvers.integer.bounded_forms import Case
from refinecheck.solvers.integer.facts import Contradiction
from refinecheck.solvers.integer.float_relaxation import Relaxation
from refinecheck.solvers.integer.lattice import MAX_COLUMNS, Lattice
from refinecheck.solvers.integer.like_machines import like_machines
from refinecheck.solvers.integer.linear_bound import LinearBound
from refinecheck.solvers.integer.local_search import LocalSearch
from refinecheck.solvers.integer.placement import JobPlacement, read_placement
from refinecheck.solvers.integer.presolve import presolve
from refinecheck.solvers.integer.prices import PriceBound
from refinecheck.solvers.integer.tree import Examiner, Found, Tree, Verdict
from refinecheck.solvers.program import Program, Variable

_GUESSES = 200
_HEAD_START = 1_500  # a few moves often place the jobs of a small day
_WORK_BEFORE_HIGHS = 100_000  # it is slow to start, and its "no" is no proof
_UNSPLIT_WORK_BEFORE_HIGHS = 4_000_000  # moving and pricing jobs mostly get there first

Result = TypeVar("Result")
Search = Generator[int, None, Verdict]
"""Yields the work that it has done so far, whenever it can pause."""


def decide(case: Case, deadline: Deadline) -> Verdict:
    presolved = OUT_OF_TIME if deadline.passed else presolve(case, deadline)
    if isinstance(presolved, Contradiction | Undecided):
        return presolved
    case = presolved.case
    verdict: Verdict
    if not case.problem.rows:
        verdict = Found([case.least(column) for column in range(case.problem.width)])
    elif not all(case.problem.integer):
        verdict = _take_turns(_mixed_searches(case, deadline), deadline)
    elif placement := read_placement(case):
        verdict = _take_turns(_unsplit_searches(case, placement, deadline), deadline)
    else:
        verdict = _take_turns(_whole_searches(case, deadline), deadline)
    return Found(presolved.lift(verdict.point)) if isinstance(verdict, Found) else verdict


def _mixed_searches(case: Case, deadline: Deadline) -> Iterator[Search]:
    yield _branch(case, LinearBound(case, deadline))
    if any(case.problem.integer):
        yield _ask_highs(case, np.zeros(case.problem.width), _WORK_BEFORE_HIGHS, deadline)


def _unsplit_searches(case: Case, placement: JobPlacement, deadline: Deadline) -> Iterator[Search]:
    relaxation = Relaxation(case)
    relaxed = relaxation.solve(case, deadline)
    costs = relaxation.capacity_costs(relaxed.weights) if relaxed else np.zeros(case.problem.width)
    yield _move_jobs(LocalSearch(case, placement, costs))
    yield _price_jobs(case, placement, deadline)
    yield _slowed(_ask_highs(case, costs, _UNSPLIT_WORK_BEFORE_HIGHS, deadline), 2)


def _whole_searches(case: Case, deadline: Deadline) -> Iterator[Search]:
    yield _dive_then_branch(case, LinearBound(case, deadline))
    if case.problem.width <= MAX_COLUMNS:
        yield _branch_across(case, deadline)
    yield _ask_highs(case, np.zeros(case.problem.width), _WORK_BEFORE_HIGHS, deadline)


def _take_turns(searches: Iterator[Search], deadline: Deadline) -> Verdict:
    if deadline.passed:  # setting the searches up takes time too
        return OUT_OF_TIME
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
    return OUT_OF_TIME if deadline.passed and reason != TOO_LARGE else reason


def _slowed(search: Generator[int, None, Result], times: float) -> Generator[int, None, Result]:
    """The search with its work counted several times, so that it gets fewer turns."""
    try:
        while True:
            yield int(times * next(search))
    except StopIteration as stop:
        result: Result = stop.value
        return result


def _branch(case: Case, examiner: Examiner) -> Search:
    tree = Tree(case, examiner)
    weigh_at = MAX_PROOF_SIZE
    while (verdict := tree.step()) is None:
        if examiner.work > weigh_at:
            weigh_at = examiner.work * 3 // 2
            if tree.size() > MAX_PROOF_SIZE:
                return TOO_LARGE
        yield examiner.work
    return verdict


def _price_jobs(case: Case, placement: JobPlacement, deadline: Deadline) -> Search:
    if alike := like_machines(case, placement):
        yield 0
        if verdict := (yield from _slowed(BinPacking(alike, deadline).search(), 1 / 4)):
            return verdict
    # On a large day the first step is long, so the other searches get as much beforehand.
    yield case.problem.size * math.isqrt(case.problem.size) // 2
    return (yield from _branch(case, PriceBound(case, deadline)))


def _dive_then_branch(case: Case, examiner: LinearBound) -> Search:
    return examiner.dive(case) or (yield from _branch(case, examiner))


def _branch_across(case: Case, deadline: Deadline) -> Search:
    yield 50 * case.problem.width**2
    lattice = Lattice(case, deadline)
    for point in lattice.guesses(_GUESSES):
        if case.admits(point):
            return Found(point)
        yield 0
    extended = case.extended(lattice.directions())
    directions = extended.problem.rows[len(case.problem.rows) :]
    return (yield from _branch(extended, LinearBound(extended, deadline, directions)))


def _move_jobs(search: LocalSearch) -> Search:
    while (found := search.step()) is None:
        yield 2 * (search.work - _HEAD_START)
    return found


def _ask_highs(case: Case, costs: Floats, work: int, deadline: Deadline) -> Search:
    """Runs of growing length, each with another seed. `costs` only steer them."""
    yield work
    linear = LinearBound(case, deadline)
    columns, limits = linear.relaxation.bounds(case)
    variables = map(Variable, *columns, case.problem.integer, -costs)
    program = Program.numbered(variables, linear.relaxation.rows, *limits)
    nodes, seed = 200, 0  # a limit in nodes gives the same answer on every run
    while True:
        first_found = {"mip_max_improving_sols": 1, "mip_max_nodes": nodes}
        solution = solve(program, deadline.share(1 / 3), seed=seed, options=first_found)
        if solution.status == "infeasible":
            return NO_CERTIFICATE
        point = solution.values
        if point and (found := linear.complete(case, np.array(list(point.values())))):
            return found
        work += nodes * (1000 + 4 * case.problem.size)
        nodes, seed = min(4 * nodes, 2**30), seed + 1
        yield work
