"""Whether any repair exists, as a question that the audit can answer with evidence."""

from collections.abc import Iterator
from typing import Any

from refinecheck.model.envelope import Envelope, Installed, Shortfall
from refinecheck.model.metrics import delivered
from refinecheck.repairing.days.task import RepairTask


def frozen_plan(task: RepairTask) -> Envelope:
    """What a repair may not touch, and no other work. Every repair contains this plan.

    So if it cannot run no repair exists, and if it can, it is a repair, though a poor one.
    """
    given, plant, frozen = task.envelope, task.plant, task.frozen_orders
    tables: dict[str, Any] = {
        name: tuple(row for row in rows if row.day < task.from_day)
        for name in ("installed", "production", "accessories")
        if (rows := getattr(given, name)) is not None
    }
    tables["installed"] += tuple(_molds_that_cannot_come_off(task))
    tables["fulfillment"] = tuple(
        row for row in given.fulfillment if row.day < task.from_day or row.order in frozen
    )
    bare = given.model_copy(update=tables)
    shortfall = [row for row in given.shortfall if row.order in frozen]
    shortfall += (
        Shortfall(order=name, unmet=max(0, plant.orders[name].quantity - made))
        for name, made in delivered(plant.instance, bare).items()
        if name not in frozen
    )
    return bare.model_copy(update={"shortfall": tuple(shortfall)})


def _molds_that_cannot_come_off(task: RepairTask) -> Iterator[Installed]:
    """A mold stays on until the first day that has the hours to remove it."""
    for name, machine in task.plant.machines.items():
        molds = task.stated_molds(name, task.from_day - 1)
        if task.from_day == 1 and machine.initial_mold:
            molds = (machine.initial_mold,)
        for day in task.free_days:
            if task.can_change_over(name, day):
                break
            yield from (Installed(machine=name, day=day, mold=mold) for mold in molds)
