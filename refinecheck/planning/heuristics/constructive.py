"""A quick plan with no solver: the warm start, and the answer when there is no time for more."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from refinecheck.planning.position import Position
from refinecheck.planning.search_plant import DUST, Lot, SearchPlant, Timelines
from refinecheck.solvers.deadline import Deadline

_DAYS_AHEAD_FOR_PARTS = 20
# A mold gets one more machine unless its orders would be done in this share of their days.
_SAFE_SHARE = 0.6


@dataclass
class _Job:
    product: str
    order: str | None
    left: float
    first: int
    last: int


def construct(
    problem: SearchPlant, timelines: Timelines, position: Position, days: range, deadline: Deadline
) -> list[Lot]:
    """Fill in the days: a machine keeps its mold while that has work, then helps where it is due.

    The molds of the first day must be valid as they stand. No mold is ever just removed.
    """
    jobs = sorted(_jobs(position), key=lambda job: job.last)
    lots = []
    for day in days:
        if day > days.start:
            for molds in timelines.values():
                molds[day] = molds[day - 1]
        if not deadline.passed:
            open_jobs = [job for job in jobs if job.first <= day <= job.last and job.left > DUST]
            lots += _plan_day(problem, timelines, day, open_jobs)
    return lots


def _jobs(position: Position) -> list[_Job]:
    jobs = []
    own_parts, parts = dict(position.own_parts), dict(position.parts)
    for demand in sorted(position.demands.values(), key=lambda demand: demand.first):
        jobs.append(_Job(demand.product, demand.order, demand.quantity, demand.first, demand.last))
        if demand.part:
            needed = demand.quantity * demand.parts_per_unit
            for stock, name in ((own_parts, demand.product), (parts, demand.part)):
                taken = min(needed, stock[name])
                stock[name] -= taken
                needed -= taken
            halfway = (demand.first + demand.last) // 2
            first = demand.first - _DAYS_AHEAD_FOR_PARTS
            jobs.append(_Job(demand.part, None, needed, first, halfway))
    return jobs


def _plan_day(problem: SearchPlant, timelines: Timelines, day: int, jobs: list[_Job]) -> list[Lot]:
    """`jobs` are open, and in order of their due days."""
    queues = defaultdict(list)
    for job in jobs:
        queues[job.product].append(job)
    in_use = Counter(molds[day] for molds in timelines.values())
    pace: defaultdict[str, float] = defaultdict(float)  # units a day, by product
    lots = []

    def work(machine: str) -> bool:
        press = problem.presses[machine]
        rates = press.rates.get(timelines[machine][day] or "", {})
        waiting = [job for product in rates for job in queues[product] if job.left > DUST]
        seconds = problem.work_seconds(machine, timelines[machine], day)
        for job in sorted(waiting, key=lambda job: job.last):
            units = min(job.left, problem.units(job.product, seconds, rates[job.product]))
            job.left -= units
            seconds -= units * rates[job.product]
            pace[job.product] += units
            lots.append(Lot(machine, day, job.product, job.order, units))
        return bool(waiting)

    def is_behind(job: _Job) -> bool:
        due_by_then = sum(other.left for other in queues[job.product] if other.last <= job.last)
        return job.left > DUST and due_by_then > pace[job.product] * (job.last - day) * _SAFE_SHARE

    idle = {m for m in timelines if not work(m) and problem.presses[m].can_change[day]}
    for job in jobs:
        while idle and is_behind(job):
            choices = [
                (rate, len(problem.presses[machine].rates), machine, mold)
                for machine, mold, rate in problem.makers[job.product]
                if machine in idle
                and in_use[mold] < problem.copies[mold]
                and problem.presses[machine].seconds[day]
            ]
            if not choices:
                break
            *_, machine, mold = min(choices)
            idle.remove(machine)
            in_use[timelines[machine][day]] -= 1
            in_use[mold] += 1
            timelines[machine][day] = mold
            work(machine)
    return lots
