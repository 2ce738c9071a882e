"""How accessories keep step with the molding that needs them: SyncAcc and SyncGap."""

from refinecheck.model.activity import Activity
from refinecheck.model.metrics.ratios import ratio
from refinecheck.model.numbers import Number
from refinecheck.model.plant import Plant

Daily = dict[str, list[Number]]
"""By product that uses accessories, then by day. Position 0 is unused."""


def daily_need(plant: Plant, timetable: Activity) -> Daily:
    need = _zeros(plant)
    for run in timetable.runs:
        if run.work.order and run.work.product in need:
            per_unit = plant.products[run.work.product].accessories_used
            need[run.work.product][run.day] += run.quantity * per_unit
    return need


def daily_supply(plant: Plant, timetable: Activity) -> Daily:
    """Accessories produced. Those that take no machine time come on the day that stock runs out."""
    supply = _zeros(plant)
    for run in timetable.runs:
        if run.work.parts_for in supply:
            supply[run.work.parts_for][run.day] += run.quantity
    for product, need in daily_need(plant, timetable).items():
        if product not in plant.part_of:
            stock = plant.products[product].initial_accessories
            for day in plant.days:
                supply[product][day] = max(0, need[day] - stock)
                stock = max(0, stock - need[day])
    return supply


def sync_accuracy(plant: Plant, timetable: Activity) -> Number | None:
    """The share of the need that is covered on its day. One product's parts cover no other's."""
    needs, supply = daily_need(plant, timetable), daily_supply(plant, timetable)
    covered: Number = 0
    for product, need in needs.items():
        balance = plant.products[product].initial_accessories
        for day in plant.days:
            balance += supply[product][day]
            covered += min(max(0, balance), need[day])
            balance -= need[day]  # below zero while molded units wait for their accessories
    return ratio(covered, sum(map(sum, needs.values())))


def sync_gap(plant: Plant, timetable: Activity) -> Number | None:
    """How far the plant's daily production of accessories lies from its daily need."""
    need, supply = daily_need(plant, timetable), daily_supply(plant, timetable)
    apart: Number = 0
    for day in plant.days:
        surplus: Number = sum(supply[product][day] - need[product][day] for product in need)
        apart += max(surplus, -surplus)
    return ratio(apart, sum(map(sum, need.values())))


def _zeros(plant: Plant) -> Daily:
    days = plant.instance.horizon + 1
    return {name: [0] * days for name, row in plant.products.items() if row.accessories_used}
