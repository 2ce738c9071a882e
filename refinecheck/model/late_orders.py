"""Orders that are late."""

from collections import defaultdict
from typing import NamedTuple

from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import Number, within_limit
from refinecheck.model.plant import Plant


class LateOrder(NamedTuple):
    """An order that is not complete by the end of its due day.

    Attributes:
        order: Its name.
        due: Its due day.
        finish: The day on which it is complete, or `None` if the runs never complete it.
        late_units: What it lacks at the end of its due day.
    """

    order: str
    due: int
    finish: int | None
    late_units: Number


def late_deliveries(plant: Plant, envelope: Envelope) -> dict[str, dict[int, Number]]:
    """By order and day, the units that are made after the due day, and may be."""
    late: dict[str, dict[int, Number]] = defaultdict(dict)
    for row in envelope.fulfillment:
        if row.day > plant.orders[row.order].due and row.quantity > 0:
            late[row.order][row.day] = row.quantity
    return {name: late[name] for name in plant.orders if name in late and plant.may_be_late(name)}


def late_orders(plant: Plant, envelope: Envelope) -> tuple[LateOrder, ...]:
    """As they are listed. An order that may not be late is no late order: it breaks `window`."""
    return tuple(
        LateOrder(name, plant.orders[name].due, max(made), within_limit(sum(made.values())))
        for name, made in late_deliveries(plant, envelope).items()
    )
