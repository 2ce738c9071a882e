"""Exact quantities for given molds. Whatever is asked of a ledger, its envelope stays valid."""

import math
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from fractions import Fraction

from refinecheck.model.envelope import (
    Accessories,
    Envelope,
    Fulfillment,
    Installed,
    Quota,
    Shortfall,
)
from refinecheck.model.instance import Order
from refinecheck.model.numbers import Number, divide, simplify
from refinecheck.planning.bookkeeping.clock_room import in_turn
from refinecheck.planning.bookkeeping.economics import parts_of
from refinecheck.planning.bookkeeping.machine_time import MachineTime, Slot
from refinecheck.planning.bookkeeping.opening_stock import stock_uses
from refinecheck.planning.bookkeeping.part_stock import PartStock
from refinecheck.planning.bookkeeping.tidying import tidied
from refinecheck.planning.search_plant import Demand, PlannedLot, SearchPlant, Timelines
from refinecheck.planning.timelines import count_changeovers

_NEARLY = 1e-4  # a solver's 4799.99999 and 4800.00001 both mean 4800
_SMALLEST_SHARE_OF_A_DAY = Fraction(1, 10)


class Ledger:
    def __init__(
        self, plant: SearchPlant, timelines: Timelines, limits: Mapping[Slot, Number]
    ) -> None:
        """`limits` are the seconds for work where the clock leaves less than the molds do."""
        self.plant = plant
        self.timelines = timelines
        self.limits = limits
        self.time = MachineTime(plant, timelines, limits)
        self._orders = plant.exact.orders
        self.left = {name: order.quantity for name, order in self._orders.items()}
        self.from_stock: dict[str, Number] = {}
        self.made: dict[str, dict[Slot, Number]] = {name: {} for name in self._orders}
        self._parts = PartStock(plant, self.time)

    def follow(self, lots: list[PlannedLot]) -> None:
        """Hand out the stock and make the lots, rounded so that whole orders stay whole."""
        self._hand_out_stock([lot for lot in lots if lot.machine is None])
        totals = {demand.order: 0.0 for demand in self.plant.demands}
        queue = []
        for machine, day, product, name, units in sorted(lots, key=lambda lot: lot.day):
            if machine is None or machine not in self.time.makers(product, day):
                continue
            if name is None:
                self._parts.planned[product][machine, day] = int(units + _NEARLY)
            elif name in totals:
                totals[name] += units
                queue.append(((machine, day), self._orders[name], units))
        whole = {name for name, units in totals.items() if units + _NEARLY >= self.left[name]}
        queue.sort(key=lambda lot: (lot[0][1], lot[1].order not in whole, lot[1].due))
        wanted, so_far = dict(self.left), dict.fromkeys(totals, 0.0)
        for slot, order, units in queue:
            so_far[order.order] += units
            steps = self.plant.steps_per_unit(order)
            made = wanted[order.order] - self.left[order.order]
            behind = _rounded_up(so_far[order.order], steps) - made
            self.make(order, slot, behind, steps, planned=True)
        self.top_up(whole)

    def top_up(self, only: Container[str] | None = None) -> None:
        """Give the time that is left to the orders that are short, earliest due first."""
        for demand in sorted(self.plant.demands, key=lambda d: (d.last, d.due, -d.gain)):
            if only is None or demand.order in only:
                self.make_early(demand)

    def make_early(self, demand: Demand, leaving: Number = 0) -> None:
        """Make all that fits of an order, in whole units if those are enough."""
        order = self._orders[demand.order]
        for steps in sorted({1, self.plant.steps_per_unit(order)}):
            for slot in self.slots(demand):
                if self.left[order.order] <= leaving:
                    return
                self.make(order, slot, self.left[order.order] - leaving, steps)

    def slots(self, demand: Demand) -> Iterator[Slot]:
        days = range(demand.first, demand.last + 1)
        return ((machine, day) for day in days for machine in self.time.makers(demand.product, day))

    def make(
        self, order: Order, slot: Slot, most: Number, steps: int, planned: bool = False
    ) -> None:
        """Make up to `most`, in so many `steps` to a unit; unless `planned`, only at a gain."""
        name, product = order.order, order.product
        is_whole = steps == 1 == self.left[name].denominator
        if not (fitting := self.time.fitting(product, slot, whole=is_whole)):
            return
        if not (units := self._runnable(order, slot, min(most, self.left[name], fitting), steps)):
            return
        self.time.occupy(product, slot, units)
        part, per_unit = parts_of(self.plant.exact, product)
        if part:
            supported = self._supported(order, slot, units, steps, planned)
            self.time.occupy(product, slot, supported - units)
            units = supported
            self._parts.draw(product, slot[1], units * per_unit)
        if units:
            self.made[name][slot] = self.made[name].get(slot, 0) + units
            self.left[name] = simplify(self.left[name] - units)

    def replace_work(self, order: Order, work: Mapping[Slot, Number]) -> None:
        """For an order that uses no parts, and work that is known to fit."""
        for sign, lots in ((-1, self.made[order.order]), (1, work)):
            for slot, units in lots.items():
                self.time.occupy(order.product, slot, sign * units)
                self.left[order.order] = simplify(self.left[order.order] - sign * units)
        self.made[order.order] = dict(work)

    def tidy(self) -> None:
        """Drop the changeovers that the work does not need. Call this last."""
        self.timelines = tidied(self.plant, self.timelines, self.time.quotas)

    def lots(self) -> list[PlannedLot]:
        """All the work, and what orders take from stock."""
        lots, spare = self.stock_lots(), {slot: dict(q) for slot, q in self.time.quotas.items()}
        for name, work in self.made.items():
            product = self._orders[name].product
            for slot, units in work.items():
                lots.append(PlannedLot(*slot, product, name, float(units)))
                spare[slot][product] -= units
        parts = ((slot, part, n) for slot, quotas in spare.items() for part, n in quotas.items())
        return lots + [
            PlannedLot(*slot, part, None, float(units)) for slot, part, units in parts if units
        ]

    def stock_lots(self) -> list[PlannedLot]:
        taken = self.from_stock.items()
        return [PlannedLot(None, 0, self._orders[o].product, o, float(units)) for o, units in taken]

    def value(self) -> Number:
        """The profit; without prices, the units delivered."""
        economics, part_of = self.plant.economics, self.plant.exact.part_of
        total = economics.unmade_total
        for name, order in self._orders.items():
            from_stock = self.from_stock.get(name, 0)
            total += from_stock and from_stock * economics.stock_gain(order)
            total += (order.quantity - self.left[name] - from_stock) * economics.gain(order)
        total -= sum(units * economics.late_cost(o, day) for o, day, units in self.late_work())
        parts: Counter[str] = Counter()
        for (product, _), units in self._parts.produced.items():
            parts[part_of[product]] += units
        return simplify(total - sum(n * economics.unit_cost(part) for part, n in parts.items()))

    def lateness(self) -> Number:
        economics = self.plant.economics
        return sum(units * economics.lateness(order, day) for order, day, units in self.late_work())

    def late_work(self) -> Iterator[tuple[Order, int, Number]]:
        for name, _, _, _, due, last, *_ in self.plant.demands:
            for (_, day), units in self.made[name].items() if last > due else ():
                if day > due:
                    yield self._orders[name], day, units

    def changeovers(self) -> int:
        return count_changeovers(self.plant, self.timelines)

    def envelope(self) -> Envelope:
        deliveries: defaultdict[tuple[str, int], Number] = defaultdict(int)
        for name, work in self.made.items():
            for slot in sorted(work, key=lambda slot: slot[1]):
                deliveries[name, slot[1]] += work[slot]
        return Envelope(
            installed=tuple(
                Installed(machine=machine, day=day, mold=mold)
                for machine, molds in self.timelines.items()
                for day, mold in enumerate(molds)
                if day and mold
            ),
            production=tuple(
                Quota(machine=machine, product=product, day=day, quantity=units)
                for machine in self.timelines
                for day, product, units in in_turn(self.plant, machine, self.time)
            ),
            fulfillment=tuple(
                Fulfillment(order=order, day=day, quantity=units)
                for (order, day), units in deliveries.items()
            ),
            accessories=tuple(self._accessories(deliveries)),
            shortfall=tuple(self._shortfall()),
        )

    def _hand_out_stock(self, wishes: Iterable[PlannedLot]) -> None:
        """First as the lots have it, and then the rest where it saves most."""
        stock = {name: row.initial_stock for name, row in self.plant.exact.products.items()}
        wanted = [(self._orders[lot.order or ""], Fraction(lot.units + _NEARLY)) for lot in wishes]
        for order, most in [*wanted, *((o, o.quantity) for o, _ in stock_uses(self.plant))]:
            name, steps = order.order, self.plant.steps_per_unit(order)
            most = min(most, stock[order.product], self.left[name])
            if units := _in_steps(most, self.left[name], steps):
                stock[order.product] -= units
                self.left[name] = simplify(self.left[name] - units)
                self.from_stock[name] = self.from_stock.get(name, 0) + units

    def _runnable(self, order: Order, slot: Slot, most: Number, steps: int) -> Number:
        """The most units, up to `most`, that make a lot which a shop can run."""
        units = _in_steps(most, self.left[order.order], steps)
        if 0 < units < 1 and slot not in self.made[order.order]:
            day = self.plant.presses[slot[0]].unchanged.room[slot[1]]
            share = _SMALLEST_SHARE_OF_A_DAY * day / self.time.rates[slot][order.product]
            return units if units >= min(share, order.quantity) else 0
        return units

    def _supported(
        self, order: Order, slot: Slot, units: Number, steps: int, planned: bool
    ) -> Number:
        """How many of the units can have their parts; unless planned, only at a gain."""
        economics, product, day = self.plant.economics, order.product, slot[1]
        per_unit = self.plant.exact.products[product].accessories_used
        parts = self._parts.within_reach(product, day, units * per_unit)
        units = self._runnable(order, slot, divide(parts, per_unit), steps)
        if planned:
            return units
        spare = self._parts.spare(product, day)
        from_spare = self._runnable(order, slot, min(units, divide(spare, per_unit)), steps)
        part_cost = economics.unit_cost(self.plant.exact.part_of[product])
        cost = max(0, math.ceil(units * per_unit - spare)) * part_cost
        gain = economics.gain(order) - economics.late_cost(order, day)
        return units if (units - from_spare) * gain > cost else from_spare

    def _shortfall(self) -> Iterator[Shortfall]:
        for name, units in self.left.items():
            if units or name in self.from_stock:
                is_bought = self.plant.economics.is_bought(self._orders[name])
                yield Shortfall(
                    order=name,
                    outsourced=units if is_bought else 0,
                    unmet=0 if is_bought else units,
                    from_stock=self.from_stock.get(name),
                )

    def _accessories(self, deliveries: Mapping[tuple[str, int], Number]) -> Iterator[Accessories]:
        """Accessories that are no machine's part are produced on the day that they are used."""
        products = self.plant.exact.products
        used: defaultdict[str, defaultdict[int, Number]] = defaultdict(lambda: defaultdict(int))
        for (order, day), units in deliveries.items():
            product = products[self._orders[order].product]
            if product.accessories_used:
                used[product.product][day] += units * product.accessories_used
        for name, product in products.items():
            stock = product.initial_accessories
            for day in self.plant.exact.days if name in used else ():
                needed = used[name].get(day, 0)
                produced = (
                    self._parts.produced[name, day]
                    if product.accessory
                    else max(0, math.ceil(needed - stock))
                )
                stock += produced - needed
                if produced or needed:
                    yield Accessories(product=name, day=day, produced=produced, inventory=stock)


def _in_steps(most: Number, left: Number, steps: int) -> Number:
    """The most that leaves a whole number of steps of `left`, so that no odd end is left alone."""
    if steps == 1 == left.denominator:
        return max(0, math.floor(most))
    return max(0, simplify(left - divide(math.ceil((left - most) * steps), steps)))


def _rounded_up(units: float, steps: int) -> Number:
    top, bottom = units.as_integer_ratio()
    whole_steps, rest = divmod(top * steps, bottom)
    return divide(whole_steps + (rest / bottom > _NEARLY), steps)
