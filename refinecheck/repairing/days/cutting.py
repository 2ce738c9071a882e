"""The repair that needs no solver: cut the work that does not fit, and make it a shortfall."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from refinecheck.model.day import Assignment, Day, Job, days_for
from refinecheck.model.envelope import Envelope, Installed, Quota
from refinecheck.model.numbers import Number, divide
from refinecheck.model.tooling import Tooling
from refinecheck.planning.bookkeeping.economics import open_days
from refinecheck.refine.days.greedy import run_greedy
from refinecheck.refine.days.statuses import DayResult
from refinecheck.repairing.days.draft import Draft, Layout, revise
from refinecheck.repairing.days.repair_task import RepairTask
from refinecheck.rules.executability import cell_of, take
from refinecheck.rules.linear import Key, Values


def cut_to_fit(
    task: RepairTask, layout: Layout, wanted: Values, audited: Iterable[DayResult]
) -> Draft:
    """A draft with as much of the wanted work as fits.

    `audited` days lend their schedules, and must include every frozen day that has work.
    """
    cutter = _Cutter(task, layout, wanted)
    known = {result.day: result for result in audited if result.refined}
    for day in cutter.days():
        cutter.schedule(day, known.get(day.number))
    cutter.hand_out_stock()
    revise(cutter.draft, {("short", order): units for order, units in cutter.to_make.items()})
    return cutter.draft


class _Cutter:
    def __init__(self, task: RepairTask, layout: Layout, wanted: Values) -> None:
        self.task, self.plant, self.wanted = task, task.plant, wanted
        installed = [Installed(machine=m, day=day, mold=mold) for (m, day), mold in layout.items()]
        self.tooling = Tooling(self.plant, installed)
        self.draft: Draft = {("installed", *held): 1 for held in self.tooling.installations()}
        self.to_make = {name: task.to_make(order) for name, order in self.plant.orders.items()}
        self.stock = {p: self.plant.products[p].initial_accessories for p in self.plant.part_of}
        self.quotas: dict[int, Values] = defaultdict(dict)

    def days(self) -> list[Day]:
        """Each day with the work wanted on it, and with quotas that break no rule."""
        quotas = tuple(self._valid_quotas())
        for row in quotas:
            self.quotas[row.day]["quota", row.machine, row.product, row.day] = row.quantity
        production = quotas if self.task.has_quotas else None
        plan = Envelope(installed=(), production=production, fulfillment=())
        return days_for(self._jobs(), self.tooling, plan, self.task.options)

    def schedule(self, day: Day, audited: DayResult | None) -> None:
        jobs = (self._trimmed(job, day.number) for job in day.jobs)
        seconds = {m: self.task.limited((m, day.number), n) for m, n in day.seconds.items()}
        day = replace(day, jobs=tuple(job for job in jobs if job.quantity > 0), seconds=seconds)
        if audited and (day.number < self.task.from_day or _is_same(day, audited.problem)):
            assignment = audited.assignment
        else:
            assignment = run_greedy(day).assignment()
        if self.task.has_quotas and not self._is_covered(day.number, _made(assignment)):
            assignment = {
                (job, machine): self._allowed(("quota", machine, job.product, day.number), units)
                for (job, machine), units in assignment.items()
            }
        left = {job: self._allowed(cell_of(job, day.number), n) for job, n in _by_job(assignment)}
        made: dict[tuple[str, str], Number] = defaultdict(int)
        # Accessories come first, because the day's orders may use them.
        for (job, machine), units in sorted(assignment.items(), key=lambda a: a[0][0].kind):
            cell = cell_of(job, day.number)
            if cell not in self.draft:
                left[job] = self._bookable(job, cell, left[job])
            if units := min(units, left[job]):
                left[job] -= units
                self._book(job, units)
                self.draft[cell] = self.draft.get(cell, 0) + units
                self.draft[take(day, job, machine)] = units
                made[machine, job.product] += units
        if self.task.has_quotas:
            revise(self.draft, self._covering_quotas(day.number, made))

    def hand_out_stock(self) -> None:
        """First as it was wanted, and the rest to the orders that are dearest to lose."""
        stock = {name: row.initial_stock for name, row in self.plant.products.items()}
        orders = sorted(self.plant.orders.values(), key=self.task.unit_loss, reverse=True)
        for as_wanted, order in itertools.product((True, False), orders):
            cell = ("from_stock", order.order)
            units = min(stock[order.product], self.to_make[order.order])
            units = min(units, self.wanted.get(cell, 0)) if as_wanted else units
            if (units := math.floor(units) if self.task.must_be_whole(cell) else units) > 0:
                self.draft[cell] = self.draft.get(cell, 0) + units
                stock[order.product] -= units
                self.to_make[order.order] -= units

    def _valid_quotas(self) -> Iterator[Quota]:
        lead_days = self.plant.instance.material_lead_days
        for machine, timeline in self.tooling.timelines.items():
            for day in self.plant.days[lead_days:]:
                seconds = timeline[day].seconds
                seconds = (
                    seconds if self.task.pooled else self.task.limited((machine, day), seconds)
                )
                for product, rate in timeline[day].rates.items():
                    units = self.wanted.get(("quota", machine, product, day), 0)
                    if units * rate > seconds:
                        units = seconds // rate
                    if units > 0:
                        seconds -= units * rate
                        yield Quota(machine=machine, product=product, day=day, quantity=units)

    def _jobs(self) -> dict[int, list[Job]]:
        """The dearest orders to lose go first."""
        plant = self.plant
        jobs: dict[int, list[Job]] = {day: [] for day in plant.days}
        used: dict[tuple[str, int], Number] = defaultdict(int)
        for order in sorted(plant.orders.values(), key=self.task.unit_loss, reverse=True):
            for day in open_days(plant, order):
                if (units := self.wanted.get(("fulfillment", order.order, day), 0)) > 0:
                    jobs[day].append(Job("order", order.order, order.product, units))
                    per_unit = plant.products[order.product].accessories_used
                    used[order.product, day] += math.ceil(units * per_unit)
        is_open = self.task.envelope.accessories is None
        for product, part in plant.part_of.items():
            for day in plant.days[plant.instance.material_lead_days :]:
                just_in_time = used[product, day] if is_open else 0
                units = self.wanted.get(("produced", product, day), just_in_time)
                jobs[day].append(Job("accessory", product, part, units))
        return jobs

    def _trimmed(self, job: Job, day: int) -> Job:
        units = min(job.quantity, self.to_make[job.name]) if job.kind == "order" else job.quantity
        return job._replace(quantity=self._allowed(cell_of(job, day), units))

    def _bookable(self, job: Job, cell: Key, units: Number) -> Number:
        """As many of the units as there are accessories for."""
        per_unit = self.plant.products[job.product].accessories_used
        if job.kind == "order" and per_unit and job.product in self.stock:
            return min(units, self._allowed(cell, divide(self.stock[job.product], per_unit)))
        return units

    def _book(self, job: Job, units: Number) -> None:
        if job.kind == "accessory":
            self.stock[job.name] += units
            return
        if job.product in self.stock:
            self.stock[job.product] -= units * self.plant.products[job.product].accessories_used
        self.to_make[job.name] -= units

    def _allowed(self, cell: Key, units: Number) -> Number:
        is_whole = self.task.options.whole_units or self.task.must_be_whole(cell)
        return math.floor(units) if is_whole else units

    def _is_covered(self, day: int, made: dict[tuple[str, str], Number]) -> bool:
        spare: dict[object, Number] = defaultdict(int)
        for cell, units in self.quotas[day].items():
            spare[cell[2]] += units
        for (_, product), units in made.items():
            spare[product] -= units
        return all(units >= 0 for units in spare.values())

    def _covering_quotas(self, day: int, made: dict[tuple[str, str], Number]) -> Values:
        """Pooled work may outrun the quotas. The schedule's own quantities then serve."""
        if self._is_covered(day, made):
            return self.quotas[day]
        cells: Values = {("quota", *place, day): units for place, units in made.items()}
        return {v: math.ceil(n) if self.task.must_be_whole(v) else n for v, n in cells.items()}


def _made(assignment: Assignment) -> dict[tuple[str, str], Number]:
    """By machine and product."""
    made: dict[tuple[str, str], Number] = defaultdict(int)
    for (job, machine), units in assignment.items():
        made[machine, job.product] += units
    return made


def _by_job(assignment: Assignment) -> Iterable[tuple[Job, Number]]:
    totals: dict[Job, Number] = defaultdict(int)
    for (job, _), units in assignment.items():
        totals[job] += units
    return totals.items()


def _is_same(day: Day, other: Day) -> bool:
    """Whether the two differ at most in the order of their jobs, and in routes that go unused."""
    routes = {product: day.routes.get(product, ()) for product in other.routes}
    return (
        set(day.jobs) == set(other.jobs) and replace(day, jobs=other.jobs, routes=routes) == other
    )
