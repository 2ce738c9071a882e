"""Variations on the two-presses plant, and ways to read a repair of it."""

from refinecheck import Options
from refinecheck.rules.quantities import stated_values
from tests.support import document, envelope, instance, rows

ALL_THREE = ("profit_lost", "units_moved", "quotas_changed")


def down(*lost, **options):
    return Options(downtime=rows("machine day hours", *lost), **options)


def figures(result):
    return result.profit_lost, result.units_moved, result.quotas_changed


def values(result, kind):
    return {v[1:]: n for v, n in stated_values(result.envelope).items() if v[0] == kind and n}


def edited(table, *changes, name="instance"):
    """A two-presses table with these changes to its first rows."""
    found = document(name)[table]
    first = [row | change for row, change in zip(found, changes, strict=False)]
    return first + found[len(changes) :]


def installed(*held):
    return rows("machine day mold", *held)


def two_molds(copies=None, **changes):
    """Red needs the mold K and blue the mold L, which fit both presses."""
    tables = {
        "molds": rows("mold copies", ("K", copies), ("L", copies)),
        "machine_molds": rows("machine mold", ("A", "K"), ("A", "L"), ("B", "K"), ("B", "L")),
        "product_molds": rows("product mold", ("red", "K"), ("blue", "L")),
    }
    return instance(**tables | changes)


def with_rings(**changes):
    """Each unit of blue uses a ring, which only B makes."""
    plant = document("instance")
    tables = {
        "products": [
            *edited("products", {}, {"accessory": "ring"}),
            {"product": "ring", "unit_cost": 0.5},
        ],
        "product_molds": plant["product_molds"] + rows("product mold", ("ring", "K")),
        "rates": plant["rates"] + rows("machine product seconds_per_unit", ("B", "ring", 9)),
    }
    return instance(**tables | changes)


QUOTAS = document("envelope")["production"]
HELD = document("envelope")["installed"]
TWO_KINDS = rows("mold", ("K",), ("L",))
BREAKS = {
    "nonnegative": (
        instance(),
        envelope(production=[*QUOTAS, QUOTAS[0] | {"day": 2, "quantity": -5}]),
        (0, 0, 1),
    ),
    "one-mold": (
        instance(molds=TWO_KINDS),
        envelope(installed=HELD + installed(("A", 2, "L"))),
        (0, 0, 0),
    ),
    "mold-fit": (
        instance(molds=TWO_KINDS),
        envelope(installed=HELD[:3] + installed(("B", 2, "L"))),
        (0, 0, 0),
    ),
    "mold-copies": (instance(molds=rows("mold copies", ("K", 1))), envelope(), (0, 0, 1)),
    "compatibility": (instance(), envelope(installed=HELD[:2]), (0, 0, 1)),
    "capacity": (
        instance(),
        envelope(production=edited("production", {"quantity": 1300}, name="envelope")),
        (0, 0, 1),
    ),
    "production-cover": (instance(), envelope(production=QUOTAS[::2]), (0, 0, 1)),
    "window": (
        instance(),
        envelope(fulfillment=edited("fulfillment", {"day": 2}, name="envelope")),
        (0, 1200, 0),
    ),
    "demand": (
        instance(),
        envelope(fulfillment=rows("order day quantity", ("O1", 1, 1200))),
        (0, 0, 0),
    ),
    "inventory": (
        instance(products=edited("products", {"accessory_per_unit": 2})),
        envelope(),
        (0, 0, 0),
    ),
    "accessory-supply": (
        with_rings(),
        envelope(accessories=rows("product day produced", ("blue", 1, 1200))),
        (0, 0, 1),
    ),
    "material-lead": (instance(material_lead_days=1), envelope(), (1800, 2400, 4)),
}
