"""Each finding with what to do about it, and the few findings to start with."""

from collections import defaultdict
from typing import NamedTuple

from refinecheck.auditing.explain.explanation import Cause
from refinecheck.auditing.explain.findings import Finding
from refinecheck.auditing.explain.wording import MOST_NAMES, day_list, day_title, show_at_least
from refinecheck.auditing.result import AuditResult
from refinecheck.model.instance import Instance
from refinecheck.report.cases import day_causes, rule_cases
from refinecheck.report.headlines import enough_for
from refinecheck.rules.evaluation import Violation
from refinecheck.rules.validity import RULES
from refinecheck.text import listed

MEANINGS = {
    **{name: rule.meaning for name, rule in RULES.items()},
    "infeasible": "No schedule exists for these days, and a certificate proves it.",
    "undecided": "These days may run or not: there is neither a schedule nor a proof.",
    "family": "Days count each part of a family mold separately, which overstates its work.",
    "timetable": "Setters and product changes need a timetable, by the clock.",
    "exact": "These days have a schedule, but dispatching by the greedy rule would strand work.",
}
_MOST_FIRST_STEPS = 3


class Advice(NamedTuple):
    finding: Finding
    worst: Violation | Cause | None
    """What the finding's text is about."""
    changes: tuple[str, ...]
    instance: Instance

    @property
    def label(self) -> str:
        """Only the audit's own suggestions were tried, so only they are called enough."""
        if self.finding.suggestions:
            return enough_for(self.instance, self.finding)
        return "Suggested change"

    @property
    def action(self) -> str:
        if self.finding.suggestions:
            first_and_last = dict.fromkeys((self.changes[0], self.changes[-1]))
            return day_title(self.instance, self.finding.worst_day) + ", or ".join(first_and_last)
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
        changes = finding.suggestions or (_remedy(result.instance, finding, worst),)
        advice.append(Advice(finding, worst, changes, result.instance))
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


def _remedy(instance: Instance, finding: Finding, worst: Violation | Cause | None) -> str:
    if isinstance(worst, Violation):
        return RULES[worst.rule].remedy(worst, instance)
    days = day_list(instance, finding.days)
    if finding.kind == "exact":
        return f"Dispatch {days} from the schedule, not by the greedy rule"
    if finding.kind == "timetable":
        return "Move a changeover to another day, or free some hours beside it"
    if finding.kind == "family" or (worst is None and "--as-runs" in finding.text):
        return "Audit the plan as a run list, with --as-runs"
    if worst is None:
        return f"Audit again with a longer --time-limit, to settle {days}"
    amount = "some" if worst.units is None else f"at least {show_at_least(worst.units)}"
    day = instance.day_name(finding.worst_day or 1)
    orders = listed(worst.orders, MOST_NAMES, "or")
    if worst.accessories or not orders:
        return f"Find machine time or quota for {amount} more units by {day}, or plan less"
    return f"Move {amount} of {orders} away from {day}, or find more machine time or quota"
