"""The three goals, against a search of every plan of a tiny plant."""

import random
from collections import Counter
from functools import cache
from itertools import product

import pytest

from refinecheck import Envelope, Installed, Instance, Options, repair
from refinecheck.model.plant import Plant
from refinecheck.model.tooling import Tooling
from tests.repairing.presses import ALL_THREE, figures
from tests.support import rows

MACHINES, PRODUCTS, MOLDS = "AB", ("red", "blue"), "KL"
HOUR = 3600


def tiny_case(rng):
    """Divisible work takes an hour a unit everywhere, so that its best repair is whole too."""
    remold, whole_units = rng.random() < 0.35, rng.random() < 0.5
    days = range(1, 3 if remold else 4)
    orders = []
    for name in ("O1", "O2", "O3"):
        release = rng.choice([1, 1, 2])
        money = 4, rng.choice([0.5, 2, 3, 9]), rng.randint(0, 2)
        orders.append((name, rng.choice(PRODUCTS), rng.randint(2, 4), release, release + 1, *money))
    instance = Instance(
        horizon=len(days),
        machines=rows(
            "machine hours_per_day changeover_hours initial_mold",
            *((m, rng.randint(3, 4), rng.randint(1, 3), rng.choice([None, "K"])) for m in MACHINES),
        ),
        molds=rows("mold copies", ("K", None), ("L", 1)),
        products=rows("product unit_cost", *((name, 1) for name in PRODUCTS)),
        machine_molds=rows("machine mold", *product(MACHINES, MOLDS)),
        product_molds=rows(
            "product mold", ("red", "K"), ("blue", "L"), *[("blue", "K")] * rng.randint(0, 1)
        ),
        rates=rows(
            "machine product seconds_per_unit",
            *(
                (*pair, HOUR * rng.randint(1, 1 + whole_units))
                for pair in product(MACHINES, PRODUCTS)
            ),
        ),
        orders=rows(
            "order product quantity release due unit_revenue outsourcing_cost unmet_penalty",
            *orders,
        ),
    )
    deliveries, shortfall = Counter(), []
    for order in instance.orders:
        unmet = rng.choice([0, 0, 1])
        shortfall.append((order.order, unmet))
        deliveries.update((order.order, rng.choice(days)) for _ in range(order.quantity - unmet))
    installed = [("A", day, "K") for day in days] + [("B", day, rng.choice("KLL")) for day in days]
    quotas = [(*cell, rng.randint(0, 3)) for cell in product(MACHINES, PRODUCTS, days)]
    envelope = Envelope(
        installed=rows("machine day mold", *installed),
        production=rows("machine product day quantity", *quotas) if rng.random() < 0.8 else None,
        fulfillment=rows("order day quantity", *((*cell, n) for cell, n in deliveries.items())),
        accessories=[],
        shortfall=rows("order unmet", *shortfall),
    )
    downtime = [
        (*pair, rng.randint(1, 4)) for pair in product(MACHINES, days) if rng.random() < 0.3
    ]
    options = Options(
        whole_units=whole_units,
        no_split=rng.random() < 0.3,
        downtime=rows("machine day hours", *downtime),
    )
    return instance, envelope, options, remold


