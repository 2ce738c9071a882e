"""The plant as the search sees it: in floats, with only the orders that are worth making."""

import math
import statistics
from dataclasses import dataclass
from typing import NamedTuple

from refinecheck.model.instance import Order
from refinecheck.model.plant import Plant
from refinecheck.planning.bookkeeping import economics
from refinecheck.planning.changeovers import seconds_after_change

Timelines = dict[str, list[str | None]]
"""Each machine's mold by day. Position 0 holds its initial mold."""

DUST = 1e-6
"""So few units that they are only the noise of floats."""

TINIEST = 1e-30
"""Stands in for a divisor that is too small for floats."""


class Demand(NamedTuple):
    """An order that earns more when it is made in house."""

    order: str
    product: str
    quantity: float
    first: int
    last: int
    gain: float
    """What a unit earns beyond buying it or leaving it unmet, before the cost of its parts."""
    part: str | None = None
    parts_per_unit: float = 0


class Lot(NamedTuple):
    """Units that a machine makes on a day: for an order, or, with none, as parts for stock."""

    machine: str
    day: int
    product: str
    order: str | None
    units: float


@dataclass(frozen=True)
class Press:
    """What a machine can do. Sequences go by day, and leave position 0 unused."""

    seconds: tuple[float, ...]
    seconds_after_change: tuple[float, ...]
    can_change: tuple[bool, ...]
    """A changeover that does not fit its day would break the capacity rule."""
    starts_free: bool
    rates: dict[str, dict[str, float]]
    """Seconds per unit, by mold and product, of everything wanted that it can make."""


class SearchPlant:
    """Gains and costs are in units of `money`, so that a typical unit gains about 1."""

    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        self.horizon = plant.instance.horizon
        self.copies = {mold: math.inf if n is None else n for mold, n in plant.copies.items()}
        worth_making = economics.worth_making(plant)
        gains = [float(economics.gain(plant, order)) for order in worth_making]
        self.money = max(statistics.median(gains or [1.0]), TINIEST)
        self.demands = [self._demand(order) for order in worth_making]
        self.part_costs = {
            demand.part: float(plant.products[demand.part].unit_cost or 0) / self.money
            for demand in self.demands
            if demand.part
        }
        self.own_parts = {
            demand.product: float(plant.products[demand.product].initial_accessories)
            for demand in self.demands
            if demand.part
        }
        self.divisible = {o.product for o in worth_making if o.quantity.denominator != 1}
        wanted = {demand.product for demand in self.demands} | set(self.part_costs)
        self.presses = {machine: self._press(machine, wanted) for machine in plant.machines}
        self.makers: dict[str, list[tuple[str, str, float]]] = {product: [] for product in wanted}
        """By product: machine, mold and seconds per unit."""
        for machine, press in self.presses.items():
            for mold, rates in press.rates.items():
                for product, rate in rates.items():
                    self.makers[product].append((machine, mold, rate))

    def net_gain(self, demand: Demand) -> float:
        """A unit's gain once its parts are paid for."""
        return demand.gain - demand.parts_per_unit * self.part_costs.get(demand.part or "", 0)

    def units(self, product: str, seconds: float, rate: float) -> float:
        """How many units fit in the time."""
        return seconds / rate if product in self.divisible else (seconds / rate + DUST) // 1

    def work_seconds(self, machine: str, molds: list[str | None], day: int) -> float:
        press = self.presses[machine]
        return (press.seconds if molds[day] == molds[day - 1] else press.seconds_after_change)[day]

    def day_gain(self) -> float:
        """About what a machine gains in a day's work: the scale of the search's tie-breaks."""
        gains = []
        for demand in self.demands:
            machine, _, rate = self.makers[demand.product][0]
            units = min(demand.quantity, max(self.presses[machine].seconds) / rate)
            gains.append(units * demand.gain)
        return max(statistics.median(gains or [1.0]), TINIEST)

    def tie_break(self) -> float:
        """A gain so small that no unit is given up for it."""
        least = (demand.gain * min(1.0, demand.quantity) for demand in self.demands)
        return max(min(least, default=1.0) / 1000, 1e-5)

    def _demand(self, order: Order) -> Demand:
        days = economics.open_days(self.plant, order)
        part, per_unit = economics.parts_of(self.plant, order.product)
        gain = float(economics.gain(self.plant, order)) / self.money
        quantity = float(order.quantity)
        return Demand(
            order.order, order.product, quantity, days[0], days[-1], gain, part, float(per_unit)
        )

    def _press(self, machine: str, wanted: set[str]) -> Press:
        plant = self.plant
        starts_free = plant.machines[machine].initial_mold is None
        seconds, after_change, can_change = [0.0], [0.0], [False]
        for day in plant.days:
            whole_day, left = plant.seconds(machine, day), seconds_after_change(plant, machine, day)
            has_material = day > plant.instance.material_lead_days
            seconds.append(float(whole_day) if has_material else 0.0)
            after_change.append(max(0.0, float(left)) if has_material else 0.0)
            can_change.append(left >= 0)
        rates = {}
        for mold, copies in self.copies.items():
            if copies and (products := [p for p in plant.makes(machine, mold) if p in wanted]):
                rates[mold] = {
                    product: max(float(plant.rates[machine, product]), TINIEST)
                    for product in products
                }
        return Press(tuple(seconds), tuple(after_change), tuple(can_change), starts_free, rates)
