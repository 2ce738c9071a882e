"""What an envelope earns and delivers."""

from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.late_orders import late_deliveries
from refinecheck.model.metrics.delivery import Delivery, in_house_orders
from refinecheck.model.metrics.money import accounts, material_cost
from refinecheck.model.numbers import Number, simplify
from refinecheck.model.plant import Plant
from refinecheck.model.stock import stock_used
from refinecheck.model.tooling import Tooling


def profit(instance: Instance, envelope: Envelope, allow_late: bool = False) -> Number:
    """Revenue less production cost, outsourcing cost and penalties. Missing money is zero.

    Units that are outsourced or from stock earn their revenue. So do late units of an order that
    may be late, less its `late_penalty` for each day. Others outside their window earn nothing.
    """
    plant = Plant(instance, allow_late)
    total = accounts(
        _deliveries(instance, envelope, allow_late), production_cost(instance, envelope)
    ).profit
    for name, made in late_deliveries(plant, envelope).items():
        order = plant.orders[name]
        for day, units in made.items():
            total += units * (
                (order.unit_revenue or 0) - (order.late_penalty or 0) * (day - order.due)
            )
    return simplify(total)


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
    """The units of each order that are made in house, from release to due day."""
    orders = {row.order: row for row in instance.orders}
    units: dict[str, Number] = dict.fromkeys(orders, 0)
    for row in envelope.fulfillment:
        if orders[row.order].release <= row.day <= orders[row.order].due:
            units[row.order] += row.quantity
    return units


def on_time_units(
    instance: Instance, envelope: Envelope, allow_late: bool = False
) -> dict[str, Number]:
    """Those, and the units that come from stock."""
    stock = stock_used(Plant(instance, allow_late), envelope)
    return {
        name: units + stock.get(name, 0) for name, units in delivered(instance, envelope).items()
    }


def on_time_orders(instance: Instance, envelope: Envelope, allow_late: bool = False) -> int:
    """How many orders are whole by their due day, made in house or from stock."""
    return in_house_orders(_deliveries(instance, envelope, allow_late))


def changeovers(instance: Instance, envelope: Envelope) -> int:
    """The machine-days on which a mold is installed, removed or exchanged."""
    timelines = Tooling(Plant(instance), envelope.installed).timelines
    return sum(day.changes_over for timeline in timelines.values() for day in timeline.values())


def _deliveries(instance: Instance, envelope: Envelope, allow_late: bool) -> list[Delivery]:
    units = on_time_units(instance, envelope, allow_late)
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
