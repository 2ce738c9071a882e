"""Giving a schedule's spare hours to the orders that the plan leaves short."""

import math
from collections.abc import Mapping
from typing import Protocol, Self

from refinecheck.model.activity import Activity, Work
from refinecheck.model.instance import Order
from refinecheck.model.numbers import Number
from refinecheck.planning.bookkeeping import economics
from refinecheck.research.compare.plant_facts import PlantFacts


class OpenSchedule(Protocol):
    """A schedule that can take more work."""

    def copy(self) -> Self: ...

    def book(self, work: Work, units: Number, days: range) -> dict[int, Number]:
        """Add as many of the units as fit on those days, and return them by day."""

    def timetable(self, outsourced: Mapping[str, Number]) -> Activity: ...


def top_up(facts: PlantFacts, room: OpenSchedule, planned: Activity) -> Activity:
    """Fill the room, which holds the `planned` work. Orders that lack the least time go first."""
    plant = facts.plant
    short = {name: order.quantity for name, order in plant.orders.items()}
    spare_parts = {name: row.initial_accessories for name, row in plant.products.items()}
    for run in planned.runs:
        if run.work.order:
            short[run.work.order] -= run.quantity
            per_unit = plant.products[run.work.product].accessories_used
            spare_parts[run.work.product] -= run.quantity * per_unit
    wanted = [order for order in economics.Economics(plant).worth_making() if short[order.order]]
    for order in sorted(wanted, key=lambda order: facts.seconds_for(order, short[order.order])):
        stock = max(0, spare_parts[order.product])
        room, units = _add(facts, room, order, short[order.order], stock)
        short[order.order] -= units
        spare_parts[order.product] -= units * plant.products[order.product].accessories_used
    outsourced = {name: min(units, short[name]) for name, units in planned.outsourced.items()}
    return room.timetable({name: units for name, units in outsourced.items() if units})


def _add(
    facts: PlantFacts, room: OpenSchedule, order: Order, units: Number, stock: Number
) -> tuple[OpenSchedule, Number]:
    """The room with as many of the units as fit, parts and all, and how many those are."""
    work, days = Work(order.product, order.order), economics.open_days(facts.plant, order)
    part, per_unit = economics.parts_of(facts.plant, order.product)
    if part and units * per_unit > stock and economics.Economics(facts.plant).net_gain(order) <= 0:
        units = stock // per_unit
    if not part or units * per_unit <= stock:
        return room, sum(room.book(work, units, days).values())
    parts = Work(part, parts_for=order.product)
    part_days = range(facts.first_day, days[(len(days) - 1) // 2] + 1)
    # Neither half is kept without the other, so ask for less until both fit.
    while units:
        trial = room.copy()
        needed = max(0, math.ceil(units * per_unit - stock))
        made = trial.book(parts, needed, part_days)
        if sum(made.values()) < needed:
            units = (stock + sum(made.values())) // per_unit
            continue
        molded = sum(trial.book(work, units, range(max([days[0], *made]), days.stop)).values())
        if molded == units:
            return trial, units
        units = molded
    return room, 0
