"""The catalog of rules for a valid envelope: each one's rows, place, wording, advice and marks.

`specs/model.md` states them in mathematics. A row's name is its rule, then its place. A missing
variable is zero, and rows that would hold with no variable in them are left out.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from operator import itemgetter
from typing import Any

from refinecheck.model.numbers import show, show_hours
from refinecheck.rules.linear import Key, Row, Values
from refinecheck.rules.quantities import CELLS, Quantities
from refinecheck.rules.rule import Cell, Facts, Rule, Sheets, Violation, filled
from refinecheck.text import counted, listed

RULES: dict[str, Rule] = {}
KEEP_MOLDS_HINT = "A blank day reads as taking the mold off; if it stays on, use --keep-molds."

_MOST_NAMES = 4
_CELL_WORDING = {
    "quota": "{machine} has a quota of {left} for {product}",
    "fulfillment": "{order} has a fulfillment of {left}",
    "produced": "{product} has {left} accessories produced",
    "inventory": "{product} has an accessory inventory of {left}",
    "outsourced": "{order} has {left} outsourced",
    "unmet": "{order} has {left} unmet",
    "from_stock": "{order} has {left} from stock",
}
_Rows = Callable[[Quantities], Iterator[Row]]


def _rule(name: str, place: str, **parts: Any) -> Callable[[_Rows], _Rows]:
    """Enter the function below as a rule's rows. `Rule` describes the other parts."""

    def enter(rows: _Rows) -> _Rows:
        RULES[name] = Rule(name, rows, place, **parts)
        return rows

    return enter


def _cell(violation: Violation) -> str:
    return filled(_CELL_WORDING[violation.place["what"]], violation)


def _mark_cell(sheets: Sheets, what: str, **place: Any) -> list[Cell]:
    return sheets.find(*CELLS[what][:2], **place)


def _mark_column(table: str, column: str) -> Callable[..., list[Cell]]:
    return lambda sheets, **place: sheets.find(table, column, **place)


def _mark_quotas_and_uses(sheets: Sheets, **place: Any) -> list[Cell]:
    return sheets.find("production", "quantity", **place) + sheets.uses(**place)


@_rule(
    "nonnegative",
    "cell",
    meaning="No quantity may be below zero.",
    wording=lambda violation, _: f"{_cell(violation)}, which is below zero.",
    advice="Raise the negative quantity of {subject}{on_day} to zero or more",
    marks=_mark_cell,
)
def nonnegative(plan: Quantities) -> Iterator[Row]:
    for variable in plan.places(plan.stated):
        yield Row(("nonnegative", *variable), {variable: 1}, ">=", 0)


def one_mold_row(machine: str, day: int, held: Iterable[Key]) -> Row:
    """Over whichever variables say that the machine holds a mold, as a planner's program has."""
    return Row(("one-mold", machine, day), dict.fromkeys(held, 1), "<=", 1)


def _several_molds(violation: Violation, facts: Facts) -> str:
    machine, day = violation.place.values()
    molds = facts.tooling.at(machine, day).molds
    hint = "To audit a change of mold within a day, use --as-runs."
    return f"{machine} holds {show(len(molds))} molds: {listed(molds, _MOST_NAMES)}. {hint}"


@_rule(
    "one-mold",
    "machine day",
    meaning="A machine holds at most one mold a day.",
    wording=_several_molds,
    advice="Keep one mold on {machine}{on_day}, and move the rest of its work",
    marks=_mark_column("installed", "mold"),
)
def one_mold(plan: Quantities) -> Iterator[Row]:
    for machine, day in plan.places(Counter(map(itemgetter(1, 3), plan.installed))):
        held = (("installed", machine, mold, day) for mold in plan.tooling.at(machine, day).molds)
        yield one_mold_row(machine, day, held)


@_rule(
    "mold-fit",
    "machine mold day",
    meaning="An installed mold must fit its machine.",
    wording="{machine} holds {mold}, which does not fit it.",
    advice="Take {mold} off {machine}{on_day}, or list the pair in machine_molds",
    marks=_mark_column("installed", "mold"),
)
def mold_fit(plan: Quantities) -> Iterator[Row]:
    for held in plan.installed:
        if held[1:3] not in plan.plant.fits:
            yield Row(("mold-fit", *held[1:]), {held: 1}, "<=", 0)


def mold_copies_row(mold: str, day: int, holders: Iterable[Key], copies: int) -> Row:
    """Over whichever variables count the machines that hold the mold."""
    return Row(("mold-copies", mold, day), dict.fromkeys(holders, 1), "<=", copies)


def _too_few_copies(violation: Violation, facts: Facts) -> str:
    (mold, day), timelines = violation.place.values(), facts.tooling.timelines
    holders = (machine for machine, timeline in timelines.items() if mold in timeline[day].molds)
    copies = counted(int(violation.right), "copy", "copies")
    return f"{mold} is on {listed(holders, _MOST_NAMES)}, but has {copies}."


