"""Which jobs and limits make a day infeasible, and the least that must go unmade."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from refinecheck.model.day import Day, Job, Route
from refinecheck.model.groups import linked_groups
from refinecheck.model.numbers import Number
from refinecheck.refine.days.exact import is_cited, solve_day
from refinecheck.refine.days.optimum import least_shortfall, units_short
from refinecheck.refine.days.statuses import DayResult
from refinecheck.refine.days.trial import Amount, Shares, shares_of
from refinecheck.rules.executability import day_system
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.outcome import Refuted
from refinecheck.solvers.exact.proof_size import can_be_checked
from refinecheck.solvers.exact.proofs import Proof, cited_rows

_MOST_STEPS_FOR_A_SECOND_CAUSE = 500


class Bottleneck(NamedTuple):
    """The jobs and limits that a proof cites."""

    jobs: list[Job]
    out_of_time: list[str]
    out_of_quota: list[tuple[str, str, Number]]
    """Machine, product and quota."""
    at_least: Number
    at_most: Number
    proof: Proof
    """Empty where it is the day's certificate."""


def bottlenecks(result: DayResult, deadline: Deadline) -> tuple[list[Bottleneck], Shares]:
    """The day's causes, and the fullest schedule that was found for it."""
    day, stranded = result.problem, result.trace.stranded
    parts = [part for part in day.components() if any(job in stranded for job in part.jobs)]
    shares, cited = shares_of(day, result.trace.assignment()), set(cited_rows(result.proof))
    found: list[Bottleneck] = []
    for turn, part in enumerate(parts):
        share = deadline.share(1 / (len(parts) - turn))
        short = least_shortfall(part, share)
        if short.shares and (short.at_most or 0) < units_short(part, part.jobs, shares):
            shares |= short.shares
        if proved := _separate_causes(part, short, share):
            found += (_bottleneck(part, one.proof, one.at_least, shares) for one in proved)
        elif any(is_cited(day, job, cited) for job in part.jobs):
            found.append(_bottleneck(part, result.proof, 0, shares)._replace(proof=()))
        elif short.at_most != 0:
            outcome = solve_day(part, share)
            if isinstance(outcome, dict):
                shares |= shares_of(part, outcome)
            elif isinstance(outcome, Refuted) and _is_short(outcome.proof, part):
                found.append(_bottleneck(part, outcome.proof, 0, shares))
    return found, shares


def units_wanted(jobs: Iterable[Job]) -> dict[str, Number]:
    """By product."""
    wanted: dict[str, Number] = defaultdict(int)
    for job in jobs:
        wanted[job.product] += job.quantity
    return wanted


def _is_short(proof: Proof, part: Day) -> bool:
    few_steps = len(proof) <= _MOST_STEPS_FOR_A_SECOND_CAUSE
    return few_steps and can_be_checked(proof, lambda: day_system(part))


def _bottleneck(part: Day, proof: Proof, at_least: Number, shares: Shares) -> Bottleneck:
    cited, number = set(cited_rows(proof)), part.number
    jobs = [job for job in part.jobs if is_cited(part, job, cited)]
    quotas = [
        (machine, product, quota or 0)
        for product in units_wanted(part.jobs)
        for machine, _, quota, _ in part.routes[product]
        if ("quota", machine, product, number) in cited
    ]
    machines = [machine for machine in part.seconds if ("time", machine, number) in cited]
    return Bottleneck(jobs, machines, quotas, at_least, units_short(part, jobs, shares), proof)


def _separate_causes(part: Day, short: Amount, deadline: Deadline) -> list[Amount]:
    """A lower bound for each group of jobs that is short for a reason of its own."""
    if not short.at_least:
        return []
    if part.divisible and short.shares:
        groups = _jobs_at_fault(part, short.shares)
        if len(groups[0]) < len(part.jobs):
            each = [least_shortfall(part.only(jobs), deadline) for jobs in groups]
            if all(one.at_least for one in each):
                return each
    return [short]


class _Limit(NamedTuple):
    """A machine's quota for a product, or with no product, its time."""

    machine: str
    product: str | None = None


def _jobs_at_fault(day: Day, best: Shares) -> list[list[Job]]:
    """From each job that is short, follow the limits that stop it to the jobs that fill them.

    These alone account for the least shortfall.
    """
    used: dict[_Limit, Number] = defaultdict(int)
    fillers: dict[_Limit, list[Job]] = defaultdict(list)
    for job in day.jobs:
        for machine, units in best[job.kind, job.name, day.number].items():
            quota, time = _Limit(machine, job.product), _Limit(machine)
            used[quota] += units
            fillers[quota].append(job)
            fillers[time].append(job)

    def stopped_by(job: Job, route: Route) -> _Limit:
        quota = _Limit(route.machine, job.product)
        return quota if route.quota == used[quota] else _Limit(route.machine)

    limits = {job: [stopped_by(job, r) for r in day.routes[job.product]] for job in day.jobs}
    at_fault = {job for job in day.jobs if units_short(day, [job], best)}
    waiting = list(at_fault)
    while waiting:
        for full in limits[waiting.pop()]:
            waiting += (job for job in fillers[full] if job not in at_fault)
            at_fault.update(fillers[full])
    return linked_groups(
        [job for job in day.jobs if job in at_fault],
        lambda job: [("product", job.product), *(full.machine for full in limits[job])],
    )
