"""Variations on the two-presses plant that several test files audit."""

from refinecheck import Options, audit
from tests.support import document, envelope, instance, rows


def down(*losses):
    return rows("machine day hours", *losses)


def installed(*values):
    return rows("machine day mold", *values)


def quotas(*values):
    return rows("machine product day quantity", *values)


def fulfillment(*values):
    return rows("order day quantity", *values)


def orders(*values):
    return rows("order product quantity release due", *values)


def machines(**changes):
    """The two presses, with columns changed by machine: `machines(A={"hours_per_day": 8})`."""
    return [row | changes.get(row["machine"], {}) for row in document("instance")["machines"]]


def run(plant=None, plan=None, time_limit=60, **options):
    """Audit two-presses with tables of its instance and its envelope replaced."""
    return audit(
        instance(**plant or {}), envelope(**plan or {}), Options(**options), time_limit=time_limit
    )


def statuses(result):
    return {day.day: day.status for day in result.days}


def with_rings(horizon=3, **changes):
    """Press A makes red, which needs a ring; lathe B makes 100 rings an hour, 16 hours a day."""
    days = range(1, horizon + 1)
    plant = {
        "horizon": horizon,
        "products": [{"product": "red", "accessory": "ring"}, {"product": "ring"}],
        "product_molds": rows("product mold", ("red", "K"), ("ring", "K")),
        "rates": rows("machine product seconds_per_unit", ("A", "red", 36), ("B", "ring", 36)),
        "orders": orders(("O1", "red", 2400, 1, horizon)),
    }
    plan = {
        "installed": installed(*((machine, day, "K") for machine in "AB" for day in days)),
        "production": quotas(("A", "red", 2, 2400), ("B", "ring", 1, 1600), ("B", "ring", 2, 1600)),
        "fulfillment": fulfillment(("O1", 2, 2400)),
        "accessories": rows("product day produced", ("red", 1, 1600), ("red", 2, 800)),
    }
    for table, value in changes.items():
        (plan if table in (*plan, "shortfall") else plant)[table] = value
    return plant, plan


TWO_MOLDS = {
    "molds": [{"mold": "K"}, {"mold": "L"}],
    "machine_molds": rows("machine mold", ("A", "K"), ("B", "K"), ("A", "L"), ("B", "L")),
    "product_molds": rows("product mold", ("red", "K"), ("blue", "K"), ("red", "L"), ("blue", "L")),
}
