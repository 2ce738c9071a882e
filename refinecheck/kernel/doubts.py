"""What days cannot show: the parts of one shot being made together, setters, product changes."""

from collections import defaultdict

from .basics import Key, times
from .envelope_rules import Broken
from .plan import Plan


def needs_timetable(plan: Plan) -> bool:
    return plan.setters is not None or plan.changes_products


def family_products(plan: Plan, machine: str, day: int) -> set[str]:
    """What the machine makes on that day with each shot of a family mold."""
    molds = (mold for mold in plan.held[machine][day] if plan.molds[mold].get("family"))
    return {f for mold in molds for f in plan.cavities[mold] if f in plan.rates[machine][day]}


def due_to_family(plan: Plan, broken: Broken) -> bool:
    """Whether it is an overload that would go, were only a shot's longest part counted."""
    rule, place, load, seconds = broken
    if rule != "capacity":
        return False
    (machine, day), quotas = place, plan.cells["quota"]
    parts = [
        times(max(0, quotas.get((machine, f, day), 0)), plan.rates[machine][day][f])
        for f in family_products(plan, machine, day)
    ]
    return load - sum(parts) + max(parts, default=0) <= seconds


def adds_up_a_family(plan: Plan, cited: set[Key]) -> bool:
    """Whether a proof may rest on the sum of two parts' times, which one shot makes together.

    Only a cited need makes a product take time: without one, making none of it satisfies the rest.
    """
    needed = defaultdict(set)
    for rule, *place in cited:
        if rule in ("production-cover", "accessory-supply"):
            needed[place[-1]].add(place[0])
        elif rule == "work":
            kind, name, day = place
            needed[day].add(plan.orders[name]["product"] if kind == "order" else plan.part_of[name])
    limits = (name[1:] for name in cited if name[0] in ("time", "capacity"))
    return any(len(family_products(plan, m, day) & needed[day]) > 1 for m, day in limits)
