"""What every scheme knows about the plant before it starts."""

from collections.abc import Iterable
from typing import NamedTuple

from refinecheck.model.activity import Activity, midnight
from refinecheck.model.instance import Order
from refinecheck.model.metrics.delivery import deliveries, late_orders
from refinecheck.model.metrics.money import accounts, material_cost, units_made
from refinecheck.model.numbers import Number
from refinecheck.model.plant import Plant
from refinecheck.research.compare.machine_hours import MachineHours


class Way(NamedTuple):
    """A machine and a mold that can make a product."""

    machine: str
    mold: str
    seconds_per_unit: Number


class PlantFacts:
    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        self.clocks = {machine: MachineHours(plant, machine) for machine in plant.machines}
        self.first_day = plant.instance.material_lead_days + 1
        self.end = midnight(plant.instance.horizon + 1)
        self.copies = {
            mold: len(plant.machines) if copies is None else copies
            for mold, copies in plant.copies.items()
        }
        self.ways: dict[str, list[Way]] = {product: [] for product in plant.products}
        """By product, fastest first."""
        for row in plant.instance.machine_molds:
            if not self.copies[row.mold]:
                continue
            for product in plant.makes(row.machine, row.mold):
                way = Way(row.machine, row.mold, plant.rates[row.machine, product])
                self.ways[product].append(way)
        for ways in self.ways.values():
            ways.sort(key=lambda way: way.seconds_per_unit)

    def seconds_for(self, order: Order, units: Number) -> Number:
        """The time that the units take on the fastest machine, or zero if none can make them."""
        ways = self.ways[order.product]
        return units * ways[0].seconds_per_unit if ways else 0

    def best(self, timetables: Iterable[Activity]) -> Activity:
        """By orders on time, then profit, then fewest changeovers."""

        def merit(timetable: Activity) -> tuple[Number, ...]:
            orders = deliveries(self.plant, timetable)
            material = material_cost(self.plant.instance, units_made(timetable.runs))
            profit = accounts(orders, material).profit
            return -late_orders(orders), profit, -len(timetable.changeovers)

        return max(timetables, key=merit)