class BruteForce:
    def __init__(self, instance, envelope, options):
        self.plant, self.envelope, self.options = Plant(instance), envelope, options
        self.quotas = {(r.machine, r.product, r.day): r.quantity for r in envelope.production or ()}
        self.fewest_quotas = cache(self._fewest_quotas)

    def least(self, remold):
        shops = list(self._shops(remold))
        plans = product(*map(self._ways_to_deliver, self.plant.instance.orders))
        by_cost = {}
        for plan in plans:
            losses, moves, deliveries = zip(*plan, strict=True)
            by_cost.setdefault((sum(losses), sum(moves)), []).append(
                list(zip(*deliveries, strict=True))
            )
        for cost in sorted(by_cost):
            changes = min(
                sum(map(self.fewest_quotas, self.plant.days, tooling, work))
                for work in by_cost[cost]
                for tooling in shops
            )
            if changes < float("inf"):
                return (*cost, changes)
        raise AssertionError("making nothing is always a plan")

    def _shops(self, remold):
        """For each layout: by day and machine, its products, its capacity and its time."""
        layouts = [self.envelope.installed]
        if remold:
            places = list(product(MACHINES, self.plant.days))
            layouts = [
                [
                    Installed(machine=m, day=d, mold=k)
                    for (m, d), k in zip(places, molds, strict=True)
                    if k
                ]
                for molds in product([None, *MOLDS], repeat=len(places))
            ]
        for layout in layouts:
            if max(Counter(r.day for r in layout if r.mold == "L").values(), default=0) <= 1:
                tooling = Tooling(self.plant, layout)
                left = tooling.seconds_after(self.options.downtime)
                yield [
                    tuple(
                        (
                            tuple(tooling.at(m, d).rates.items()),
                            tooling.at(m, d).seconds,
                            max(0, left[m][d]),
                        )
                        for m in MACHINES
                    )
                    for d in self.plant.days
                ]

    def _ways_to_deliver(self, order):
        planned = {r.day: r.quantity for r in self.envelope.fulfillment if r.order == order.order}
        wanted = sum(planned.values())
        loss = max(0, min(order.outsourcing_cost, order.unit_revenue + order.unmet_penalty) - 1)
        choices = [
            range(wanted + 1) if order.release <= d <= order.due else [0] for d in self.plant.days
        ]
        return [
            (
                loss * (wanted - sum(units)),
                sum(max(0, n - units[day - 1]) for day, n in planned.items()),
                units,
            )
            for units in product(*choices)
            if sum(units) <= wanted
        ]

    def _fewest_quotas(self, day, machines, work):
        fewest = float("inf")
        for on_a in product(*({0, n} if self.options.no_split else range(n + 1) for n in work)):
            shares = on_a, [n - a for n, a in zip(work, on_a, strict=True)]
            changes = (
                self._changes(m, day, *pair)
                for m, *pair in zip(MACHINES, machines, shares, strict=True)
            )
            fewest = min(fewest, sum(changes))
        return fewest

    def _changes(self, machine, day, state, share):
        """The fewest quotas of a machine that must change for it to make its share."""
        rates, capacity, seconds = dict(state[0]), *state[1:]
        made = Counter()
        for order, units in zip(self.plant.instance.orders, share, strict=True):
            made[order.product] += units

        def fits(units, limit):
            load = sum(n * rates.get(name, 0) for name, n in units.items())
            return load <= limit and all(name in rates for name, n in units.items() if n)

        if not fits(made, seconds):
            return float("inf")
        if self.envelope.production is None:
            return 0
        stated = {name: self.quotas[machine, name, day] for name in PRODUCTS}
        choices = ({made[name], max(made[name], stated[name])} for name in PRODUCTS)
        return min(
            sum(quotas[name] != stated[name] for name in PRODUCTS)
            for choice in product(*choices)
            if fits(quotas := dict(zip(PRODUCTS, choice, strict=True)), capacity)
        )


def with_times_by_mold(rng, instance):
    """Changeovers by pair, and blue slower with one of its two molds."""
    changes = ("K", "L", rng.randint(0, 3)), ("L", "K", rng.randint(0, 3))
    slower = {"machine": rng.choice(MACHINES), "product": "blue", "mold": rng.choice(MOLDS)}
    tables = {
        "changeovers": rows("from_mold to_mold hours", *changes),
        "product_molds": rows("product mold", ("red", "K"), ("blue", "L"), ("blue", "K")),
        "rates": [*instance.rates, slower | {"seconds_per_unit": 3 * HOUR}],
    }
    return Instance(**dict(instance) | tables)


@pytest.mark.parametrize("seed", range(40))
def test_no_plan_beats_the_repair(seed):
    rng = random.Random(seed)
    instance, envelope, options, remold = tiny_case(rng)
    while seed >= 30 and not (remold and options.whole_units):
        instance, envelope, options, remold = tiny_case(rng)
    if seed >= 30:
        instance = with_times_by_mold(rng, instance)
    result = repair(instance, envelope, options, remold=remold, time_limit=600)
    assert figures(result) == BruteForce(instance, envelope, options).least(remold)
    assert result.least == ALL_THREE
    assert all(type(change.after) is int for change in result.changes)
    assert remold or result.envelope.installed == envelope.installed