@_rule(
    "mold-copies",
    "mold day",
    meaning="A mold cannot be on more machines than it has copies.",
    wording=_too_few_copies,
    advice="Take {mold} off {amount} of its machines{on_day}",
    marks=_mark_column("installed", "mold"),
)
def mold_copies(plan: Quantities) -> Iterator[Row]:
    in_use = defaultdict(list)
    for held in plan.installed:
        in_use[held[2:]].append(held)
    for (mold, day), holders in in_use.items():
        if (copies := plan.plant.copies[mold]) is not None:
            yield mold_copies_row(mold, day, holders, copies)


def _why_unable(violation: Violation, facts: Facts) -> str:
    machine, product, day = violation.place.values()
    plant, molds = facts.tooling.plant, facts.tooling.at(machine, day).molds
    if not any(plant.seconds_per_unit(machine, product, mold) for mold in (None, *plant.molds)):
        why = "no rate for it."
    elif molds:
        why = f"cannot make it with {listed(molds, _MOST_NAMES, 'or')}."
    else:
        why = "holds no mold." + f" {KEEP_MOLDS_HINT}" * facts.blank_stops(machine, product, day)
    return f"{machine} has a quota of {show(violation.left)} for {product}, but {why}"


@_rule(
    "compatibility",
    "machine product day",
    meaning="A machine with a quota must be able to make that product on that day.",
    wording=_why_unable,
    advice="Move the quota of {product}{on_day} from {machine} to one that can make it",
    marks=_mark_column("production", "quantity"),
)
def compatibility(plan: Quantities) -> Iterator[Row]:
    for quota in plan.of_kind["quota"]:
        _, machine, product, day = quota
        if product not in plan.tooling.at(machine, day).products:
            yield Row(("compatibility", machine, product, day), {quota: 1}, "<=", 0)


def _over_capacity(violation: Violation, facts: Facts) -> str:
    machine, day = violation.place.values()
    state = facts.tooling.at(machine, day)
    work = [f"{show_hours(violation.left)} of quotas"] if violation.left else []
    work += [f"a changeover of {show_hours(state.changeover)}"] * state.changes_over
    hours, over = show_hours(state.seconds + state.changeover), show_hours(violation.amount)
    hint = f" {KEEP_MOLDS_HINT}" * facts.blank_costs_a_changeover(machine, day)
    return f"{machine} has {listed(work)} in {hours}: {over} over.{hint}"


@_rule(
    "capacity",
    "machine day",
    meaning="A machine's quotas and changeover must fit into its day.",
    wording=_over_capacity,
    advice="Free {hours} h on {machine}{on_day}",
    marks=lambda sheets, **place: (
        sheets.find("production", "quantity", **place)
        or sheets.find("installed", "mold", **place)
        or sheets.find("machines", "changeover_hours", machine=place["machine"])
    ),
)
def capacity(plan: Quantities) -> Iterator[Row]:
    loads: dict[tuple[str, int], Values] = defaultdict(dict)
    for quota in plan.of_kind["quota"]:
        _, machine, product, day = quota
        if rate := plan.tooling.quota_rate(machine, product, day):  # or `compatibility` objects
            loads[machine, day][quota] = rate
    for machine, timeline in plan.tooling.timelines.items():
        for day, state in timeline.items():
            if (machine, day) in loads or state.seconds < 0:
                yield Row(("capacity", machine, day), loads[machine, day], "<=", state.seconds)


def _uncovered(violation: Violation, facts: Facts) -> str:
    text = "{product} has quotas of {left} for a fulfillment of {right}: {amount} short."
    if facts.is_made_ahead(**violation.place):
        text += " Earlier quotas cover that: to audit stock that is made ahead, use --as-runs."
    return filled(text, violation)


@_rule(
    "production-cover",
    "product day",
    meaning="A day's quotas must cover its fulfillment.",
    wording=_uncovered,
    advice="Add {amount} to the quotas of {product}{on_day}, or fulfill less",
    marks=_mark_quotas_and_uses,
    waits_for=("production",),
)
def production_cover(plan: Quantities) -> Iterator[Row]:
    for place in plan.quotas | plan.fulfillment:
        yield Row(("production-cover", *place), _spare_quota(plan, place), ">=", 0)


def _outside_window(violation: Violation, facts: Facts) -> str:
    order, plant = violation.place["order"], facts.tooling.plant
    first, last = plant.orders[order].release, plant.last_day(order)
    days = f"day {last}" if first == last else f"days {first}–{last}"
    if plant.instance.start_date:
        days = " to ".join(map(plant.instance.day_name, dict.fromkeys((first, last))))
    return f"{order} has a fulfillment of {show(violation.left)} outside its window, {days}."


