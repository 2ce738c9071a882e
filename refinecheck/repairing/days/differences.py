"""What a repair changed in an envelope, cell by cell, and what that comes to."""

from collections.abc import Iterator

from refinecheck.model.envelope import Envelope
from refinecheck.model.molds import kept_molds
from refinecheck.model.numbers import Number, simplify
from refinecheck.repairing.change_list import Change, MoldChange
from refinecheck.repairing.days.repair_task import RepairTask
from refinecheck.rules.quantities import CELLS, stated_values


def changes(task: RepairTask, repaired: Envelope) -> tuple[Change, ...]:
    before, after, orders = stated_values(task.envelope), stated_values(repaired), task.plant.orders
    losses = {
        task.shortfall_cells(orders[name])[0]: simplify(units * task.unit_loss(orders[name]))
        for name, units in units_lost(task, repaired).items()
        if task.economics.is_priced
    }
    found = []
    for cell in before | after:
        old, new = before.get(cell, 0), after.get(cell, 0)
        if old != new or losses.get(cell):
            place = dict(zip(CELLS[str(cell[0])][2], cell[1:], strict=True))
            found.append(Change(str(cell[0]), place, old, new, losses.get(cell, 0)))
    kinds = list(CELLS)
    return tuple(sorted(found, key=lambda c: (kinds.index(c.kind), c.place.get("day", 0))))


def units_lost(task: RepairTask, repaired: Envelope) -> dict[str, Number]:
    """By order, the shortfall beyond what the plan had already accepted."""
    return {
        row.order: simplify(added)
        for row in repaired.shortfall
        for order in [task.plant.orders[row.order]]
        if (added := row.outsourced + row.unmet - (order.quantity - task.to_make(order))) > 0
    }


def mold_changes(task: RepairTask, repaired: Envelope) -> Iterator[MoldChange]:
    rows = repaired.installed
    if task.options.keep_molds:
        rows += kept_molds(task.plant, rows, repaired.production)
    layout = {(row.machine, row.day): row.mold for row in rows}
    for machine in task.plant.machines:
        for day in task.free_days:
            before, after = task.stated_molds(machine, day), layout.get((machine, day))
            if before != ((after,) if after else ()):
                yield MoldChange(machine, day, before, after)
