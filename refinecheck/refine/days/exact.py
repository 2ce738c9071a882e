"""Solves a day exactly, where the greedy rule left a residual."""

from functools import partial

from refinecheck.model.day import Assignment, Day, Job
from refinecheck.refine.days.greedy import run_greedy
from refinecheck.rules.executability import assignment_from, day_system
from refinecheck.rules.linear import Key, System
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.outcome import Refuted, Undecided
from refinecheck.solvers.exact.proofs import Proof, cited_rows
from refinecheck.solvers.exact.settling import settle
from refinecheck.solvers.exact.shrinking import shrink
from refinecheck.solvers.sharing import share_time

Outcome = Assignment | Refuted | Undecided

# Beyond this, shrinking an NP-hard day takes long and tends to make its proof longer.
_MOST_HARD_JOBS = 30
# Beyond this, work that would not fit even if it were divided is best shown by just that.
_MOST_OVERLOADED_JOBS = 12


def solve_day(day: Day, deadline: Deadline) -> Outcome:
    """A schedule or a proof, found for each independent part of the day in turn."""
    outcomes = share_time(
        day.components(),
        _solve_part,
        deadline,
        unfinished=lambda outcome: isinstance(outcome, Undecided),
        enough=lambda outcome: isinstance(outcome, Refuted),
    )
    for outcome in outcomes:
        if isinstance(outcome, Refuted):
            return outcome
    assignment: Assignment = {}
    for outcome in outcomes:
        if not isinstance(outcome, dict):
            return outcome
        assignment |= outcome
    return assignment


def _solve_part(part: Day, deadline: Deadline) -> Outcome:
    trace = run_greedy(part)
    if not trace.stranded:
        return trace.assignment()
    if not part.divisible:
        from refinecheck.refine.days.integer_days import settle_day

        return settle_day(part, deadline)
    outcome = settle(day_system(part), deadline)
    return assignment_from(part, outcome) if isinstance(outcome, dict) else outcome


def is_cited(day: Day, job: Job, rows: set[Key]) -> bool:
    return any((row, job.kind, job.name, day.number) in rows for row in ("work", "no-extra"))


def irreducible(day: Day, proof: Proof, deadline: Deadline) -> Proof:
    """Shrink a day's proof to jobs that cannot all run, though any fewer of them can.

    The machines need no shrinking: each one that could take any of these jobs must be in the proof.
    """

    def settle_with(jobs: list[Job]) -> Outcome:
        return solve_day(day.only(jobs), deadline.share(0.5))

    cited = set(cited_rows(proof))
    hard = [job for job in day.jobs if not day.divisible and is_cited(day, job, cited)]
    if len(hard) > _MOST_HARD_JOBS:
        return proof
    if len(hard) > _MOST_OVERLOADED_JOBS:
        divided = settle(System(day_system(day.only(hard)).rows), deadline.share(0.5))
        if isinstance(divided, Refuted):
            return divided.proof
    jobs, proof = shrink(day.jobs, proof, partial(is_cited, day), settle_with, deadline)
    if day.divisible and not deadline.passed:
        from refinecheck.refine.days.cut import cut_proof  # networkx is slow to import

        proof = cut_proof(day.only(jobs)) or proof
    return proof
