"""A repair in progress, and the envelope that it stands for.

A draft is exact and always executable. It holds the values that are not zero of `installed`,
`quota`, `fulfillment`, `produced` (from parts), `take` (the schedule), `from_stock` and `short`
(the units of an order that are newly outsourced or unmet).
"""

import math
from collections import defaultdict
from collections.abc import Iterator

from refinecheck.model.assumptions import carried_by, carrying
from refinecheck.model.envelope import Envelope, Installed
from refinecheck.model.molds import kept_molds
from refinecheck.model.numbers import Number
from refinecheck.repairing.days.repair_task import RepairTask, Slot
from refinecheck.rules.linear import Key, Values
from refinecheck.rules.quantities import CELLS, with_values

Draft = Values
Layout = dict[Slot, str]
"""The mold on each machine-day that has one."""

_KINDS = ("installed", "quota", "fulfillment", "produced", "take", "from_stock", "short")


def layout_of(draft: Draft) -> Layout:
    return {(str(v[1]), int(v[3])): str(v[2]) for v in draft if v[0] == "installed"}


def revise(draft: Draft, values: Values) -> None:
    for variable, value in values.items():
        if value and variable[0] in _KINDS:
            draft[variable] = value
        else:
            draft.pop(variable, None)


def envelope_of(task: RepairTask, draft: Draft) -> Envelope:
    """The plan that was given, with its rows in their order, and only the changed ones touched."""
    given = task.envelope
    kinds = ["fulfillment", *["quota"] * task.has_quotas, *["from_stock"] * task.states_stock]
    values = {v: draft.get(v, 0) for v in (*task.stated, *draft) if v[0] in kinds}
    values |= task.settled_shortfall
    for name, order in task.plant.orders.items():
        values[task.shortfall_cells(order)[0]] += draft.get(("short", name), 0)
    if given.accessories is not None:
        values |= dict(_accessories(task, draft))
    changed = {v: value for v, value in values.items() if value != task.stated.get(v, 0)}
    revised = with_values(given, changed)
    revised = revised.model_copy(update=_without_emptied_rows(revised, changed))
    installed = _installed(task, layout_of(draft), revised)
    return carrying(revised.model_copy(update={"installed": installed}), carried_by(given))


def _accessories(task: RepairTask, draft: Draft) -> Iterator[tuple[Key, Number]]:
    """What is produced and in stock. Those that take no machine time are topped up as needed."""
    plant = task.plant
    used: dict[tuple[str, int], Number] = defaultdict(int)
    for variable, units in draft.items():
        if variable[0] == "fulfillment":
            product = plant.products[plant.orders[str(variable[1])].product]
            used[product.product, int(variable[2])] += product.accessories_used * units
    listed = {row.product for row in task.envelope.accessories or ()}
    for name, product in plant.products.items():
        stock = product.initial_accessories
        for day in plant.days if product.accessories_used or name in listed else ():
            cell, needed = ("produced", name, day), used.get((name, day), 0)
            produced = draft.get(cell, 0)
            if name not in plant.part_of:
                lacking = math.ceil(needed - stock) if task.must_be_whole(cell) else needed - stock
                produced = max(0, task.stated.get(cell, 0), lacking)
            stock += produced - needed
            yield cell, produced
            if ("inventory", name, day) in task.stated:
                yield ("inventory", name, day), stock


def _without_emptied_rows(envelope: Envelope, changed: Values) -> dict[str, object]:
    tables: dict[str, object] = {}
    for kind in ("quota", "fulfillment"):
        table, _, columns = CELLS[kind]
        if (rows := getattr(envelope, table)) is not None:
            tables[table] = tuple(
                row
                for row in rows
                if row.quantity or (kind, *(getattr(row, c) for c in columns)) not in changed
            )
    return tables


def _installed(task: RepairTask, layout: Layout, revised: Envelope) -> tuple[Installed, ...]:
    """Days that `--keep-molds` filled stay blank, as long as it would fill them rightly again."""
    given = task.envelope.installed
    staying = tuple(row for row in given if layout.get((row.machine, row.day)) == row.mold)
    unchanged = {(row.machine, row.day) for row in staying}
    others = tuple(
        Installed(machine=machine, day=day, mold=mold)
        for (machine, day), mold in sorted(layout.items())
        if (machine, day) not in unchanged
    )
    if task.options.keep_molds:
        filled = set(task.kept)
        fewer = staying + tuple(row for row in others if row not in filled)
        if set(fewer + kept_molds(task.plant, fewer, revised.production)) == set(staying + others):
            return fewer
    return staying + others
