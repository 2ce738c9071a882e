"""Exact quantities for given molds. Whatever is asked of a ledger, its envelope stays valid."""

import math
from collections import Counter, defaultdict
from collections.abc import Container, Iterator

from refinecheck.model.envelope import (
    Accessories,
    Envelope,
    Fulfillment,
    Installed,
    Quota,
    Shortfall,
)
from refinecheck.model.instance import Order
from refinecheck.model.metrics.money import material_cost
from refinecheck.model.numbers import Number, divide, simplify
from refinecheck.planning.bookkeeping import economics
from refinecheck.planning.bookkeeping.machine_time import MachineTime, Slot
from refinecheck.planning.bookkeeping.part_stock import PartStock
from refinecheck.planning.bookkeeping.tidying import tidied
from refinecheck.planning.search_plant import Lot, SearchPlant, Timelines
from refinecheck.planning.timelines import count_changeovers

_NEARLY = 1e-4  # a solver's 4799.99999 and 4800.00001 both mean 4800


class Ledger:
    def __init__(self, problem: SearchPlant, timelines: Timelines) -> None:
        self.problem = problem
        self.plant = problem.plant
        self.timelines = timelines
        self.left = {name: order.quantity for name, order in self.plant.orders.items()}
        self._deliveries: defaultdict[tuple[str, int], Number] = defaultdict(int)
        self._time = MachineTime(problem, timelines)
        self._parts = PartStock(problem, self._time)

    def follow(self, lots: list[Lot]) -> None:
        """Make the lots as far as they fit, rounding so that whole orders stay whole."""
        lots = [lot for lot in lots if lot.machine in self._time.makers(lot.product, lot.day)]
        totals = {demand.order: 0.0 for demand in self.problem.demands}
        for lot in sorted(lots, key=lambda lot: lot.day):
            if lot.order is None:
                self._parts.planned[lot.product][lot.machine, lot.day] = int(lot.units + _NEARLY)
            elif lot.order in totals:
                totals[lot.order] += lot.units
        whole = {name for name, units in totals.items() if units + _NEARLY >= self.left[name]}
        orders, so_far = self.plant.orders, dict.fromkeys(totals, 0.0)
        queue = [(lot, orders[lot.order]) for lot in lots if lot.order in totals]
        queue.sort(key=lambda pair: (pair[0].day, pair[1].order not in whole, pair[1].due))
        for lot, order in queue:
            so_far[order.order] += lot.units
            made = order.quantity - self.left[order.order]
            behind = _rounded_up(so_far[order.order], economics.grain(order)) - made
            self._make(order.order, (lot.machine, lot.day), behind, planned=True)
        self.top_up(whole)

    def top_up(self, only: Container[str] | None = None) -> None:
        """Give the time that is left to the orders that are short, earliest due first."""
        for demand in sorted(self.problem.demands, key=lambda d: (d.last, -d.gain)):
            if only is not None and demand.order not in only:
                continue
            for day in range(demand.first, demand.last + 1):
                if not self.left[demand.order]:
                    break
                for machine in self._time.makers(demand.product, day):
                    self._make(demand.order, (machine, day), self.left[demand.order])

    def tidy(self) -> None:
        """Drop the changeovers that the work does not need. Call this last."""
        working = {(machine, day) for machine, _, day in self._time.quotas}
        self.timelines = tidied(self.problem, self.timelines, working)

    def profit(self) -> Number:
        plant = self.plant
        gains = sum(
            (order.quantity - self.left[name]) * economics.gain(plant, order)
            for name, order in plant.orders.items()
        )
        parts: Counter[str] = Counter()
        for (product, _), units in self._parts.produced.items():
            parts[plant.part_of[product]] += units
        return simplify(
            economics.unmade_total(plant) + gains - material_cost(plant.instance, parts)
        )

    def changeovers(self) -> int:
        return count_changeovers(self.problem, self.timelines)

    def envelope(self) -> Envelope:
        machines = {machine: rank for rank, machine in enumerate(self.plant.machines)}
        orders = {order: rank for rank, order in enumerate(self.plant.orders)}
        quotas = sorted(self._time.quotas.items(), key=lambda row: (machines[row[0][0]], row[0][2]))
        deliveries = sorted(
            self._deliveries.items(), key=lambda row: (orders[row[0][0]], row[0][1])
        )
        return Envelope(
            installed=tuple(
                Installed(machine=machine, day=day, mold=mold)
                for machine, molds in self.timelines.items()
                for day, mold in enumerate(molds)
                if day and mold
            ),
            production=tuple(
                Quota(machine=machine, product=product, day=day, quantity=units)
                for (machine, product, day), units in quotas
            ),
            fulfillment=tuple(
                Fulfillment(order=order, day=day, quantity=units)
                for (order, day), units in deliveries
            ),
            accessories=tuple(self._accessories()),
            shortfall=tuple(
                Shortfall(order=order, outsourced=units)
                if economics.is_bought(self.plant.orders[order])
                else Shortfall(order=order, unmet=units)
                for order, units in self.left.items()
                if units
            ),
        )

    def _make(self, name: str, slot: Slot, most: Number, planned: bool = False) -> None:
        order = self.plant.orders[name]
        grain = economics.grain(order)
        units = min(most, self.left[name], self._time.fitting(order.product, slot, grain))
        if units <= 0:
            return
        self._time.occupy(order.product, slot, units)
        part, per_unit = economics.parts_of(self.plant, order.product)
        if part:
            supported = self._supported(order, slot[1], units, planned)
            self._time.occupy(order.product, slot, supported - units)
            units = supported
            self._parts.draw(order.product, slot[1], units * per_unit)
        if units:
            self._deliveries[name, slot[1]] += units
            self.left[name] -= units

    def _supported(self, order: Order, day: int, units: Number, planned: bool) -> Number:
        """How many of the units can have their parts; unless planned, only at a gain."""
        per_unit = self.plant.products[order.product].accessories_used
        grain = economics.grain(order)
        parts = self._parts.within_reach(order.product, day, units * per_unit)
        units = divide(parts * grain // per_unit, grain)
        if planned:
            return units
        spare = self._parts.spare(order.product, day)
        from_stock = min(units, divide(spare * grain // per_unit, grain))
        part_cost = self.plant.products[self.plant.part_of[order.product]].unit_cost or 0
        cost = max(0, math.ceil(units * per_unit - spare)) * part_cost
        pays = (units - from_stock) * economics.gain(self.plant, order) > cost
        return units if pays else from_stock

    def _accessories(self) -> Iterator[Accessories]:
        """Accessories that are no machine's part are produced on the day that they are used."""
        used: defaultdict[str, defaultdict[int, Number]] = defaultdict(lambda: defaultdict(int))
        for (order, day), units in self._deliveries.items():
            product = self.plant.products[self.plant.orders[order].product]
            if product.accessories_used:
                used[product.product][day] += units * product.accessories_used
        for name, product in self.plant.products.items():
            stock = product.initial_accessories
            for day in self.plant.days if name in used else ():
                needed = used[name].get(day, 0)
                produced = (
                    self._parts.produced[name, day]
                    if product.accessory
                    else max(0, math.ceil(needed - stock))
                )
                stock += produced - needed
                if produced or needed:
                    yield Accessories(product=name, day=day, produced=produced, inventory=stock)


def _rounded_up(units: float, grain: int) -> Number:
    top, bottom = units.as_integer_ratio()
    steps, rest = divmod(top * grain, bottom)
    return divide(steps + (rest / bottom > _NEARLY), grain)
