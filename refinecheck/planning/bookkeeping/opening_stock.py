"""Which orders take the finished units that are in stock before day 1."""

from typing import NamedTuple

from refinecheck.model.instance import Order
from refinecheck.model.numbers import Number
from refinecheck.planning.search_plant import SearchPlant


class StockUse(NamedTuple):
    order: Order
    saving: Number
    """What a unit from stock earns beyond the best that the order could do without it."""


def stock_uses(plant: SearchPlant) -> list[StockUse]:
    """The orders that stock could go to: where it saves most first, and then by due day."""
    economics, products = plant.economics, plant.exact.products
    first_days = {demand.order: demand.first for demand in plant.demands}

    def saving(order: Order) -> Number:
        return economics.stock_gain(order) - making_gain(plant, order, first_days.get(order.order))

    orders = (o for o in plant.exact.orders.values() if products[o.product].initial_stock)
    uses = (StockUse(order, saving(order)) for order in orders if order.quantity)
    return sorted(uses, key=lambda use: (-use.saving, use.order.due))


def making_gain(plant: SearchPlant, order: Order, first_day: int | None) -> Number:
    """The most that a unit gains if it is made, and its parts too. It has no day if it is not."""
    part = plant.exact.part_of.get(order.product)
    needs_part = part and plant.exact.products[order.product].accessories_used
    if first_day is None or (needs_part and part not in plant.economics.makeable):
        return 0
    return max(0, plant.economics.net_gain(order) - plant.economics.late_cost(order, first_day))
