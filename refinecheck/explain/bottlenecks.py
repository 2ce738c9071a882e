"""Which jobs and limits make a day infeasible, and the least that must go unmade."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from refinecheck.model.day import Assignment, Day, Job, Route
from refinecheck.model.groups import linked_groups
from refinecheck.model.numbers import Number, simplify
from refinecheck.refine.days import DayResult
from refinecheck.refine.exact import is_cited, solve_day
from refinecheck.refine.optimum import most_that_fits, unmade
from refinecheck.refine.outcome import Refuted
from refinecheck.refine.proof import cited_rows
from refinecheck.solvers.deadline import Deadline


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
    if day.divisible:
        # With one product, the greedy rule has already filled every machine that could help.
        mixed = [part for part in parts if len({job.product for job in part.jobs}) > 1]
        searched = day.only(job for part in mixed for job in part.jobs)
        best = most_that_fits(searched, searched.jobs, deadline) if mixed else {}
        if best is not None:
            taken = set(searched.jobs)
            greedy = {
                p: units for p, units in result.trace.assignment().items() if p[0] not in taken
            }
            return _full_limits(day, greedy | best)
    found = []
    cited = set(cited_rows(result.proof))
    for part in parts:
        share = deadline.share(1 / len(parts))
        proved = [job for job in part.jobs if is_cited(day, job, cited)]
        if proved or isinstance(solve_day(part, share), Refuted):
            found.append(_fewest_jobs(part, proved or list(part.jobs), share))
    return found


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
        for job in sorted(part.jobs, key=lambda job: job in refuted):
            others = [other for other in jobs if other != job]
            jobs = others if others and shortfall(others) == least else jobs
    return Bottleneck(jobs, *_tight_limits(part.only(jobs)), least, at_least)


def _tight_limits(day: Day) -> tuple[list[str], list[tuple[str, str, Number]]]:
    """The machines whose time, and the quotas, that these jobs could run into."""
    wanted: dict[str, Number] = defaultdict(int)
    for job in day.jobs:
        wanted[job.product] += job.quantity
    loads: dict[str, Number] = defaultdict(int)
    quotas = []
    for product, units in wanted.items():
        for machine, rate, quota, _ in day.routes[product]:
            loads[machine] += rate * (units if quota is None else min(units, quota))
            if quota is not None and quota < units and quota * rate <= day.seconds[machine]:
                quotas.append((machine, product, quota))
    return [machine for machine, load in loads.items() if load > day.seconds[machine]], quotas


def _full_limits(day: Day, best: Assignment) -> list[Bottleneck]:
    """From each job that is short, follow the limits that stop it to the jobs that fill them.

    These are the jobs at fault: they alone account for the least shortfall.
    """
    short = {job: job.quantity for job in day.jobs}
    used: dict[tuple[str, str], Number] = defaultdict(int)
    fillers: dict[tuple[str, ...], list[Job]] = defaultdict(list)
    for (job, machine), units in best.items():
        short[job] -= units
        used[machine, job.product] += units
        fillers[machine, job.product].append(job)
        fillers[machine,].append(job)

    def limit(job: Job, route: Route) -> tuple[str, ...]:
        pair = route.machine, job.product
        return pair if route.quota == used[pair] else (route.machine,)

    limits = {job: [limit(job, route) for route in day.routes[job.product]] for job in day.jobs}
    at_fault = {job for job in day.jobs if short[job]}
    waiting = list(at_fault)
    while waiting:
        for full in limits[waiting.pop()]:
            waiting += (job for job in fillers[full] if job not in at_fault)
            at_fault.update(fillers[full])
    found = []
    guilty = [job for job in day.jobs if job in at_fault]
    for jobs in linked_groups(
        guilty, lambda job: [("product", job.product), *(x[0] for x in limits[job])]
    ):
        reached = dict.fromkeys(full for job in jobs for full in limits[job])
        found.append(
            Bottleneck(
                jobs,
                [full[0] for full in reached if len(full) == 1],
                [(full[0], full[1], used[full[0], full[1]]) for full in reached if len(full) == 2],
                simplify(sum(short[job] for job in jobs)),
            )
        )
    return found
