"""Quick plans by simple rules: the warm start, and the answer when there is no time for more."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from enum import Enum, auto

from refinecheck.planning.position import Position
from refinecheck.planning.search_plant import DUST, PlannedLot, SearchPlant, Timelines
from refinecheck.solvers.deadline import Deadline

_DAYS_AHEAD_FOR_PARTS = 20
# A mold gets one more machine unless its orders would be done in this share of their days.
_SAFE_SHARE = 0.6


class DispatchRule(Enum):
    KEEP_MOLD = auto()
    """A machine keeps its mold while that has any work, and then helps the order due first.

    That saves changeovers, but where orders are released early it works far ahead on one mold
    while the orders of the others fall due.
    """
    FINISH_ORDER = auto()
    """A machine finishes the order that it began, and then takes the one due first."""
    DUE_DATE = auto()
    """Every day, the orders that are due first take the machines."""
    BEST_GAIN = auto()
    """Every day, the orders that gain most in an hour take the machines."""


@dataclass(eq=False)
class _Job:
    product: str
    order: str | None
    left: float
    first: int
    due: int
    last: int
    gain_per_second: float


def construct(
    plant: SearchPlant,
    timelines: Timelines,
    position: Position,
    days: range,
    deadline: Deadline,
    rule: DispatchRule = DispatchRule.KEEP_MOLD,
) -> list[PlannedLot]:
    """Fill in the days. The molds of the first must be valid as they stand."""
    jobs = sorted(_jobs(plant, position), key=lambda job: job.due)
    if rule is DispatchRule.BEST_GAIN:
        jobs.sort(key=lambda job: -job.gain_per_second)
    lots = []
    begun: dict[str, _Job] = {}
    for day in days:
        if day > days.start:
            for molds in timelines.values():
                molds[day] = molds[day - 1]
        if not deadline.passed:
            open_jobs = [job for job in jobs if job.first <= day <= job.last and job.left > DUST]
            lots += _DayOfWork(plant, timelines, day, open_jobs, begun).plan(rule)
    return lots


def _jobs(plant: SearchPlant, position: Position) -> list[_Job]:
    jobs = []
    own_parts, parts = dict(position.own_parts), dict(position.parts)
    for demand in sorted(position.demands.values(), key=lambda demand: demand.first):
        order, product, quantity, first, due, last, *_ = demand
        gain = plant.net_gain(demand) / min(rate for _, _, rate in plant.makers[product])
        jobs.append(_Job(product, order, quantity, first, due, last, gain))
        if demand.part:
            needed = quantity * demand.parts_per_unit
            for stock, name in ((own_parts, product), (parts, demand.part)):
                taken = min(needed, stock[name])
                stock[name] -= taken
                needed -= taken
            halfway = (first + max(first, min(due, last))) // 2
            until = last if last > due else halfway
            ahead = first - _DAYS_AHEAD_FOR_PARTS
            jobs.append(_Job(demand.part, None, needed, ahead, halfway, until, gain))
    return jobs


class _DayOfWork:
    def __init__(
        self,
        plant: SearchPlant,
        timelines: Timelines,
        day: int,
        jobs: list[_Job],
        begun: dict[str, _Job],
    ) -> None:
        """`jobs` are open, and the most pressing come first. `begun` has each machine's last."""
        self._plant, self._timelines, self._day = plant, timelines, day
        self._ranks = {job: rank for rank, job in enumerate(jobs)}
        self._begun = begun
        self._queues = defaultdict(list)
        for job in jobs:
            self._queues[job.product].append(job)
        self._in_use = Counter(molds[day] for molds in timelines.values())
        self._pace: defaultdict[str, float] = defaultdict(float)  # units a day, by product
        self._free = {m: None for m in timelines if plant.presses[m].seconds[day]}
        self._lots: list[PlannedLot] = []

    def plan(self, rule: DispatchRule) -> list[PlannedLot]:
        for machine in list(self._free):
            if rule is DispatchRule.KEEP_MOLD:
                stays = bool(self._waiting(machine))
            else:
                job = self._begun.get(machine)
                stays = rule is DispatchRule.FINISH_ORDER and job in self._ranks
            if stays:
                self._work(machine)
        for job in self._ranks:
            while self._free and self._is_behind(job) and (helper := self._set_up_for(job)):
                self._work(helper)
        for machine in list(self._free):
            self._work(machine)
        return self._lots

    def _waiting(self, machine: str) -> list[_Job]:
        rates = self._plant.presses[machine].rates.get(
            self._timelines[machine][self._day] or "", {}
        )
        return [job for product in rates for job in self._queues[product] if job.left > DUST]

    def _work(self, machine: str) -> None:
        del self._free[machine]
        molds = self._timelines[machine]
        rates = self._plant.presses[machine].rates.get(molds[self._day] or "", {})
        seconds = self._plant.work_seconds(machine, molds, self._day)
        for job in sorted(self._waiting(machine), key=self._ranks.__getitem__):
            units = min(job.left, self._plant.units(job.product, seconds, rates[job.product]))
            if units > DUST or self._begun.get(machine) not in self._ranks:
                self._begun[machine] = job
            job.left -= units
            seconds -= units * rates[job.product]
            self._pace[job.product] += units
            self._lots.append(PlannedLot(machine, self._day, job.product, job.order, units))

    def _is_behind(self, job: _Job) -> bool:
        due_by_then = sum(other.left for other in self._queues[job.product] if other.due <= job.due)
        pace = self._pace[job.product] * (job.due - self._day) * _SAFE_SHARE
        return job.left > DUST and due_by_then > pace

    def _set_up_for(self, job: _Job) -> str | None:
        """Give the job's mold to a free machine: one that has it on, or else one with no work."""
        plant, day, choices = self._plant, self._day, []
        for machine, mold, rate in plant.makers[job.product]:
            if machine in self._free:
                press, molds = plant.presses[machine], self._timelines[machine]
                change, is_new = press.change(molds[day - 1], mold), molds[day] != mold
                if not is_new or (change.fits[day] and self._in_use[mold] < plant.copies[mold]):
                    is_busy = bool(self._waiting(machine))
                    rank = (is_new, is_busy, rate, change.seconds, len(press.rates))
                    choices.append((rank, machine, mold))
        if not choices:
            return None
        _, machine, mold = min(choices)
        self._in_use[self._timelines[machine][day]] -= 1
        self._in_use[mold] += 1
        self._timelines[machine][day] = mold
        return machine