@_rule(
    "window",
    "order day",
    meaning="An order is made between its release and its due day.",
    wording=_outside_window,
    advice="Move the {amount} of {order}{on_day} into its window, or agree on new dates",
    marks=_mark_column("fulfillment", "quantity"),
)
def window(plan: Quantities) -> Iterator[Row]:
    for made in plan.of_kind["fulfillment"]:
        if not plan.plant.in_window(made[1], made[2]):
            yield Row(("window", *made[1:]), {made: 1}, "=", 0)


def _unaccounted(violation: Violation, facts: Facts) -> str:
    plant = facts.tooling.plant
    stocked = plant.products[plant.orders[violation.place["order"]].product].initial_stock
    has = "{order} is for {right}, but has {left} made in its window, "
    has += "from stock, outsourced or unmet" if stocked else "outsourced or unmet"
    way = "few" if violation.left < violation.right else "many"
    return filled(has + ": {amount} too " + way + ".", violation)


@_rule(
    "demand",
    "order",
    meaning="Every unit of an order is made in its window, outsourced or declared unmet.",
    wording=_unaccounted,
    advice=lambda violation: (
        "Plan, outsource or declare unmet another {amount} of {order}"
        if violation.left < violation.right
        else "Take {amount} off what is made, outsourced or unmet of {order}"
    ),
    marks=lambda sheets, **place: (
        sheets.find("orders", "quantity", **place) + sheets.find("shortfall", "order", **place)
    ),
)
def demand(plan: Quantities) -> Iterator[Row]:
    accounted: dict[str, Values] = {
        order: {("outsourced", order): 1, ("unmet", order): 1} for order in plan.plant.orders
    }
    for made in plan.of_kind["fulfillment"]:
        if plan.plant.in_window(made[1], made[2]):
            accounted[made[1]][made] = 1
    for cell in plan.from_stock:
        accounted[cell[1]][cell] = 1
    for order, terms in accounted.items():
        yield Row(("demand", order), terms, "=", plan.plant.orders[order].quantity)


@_rule(
    "stock",
    "product",
    meaning="Orders take no more from stock than there is.",
    wording="{product} has {left} from stock, but an initial stock of {right}: {amount} too many.",
    advice="Take {amount} off the from_stock of the orders for {product}, and plan it another way",
    marks=_mark_column("products", "product"),
)
def opening_stock(plan: Quantities) -> Iterator[Row]:
    taken: dict[str, Values] = defaultdict(dict)
    for cell in plan.from_stock:
        taken[plan.plant.orders[cell[1]].product][cell] = 1
    for product, terms in taken.items():
        yield Row(("stock", product), terms, "<=", plan.plant.products[product].initial_stock)


def _unbalanced(violation: Violation, _: Facts) -> str:
    if violation.place["what"] == "stock":
        return filled("{product} runs out of accessories: {amount} short.", violation)
    stated = "{product} has a stated accessory stock of {left}"
    return filled(stated + ", but the balance gives {right}: {amount} off.", violation)


@_rule(
    "inventory",
    "what product day",
    meaning="Accessory stock must balance, and never fall below zero.",
    wording=_unbalanced,
    advice=lambda violation: (
        "Produce {amount} more accessories for {product}{by_day}"
        if violation.place["what"] == "stock"
        else "Set the inventory of {product}{on_day} to {right}, or leave it blank"
    ),
    marks=lambda sheets, what, **place: (
        (sheets.find("accessories", "produced", **place) or sheets.uses(**place))
        if what == "stock"
        else sheets.find("accessories", "inventory", **place)
    ),
    waits_for=("accessories",),
)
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


@_rule(
    "accessory-supply",
    "product day",
    meaning="A part's quotas must cover the accessories that are made from it.",
    wording="{product} has quotas of {left}, but {right} are needed: {amount} short.",
    advice="Add {amount} to the quotas of {product}{on_day}",
    marks=_mark_quotas_and_uses,
    waits_for=("production", "accessories"),
)
def accessory_supply(plan: Quantities) -> Iterator[Row]:
    parts = set(plan.plant.part_of.values())
    for place in plan.drawn | plan.quotas | plan.fulfillment:
        if place[0] in parts:
            terms = _spare_quota(plan, place) | dict.fromkeys(plan.drawn.get(place, ()), -1)
            yield Row(("accessory-supply", *place), terms, ">=", 0)


def _too_early(violation: Violation, facts: Facts) -> str:
    lead = counted(facts.tooling.plant.instance.material_lead_days, "day")
    return f"{_cell(violation)} in the material lead time of {lead}."


@_rule(
    "material-lead",
    "cell",
    meaning="Nothing is made before the material arrives.",
    wording=_too_early,
    advice="Move the work of {subject}{on_day} to after the material lead time",
    marks=_mark_cell,
)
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
