"""Seeded random plants with plans that are broken in every way."""

from fractions import Fraction

from refinecheck import Envelope, Instance, Options
from tests.support import rows


def messy_case(rng):
    """An instance, an envelope, options, and `repair`'s own arguments."""
    plant = _plant(rng)
    downtime = [
        (machine.machine, day, rng.choice([1, 3, 8, 24]))
        for machine in plant.machines
        for day in plant.days
        if rng.random() < 0.25
    ]
    flags = {flag: rng.random() < 0.3 for flag in ("pool", "whole_units", "no_split", "keep_molds")}
    options = Options(downtime=rows("machine day hours", *downtime), **flags)
    from_day = rng.choice([1, 1, 1, 2, 3])
    arguments = {"from_day": from_day, "remold": rng.random() < 0.3}
    calm_days = from_day - 1 if rng.random() < 0.8 else 0
    return plant, _plan(rng, plant, calm_days), options, arguments


def _plant(rng):
    machines, molds, products = "ABC"[: rng.randint(1, 3)], "KLM", ["red", "blue", "ring"]
    horizon = rng.randint(3, 5)

    def some(first, second, chance):
        return [(a, b) for a in first for b in second if rng.random() < chance]

    def order(name):
        release = rng.randint(1, horizon)
        product = rng.choice(["red", "red", "blue", "blue", "ring"])
        money = rng.randint(2, 5), rng.choice([0.5, 2, 2.5, 9]), rng.randint(0, 3)
        return name, product, rng.randint(5, 40), release, release + rng.randint(0, 3), *money

    red = {"product": "red", "unit_cost": 1, "initial_accessories": rng.choice([0, 5])}
    red |= rng.choice([{}, {"accessory": "ring"}, {"accessory": "ring", "accessory_per_unit": 1.5}])
    blue = {"product": "blue", "unit_cost": 1.2, "accessory_per_unit": rng.choice([0, 0, 2])}
    return Instance(
        horizon=horizon,
        material_lead_days=rng.choice([0, 0, 0, 1]),
        machines=rows(
            "machine hours_per_day changeover_hours initial_mold",
            *(
                (m, rng.choice([8, 16]), rng.choice([0, 2, 5]), rng.choice([None, *molds]))
                for m in machines
            ),
        ),
        molds=rows("mold copies", *((mold, rng.choice([None, 1, 2])) for mold in molds)),
        products=[red, blue, {"product": "ring", "unit_cost": 0.1}],
        machine_molds=rows("machine mold", *some(machines, molds, 0.85)),
        product_molds=rows("product mold", *some(products, molds, 0.7)),
        rates=rows(
            "machine product seconds_per_unit",
            *((*pair, rng.choice([1800, 2500, 1234.5])) for pair in some(machines, products, 0.9)),
        ),
        calendar=rows(
            "machine day hours",
            *((*pair, rng.choice([0, 3])) for pair in some(machines, range(1, horizon + 1), 0.15)),
        ),
        orders=rows(
            "order product quantity release due unit_revenue outsourcing_cost unmet_penalty",
            *(order(f"O{number}") for number in range(rng.randint(1, 5))),
        ),
    )


def _plan(rng, plant, calm_days):
    """The first `calm_days` have no work, so that freezing them seldom rules a repair out."""
    days = plant.days[calm_days:]

    def amount():
        return rng.choice([*range(1, 20), -2, Fraction(25, 6), 7.5, Fraction(8_000_000_001, 10**9)])

    installed = []
    for machine in plant.machines:
        mold = machine.initial_mold or rng.choice("KLM")
        for day in plant.days:
            if day in days and rng.random() < 0.3:
                mold = rng.choice("KLM")
            held = rng.choice([{mold}] * 6 + [set(), {mold, "K"}]) if day in days else {mold}
            installed += [(machine.machine, day, one) for one in sorted(held)]
    production = [
        (machine.machine, product.product, day, amount())
        for machine in plant.machines
        for product in plant.products
        for day in days
        if rng.random() < 0.4
    ]
    live = [order for order in plant.orders if order.due > calm_days]
    fulfillment = [(o.order, day, amount()) for o in live for day in days if rng.random() < 0.4]
    accessories = [
        (product, day, amount(), rng.choice([None, 3]))
        for product in ("red", "blue")
        for day in days
        if rng.random() < 0.5
    ]
    shortfall = [(o.order, amount(), rng.choice([0, 2])) for o in live if rng.random() < 0.3]
    shortfall += [(o.order, 0, o.quantity) for o in plant.orders if o not in live]

    def maybe_open(table):
        return None if rng.random() < 0.2 else table

    return Envelope(
        installed=rows("machine day mold", *installed),
        production=maybe_open(rows("machine product day quantity", *production)),
        fulfillment=rows("order day quantity", *fulfillment),
        accessories=maybe_open(rows("product day produced inventory", *accessories)),
        shortfall=rows("order outsourced unmet", *shortfall),
    )
