"""Small audits that between them reach every part of a report."""

from refinecheck import Options, audit
from tests import cases
from tests.support import envelope, instance, rows

HOSTILE = {
    "A": "</script><script>window.ran=1</script>",
    "B": "__proto__",
    "K": "<img src=x onerror=window.ran=1>",
    "red": "a \"quoted\" 'name' & {braces}",
    "blue": "<!--<script>",
    "O1": "=1+1",
    "O2": "<r>注文  {{7*7}}</r>",
}


def down(hours, **options):
    return Options(downtime=cases.down(("A", 1, hours)), **options)


def two_presses(options=None, plant=None, **tables):
    return audit(instance(**plant or {}), envelope(**tables), options)


def hostile():
    """The infeasible two-presses day, under names that look like code."""

    def renamed(value):
        if isinstance(value, dict):
            return {key: renamed(inner) for key, inner in value.items()}
        return list(map(renamed, value)) if isinstance(value, list) else HOSTILE.get(value, value)

    documents = (instance(), envelope(), down(14))
    return audit(*(type(one)(**renamed(one.model_dump(mode="json"))) for one in documents))


def with_rings(options=None, plant=None, **tables):
    """Red needs a ring a unit, and only machine C makes rings, at 100 an hour."""
    base = instance().model_dump(mode="json")
    additions = {
        "machines": rows("machine hours_per_day", ("C", 24)),
        "molds": rows("mold", ("jig",)),
        "machine_molds": rows("machine mold", ("C", "jig")),
        "product_molds": rows("product mold", ("ring", "jig")),
        "rates": rows("machine product seconds_per_unit", ("C", "ring", 36)),
    }
    products = [{"product": "red", "accessory": "ring"}, {"product": "blue"}, {"product": "ring"}]
    changed = {table: base[table] + more for table, more in additions.items()}
    plan = envelope().model_dump(mode="json")
    ring_quota = cases.quotas(("C", "ring", 1, 1500))
    stated = {
        "installed": plan["installed"] + cases.installed(("C", 1, "jig"), ("C", 2, "jig")),
        "production": plan["production"] + ring_quota,
        "accessories": rows("product day produced", ("red", 1, 1500)),
    }
    return two_presses(options, changed | {"products": products} | (plant or {}), **stated | tables)


def rings_in_conflict():
    """No accessories would do: C has 10 hours for 12 hours of rings."""
    calendar = cases.down(("C", 1, 10))
    return with_rings(plant={"calendar": calendar}, production=None, accessories=None)


def rings_down():
    """Open accessories are valid, but downtime leaves no time to make them."""
    options = Options(downtime=cases.down(("C", 1, 14)))
    return with_rings(options, accessories=None)


def three_unsplit_orders():
    """Three 10-hour orders fit into two 16-hour days only if one is split."""
    orders = [(f"O{n}", "red", 1000, 1, 1) for n in (1, 2, 3)]
    plant = {
        "machines": rows("machine hours_per_day", ("A", 16), ("B", 16)),
        "orders": cases.orders(*orders),
    }
    made = cases.fulfillment(*((order[0], 1, 1000) for order in orders))
    return two_presses(Options(no_split=True), plant, production=None, fulfillment=made)


def every_rule_broken():
    plant = {
        "start_date": "2026-03-02",
        "material_lead_days": 1,
        "molds": rows("mold copies", ("K", 1), ("jig", 1)),
    }
    held = ("A", 1, "K"), ("A", 1, "jig"), ("B", 1, "K"), ("C", 1, "jig")
    return with_rings(
        plant=plant,
        installed=cases.installed(*held),
        production=cases.quotas(("A", "red", 1, 3000), ("B", "red", 2, 5)),
        fulfillment=cases.fulfillment(("O1", 2, 1200), ("O2", 1, 1300)),
        accessories=rows("product day produced inventory", ("red", 1, 100, 7)),
        shortfall=rows("order unmet from_stock", ("O1", -2, 1)),
    )


def kept_molds():
    held = cases.installed(("A", 1, "K"), ("B", 1, "K"))
    options = Options(keep_molds=True, tolerance=0)
    return two_presses(options, {"start_date": "1850-01-01"}, installed=held)


CASES = {
    "executable": two_presses,
    "exact": lambda: two_presses(down(6)),
    "infeasible": lambda: two_presses(down(14)),
    "pooled": lambda: two_presses(down(14, pool=True)),
    "undecided": lambda: audit(instance(), envelope(), down(6), time_limit=0),
    "no work": lambda: two_presses(installed=[], production=[], fulfillment=[]),
    "kept molds": kept_molds,
    "open tables": lambda: with_rings(production=None, accessories=None),
    "rings": with_rings,
    "conflict": rings_in_conflict,
    "linked": rings_down,
    "unsplit": three_unsplit_orders,
    "every rule": every_rule_broken,
    "hostile": hostile,
}
