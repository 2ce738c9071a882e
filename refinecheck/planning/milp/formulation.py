"""The MILP of a stretch of days, whose molds are chosen, given or relaxed.

Identical machines are counted, not named, and a set-up is a rise in a mold's count. A variable
for work exists only where an order is open.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from refinecheck.model.instance import Order
from refinecheck.model.numbers import Number
from refinecheck.planning.bookkeeping.machine_time import Slot
from refinecheck.planning.fleets import Fleet
from refinecheck.planning.position import Position
from refinecheck.planning.search_plant import DUST, Demand, PlannedLot, SearchPlant, Timelines
from refinecheck.rules.linear import Key
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.program import Program

Terms = dict[Key, float]


class OutOfTimeError(Exception):
    """The deadline came while a model was being built."""


class WorkVariable(NamedTuple):
    """Units that a fleet makes with a mold, for an order or as parts for stock."""

    key: Key
    product: str
    demand: Demand | None
    rate: float


class CompactModel:
    """Add the days in order, then call `close`."""

    def __init__(
        self,
        plant: SearchPlant,
        fleets: list[Fleet],
        position: Position,
        deadline: Deadline,
        *,
        whole_units: bool = False,
        delay_cost: float = 0,
        breaks_ties: bool = True,
    ) -> None:
        """`delay_cost` is a share of a gain, per day.

        Trifles that break ties favour work on time, small orders, and stock before making.
        """
        self.plant = plant
        self.fleets = fleets
        self.position = position
        self.program = Program()
        self._deadline = deadline
        self._whole_units = whole_units
        self._delay_cost = delay_cost
        self._tie_break = plant.tie_break() if breaks_ties else 0
        self._orders: defaultdict[str, list[Demand]] = defaultdict(list)
        self._parts_needed: Counter[str] = Counter()
        self._last_use: dict[str, int] = {}
        for demand in position.demands.values():
            self._orders[demand.product].append(demand)
            if demand.part:
                self._parts_needed[demand.part] += math.ceil(
                    demand.quantity * demand.parts_per_unit
                )
                self._last_use[demand.part] = max(demand.last, self._last_use.get(demand.part, 0))
        self._work: list[tuple[int, range, WorkVariable]] = []
        self._from_stock: dict[Key, Order] = {}

    def jobs(
        self, products: Mapping[str, float], days: range
    ) -> Iterator[tuple[str, Demand | None]]:
        """What could be made of these products on the days: orders, and parts for stock."""
        for product in products:
            for demand in self._orders.get(product, ()):
                if demand.first < days.stop and days.start <= demand.last:
                    yield product, demand
            if days.start <= self._last_use.get(product, 0):
                yield product, None

    def add_work(
        self, fleet: int, mold: str, days: range, seconds: float | None = None
    ) -> list[WorkVariable]:
        """With `seconds`, no variable exceeds the whole units that fit in them."""
        if self._deadline.passed:
            raise OutOfTimeError
        rates = self.fleets[fleet].press.rates.get(mold, {})
        delay = self._delay_cost * (days.start - self.position.day)
        added = []
        for product, demand in self.jobs(rates, days):
            if demand is None:
                key: Key = ("stock up", fleet, mold, days.start, product)
                most: float = self._parts_needed[product]
                gain = -self.plant.part_costs[product] - delay / 10
            else:
                key = ("make", fleet, mold, days.start, demand.order)
                most = demand.quantity
                gain = demand.gain * (1 - min(delay, 0.5)) + self._tie_break / max(1, most)
                late_cost = demand.late_cost if self._tie_break else demand.late_penalty
                gain -= late_cost * max(0, max(days.start, demand.first) - demand.due)
            if seconds is not None:
                most = min(most, self.plant.units(product, seconds, rates[product]))
            whole = self._whole_units and (demand is None or product not in self.plant.divisible)
            self.program.variable(key, high=most, gain=gain, integer=whole)
            added.append(WorkVariable(key, product, demand, rates[product]))
        self._work += [(fleet, days, work) for work in added]
        return added

    def limit_time(
        self,
        name: Key,
        work: list[WorkVariable],
        seconds: float,
        per: Mapping[Key, float] | None = None,
    ) -> None:
        """The work fits in `seconds`, plus so many seconds `per` each of some other variables."""
        unit = max(item.rate for item in work)  # keeps the coefficients near 1
        terms = {item.key: item.rate / unit for item in work}
        terms |= {key: -amount / unit for key, amount in (per or {}).items() if amount}
        self.program.row(name, terms, "<=", seconds / unit)

    def usable(self, seconds: float, work: list[WorkVariable]) -> float:
        """A machine's time, less the end of it in which no whole unit fits."""
        rate = work[0].rate
        if any(item.rate != rate or item.product in self.plant.divisible for item in work):
            return seconds
        return self.plant.units(work[0].product, seconds, rate) * rate

    def keep_molds(self, timelines: Timelines, limits: Mapping[Slot, Number]) -> None:
        """Add every day, with its molds given. Each fleet must be a single machine."""
        for day in self.plant.exact.days:
            for fleet, ((machine,), _) in enumerate(self.fleets):
                mold = timelines[machine][day]
                seconds = self.plant.work_seconds(machine, timelines[machine], day)
                seconds = min(seconds, float(limits.get((machine, day), seconds)))
                if not (mold and seconds):
                    continue
                if work := self.add_work(fleet, mold, range(day, day + 1), seconds):
                    self.limit_time(("time", fleet, day), work, self.usable(seconds, work))

    def useful_days(self, fleet: int, mold: str, days: range) -> list[int]:
        """Those on which something that the mold makes there is wanted."""
        rates = self.fleets[fleet].press.rates.get(mold, {})
        return [day for day in days if any(self.jobs(rates, range(day, day + 1)))]

    def close(self) -> Program:
        made: defaultdict[str, Terms] = defaultdict(dict)
        for _, _, work in self._work:
            if work.demand:
                made[work.demand.order][work.key] = 1
        self._share_stock(made)
        for order, terms in made.items():
            self.program.row(("demand", order), terms, "<=", self.position.demands[order].quantity)
        self._balance_parts()
        return self.program

    def lots(self, values: Mapping[Key, float]) -> list[PlannedLot]:
        """The solution's work, with a fleet's put down to its first machine."""
        from_stock = ((values[key], order) for key, order in self._from_stock.items())
        return [PlannedLot(None, 0, o.product, o.order, units) for units, o in from_stock] + [
            PlannedLot(
                self.fleets[fleet].machines[0],
                days.start,
                work.product,
                work.demand.order if work.demand else None,
                values[work.key],
            )
            for fleet, days, work in self._work
            if values[work.key] > DUST
        ]

    def _share_stock(self, made: Mapping[str, Terms]) -> None:
        plant, stock = self.plant, self.position.stock
        taken: defaultdict[str, Terms] = defaultdict(dict)
        for order in (order for order in plant.exact.orders.values() if order.product in stock):
            key = self.program.variable(
                ("from stock", order.order),
                high=order.quantity,
                gain=plant.scaled(plant.economics.stock_gain(order)) + 2 * self._tie_break,
                integer=self._whole_units and plant.steps_per_unit(order) == 1,
            )
            self._from_stock[key] = order
            taken[order.product][key] = 1
            if order.order in made:
                made[order.order][key] = 1
        for product, terms in taken.items():
            self.program.row(("finished stock", product), terms, "<=", stock[product])

    def _balance_parts(self) -> None:
        flows: defaultdict[tuple[str, int], Terms] = defaultdict(dict)
        uses: defaultdict[tuple[str, str, int], Terms] = defaultdict(dict)
        for _, days, work in self._work:
            if work.demand is None:
                flows[work.product, days.start][work.key] = -1
            elif part := work.demand.part:
                flows[part, days.start][work.key] = work.demand.parts_per_unit
                uses[work.product, part, days.start][work.key] = -work.demand.parts_per_unit
        drawn: defaultdict[str, Terms] = defaultdict(dict)
        for (product, part, day), terms in uses.items():
            if stock := self.position.own_parts[product]:
                own = self.program.variable(("own parts", product, day), high=stock)
                self.program.row(("own use", product, day), terms | {own: 1}, "<=", 0)
                flows[part, day][own] = -1
                drawn[product][own] = 1
        for product, terms in drawn.items():
            self.program.row(("own stock", product), terms, "<=", self.position.own_parts[product])
        carried: dict[str, Key] = {}
        for (part, day), terms in sorted(flows.items()):
            opening = 0 if part in carried else self.position.parts[part]
            if part in carried:
                terms[carried[part]] = -1
            most = self._parts_needed[part]
            carried[part] = self.program.variable(("stock", part, day), high=most)
            self.program.row(("parts", part, day), terms | {carried[part]: 1}, "<=", opening)
