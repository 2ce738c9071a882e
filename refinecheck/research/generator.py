"""Synthetic plants with the figures that the paper publishes. All else is drawn at random."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from random import Random
from typing import NamedTuple

from refinecheck.errors import InputError
from refinecheck.model.activity import DAY
from refinecheck.model.instance import (
    Instance,
    Machine,
    MachineMold,
    Mold,
    Order,
    Product,
    ProductMold,
    Rate,
)
from refinecheck.model.numbers import Number, divide

_MAX_SCALE = 30
_DAYS_PER_MONTH = 30
_MATERIAL_LEAD_DAYS = 3
_CHANGEOVER_HOURS = 5
_MACHINES = {"GT150": 8, "GT130": 4, "CNC": 2}
_UNITS_PER_DAY = {"GT150": 4_800, "GT130": 3_000, "ring": 4_000, "stand": 2_000}
_PRODUCTS = 37
_ORDERS = 150
_THOUSANDS_BY_MONTH = (600, 800, 870, 950, 1_100, 1_150, 1_350, 1_500)

# The paper gives none of these.
_MOLDS = 24
_SMALL_MOLDS = 10
_COPIES = (1, 2, 2, 2, 3, 3, 4)
_ACCESSORIES = ("ring", "ring", "ring", "ring", "stand")
_PART_COST = Fraction(3, 10)


class _Design(NamedTuple):
    product: Product
    mold: Mold
    groups: tuple[str, ...]


def generate(
    seed: int = 0, *, scale: int = 1, load: float = 1, tightness: float = 1, rate_spread: float = 0
) -> Instance:
    """The same arguments give the same plant.

    `scale` multiplies machines, molds, products and orders; `load`, the order quantities; and
    `tightness` divides the windows. Each rate differs from the paper's by up to `rate_spread`.
    """
    _check("scale", scale, 1, _MAX_SCALE)
    _check("load", load, 0.01, 100)
    _check("tightness", tightness, 0.01, 100)
    _check("rate spread", rate_spread, 0, 0.9)
    chance = Random(f"plant {seed}")
    machines = [
        Machine(machine=name, group=group, hours_per_day=24, changeover_hours=_CHANGEOVER_HOURS)
        for group, count in _MACHINES.items()
        for name in _names(f"{group}-", count * scale)
    ]
    shells = _shells(chance, scale)
    designs = shells + [
        _Design(Product(product=part, unit_cost=_PART_COST), Mold(mold=f"{part}-jig"), ("CNC",))
        for part in dict.fromkeys(_ACCESSORIES)
    ]
    orders = _orders(chance, shells, scale, load, tightness)
    molds = dict(sorted({design.mold.mold: design for design in designs}.items()))
    return Instance(
        horizon=_DAYS_PER_MONTH * len(_THOUSANDS_BY_MONTH),
        material_lead_days=_MATERIAL_LEAD_DAYS,
        machines=tuple(machines),
        molds=tuple(design.mold for design in molds.values()),
        products=tuple(design.product for design in designs),
        machine_molds=tuple(
            MachineMold(machine=machine.machine, mold=mold)
            for machine in machines
            for mold, design in molds.items()
            if machine.group in design.groups
        ),
        product_molds=tuple(
            ProductMold(product=d.product.product, mold=d.mold.mold) for d in designs
        ),
        rates=tuple(
            _rate(chance, machine, design.product.product, rate_spread)
            for machine in machines
            for design in designs
            if machine.group in design.groups
        ),
        orders=orders,
    )


def _check(name: str, value: float, least: float, most: float) -> None:
    if not least <= value <= most:
        raise InputError(f"the {name} must be from {least} to {most}, not {value}")


def _names(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{number:0{max(2, len(str(count)))}d}" for number in range(1, count + 1)]


def _cents(chance: Random, least: int, most: int) -> Number:
    return divide(chance.randint(least, most), 100)


def _shells(chance: Random, scale: int) -> list[_Design]:
    """Every mold has a product, and some have several. A GT150 takes a GT130's molds too."""
    molds = [Mold(mold=name, copies=chance.choice(_COPIES)) for name in _names("K", _MOLDS * scale)]
    small = set(chance.sample(molds, _SMALL_MOLDS * scale))
    names = _names("P", _PRODUCTS * scale)
    accessories = dict(
        zip(chance.sample(names, len(_ACCESSORIES) * scale), _ACCESSORIES * scale, strict=True)
    )
    return [
        _Design(
            Product(
                product=name, unit_cost=_cents(chance, 90, 200), accessory=accessories.get(name)
            ),
            mold,
            ("GT150", "GT130") if mold in small else ("GT150",),
        )
        for name, mold in zip(
            names, molds + chance.choices(molds, k=len(names) - len(molds)), strict=True
        )
    ]


def _rate(chance: Random, machine: Machine, product: str, spread: float) -> Rate:
    units = _UNITS_PER_DAY[product if machine.group == "CNC" else str(machine.group)]
    hundredths = round(100 * DAY / units * chance.uniform(1 - spread, 1 + spread))
    return Rate(machine=machine.machine, product=product, seconds_per_unit=divide(hundredths, 100))


def _orders(
    chance: Random, shells: list[_Design], scale: int, load: float, tightness: float
) -> tuple[Order, ...]:
    count = _ORDERS * scale
    ordered = shells + chance.choices(shells, k=count - len(shells))
    chance.shuffle(ordered)
    # The quietest month comes first, because nothing can be made ahead of it.
    first, *others = _THOUSANDS_BY_MONTH
    months = [first, *chance.sample(others, len(others))]
    orders: list[Order] = []
    names = iter(_names("SO-", count))
    for month, size in enumerate(_shares(count, months)):
        designs = ordered[len(orders) : len(orders) + size]
        weights = [chance.triangular(1, 12, 3) * min(3, d.mold.copies or 3) ** 0.5 for d in designs]
        for design, units in zip(
            designs, _shares(months[month] * 1_000 * scale, weights), strict=True
        ):
            due = month * _DAYS_PER_MONTH + chance.randint(1 if month else 15, _DAYS_PER_MONTH)
            busy_days = units / _UNITS_PER_DAY["GT150"] / min(2, design.mold.copies or 2)
            days = math.ceil((busy_days + chance.randint(5, 20)) / tightness)
            quantity = max(1, round(units * load))
            orders.append(_order(chance, next(names), design.product, quantity, days, due))
    return tuple(orders)


def _order(
    chance: Random, name: str, product: Product, quantity: int, days: int, due: int
) -> Order:
    cost = (product.unit_cost or 0) + (_PART_COST if product.accessory else 0)
    outsourcing_cost = cost + _cents(chance, 80, 180)
    return Order(
        order=name,
        product=product.product,
        quantity=quantity,
        release=max(1, due - days + 1),
        due=due,
        unit_revenue=outsourcing_cost + _cents(chance, 30, 140),
        outsourcing_cost=outsourcing_cost,
        unmet_penalty=_cents(chance, 50, 200),
    )


def _shares(total: int, weights: Sequence[float]) -> list[int]:
    """Whole numbers in proportion to the weights, which add up to the total."""
    whole = math.fsum(weights)
    marks = [round(total * running / whole) for running in accumulate(weights, initial=0)]
    return [end - start for start, end in pairwise(marks)]
