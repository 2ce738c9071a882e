"""What the orders claim of each product that a run list makes, and who goes short."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from refinecheck.model.envelope import Shortfall
from refinecheck.model.numbers import Number
from refinecheck.model.plant import Plant

Made = Mapping[str | None, Number]
"""One product's units, by the order that their runs name, or `None`."""


class OrderClaim(NamedTuple):
    """The units of a product that an order needs: its own, or the part that is its accessory."""

    order: str
    units: Number
    per_unit: Number
    """How many of them go into one unit of the order."""


class OrderClaims:
    def __init__(self, plant: Plant, shortfall: Iterable[Shortfall]) -> None:
        self.plant, horizon = plant, len(plant.days)
        excused = {row.order: max(0, row.outsourced) + max(0, row.unmet) for row in shortfall}
        self.wanted = {
            name: max(0, order.quantity - excused.get(name, 0))
            for name, order in plant.orders.items()
        }
        self.deadlines = {
            name: horizon if order.due < 1 or plant.may_be_late(name) else order.due
            for name, order in plant.orders.items()
            if order.due <= horizon
        }
        """The day whose end is each order's deadline. One due after the horizon has none."""
        self.by_due = self._queues(lambda name: (plant.orders[name].due,))
        """By product, the claims in the order in which they draw on its free units."""
        self.by_deadline = self._queues(
            lambda name: (self.deadlines.get(name, horizon + 1), plant.orders[name].due)
        )

    def free_units(self, product: str, made: Made) -> Number:
        """The stock, and what is made for no order or beyond one."""
        spare = (max(0, units - self.wanted[o]) if o else units for o, units in made.items())
        return self.plant.products[product].initial_stock + sum(spare)

    def shortages(self, product: str, queue: Sequence[OrderClaim], made: Made) -> list[Number]:
        """What each claim still lacks, once it has its own runs' units and its turn at the rest."""
        free, lacking = self.free_units(product, made), []
        for order, units, _ in queue:
            need = max(0, units - made.get(order, 0))
            lacking.append(max(0, need - free))
            free = max(0, free - need)
        return lacking

    def _queues(self, rank: Callable[[str], tuple[int, ...]]) -> dict[str, list[OrderClaim]]:
        plant, queues = self.plant, defaultdict(list)
        ordered: dict[str, Number] = defaultdict(int)
        for name in sorted(filter(self.wanted.__getitem__, plant.orders), key=rank):
            product = plant.products[plant.orders[name].product]
            queues[product.product].append(OrderClaim(name, self.wanted[name], 1))
            if product.accessory:
                before = ordered[product.product]
                after = ordered[product.product] = before + self.wanted[name]
                used, stock = product.accessories_used, product.initial_stock
                earlier, total = (
                    max(0, used * max(0, units - stock) - product.initial_accessories)
                    for units in (before, after)
                )
                if total > earlier:
                    queues[product.accessory].append(OrderClaim(name, total - earlier, used))
        return dict(queues)
