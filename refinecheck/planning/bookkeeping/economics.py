"""Make or buy: what each order earns either way, exactly, and why it is not made in house."""

import math
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from refinecheck.errors import InputError, Problem
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance, Order
from refinecheck.model.numbers import Number, simplify
from refinecheck.model.plant import Plant
from refinecheck.text import counted, listed

_MONEY_COLUMNS = {
    "products": ("unit_cost",),
    "orders": ("unit_revenue", "outsourcing_cost", "unmet_penalty"),
}


class Reason(StrEnum):
    NO_MACHINE = "no machine can make it"
    NO_MACHINE_FOR_PART = "no machine can make its accessory"
    CHEAPER_TO_BUY = "cheaper to buy"
    CHEAPER_UNMET = "cheaper to leave unmet"
    NO_ROOM = "no room in its window"
    NO_TIME = "the search ended before it was planned"


class ShortOrder(NamedTuple):
    """An order that is not made whole in house."""

    order: str
    outsourced: Number
    unmet: Number
    reason: Reason


def require_money(instance: Instance, file: str | None = None) -> None:
    """Raise `InputError` unless every product has its cost and every order its three prices."""
    if problems := list(_missing_money(instance, file)):
        raise InputError(problems)


def _missing_money(instance: Instance, file: str | None) -> Iterator[Problem]:
    for table, columns in _MONEY_COLUMNS.items():
        noun = table.removesuffix("s")
        for column in columns:
            rows = getattr(instance, table)
            if names := [f"'{getattr(r, noun)}'" for r in rows if getattr(r, column) is None]:
                which = f"{counted(len(names), noun)}: {listed(names, most=5)}"
                message = f"planning and repair need this amount, and it is missing for {which}"
                yield Problem(message, file=file, table=table, column=column)


def is_bought(order: Order) -> bool:
    """Whether a unit that is not made is better outsourced, with its revenue, than left unmet."""
    return (order.unit_revenue or 0) - (order.outsourcing_cost or 0) >= -(order.unmet_penalty or 0)


def unmade_profit(order: Order) -> Number:
    """What a unit earns when it is not made in house."""
    if is_bought(order):
        return (order.unit_revenue or 0) - (order.outsourcing_cost or 0)
    return -(order.unmet_penalty or 0)


def unmade_total(plant: Plant) -> Number:
    """The profit of making nothing."""
    return simplify(sum(order.quantity * unmade_profit(order) for order in plant.orders.values()))


def gain(plant: Plant, order: Order) -> Number:
    """What making a unit earns beyond that, before the cost of its parts."""
    cost = plant.products[order.product].unit_cost or 0
    return (order.unit_revenue or 0) - cost - unmade_profit(order)


def net_gain(plant: Plant, order: Order) -> Number:
    part, per_unit = parts_of(plant, order.product)
    return gain(plant, order) - (per_unit * (plant.products[part].unit_cost or 0) if part else 0)


def parts_of(plant: Plant, product: str) -> tuple[str | None, Number]:
    """The part that machines must make for a unit of the product, and how many."""
    row = plant.products[product]
    if row.accessory and row.accessories_used:
        return row.accessory, row.accessories_used
    return None, 0


def grain(order: Order) -> int:
    """The order is made in steps of one over this: whole units, if its quantity is whole."""
    return 1 if order.quantity.denominator == 1 else math.lcm(order.quantity.denominator, 1000)


def open_days(plant: Plant, order: Order) -> range:
    first = max(order.release, plant.instance.material_lead_days + 1)
    return range(first, min(order.due, plant.instance.horizon) + 1)


def worth_making(plant: Plant) -> list[Order]:
    """The orders of which some part could be made in house, at a gain."""
    makeable = _makeable(plant)

    def is_worth_it(order: Order) -> bool:
        if not (order.quantity and order.product in makeable and open_days(plant, order)):
            return False
        has_own_parts = plant.products[order.product].initial_accessories > 0
        return _obstacle(plant, order, makeable) is None or (
            has_own_parts and gain(plant, order) > 0
        )

    return list(filter(is_worth_it, plant.orders.values()))


def short_orders(plant: Plant, envelope: Envelope, days_planned: int) -> tuple[ShortOrder, ...]:
    makeable = _makeable(plant)

    def reason(order: Order) -> Reason:
        days = open_days(plant, order)
        is_unplanned = bool(days) and days[-1] > days_planned
        otherwise = Reason.NO_TIME if is_unplanned else Reason.NO_ROOM
        return _obstacle(plant, order, makeable) or otherwise

    return tuple(
        ShortOrder(row.order, row.outsourced, row.unmet, reason(plant.orders[row.order]))
        for row in envelope.shortfall
    )


def _obstacle(plant: Plant, order: Order, makeable: set[str]) -> Reason | None:
    """Why the order would not be made however much room there was, its stock of parts aside."""
    part, _ = parts_of(plant, order.product)
    if order.product not in makeable:
        return Reason.NO_MACHINE
    if net_gain(plant, order) <= 0:
        return Reason.CHEAPER_TO_BUY if is_bought(order) else Reason.CHEAPER_UNMET
    return Reason.NO_MACHINE_FOR_PART if part and part not in makeable else None


def _makeable(plant: Plant) -> set[str]:
    return {
        product
        for machine, mold in plant.fits
        if plant.copies[mold] != 0
        for product in plant.makes(machine, mold)
    }
