"""Which jobs and limits make a day infeasible, and the least that must go unmade."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from refinecheck.model.day import Assignment, Day, Job, Route
from refinecheck.model.groups import linked_groups
from refinecheck.model.numbers import Number, simplify
from refinecheck.refine.days.exact import is_cited, solve_day
from refinecheck.refine.days.optimum import most_that_fits, unmade
from refinecheck.refine.days.statuses import DayResult
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.outcome import Refuted, Undecided
from refinecheck.solvers.exact.proofs import cited_rows


class Bottleneck(NamedTuple):
    jobs: list[Job]
    out_of_time: list[str]
    out_of_quota: list[tuple[str, str, Number]]
    """Machine, product and quota."""
    shortfall: Number | None
    """The least for its part of the day, if that was found."""
    at_least: Number | None = None
    """Otherwise, the least for these jobs alone."""


def bottlenecks(result: DayResult, deadline: Deadline) -> list[Bottleneck]:
    day, stranded = result.problem, result.trace.stranded
    parts = [part for part in day.components() if any(job in stranded for job in part.jobs)]
    if day.divisible and (best := _fullest_schedule(result, parts, deadline)) is not None:
        return _full_limits(day, best)
    found, is_whole_story = [], True
    cited = set(cited_rows(result.proof))
    for part in parts:
        share = deadline.share(1 / len(parts))
        proved = [job for job in part.jobs if is_cited(day, job, cited)]
        outcome = Refuted(result.proof) if proved else solve_day(part, share)
        if isinstance(outcome, Refuted):
            found.append(_fewest_jobs(part, proved or list(part.jobs), share))
        is_whole_story &= not isinstance(outcome, Undecided)
    if is_whole_story:
        return found
    # A part that is undecided may be short too, so these do not add up to the day's shortfall.
    return [one._replace(shortfall=None, at_least=one.shortfall or one.at_least) for one in found]


def units_wanted(jobs: Iterable[Job]) -> dict[str, Number]:
    """By product."""
    wanted: dict[str, Number] = defaultdict(int)
    for job in jobs:
        wanted[job.product] += job.quantity
    return wanted


def _fullest_schedule(
    result: DayResult, short_parts: list[Day], deadline: Deadline
) -> Assignment | None:
    """As much of a divisible day as can be made, if that is found in time."""
    # With one product, the greedy rule has already filled every machine that could help.
    mixed = [part for part in short_parts if len({job.product for job in part.jobs}) > 1]
    searched = result.problem.only(job for part in mixed for job in part.jobs)
    best = most_that_fits(searched, searched.jobs, deadline) if mixed else {}
    if best is None:
        return None
    redone, greedy = set(searched.jobs), result.trace.assignment()
    return {(job, m): units for (job, m), units in greedy.items() if job not in redone} | best


def _fewest_jobs(part: Day, refuted: list[Job], deadline: Deadline) -> Bottleneck:
    """Drop each job without which the least shortfall is just as large."""

    def shortfall(jobs: Sequence[Job]) -> Number | None:
        fewer = part.only(jobs)
        best = most_that_fits(fewer, fewer.jobs, deadline)
        return None if best is None else unmade(fewer, best)

    at_least, jobs = shortfall(refuted), refuted
    least = at_least if len(jobs) == len(part.jobs) else shortfall(part.jobs)
    if least is not None and (len(jobs) == len(part.jobs) or at_least != least):
        jobs = list(part.jobs)
        for job in deadline.during(sorted(part.jobs, key=set(refuted).__contains__)):
            others = [other for other in jobs if other != job]
            if others and shortfall(others) == least:
                jobs = others
    return Bottleneck(jobs, *_tight_limits(part.only(jobs)), least, at_least)


def _tight_limits(day: Day) -> tuple[list[str], list[tuple[str, str, Number]]]:
    """The machines whose time, and the quotas, that these jobs could run into."""
    loads: dict[str, Number] = defaultdict(int)
    quotas = []
    for product, units in units_wanted(day.jobs).items():
        for machine, rate, quota, _ in day.routes[product]:
            loads[machine] += rate * (units if quota is None else min(units, quota))
            if quota is not None and quota < units and quota * rate <= day.seconds[machine]:
                quotas.append((machine, product, quota))
    return [machine for machine, load in loads.items() if load > day.seconds[machine]], quotas


class _Limit(NamedTuple):
    """A machine's quota for a product, or with no product, its time."""

    machine: str
    product: str | None = None


def _full_limits(day: Day, best: Assignment) -> list[Bottleneck]:
    """From each job that is short, follow the limits that stop it to the jobs that fill them.

    These are the jobs at fault: they alone account for the least shortfall.
    """
    short = {job: job.quantity for job in day.jobs}
    used: dict[_Limit, Number] = defaultdict(int)
    fillers: dict[_Limit, list[Job]] = defaultdict(list)
    for (job, machine), units in best.items():
        quota, time = _Limit(machine, job.product), _Limit(machine)
        short[job] -= units
        used[quota] += units
        fillers[quota].append(job)
        fillers[time].append(job)

    def stopped_by(job: Job, route: Route) -> _Limit:
        quota = _Limit(route.machine, job.product)
        return quota if route.quota == used[quota] else _Limit(route.machine)

    limits = {job: [stopped_by(job, r) for r in day.routes[job.product]] for job in day.jobs}
    at_fault = {job for job in day.jobs if short[job]}
    waiting = list(at_fault)
    while waiting:
        for full in limits[waiting.pop()]:
            waiting += (job for job in fillers[full] if job not in at_fault)
            at_fault.update(fillers[full])

    def bottleneck(jobs: list[Job]) -> Bottleneck:
        reached = dict.fromkeys(full for job in jobs for full in limits[job])
        return Bottleneck(
            jobs,
            [full.machine for full in reached if full.product is None],
            [(full.machine, full.product, used[full]) for full in reached if full.product],
            simplify(sum(short[job] for job in jobs)),
        )

    groups = linked_groups(
        [job for job in day.jobs if job in at_fault],
        lambda job: [("product", job.product), *(full.machine for full in limits[job])],
    )
    return [bottleneck(jobs) for jobs in groups]
