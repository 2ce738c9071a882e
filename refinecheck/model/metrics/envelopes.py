"""What an envelope earns and delivers."""

from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.metrics.delivery import Delivery, in_house_orders
from refinecheck.model.metrics.money import accounts, material_cost
from refinecheck.model.numbers import Number
from refinecheck.model.plant import Plant
from refinecheck.model.tooling import Tooling


def profit(instance: Instance, envelope: Envelope) -> Number:
    """Revenue less production cost, outsourcing cost and unmet penalties. Missing money is zero.

    Outsourced units earn their revenue. Units delivered outside their window earn nothing.
    """
    return accounts(_deliveries(instance, envelope), production_cost(instance, envelope)).profit


def production_cost(instance: Instance, envelope: Envelope) -> Number:
    """The unit cost of every quota, parts included; with open production, of the work stated."""
    made: dict[str, Number] = {row.product: 0 for row in instance.products}
    if envelope.production is not None:
        for quota in envelope.production:
            made[quota.product] += quota.quantity
    else:
        product_of = {row.order: row.product for row in instance.orders}
        part_of = {row.product: row.accessory for row in instance.products if row.accessory}
        for delivery in envelope.fulfillment:
            made[product_of[delivery.order]] += delivery.quantity
        for stock in envelope.accessories or ():
            if stock.product in part_of:
                made[part_of[stock.product]] += stock.produced
    return material_cost(instance, made)


def delivered(instance: Instance, envelope: Envelope) -> dict[str, Number]:
    """The units of each order that are made in house, inside its window."""
    orders = {row.order: row for row in instance.orders}
    units: dict[str, Number] = dict.fromkeys(orders, 0)
    for row in envelope.fulfillment:
        if orders[row.order].release <= row.day <= orders[row.order].due:
            units[row.order] += row.quantity
    return units


def on_time_orders(instance: Instance, envelope: Envelope) -> int:
    """How many orders are made whole, in house, inside their window."""
    return in_house_orders(_deliveries(instance, envelope))


def changeovers(instance: Instance, envelope: Envelope) -> int:
    """The machine-days on which a mold is installed, removed or exchanged."""
    timelines = Tooling(Plant(instance), envelope.installed).timelines
    return sum(day.changes_over for timeline in timelines.values() for day in timeline.values())


def _deliveries(instance: Instance, envelope: Envelope) -> list[Delivery]:
    units = delivered(instance, envelope)
    outsourced = {row.order: row.outsourced for row in envelope.shortfall}
    unmet = {row.order: row.unmet for row in envelope.shortfall}
    return [
        Delivery(
            row,
            in_time=units[row.order],
            outsourced=outsourced.get(row.order, 0),
            unmet=unmet.get(row.order, 0),
        )
        for row in instance.orders
    ]
