"""The thirteen rules, evaluated directly."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from .basics import Key, Number, bounded, require, times, totals
from .plan import CELLS, Plan
from .tables import COLUMNS

Broken = tuple[str, Key, Number, Number]  # a rule, its place, and its left and right sides

_PLACES = {
    **{kind: f"what {COLUMNS[table][0]}" for kind, (table, _) in CELLS.items()},
    **dict.fromkeys(("one-mold", "capacity"), "machine day"),
    **dict.fromkeys(("production-cover", "accessory-supply"), "product day"),
    "inventory rule": "what product day",
    "stock": "product",
    "mold-fit": "machine mold day",
    "mold-copies": "mold day",
    "compatibility": "machine product day",
    "window": "order day",
    "demand": "order",
}


def place_of(entry: Any) -> Key:
    """Where a violation or a move says that it is."""
    columns = [c for c in ("what", "machine", "mold", "product", "order", "day") if c in entry]
    balance = entry.get("what") in ("stock", "stated")
    due = _PLACES["inventory rule" if balance else entry.get("what") or entry["rule"]]
    require(columns == due.split(), f"a place is given by {columns}, not by {due.split()}")
    return tuple(entry[column] for column in columns)


def violations(plan: Plan) -> list[Broken]:
    """Every rule that the stated values break. Those that need an open table must wait."""
    found = [*_signs(plan), *_molds(plan), *_capacity(plan), *_orders(plan), *_cover(plan)]
    return found if "accessories" in plan.open else [*found, *_inventory(plan)]


def by_product(plan: Plan) -> dict[Key, Number]:
    """Fulfillment, summed by product and day."""
    made = plan.cells["fulfillment"].items()
    return totals(((plan.orders[order]["product"], day), units) for (order, day), units in made)


def quota_by_product(plan: Plan) -> dict[Key, Number]:
    return totals((place[1:], units) for place, units in plan.cells["quota"].items())


def _signs(plan: Plan) -> Iterator[Broken]:
    for kind, cells in plan.cells.items():
        for place, units in cells.items():
            if units < 0:
                yield "nonnegative", (kind, *place), units, 0
            from_part = kind == "produced" and place[0] in plan.part_of
            takes_material = from_part or kind in ("quota", "fulfillment")
            if takes_material and place[-1] <= plan.lead_days and units:
                yield "material-lead", (kind, *place), units, 0


def _molds(plan: Plan) -> Iterator[Broken]:
    for machine, held in plan.held.items():
        for day, molds in held.items():
            if len(molds) > 1:
                yield "one-mold", (machine, day), len(molds), 1
    for place in plan.installed:
        if place[:2] not in plan.fits:
            yield "mold-fit", place, 1, 0
    for place, count in Counter(place[1:] for place in plan.installed).items():
        if count > plan.molds[place[0]].get("copies", count):
            yield "mold-copies", place, count, plan.molds[place[0]]["copies"]


def _capacity(plan: Plan) -> Iterator[Broken]:
    quotas = plan.cells["quota"].items()
    for (machine, product, day), units in quotas:
        if units > 0 and product not in plan.makes[machine][day]:
            yield "compatibility", (machine, product, day), units, 0
    loads = totals(((m, day), times(n, plan.quota_rate(m, f, day))) for (m, f, day), n in quotas)
    for machine, effective in plan.effective.items():
        for day, seconds in effective.items():
            if (load := loads.get((machine, day), 0)) > seconds:
                yield "capacity", (machine, day), load, seconds


def _orders(plan: Plan) -> Iterator[Broken]:
    counted = [*plan.cells["outsourced"].items(), *plan.cells["unmet"].items()]
    for (order, day), units in plan.cells["fulfillment"].items():
        row = plan.orders[order]
        if row["release"] <= day and (day <= row["due"] or plan.may_be_late(order)):
            counted.append(((order,), units))
        elif units:
            yield "window", (order, day), units, 0
    stated = plan.cells["from_stock"]
    total = totals([*counted, *stated.items()])
    stock = {f: row.get("initial_stock", 0) for f, row in plan.products.items()}
    for (product,), units in totals(
        ((plan.orders[o]["product"],), n) for (o,), n in stated.items()
    ).items():
        if units > stock[product]:
            yield "stock", (product,), units, stock[product]
    for order, row in sorted(plan.orders.items(), key=lambda item: item[1]["due"]):
        if not stated and stock[row["product"]]:  # it goes to the orders that come short
            handed = min(stock[row["product"]], max(0, row["quantity"] - total[order,]))
            stock[row["product"]] = bounded(stock[row["product"]] - handed)
            total[order,] += handed
        if total[order,] != row["quantity"]:
            yield "demand", (order,), total[order,], row["quantity"]


def late_orders(plan: Plan) -> list[Key]:
    """Each order that is late and may be, as listed: its due day, last day and late units."""
    late: dict[str, dict[int, Number]] = defaultdict(dict)
    for (order, day), units in plan.cells["fulfillment"].items():
        if day > plan.orders[order]["due"] and units > 0 and plan.may_be_late(order):
            late[order][day] = units
    orders = (item for item in plan.orders.items() if item[0] in late)
    return [(o, row["due"], max(late[o]), sum(late[o].values())) for o, row in orders]


def _cover(plan: Plan) -> Iterator[Broken]:
    if "production" in plan.open:
        return
    quota, produced = quota_by_product(plan), plan.cells["produced"].items()
    drawn = totals(((plan.part_of[f], day), n) for (f, day), n in produced if f in plan.part_of)
    wanted, parts = by_product(plan), set() if plan.open else set(plan.part_of.values())
    for place in {*quota, *wanted, *drawn}:
        if quota[place] < wanted[place]:
            yield "production-cover", place, quota[place], wanted[place]
        if place[0] in parts and quota[place] < wanted[place] + drawn[place]:
            yield "accessory-supply", place, quota[place], wanted[place] + drawn[place]


def _inventory(plan: Plan) -> Iterator[Broken]:
    wanted, produced, stated = by_product(plan), plan.cells["produced"], plan.cells["inventory"]
    stock = {f: row.get("initial_accessories", 0) for f, row in plan.products.items()}
    for place in sorted({*produced, *(place for place in wanted if plan.uses[place[0]])}):
        product = place[0]
        stock[product] += produced.get(place, 0) - plan.uses[product] * wanted[place]
        if bounded(stock[product]) < 0:
            yield "inventory", ("stock", *place), stock[product], 0
        if stated.get(place, stock[product]) != stock[product]:
            yield "inventory", ("stated", *place), stated[place], stock[product]
