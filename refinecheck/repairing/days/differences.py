"""What a repair changed, cell by cell, and what that comes to."""

from collections.abc import Iterator
from typing import NamedTuple

from refinecheck.model.envelope import Envelope
from refinecheck.model.molds import kept_molds
from refinecheck.model.numbers import Number, simplify
from refinecheck.repairing.days.task import RepairTask, shortfall_cells
from refinecheck.rules.linear import Values
from refinecheck.rules.quantities import CELLS, stated_values


class Change(NamedTuple):
    """A value that differs. `kind` is a key of `CELLS`, such as `quota` or `outsourced`."""

    kind: str
    place: dict[str, str | int]
    before: Number
    after: Number
    profit_lost: Number = 0


class MoldChange(NamedTuple):
    machine: str
    day: int
    before: tuple[str, ...]
    after: str | None


def changes(task: RepairTask, repaired: Envelope) -> tuple[Change, ...]:
    after = stated_values(repaired)
    losses = _losses(task, after)
    found = []
    for cell in task.stated | after:
        old, new = task.stated.get(cell, 0), after.get(cell, 0)
        if cell[0] != "installed" and (old != new or losses.get(cell)):
            place = dict(zip(CELLS[str(cell[0])][2], cell[1:], strict=True))
            found.append(Change(str(cell[0]), place, old, new, losses.get(cell, 0)))
    kinds = list(CELLS)
    return tuple(sorted(found, key=lambda c: (kinds.index(c.kind), c.place.get("day", 0))))


def _losses(task: RepairTask, after: Values) -> Values:
    """A shortfall costs only beyond what the plan had already accepted."""
    losses: Values = {}
    for order in task.plant.orders.values():
        cell, _ = shortfall_cells(order)
        added = after.get(cell, 0) - task.settled_shortfall[cell]
        losses[cell] = simplify(added * task.unit_loss(order))
    return losses


def mold_changes(task: RepairTask, repaired: Envelope) -> Iterator[MoldChange]:
    kept = kept_molds(task.plant, repaired.installed) if task.options.keep_molds else ()
    layout = {(row.machine, row.day): row.mold for row in (*repaired.installed, *kept)}
    for machine in task.plant.machines:
        for day in task.free_days:
            before, after = task.stated_molds(machine, day), layout.get((machine, day))
            if before != ((after,) if after else ()):
                yield MoldChange(machine, day, before, after)
