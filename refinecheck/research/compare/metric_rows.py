"""A timetable's metrics as table rows. They are exact until they are rounded here."""

from collections.abc import Iterator, Sequence
from typing import Any

from refinecheck.model.activity import Activity, Changeover, Stint, machine_groups
from refinecheck.model.metrics import accessories, delivery, machines, money
from refinecheck.model.metrics.machines import Load
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide
from refinecheck.model.plant import Plant

Row = dict[str, Any]
"""By column: text, a number, or `None` where a metric does not apply."""

LOAD_COLUMNS = ("utilization", "changeovers", "changeover_hours", "cor")
STEP_COLUMNS = ("machine", "start_hour", "end_hour", "step", "mold", "product", "order", "quantity")
COSTS = ("material", "labor", "outsourcing", "delay")


def result_row(plant: Plant, timetable: Activity, piece_rates: Sequence[Number]) -> Row:
    orders, loads = delivery.deliveries(plant, timetable), machines.loads(plant, timetable)
    groups = ([loads[name] for name in group] for group in machine_groups(plant).values())
    material = money.material_cost(plant.instance, money.units_made(timetable.runs))
    accounts = money.accounts(orders, material, money.labor_cost(timetable.runs, piece_rates))
    return _rounded(
        {
            "otd": delivery.otd(orders),
            "in_house_otd": delivery.in_house_otd(orders),
            "late_orders": delivery.late_orders(orders),
            "mean_lateness": delivery.mean_lateness(orders),
            "late_units": sum(order.late for order in orders),
            "outsourced_units": sum(order.outsourced for order in orders),
            "unmet_units": sum(order.unmet for order in orders),
            **_load_metrics(list(loads.values()), timetable),
            "load_sigma": machines.load_sigma(groups),
            "sync_acc": accessories.sync_accuracy(plant, timetable),
            "sync_gap": accessories.sync_gap(plant, timetable),
            "revenue": accounts.revenue,
            **{f"{cost}_cost": getattr(accounts, cost) for cost in COSTS},
            **{f"{cost}_share": accounts.share(getattr(accounts, cost)) for cost in COSTS},
            "profit": accounts.profit,
            "profit_rate": accounts.profit_rate,
        }
    )


def load_rows(plant: Plant, timetable: Activity) -> tuple[list[Row], list[Row]]:
    """A row for each group, and a row for each machine."""
    loads = machines.loads(plant, timetable)
    by_group, by_machine = [], []
    for group, names in machine_groups(plant).items():
        metrics = _load_metrics([loads[name] for name in names], timetable)
        by_group.append(_rounded({"group": group, "machines": len(names), **metrics}))
        for name in names:
            metrics = _load_metrics([loads[name]], timetable)
            by_machine.append(_rounded({"machine": name, "group": group, **metrics}))
    return by_group, by_machine


def step_rows(timetable: Activity) -> Iterator[Row]:
    steps: list[Stint | Changeover] = [*timetable.changeovers, *timetable.runs]
    for step in sorted(steps, key=lambda step: (step.machine, step.start)):
        values: tuple[object, ...] = ("changeover", step.mold, None, None, None)
        if isinstance(step, Stint):
            values = ("run", step.mold, step.work.product, step.work.order, step.quantity)
        hours = (divide(moment, SECONDS_PER_HOUR) for moment in (step.start, step.end))
        yield _rounded(dict(zip(STEP_COLUMNS, (step.machine, *hours, *values), strict=True)))


def _load_metrics(loads: Sequence[Load], timetable: Activity) -> Row:
    changeovers: tuple[Number | None, ...] = (
        sum(load.changeovers for load in loads),
        divide(sum(load.changing for load in loads), SECONDS_PER_HOUR),
        machines.changeover_ratio(loads),
    )
    if timetable.by_group:
        changeovers = (None, None, None)
    return dict(zip(LOAD_COLUMNS, (machines.utilization(loads), *changeovers), strict=True))


def _rounded(row: Row) -> Row:
    def plain(value: Any) -> Any:
        if value is None or isinstance(value, str):
            return value
        return int(value) if value == int(value) else round(float(value), 6)

    return {column: plain(value) for column, value in row.items()}
