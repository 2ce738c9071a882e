"""Every executable plan within a scope, as one linear system."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from refinecheck.model.day import Day, Job, Route
from refinecheck.model.numbers import Number
from refinecheck.model.tooling import Tooling
from refinecheck.planning.bookkeeping.economics import open_days
from refinecheck.repairing.days.draft import Draft, layout_of
from refinecheck.repairing.days.layouts import SearchScope
from refinecheck.repairing.days.mold_rows import MoldRows
from refinecheck.repairing.days.repair_task import RepairTask
from refinecheck.rules import validity
from refinecheck.rules.executability import cell_of, day_system, take
from refinecheck.rules.linear import Key, Row, System, Values
from refinecheck.rules.quantities import Quantities
from refinecheck.solvers.deadline import Deadline


class Subproblem(NamedTuple):
    """Rows that share no variable with the others, and the draft's values, which satisfy them."""

    system: System
    values: Values

    def of_kind(self, *kinds: str) -> list[Key]:
        return [variable for variable in self.values if variable[0] in kinds]

    def split(self, fixed: Values) -> list["Subproblem"]:
        """The independent subproblems that are left once these variables are fixed."""
        rows = [left for row in self.system.rows if (left := row.given(fixed)).terms]
        return [
            Subproblem(system, {variable: self.values[variable] for variable in system.variables()})
            for system in self.system.only(rows).components()
        ]


def subproblems(
    task: RepairTask, scope: SearchScope, draft: Draft, deadline: Deadline
) -> list[Subproblem] | None:
    """The subproblems in which the draft differs from the plan, or `None` if time ran out.

    In the others nothing can be gained.
    """
    formulation = _ScopeRows(task, scope, draft)
    rows = list(takewhile(lambda _: not deadline.passed, formulation.rows()))
    if deadline.passed:
        return None
    system, fixed = System(tuple(rows), frozenset(formulation.integers)), formulation.fixed
    values = {variable: formulation.value(variable) for variable in system.variables()}
    return [
        subproblem
        for subproblem in Subproblem(system, values).split(fixed)
        if differs_from_plan(task, subproblem)
    ]


def differs_from_plan(task: RepairTask, subproblem: Subproblem) -> bool:
    cells = subproblem.of_kind(
        "installed", "quota", "fulfillment", "produced", "from_stock", "short"
    )
    return any(subproblem.values[cell] != task.stated.get(cell, 0) for cell in cells)


