"""The plant as the search sees it: in floats, with only the orders that are worth making."""

import math
import statistics
from functools import cache
from typing import NamedTuple

from refinecheck.model.instance import Order
from refinecheck.model.numbers import Number
from refinecheck.model.plant import Plant
from refinecheck.planning.bookkeeping.economics import Economics, parts_of
from refinecheck.planning.search_machine import TINIEST, SearchMachine

Timelines = dict[str, list[str | None]]
"""Each machine's mold by day. Position 0 holds its initial mold."""

DUST = 1e-6
"""So few units that they are only the noise of floats."""

_LEAST_TIE_BREAK = 1e-5  # a solver cannot tell smaller gains from none
_STEPS_PER_UNIT = 1000
# Lateness that is not charged takes at most this share of a unit's gain, to break ties.
_LATEST_WITH_PRICES, _LATEST_WITHOUT = 0.001, 0.02


class Demand(NamedTuple):
    """An order that is worth more when it is made in house, from day `first` to day `last`."""

    order: str
    product: str
    quantity: float
    first: int
    due: int
    last: int
    gain: float
    """What a unit earns beyond buying it or leaving it unmet, before the cost of its parts."""
    late_penalty: float
    late_cost: float
    """Per unit and day: the penalty, or without one a trifle that breaks ties."""
    part: str | None
    parts_per_unit: float


class PlannedLot(NamedTuple):
    """Units that a machine makes on a day: for an order, or, with none, as parts for stock.

    With no machine, they are units that an order takes from the opening stock.
    """

    machine: str | None
    day: int
    product: str
    order: str | None
    units: float


class SearchPlant:
    """Gains and costs are in units of `money`, so that a typical unit gains about 1."""

    def __init__(self, exact: Plant, *, fractions: bool = False, margin: Number = 0) -> None:
        """`margin` is the seconds that every machine keeps free on every day."""
        self.exact = exact
        self.economics = economics = Economics(exact)
        self.horizon = exact.instance.horizon
        self.copies = {mold: math.inf if n is None else n for mold, n in exact.copies.items()}
        self._fractions = fractions
        worth_making = economics.worth_making()
        gains = [float(economics.gain(order)) for order in worth_making]
        self.money = max(statistics.median(gains or [1.0]), TINIEST)
        latest = max((economics.lateness(o, self.horizon) for o in worth_making), default=0)
        share = _LATEST_WITH_PRICES if economics.is_priced else _LATEST_WITHOUT
        self._lateness_share = share / max(float(latest), TINIEST)
        self._least_gain = min(gains, default=1.0) / self.money
        self.demands = [self._demand(order) for order in worth_making]
        with_parts = [(demand.product, demand.part) for demand in self.demands if demand.part]
        self.part_costs = {part: self.scaled(economics.unit_cost(part)) for _, part in with_parts}
        self.own_parts = {f: float(exact.products[f].initial_accessories) for f, _ in with_parts}
        self.divisible = {o.product for o in worth_making if self.steps_per_unit(o) > 1}
        wanted = {demand.product for demand in self.demands} | set(self.part_costs)
        self.presses = {name: SearchMachine(exact, name, wanted, margin) for name in exact.machines}
        self.makers: dict[str, list[tuple[str, str, float]]] = {product: [] for product in wanted}
        """By product: machine, mold and seconds per unit."""
        for machine, press in self.presses.items():
            for mold, rates in press.rates.items():
                for product, rate in rates.items():
                    self.makers[product].append((machine, mold, rate))
        self.has_product_changes = any(row.to_product for row in exact.instance.changeovers)
        self.working_time = cache(exact.working_time)
        self.needs_timetable = exact.needs_timetable

    def scaled(self, amount: Number) -> float:
        return float(amount) / self.money

    def steps_per_unit(self, order: Order) -> int:
        """An order is made in whole units, unless its own quantity is not whole."""
        return _STEPS_PER_UNIT if self._fractions or order.quantity.denominator != 1 else 1

    def net_gain(self, demand: Demand) -> float:
        """A unit's gain once its parts are paid for."""
        return demand.gain - demand.parts_per_unit * self.part_costs.get(demand.part or "", 0)

    def units(self, product: str, seconds: float, rate: float) -> float:
        """How many units fit in the time."""
        return seconds / rate if product in self.divisible else (seconds / rate + DUST) // 1

    def work_seconds(self, machine: str, molds: list[str | None], day: int) -> float:
        return self.presses[machine].change(molds[day - 1], molds[day]).left[day]

    def day_gain(self) -> float:
        """About what a machine gains in a day's work: the scale of the search's tie-breaks."""
        return max(statistics.median(self._day_units(d) * d.gain for d in self.demands), TINIEST)

    def day_late_cost(self) -> float:
        """About what it costs to do a machine's work of one day a day later."""
        costs = [self._day_units(d) * d.late_cost for d in self.demands if d.last > d.due]
        return max(statistics.median(costs or [0.0]), TINIEST)

    def tie_break(self) -> float:
        """A gain so small that no unit is given up for it, or made a day later."""
        gains = [demand.gain * min(1.0, demand.quantity) / 1000 for demand in self.demands]
        gains += [demand.late_cost / 2 for demand in self.demands if demand.last > demand.due]
        return max(min(gains, default=1.0), _LEAST_TIE_BREAK)

    def _day_units(self, demand: Demand) -> float:
        machine, _, rate = self.makers[demand.product][0]
        return min(demand.quantity, max(self.presses[machine].seconds) / rate)

    def _demand(self, order: Order) -> Demand:
        economics = self.economics
        days = economics.paying_days(order)
        part, per_unit = parts_of(self.exact, order.product)
        penalty = self.scaled(economics.late_cost(order, order.due + 1))
        weight = float(economics.lateness(order, order.due + 1))
        return Demand(
            order=order.order,
            product=order.product,
            quantity=float(order.quantity),
            first=days[0],
            due=order.due,
            last=days[-1],
            gain=self.scaled(economics.gain(order)),
            late_penalty=penalty,
            late_cost=penalty or self._least_gain * self._lateness_share * weight,
            part=part,
            parts_per_unit=float(per_unit),
        )
