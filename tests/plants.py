"""Small random plants with valid envelopes, and ways to break them."""

import copy
import random
from fractions import Fraction

from hypothesis import strategies

from refinecheck import Envelope, Instance, Options
from refinecheck.model.plant import Plant
from refinecheck.model.tooling import Tooling

rngs = strategies.integers(0, 2**32).map(random.Random)


def random_instance(rng, parts=True):
    horizon = rng.randint(1, 4)
    machines, molds = list("ABC")[: rng.randint(1, 3)], ["K", "L"][: rng.randint(1, 2)]
    products = [{"product": name} for name in ("red", "blue", "ring")]
    if parts and rng.random() < 0.6:
        for product in products[: rng.randint(1, 2)]:
            product |= {"accessory": "ring", "initial_accessories": rng.choice([0, 0, 2])}
            if rng.random() < 0.3:
                product["accessory_per_unit"] = rng.choice([0, 2, "1/2"])
    elif rng.random() < 0.3:
        products[0]["accessory_per_unit"] = 2
    names = [product["product"] for product in products]

    def pairs(left, lefts, right, rights):
        return [{left: a, right: b} for a in lefts for b in rights if rng.random() < 0.85]

    return {
        "horizon": horizon,
        "material_lead_days": rng.choice([0, 0, 0, 1]),
        "machines": [
            {
                "machine": name,
                "hours_per_day": rng.choice([8, 16, 24]),
                "changeover_hours": rng.choice([0, 2, 5]),
            }
            | ({"initial_mold": rng.choice(molds)} if rng.random() < 0.3 else {})
            for name in machines
        ],
        "molds": [{"mold": name, "copies": 3} for name in molds],
        "products": products,
        "machine_molds": pairs("machine", machines, "mold", molds),
        "product_molds": pairs("product", names, "mold", molds),
        "rates": [
            pair | {"seconds_per_unit": rng.choice([3600, 7200, 5400, "14400/7"])}
            for pair in pairs("machine", machines, "product", names)
        ],
        "calendar": [
            {"machine": name, "day": day, "hours": rng.choice([6, 12])}
            for name in machines
            for day in range(1, horizon + 1)
            if rng.random() < 0.1
        ],
        "orders": [],
    }


def random_plan(rng, parts=True, vary=None):
    """A busy instance and a valid envelope, as plain data. `vary` first changes the plant."""
    data = random_instance(rng, parts)
    if vary:
        vary(rng, data)
    plant = Plant(Instance.model_validate(data))
    installed = [
        {"machine": machine, "day": day, "mold": rng.choice(fitting)}
        for machine in plant.machines
        for day in plant.days
        if (fitting := [mold for mold in plant.copies if (machine, mold) in plant.fits])
        and rng.random() < 0.9
    ]
    tooling = Tooling(plant, Envelope(installed=installed, fulfillment=()).installed)
    plan = {
        "installed": installed,
        "production": [],
        "fulfillment": [],
        "accessories": [],
        "shortfall": [],
    }
    stock = {name: product.initial_accessories for name, product in plant.products.items()}
    for day in plant.days[data["material_lead_days"] :]:
        spare = _set_quotas(rng, tooling, day, plan["production"])
        for name, product in plant.products.items():
            produced = 0
            if product.accessory:
                produced = spare["ring"] // rng.choice([1, 1, 2])
                spare["ring"] -= produced
            units = spare[name] - rng.choice([0, 0, min(1, spare[name])])
            if product.accessory and product.accessories_used:
                units = min(units, (stock[name] + produced) // product.accessories_used)
            elif product.accessories_used:
                produced = units * product.accessories_used
            stock[name] += produced - units * product.accessories_used
            if produced or rng.random() < 0.1:
                stated = {"inventory": stock[name]} if rng.random() < 0.5 else {}
                plan["accessories"].append(
                    {"product": name, "day": day, "produced": produced} | stated
                )
            _add_orders(rng, name, day, units, data["orders"], plan)
    return data, plan


def _set_quotas(rng, tooling, day, production):
    totals = dict.fromkeys(tooling.plant.products, 0)
    for machine in tooling.plant.machines:
        state = tooling.at(machine, day)
        seconds = max(0, state.seconds)
        for product in rng.sample(list(state.products), len(state.products)):
            rate = state.rates[product]
            quota = Fraction(seconds) / rate * rng.choice([1, Fraction(1, 2), Fraction(1, 2), 0])
            quota = quota if rng.random() < 0.1 else quota // 1
            seconds -= quota * rate
            totals[product] += quota
            production.append(
                {"machine": machine, "product": product, "day": day, "quantity": quota}
            )
    return totals


def _add_orders(rng, product, day, units, orders, plan):
    first = rng.choice([units, units // 2])
    for share in filter(None, (first, units - first)):
        name, unmet = f"O{len(orders) + 1}", rng.choice([0, 0, 3])
        window = {"release": day - rng.randint(0, 1), "due": day + rng.randint(0, 2)}
        penalty = {"unmet_penalty": rng.randint(0, 2)} if rng.random() < 0.7 else {}
        orders.append(
            {"order": name, "product": product, "quantity": share + unmet} | window | penalty
        )
        plan["fulfillment"].append({"order": name, "day": day, "quantity": share})
        if unmet:
            plan["shortfall"].append({"order": name, rng.choice(["unmet", "outsourced"]): unmet})


def damaged(rng, data, plan):
    """The same plan with a few changes, most of which break a rule."""
    data, plan = copy.deepcopy((data, plan))
    for _ in range(rng.randint(1, 3)):
        table = rng.choice(list(plan))
        if rng.random() < 0.2 or not plan[table]:
            rng.choice(data["molds"])["copies"] = rng.randint(0, 2)
            data["material_lead_days"] = rng.randint(0, 2)
            data["machine_molds"] = data["machine_molds"][rng.randint(0, 1) :]
            data["rates"] = data["rates"][rng.randint(0, 1) :]
            continue
        row = rng.choice(plan[table])
        numbers = [
            c for c in row if c in ("quantity", "produced", "inventory", "unmet", "outsourced")
        ]
        if numbers and rng.random() < 0.6:
            row[rng.choice(numbers)] += rng.choice([1, -1, 30, -30, Fraction(1, 10**9)])
        elif "day" in row and rng.random() < 0.7:
            moved = row | {"day": rng.randint(1, data["horizon"])}
            if _key(moved) not in map(_key, plan[table]):
                plan[table].append(moved)
        else:
            plan[table].remove(row)
    return data, plan


def _key(row):
    return [row.get(column) for column in ("machine", "mold", "product", "order", "day")]


def random_options(rng, data, **fixed):
    downtime = [
        {"machine": machine["machine"], "day": day, "hours": rng.choice([1, 3, "13/2", 22])}
        for machine in data["machines"]
        for day in range(1, data["horizon"] + 1)
        if rng.random() < 0.3
    ]
    flags = {flag: rng.random() < 0.35 for flag in ("pool", "whole_units", "no_split")}
    return Options(**{"downtime": downtime, "tolerance": 0} | flags | fixed)


def models(data, plan):
    return Instance.model_validate(data), Envelope.model_validate(plan)
