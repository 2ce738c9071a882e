"""What becomes of each order: OTD, late orders and lateness."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from refinecheck.model.activity import Activity, Stint
from refinecheck.model.instance import Order
from refinecheck.model.metrics.accessories import daily_supply
from refinecheck.model.metrics.ratios import ratio
from refinecheck.model.numbers import Number, divide
from refinecheck.model.plant import Plant


class Delivery(NamedTuple):
    """An order's units, by what became of them. Outsourced units arrive on time."""

    order: Order
    in_time: Number = 0
    """Made in house, inside the window."""
    late: Number = 0
    outsourced: Number = 0
    unmet: Number = 0
    days_late: int = 0

    @property
    def on_time(self) -> bool:
        return self.in_time + self.outsourced >= self.order.quantity

    @property
    def on_time_in_house(self) -> bool:
        return self.in_time >= self.order.quantity


def deliveries(plant: Plant, timetable: Activity) -> list[Delivery]:
    """An order that is never complete counts as complete the day after the horizon or its due."""
    finished: defaultdict[str, list[tuple[int, Number]]] = defaultdict(list)
    for name, day, units in _finished_units(plant, timetable):
        finished[name].append((day, units))
    found = []
    for name, order in plant.orders.items():
        in_time = sum(units for day, units in finished[name] if day <= order.due)
        late = sum(units for day, units in finished[name] if day > order.due)
        outsourced = timetable.outsourced.get(name, 0)
        unmet = order.quantity - in_time - late - outsourced
        complete = max((day for day, _ in finished[name]), default=0)
        if unmet:
            complete = max(plant.instance.horizon, order.due) + 1
        days_late = max(0, complete - order.due)
        found.append(Delivery(order, in_time, late, outsourced, unmet, days_late))
    return found


def otd(orders: Sequence[Delivery]) -> Number | None:
    return ratio(len(orders) - late_orders(orders), len(orders))


def in_house_orders(orders: Sequence[Delivery]) -> int:
    return sum(order.on_time_in_house for order in orders)


def in_house_otd(orders: Sequence[Delivery]) -> Number | None:
    return ratio(in_house_orders(orders), len(orders))


def late_orders(orders: Sequence[Delivery]) -> int:
    return sum(not order.on_time for order in orders)


def mean_lateness(orders: Sequence[Delivery]) -> Number | None:
    """In days, over all orders."""
    return ratio(sum(order.days_late for order in orders), len(orders))


def _finished_units(plant: Plant, timetable: Activity) -> Iterator[tuple[str, int, Number]]:
    """Order, day and units. A molded unit is finished only once its accessories are there."""
    molded: defaultdict[str, list[Stint]] = defaultdict(list)
    for run in timetable.runs:
        if run.work.order:
            molded[run.work.product].append(run)
    supply = daily_supply(plant, timetable)
    for product, runs in molded.items():
        if product in supply:
            yield from _assembled(plant, product, runs, supply[product])
        else:
            yield from ((run.work.order or "", run.day, run.quantity) for run in runs)


def _assembled(
    plant: Plant, product: str, runs: list[Stint], supply: Sequence[Number]
) -> Iterator[tuple[str, int, Number]]:
    """Each day, the accessories in stock go to the waiting units that are due first."""
    molded = defaultdict(list)
    for run in runs:
        molded[run.day].append(run)
    stock = plant.products[product].initial_accessories
    per_unit = plant.products[product].accessories_used
    waiting: dict[str, Number] = {}
    for day in plant.days:
        stock += supply[day]
        for run in molded[day]:
            name = run.work.order or ""
            waiting[name] = waiting.get(name, 0) + run.quantity
        for name in sorted(waiting, key=lambda name: plant.orders[name].due):
            if units := min(waiting[name], divide(stock, per_unit)):
                yield name, day, units
                stock -= units * per_unit
                waiting[name] -= units
            if not waiting[name]:
                del waiting[name]
