"""The few sentences that open every account of an audit, in the terminal or on a page."""

from collections import Counter
from collections.abc import Iterator

from refinecheck.auditing.explain.findings import Finding
from refinecheck.auditing.explain.wording import day_list, day_title, units
from refinecheck.auditing.result import AuditResult
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import to_json
from refinecheck.model.options import Options
from refinecheck.text import counted, listed

_MOST_ORDERS_NAMED = 10
_STATUS_WORDS = {
    "greedy": "scheduled by the greedy rule",
    "exact": "scheduled by the exact solver",
    "infeasible": "proved infeasible",
    "undecided": "undecided",
}
_STATUS_TITLES = {
    "infeasible": "Days that cannot run",
    "undecided": "Days that are undecided",
    "exact": "Days that run, but not by the greedy rule",
}
_DOUBT_TITLES = {"family": "Family molds", "timetable": "What competes"}


def verdict_sentence(result: AuditResult) -> str:
    """What follows the verdict's own word."""
    statuses = Counter(day.status for day in result.days)
    match result.verdict:
        case "invalid" if result.evidence.conflict:
            return "no values for the open tables satisfy the rules."
        case "invalid":
            rules = dict.fromkeys(violation.rule for violation in result.violations)
            return f"the plan breaks {counted(len(rules), 'rule')}: {listed(rules)}."
        case "infeasible":
            return f"{counted(statuses['infeasible'], 'day')} of the plan cannot run."
        case "undecided" if result.evidence.passes_on_days:
            return "every day has a schedule, but no timetable was found. This is not a pass."
        case "undecided" if result.evidence.doubts:
            return "days overstate the work of a family mold. This is not a pass."
        case "undecided":
            days = counted(statuses["undecided"], "day")
            return f"{days} could not be settled. This is not a pass."
    return "the plan is valid, and every day has a schedule."


def risk_sentence(result: AuditResult, most_names: int | None = _MOST_ORDERS_NAMED) -> str | None:
    """Which orders a failure hits, and how much is short."""
    if (risk := result.at_risk) is None:
        return None
    sentences = ["The findings name no order."]
    if risk.orders:
        names = listed((one.order for one in risk.orders), most_names)
        sentences = [f"{counted(len(risk.orders), 'order is', 'orders are')} at risk: {names}."]
    if parts := [one.part for one in risk.orders if one.part]:
        who = f"{len(parts):,} of them" if len(parts) < len(risk.orders) else None
        who = who or ("It" if len(parts) == 1 else "They")
        sentences.append(f"{who} could run out of {listed(dict.fromkeys(parts), joiner='or')}.")
    if risk.shortfall:
        amount = f"{'at least ' * risk.is_lower_bound}{units(risk.shortfall)}"
        sentences.append(
            f"As it stands, the plan is {amount} short{', parts included' * bool(parts)}."
        )
    return " ".join(sentences)


def conditions(result: AuditResult) -> Iterator[str]:
    """How the days came out, and everything that the verdict was given under."""
    evidence, options = result.evidence, result.evidence.options
    statuses = Counter[str](day.status for day in result.days)
    outcomes = [f"{statuses[s]:,} {words}" for s, words in _STATUS_WORDS.items() if statuses[s]]
    days = counted(len(result.days), "working day")
    yield f"{days}: {', '.join(outcomes)}." if outcomes else f"{days}."
    if evidence.timetable:
        yield "The schedule has a timetable, which leaves time for every changeover and setter."
    given = flags(options)
    if options.downtime:
        given.append(f"{counted(len(options.downtime), 'row')} of downtime")
    if given:
        yield f"Audited with {listed(given)}."
    if tables := evidence.envelope.open_tables:
        pooled = " Work is pooled." if "production" in tables else ""
        yield f"Left open, for the audit to fill: {listed(tables)}.{pooled}"
    if late := result.late_orders:
        orders = (f"{one.order} by {counted((one.finish or 0) - one.due, 'day')}" for one in late)
        yield f"Late, as {'it' if len(late) == 1 else 'they'} may be: {listed(orders, 4)}."
    if evidence.kept_molds:
        yield f"Molds were kept on for {counted(len(evidence.kept_molds), 'blank machine-day')}."
    if evidence.moves:
        moved = counted(len(evidence.moves), "value")
        largest = units(evidence.largest_move)
        yield (
            f"Snapped {moved} to remove noise; the largest move is {largest}, and the most taken"
            f" off one day's work is {units(evidence.most_off_a_day)}."
        )


def flags(options: Options) -> list[str]:
    """The switches that are on, and any other slip than the usual, as they are typed."""
    on = [f"--{name.replace('_', '-')}" for name, value in options if value is True]
    if options.slip != Options().slip:
        on.append(f"--slip {'all' if options.slip == 'all' else to_json(options.slip)}")
    return on


def section_title(kind: str, findings: list[Finding]) -> str:
    if kind in _DOUBT_TITLES:
        return _DOUBT_TITLES[kind]
    if kind in _STATUS_TITLES:
        return f"{_STATUS_TITLES[kind]}: {len({day for one in findings for day in one.days}):,}"
    return f"Rule {kind}: {counted(sum(one.cases for one in findings), 'violation')}"


def finding_sentence(instance: Instance, finding: Finding) -> str:
    """The finding on its worst day, and then the other days that it touches."""
    sentence = finding.text
    if finding.worst_day is not None:
        sentence = day_title(instance, finding.worst_day) + sentence
    if others := [day for day in finding.days if day != finding.worst_day]:
        sentence += f" Also {day_list(instance, others, most_runs=3)}."
    if finding.cases > max(1, len(finding.days)):
        sentence += f" {finding.cases:,} cases in all."
    return sentence


def enough_for(instance: Instance, finding: Finding) -> str:
    """What introduces a finding's suggestions."""
    alone = ", each by itself" if len(finding.suggestions) > 1 else ""
    return f"Enough for {instance.day_name(finding.worst_day or 1)}{alone}"
