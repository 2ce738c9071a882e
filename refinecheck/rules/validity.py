"""The twelve rules of a valid envelope. `specs/model.md` states them in mathematics.

A row's name is its rule, then what it is about where a rule has several sorts of row, then its
place. A missing variable is zero, and rows that would hold with no variable in them are left out.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from operator import itemgetter

from refinecheck.rules.linear import Key, Row, Values
from refinecheck.rules.quantities import Quantities


def nonnegative(plan: Quantities) -> Iterator[Row]:
    for variable in plan.places(plan.stated):
        yield Row(("nonnegative", *variable), {variable: 1}, ">=", 0)


def one_mold(plan: Quantities) -> Iterator[Row]:
    for machine, day in plan.places(Counter(map(itemgetter(1, 3), plan.installed))):
        held = (("installed", machine, mold, day) for mold in plan.tooling.at(machine, day).molds)
        yield Row(("one-mold", machine, day), dict.fromkeys(held, 1), "<=", 1)


def mold_fit(plan: Quantities) -> Iterator[Row]:
    for held in plan.installed:
        if held[1:3] not in plan.plant.fits:
            yield Row(("mold-fit", *held[1:]), {held: 1}, "<=", 0)


def mold_copies(plan: Quantities) -> Iterator[Row]:
    in_use: dict[tuple[str, int], Values] = defaultdict(dict)
    for held in plan.installed:
        in_use[held[2:]][held] = 1
    for (mold, day), machines in in_use.items():
        copies = plan.plant.copies[mold]
        if copies is not None:
            yield Row(("mold-copies", mold, day), machines, "<=", copies)


def compatibility(plan: Quantities) -> Iterator[Row]:
    for quota in plan.of_kind["quota"]:
        _, machine, product, day = quota
        if product not in plan.tooling.at(machine, day).products:
            yield Row(("compatibility", machine, product, day), {quota: 1}, "<=", 0)


def capacity(plan: Quantities) -> Iterator[Row]:
    loads: dict[tuple[str, int], Values] = defaultdict(dict)
    for quota in plan.of_kind["quota"]:
        _, machine, product, day = quota
        if (machine, product) in plan.plant.rates:  # without one, `compatibility` objects
            loads[machine, day][quota] = plan.plant.rates[machine, product]
    for machine, timeline in plan.tooling.timelines.items():
        for day, state in timeline.items():
            if (machine, day) in loads or state.seconds < 0:
                yield Row(("capacity", machine, day), loads[machine, day], "<=", state.seconds)


def production_cover(plan: Quantities) -> Iterator[Row]:
    for place in plan.quotas | plan.fulfillment:
        yield Row(("production-cover", *place), _spare_quota(plan, place), ">=", 0)


def window(plan: Quantities) -> Iterator[Row]:
    for made in plan.of_kind["fulfillment"]:
        if not _in_window(plan, made[1], made[2]):
            yield Row(("window", *made[1:]), {made: 1}, "=", 0)


def demand(plan: Quantities) -> Iterator[Row]:
    accounted: dict[str, Values] = {
        order: {("outsourced", order): 1, ("unmet", order): 1} for order in plan.plant.orders
    }
    for made in plan.of_kind["fulfillment"]:
        if _in_window(plan, made[1], made[2]):
            accounted[made[1]][made] = 1
    for order, terms in accounted.items():
        yield Row(("demand", order), terms, "=", plan.plant.orders[order].quantity)


def inventory(plan: Quantities) -> Iterator[Row]:
    for stock, balance in stock_balances(plan):
        yield balance
        yield Row(("inventory", *stock), {stock: 1}, ">=", 0)
        stated = ("inventory", *stock[1:])
        if stated in plan.stated:
            yield Row(("inventory", "stated", *stock[1:]), {stated: 1, stock: -1}, "=", 0)


def stock_balances(plan: Quantities) -> Iterator[tuple[Key, Row]]:
    """Each day's closing stock, with the row that defines it from the one before."""
    for product, days in plan.stock_days().items():
        settings = plan.plant.products[product]
        opening: Values = {}
        for day in days:
            stock = ("stock", product, day)
            terms: Values = {stock: 1, **opening, ("produced", product, day): -1}
            if settings.accessories_used:
                for made in plan.fulfillment.get((product, day), ()):
                    terms[made] = settings.accessories_used
            initial = 0 if opening else settings.initial_accessories
            yield stock, Row(("inventory", "balance", product, day), terms, "=", initial)
            opening = {stock: -1}


def accessory_supply(plan: Quantities) -> Iterator[Row]:
    parts = set(plan.plant.part_of.values())
    for place in plan.drawn | plan.quotas | plan.fulfillment:
        if place[0] in parts:
            terms = _spare_quota(plan, place) | dict.fromkeys(plan.drawn.get(place, ()), -1)
            yield Row(("accessory-supply", *place), terms, ">=", 0)


def material_lead(plan: Quantities) -> Iterator[Row]:
    from_parts = [made for made in plan.of_kind["produced"] if made[1] in plan.plant.part_of]
    lead_days = plan.plant.instance.material_lead_days
    for variable in (*plan.of_kind["quota"], *plan.of_kind["fulfillment"], *from_parts):
        if variable[-1] <= lead_days:
            yield Row(("material-lead", *variable), {variable: 1}, "=", 0)


def _spare_quota(plan: Quantities, place: tuple[str, int]) -> Values:
    terms: Values = dict.fromkeys(plan.quotas.get(place, ()), 1)
    for made in plan.fulfillment.get(place, ()):
        terms[made] = -1
    return terms


def _in_window(plan: Quantities, order: str, day: int) -> bool:
    return plan.plant.orders[order].release <= day <= plan.plant.orders[order].due


RULES: dict[str, Callable[[Quantities], Iterator[Row]]] = {
    "nonnegative": nonnegative,
    "one-mold": one_mold,
    "mold-fit": mold_fit,
    "mold-copies": mold_copies,
    "compatibility": compatibility,
    "capacity": capacity,
    "production-cover": production_cover,
    "window": window,
    "demand": demand,
    "inventory": inventory,
    "accessory-supply": accessory_supply,
    "material-lead": material_lead,
}
