"""Gives every working day its status: greedy, exact, infeasible or undecided."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from refinecheck.model.day import Assignment, Day
from refinecheck.refine.days.exact import Outcome, irreducible, solve_day
from refinecheck.refine.days.greedy import Trace, run_greedy
from refinecheck.rules.executability import day_system
from refinecheck.rules.linear import System
from refinecheck.solvers.deadline import Deadline, Progress, quietly
from refinecheck.solvers.exact.outcome import TOO_LARGE, Refuted, Undecided
from refinecheck.solvers.exact.proof_size import can_be_checked
from refinecheck.solvers.exact.proofs import Proof
from refinecheck.solvers.sharing import share_time

Status = Literal["greedy", "exact", "infeasible", "undecided"]

_MOST_SECONDS_TO_SHRINK = 10


@dataclass(frozen=True)
class DayResult:
    day: int
    status: Status
    problem: Day = field(repr=False)
    trace: Trace = field(repr=False)
    assignment: Assignment = field(default_factory=dict, repr=False)
    proof: Proof = field(default=(), repr=False)
    reason: str | None = None
    """Why the day is undecided."""
    linked: System | None = field(default=None, repr=False)
    """The rows in conflict, where open accessories tie the day's proof to earlier days."""

    @property
    def refined(self) -> bool:
        return self.status in ("greedy", "exact")

    @property
    def system(self) -> System:
        """The rows that the day's proof is about."""
        return self.linked or day_system(self.problem)

    def settled_as(self, outcome: Outcome) -> "DayResult":
        unsettled = DayResult(self.day, "undecided", self.problem, self.trace)
        if isinstance(outcome, Refuted):
            return replace(unsettled, status="infeasible", proof=outcome.proof)
        if isinstance(outcome, Undecided):
            return replace(unsettled, reason=outcome.reason)
        return replace(unsettled, status="exact", assignment=outcome)


def refine_greedily(day: Day) -> DayResult:
    """The day is left undecided if the rule leaves a residual."""
    trace = run_greedy(day)
    if trace.stranded:
        return DayResult(day.number, "undecided", day, trace)
    return DayResult(day.number, "greedy", day, trace, trace.assignment())


def refine_days(
    days: Sequence[Day], deadline: Deadline, progress: Progress = quietly
) -> tuple[DayResult, ...]:
    results = {day.number: refine_greedily(day) for day in days}

    def solve(result: DayResult, share: Deadline) -> DayResult:
        progress(f"Solving day {result.day} exactly")
        return result.settled_as(solve_day(result.problem, share))

    residual = [result for result in results.values() if not result.refined]
    for result in share_time(residual, solve, deadline, unfinished=lambda r: bool(r.reason)):
        results[result.day] = result
    # Verdicts come first. A smaller certificate is worth some of the time that they leave.
    refuted = [result for result in results.values() if result.proof]
    deadline = deadline.share(0.5)
    for turn, result in enumerate(refuted):
        progress(f"Shrinking the certificate of day {result.day}")
        share = deadline.share(1 / (len(refuted) - turn), at_most=_MOST_SECONDS_TO_SHRINK)
        results[result.day] = result.settled_as(_least_certificate(result, share))
    return tuple(results.values())


def _least_certificate(result: DayResult, deadline: Deadline) -> Refuted | Undecided:
    shrunk = irreducible(result.problem, result.proof, deadline)
    for proof in (shrunk,) if shrunk is result.proof else (shrunk, result.proof):
        if can_be_checked(proof, lambda: result.system):
            return Refuted(proof)
    return TOO_LARGE