class _ScopeRows:
    def __init__(self, task: RepairTask, scope: SearchScope, draft: Draft) -> None:
        self.task, self.plant, self.scope, self.draft = task, task.plant, scope, draft
        self.molds = MoldRows(task, scope, layout_of(draft))
        self.cells: dict[Key, None] = {}
        self.stock: Values = {}
        self.added_lateness = task.added_lateness(draft)
        self.integers = set(self.molds.free)
        self.fixed = self.molds.fixed | task.settled_shortfall
        """The variables that lie outside the scope. Like `integers`, it grows with the rows."""

    def rows(self) -> Iterator[Row]:
        yield from self.molds.rows()
        for day, jobs in self._possible_jobs().items():
            yield from self._day_rows(day, jobs)
        outside = {
            variable: units
            for variable, units in self.draft.items()
            if variable[0] in ("fulfillment", "produced") and variable not in self.cells
        }
        frozen = {cell: self.draft.get(cell, 0) for cell in self.cells if self._is_frozen(cell)}
        self.fixed |= outside | frozen
        for name, order in self.plant.orders.items():
            if self.plant.products[order.product].initial_stock:
                self.cells["from_stock", name] = None
        self.integers.update(filter(self.task.must_be_whole, self.cells))
        yield from self._rules(Quantities(Tooling(self.plant, ()), outside, self.cells))

    def value(self, variable: Key) -> Number:
        if variable[0] == "later":
            return self.added_lateness.get(str(variable[1]), 0)
        if variable[0] == "pick":
            return int(("take", *variable[1:]) in self.draft)
        return (
            self.draft.get(variable) or self.molds.free.get(variable) or self.stock.get(variable, 0)
        )

    def _is_frozen(self, cell: Key) -> bool:
        is_open = cell[0] == "produced" and self.task.envelope.accessories is None
        return self.task.is_frozen(cell) and not is_open

    def _possible_jobs(self) -> dict[int, list[Job]]:
        plant, days = self.plant, self.scope.days
        if self.task.envelope.accessories is None and plant.part_of and days == self.task.free_days:
            days = plant.days  # accessories that are left open may come from frozen days too
        jobs: dict[int, list[Job]] = {day: [] for day in days}
        for name, order in plant.orders.items():
            for day in open_days(plant, order) if self.task.to_make(order) else ():
                if day in self.scope.days or (
                    day in days and ("fulfillment", name, day) in self.draft
                ):
                    jobs[day].append(Job("order", name, order.product, 0))
        for day in days:
            if day > plant.instance.material_lead_days:
                jobs[day] += (Job("accessory", *pair, 0) for pair in plant.part_of.items())
        return jobs

    def _day_rows(self, number: int, jobs: list[Job]) -> Iterator[Row]:
        makes = {machine: self.molds.products(machine, number) for machine in self.plant.machines}
        day = self._day(number, jobs, makes)
        sizes = {job: cell_of(job, number) for job in day.jobs}
        self.cells |= dict.fromkeys(sizes.values())
        system = day_system(day, sizes)
        self.integers |= system.integers
        for row in system.rows:
            if row.name[0] == "quota":  # a quota's row has the name of its variable
                yield row._replace(terms={**row.terms, row.name: -1})
            elif row.name[0] != "time":
                yield row
        work: dict[str, dict[Key, str]] = defaultdict(dict)
        for job in day.jobs:
            for route in day.routes[job.product]:
                work[route.machine][take(day, job, route.machine)] = job.product
        for machine, products in makes.items():
            quotas = self._quotas(machine, day, products)
            self.cells |= dict.fromkeys(quotas)
            yield from self.molds.capacity(machine, number, quotas)
            if work[machine]:
                yield from self.molds.time(machine, number, work[machine])
            if (machine, number) in self.scope.molds:
                yield from self._compatibility(machine, number, quotas, products)
                yield from self._compatibility(machine, number, work[machine], products)

    def _day(
        self, number: int, jobs: list[Job], makes: dict[str, dict[str, tuple[str, ...]]]
    ) -> Day:
        """The day with every job and route that it could have. Its quotas are left to variables."""
        quota = None if self.task.pooled else 0
        routes: dict[str, tuple[Route, ...]] = defaultdict(tuple)
        for machine, products in makes.items():
            for product in products:
                rate = self.molds.fastest(machine, number, product)
                routes[product] += (Route(machine, rate, quota, False),)
        possible = tuple(job for job in jobs if job.product in routes)
        seconds = {machine: self.task.seconds_up(machine, number) for machine in makes}
        options = self.task.options
        return Day(number, possible, routes, seconds, options.whole_units, options.no_split)

    def _quotas(
        self, machine: str, day: Day, products: dict[str, tuple[str, ...]]
    ) -> dict[Key, str]:
        """The quotas that are stated or could be of use, each with its product."""
        if not self.task.has_quotas or day.number <= self.plant.instance.material_lead_days:
            return {}
        wanted = {job.product for job in day.jobs}
        cells: dict[Key, str] = {("quota", machine, p, day.number): p for p in products}
        return {
            cell: product
            for cell, product in cells.items()
            if product in wanted or cell in self.draft or self.task.stated.get(cell, 0) > 0
        }

    def _compatibility(
        self, machine: str, day: int, work: dict[Key, str], molds_for: dict[str, tuple[str, ...]]
    ) -> Iterator[Row]:
        """Products get none of the machine's time unless one of their molds is on."""
        loads: dict[tuple[str, ...], Values] = defaultdict(dict)
        for variable, product in work.items():
            loads[molds_for[product]][variable] = self.molds.fastest(machine, day, product)
        seconds = self.plant.seconds(machine, day)
        for molds, load in loads.items():
            held: Values = {("installed", machine, mold, day): -seconds for mold in molds}
            yield Row(("compatibility", *next(iter(load))), load | held, "<=", 0)

    def _rules(self, plan: Quantities) -> Iterator[Row]:
        days_late = self.task.days_late
        yield from validity.opening_stock(plan)
        for row in filter(self._is_in_scope, validity.demand(plan)):
            order = self.plant.orders[str(row.name[1])]
            yield row._replace(terms={**row.terms, ("short", order.order): 1})
            if late := {v: n for v in row.terms if v[0] == "fulfillment" and (n := days_late(v))}:
                accepted = self.task.accepted_lateness.get(order.order, 0)
                yield Row(
                    ("later", order.order), {**late, ("later", order.order): -1}, "<=", accepted
                )
            if self.task.options.whole_units:  # a solver would take 11.999999999 for 12
                made: Values = {v: 1 for v in row.terms if v[0] == "fulfillment"}
                yield Row(("whole-units", order.order), made, "<=", self.task.to_make(order) // 1)
        if self.task.has_quotas and self.task.pooled:  # otherwise the days' rows imply these
            yield from filter(self._is_in_scope, validity.production_cover(plan))
            yield from filter(self._is_in_scope, validity.accessory_supply(plan))
        for stock, row in validity.stock_balances(plan):
            if stock[1] in self.plant.part_of:
                self.stock[stock] = row.bound - sum(w * self.value(v) for v, w in row.terms.items())
                cell = ("produced", *stock[1:])
                yield row if cell in self.cells else row.given({cell: self.value(cell)})

    def _is_in_scope(self, row: Row) -> bool:
        return any(variable in self.cells for variable in row.terms)
