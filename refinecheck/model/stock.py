"""Which of an envelope's orders are served from `initial_stock`."""

from collections import defaultdict

from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import Number, within_limit
from refinecheck.model.plant import Plant


def stock_used(plant: Plant, envelope: Envelope) -> dict[str, Number]:
    """By order: as the envelope states it, or else as the audit hands it out."""
    stated = {row.order: row.from_stock for row in envelope.shortfall if row.from_stock}
    return stated or stock_handed_out(plant, envelope)


def stock_handed_out(plant: Plant, envelope: Envelope) -> dict[str, Number]:
    """Where no row states `from_stock`, the orders that come short get it, earliest due first."""
    left = {name: row.initial_stock for name, row in plant.products.items() if row.initial_stock}
    if not left or any(row.from_stock is not None for row in envelope.shortfall):
        return {}
    covered: dict[str, Number] = defaultdict(int)
    for short in envelope.shortfall:
        covered[short.order] += short.outsourced + short.unmet
    for made in envelope.fulfillment:
        if plant.in_window(made.order, made.day):
            covered[made.order] += made.quantity
    handed = {}
    for order in sorted(plant.orders.values(), key=lambda order: order.due):
        units = min(left.get(order.product, 0), order.quantity - covered[order.order])
        if units > 0:
            handed[order.order] = within_limit(units)
            left[order.product] -= units
    return handed
