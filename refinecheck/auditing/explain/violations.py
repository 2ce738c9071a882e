"""Each broken rule as a sentence."""

from refinecheck.auditing.explain.day_facts import KEEP_MOLDS_HINT, DayFacts
from refinecheck.auditing.explain.wording import MOST_NAMES
from refinecheck.errors import ToolError
from refinecheck.model.numbers import show, show_hours
from refinecheck.rules.evaluation import Violation
from refinecheck.text import counted, listed

_CELLS = {
    "quota": "{machine} has a quota of {value} for {product}",
    "fulfillment": "{order} has a fulfillment of {value}",
    "produced": "{product} has {value} accessories produced",
    "inventory": "{product} has an accessory inventory of {value}",
    "outsourced": "{order} has {value} outsourced",
    "unmet": "{order} has {value} unmet",
}


def describe_violation(violation: Violation, facts: DayFacts) -> str:
    """What is wrong and by how much. The day is left for the caller to say."""
    place, plant = violation.place, facts.plant
    left, right, amount = show(violation.left), show(violation.right), show(violation.amount)
    machine, product, day = place.get("machine", ""), place.get("product", ""), place.get("day", 0)
    match violation.rule:
        case "nonnegative":
            return f"{_cell(violation)}, which is below zero."
        case "one-mold":
            molds = listed(facts.tooling.at(machine, day).molds, MOST_NAMES)
            return f"{machine} holds {left} molds: {molds}."
        case "mold-fit":
            return f"{machine} holds {place['mold']}, which does not fit it."
        case "mold-copies":
            holders = [m for m in plant.machines if place["mold"] in facts.tooling.at(m, day).molds]
            copies = counted(int(violation.right), "copy", "copies")
            return f"{place['mold']} is on {listed(holders, MOST_NAMES)}, but has {copies}."
        case "compatibility":
            why = _why_unable(machine, product, day, facts)
            return f"{machine} has a quota of {left} for {product}, but {why}"
        case "capacity":
            return _over_capacity(violation, facts)
        case "production-cover":
            return f"{product} has quotas of {left} for a fulfillment of {right}: {amount} short."
        case "window":
            order = plant.orders[place["order"]]
            days = f"days {order.release}–{order.due}"
            window = f"day {order.due}" if order.release == order.due else days
            return f"{order.order} has a fulfillment of {left} outside its window, {window}."
        case "demand":
            gap = f"{amount} too {'few' if violation.left < violation.right else 'many'}"
            counts = "made in its window, outsourced or unmet"
            return f"{place['order']} is for {right}, but has {left} {counts}: {gap}."
        case "inventory" if place["what"] == "stated":
            stated = f"{product} has a stated accessory stock of {left}"
            return f"{stated}, but the balance gives {right}: {amount} off."
        case "inventory":
            return f"{product} runs out of accessories: {amount} short."
        case "accessory-supply":
            return f"{product} has quotas of {left}, but {right} are needed: {amount} short."
        case "material-lead":
            lead = counted(plant.instance.material_lead_days, "day")
            return f"{_cell(violation)} in the material lead time of {lead}."
    raise ToolError(f"the rule {violation.rule} has no wording")


def _cell(violation: Violation) -> str:
    return _CELLS[violation.place["what"]].format(value=show(violation.left), **violation.place)


def _why_unable(machine: str, product: str, day: int, facts: DayFacts) -> str:
    molds = facts.tooling.at(machine, day).molds
    if (machine, product) not in facts.plant.rates:
        return "no rate for it."
    if molds:
        return f"cannot make it with {listed(molds, MOST_NAMES, 'or')}."
    hint = f" {KEEP_MOLDS_HINT}" if facts.blank_stops(machine, product, day) else ""
    return f"holds no mold.{hint}"


def _over_capacity(violation: Violation, facts: DayFacts) -> str:
    machine, day = violation.place["machine"], violation.place["day"]
    hint = f" {KEEP_MOLDS_HINT}" if facts.blank_costs_a_changeover(machine, day) else ""
    over = f"{show_hours(violation.amount)} over.{hint}"
    load = f"{show_hours(violation.left)} of quotas"
    if not facts.tooling.at(machine, day).changes_over:
        return f"{machine} has {load} in {show_hours(violation.right)}: {over}"
    changeover = f"a changeover of {show_hours(facts.plant.changeover_seconds(machine))}"
    work = f"{load} and {changeover}" if violation.left else changeover
    return f"{machine} has {work} in {show_hours(facts.plant.seconds(machine, day))}: {over}"
