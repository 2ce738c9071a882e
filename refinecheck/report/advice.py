"""Each finding with what to do about it, and the few findings to start with."""

from collections import defaultdict
from typing import NamedTuple

from refinecheck.auditing.explain.explanation import Cause
from refinecheck.auditing.explain.findings import Finding
from refinecheck.auditing.explain.wording import MOST_NAMES, day_list, show_at_least
from refinecheck.auditing.result import AuditResult
from refinecheck.model.numbers import SECONDS_PER_HOUR, divide, show
from refinecheck.report.cases import day_causes, rule_cases
from refinecheck.report.headlines import enough_for
from refinecheck.rules.evaluation import Violation
from refinecheck.text import listed

MEANINGS = {
    "nonnegative": "No quantity may be below zero.",
    "one-mold": "A machine holds at most one mold a day.",
    "mold-fit": "An installed mold must fit its machine.",
    "mold-copies": "A mold cannot be on more machines than it has copies.",
    "compatibility": "A machine with a quota must be able to make that product on that day.",
    "capacity": "A machine's quotas and changeover must fit into its day.",
    "production-cover": "A day's quotas must cover its fulfillment.",
    "window": "An order is made between its release and its due day.",
    "demand": "Every unit of an order is made in its window, outsourced or declared unmet.",
    "inventory": "Accessory stock must balance, and never fall below zero.",
    "accessory-supply": "A part's quotas must cover the accessories that are made from it.",
    "material-lead": "Nothing is made before the material arrives.",
    "infeasible": "No schedule exists for these days, and a certificate proves it.",
    "undecided": "These days may run or not: there is neither a schedule nor a proof.",
    "exact": "These days have a schedule, but dispatching by the greedy rule would strand work.",
}
_MOST_FIRST_STEPS = 3
_REMEDIES = {
    "nonnegative": "Raise the negative quantity of {subject}{on_day} to zero or more",
    "one-mold": "Keep one mold on {machine}{on_day}, and move the rest of its work",
    "mold-fit": "Take {mold} off {machine}{on_day}, or list the pair in machine_molds",
    "mold-copies": "Take {mold} off {amount} of its machines{on_day}",
    "compatibility": "Move the quota of {product}{on_day} from {machine} to one that can make it",
    "capacity": "Free {hours} h on {machine}{on_day}",
    "production-cover": "Add {amount} to the quotas of {product}{on_day}, or fulfill less",
    "window": "Move the {amount} of {order}{on_day} into its window, or agree on new dates",
    "demand": "Plan, outsource or declare unmet another {amount} of {order}",
    "demand too many": "Take {amount} off what is made, outsourced or unmet of {order}",
    "inventory": "Produce {amount} more accessories for {product} by day {day}",
    "inventory stated": "Set the inventory of {product}{on_day} to {right}, or leave it blank",
    "accessory-supply": "Add {amount} to the quotas of {product}{on_day}",
    "material-lead": "Move the work of {subject}{on_day} to after the material lead time",
}


class Advice(NamedTuple):
    finding: Finding
    worst: Violation | Cause | None
    """What the finding's text is about."""
    changes: tuple[str, ...]

    @property
    def label(self) -> str:
        """Only the audit's own suggestions were tried, so only they are called enough."""
        return enough_for(self.finding) if self.finding.suggestions else "Suggested change"

    @property
    def action(self) -> str:
        if self.finding.suggestions:
            first_and_last = dict.fromkeys((self.changes[0], self.changes[-1]))
            return f"Day {self.finding.worst_day}: {', or '.join(first_and_last)}"
        return self.changes[0]

    @property
    def reason(self) -> str:
        days = len(self.finding.days)
        return self.finding.text + (f" The same cause touches {days:,} days." if days > 1 else "")


def advise(result: AuditResult) -> list[Advice]:
    """One for each finding, in their order."""
    sources = {(case.rule, case.day, case.text): case.source for case in rule_cases(result)}
    for status in ("infeasible", "exact"):
        sources |= {(status, day, cause.text): cause for day, cause in day_causes(result, status)}
    advice = []
    for finding in result.findings:
        worst = sources.get((finding.kind, finding.worst_day, finding.text))
        advice.append(Advice(finding, worst, finding.suggestions or (_remedy(finding, worst),)))
    return advice


def first_steps(advice: list[Advice]) -> list[Advice]:
    """The widest finding of each kind before the second of any. Days that run are not pressing."""
    pressing = [one for one in advice if one.finding.kind != "exact"] or advice[:1]
    seen: defaultdict[str, int] = defaultdict(int)
    ranked = []
    for position, one in enumerate(pressing):
        is_day = one.finding.kind in ("infeasible", "undecided")  # often caused by a broken rule
        ranked.append((seen[one.finding.kind], is_day, -one.finding.cases, position))
        seen[one.finding.kind] += 1
    by_action: dict[str, Advice] = {}
    for *_, position in sorted(ranked):
        by_action.setdefault(pressing[position].action, pressing[position])
    return list(by_action.values())[:_MOST_FIRST_STEPS]


def _remedy(finding: Finding, worst: Violation | Cause | None) -> str:
    if isinstance(worst, Violation):
        return _mend_rule(worst)
    if finding.kind == "exact":
        return f"Dispatch {day_list(finding.days)} from the schedule, not by the greedy rule"
    if worst is None:
        return f"Audit again with a longer --time-limit, to settle {day_list(finding.days)}"
    amount = "some" if worst.units is None else f"at least {show_at_least(worst.units)}"
    day, orders = finding.worst_day, listed(worst.orders, MOST_NAMES, "or")
    if worst.accessories or not orders:
        return f"Find machine time or quota for {amount} more units by day {day}, or plan less"
    return f"Move {amount} of {orders} away from day {day}, or find more machine time or quota"


def _mend_rule(violation: Violation) -> str:
    place, case = violation.place, violation.rule
    if case == "demand" and violation.left > violation.right:
        case = "demand too many"
    elif case == "inventory" and place["what"] == "stated":
        case = "inventory stated"
    return _REMEDIES[case].format(
        **place,
        subject=place.get("order") or place.get("product"),
        on_day=f" on day {place['day']}" if "day" in place else "",
        amount=show(violation.amount),
        hours=show_at_least(divide(violation.amount, SECONDS_PER_HOUR)),
        right=show(violation.right),
    )
