"""Which orders are late or at risk, and which of them the planner's breakdowns made so."""

from typing import Any

from refinecheck.auditing.explain.wording import units
from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.clock_words import day_name
from refinecheck.auditing.runs.lateness import late_as_shown
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.model.late_orders import LateOrder
from refinecheck.repairing.repair_result import RepairResult
from refinecheck.text import counted, listed

Result = AuditResult | RunListResult

_MOST_NAMED = 5
_AT_RISK = "at risk"


def order_effects(result: Result, before: Result | None, breakdowns: int) -> dict[str, Any]:
    """`before` is the audit without the breakdowns, where there are any."""
    outcomes = _outcomes(result)
    earlier = _outcomes(before) if before else outcomes
    changed = [name for name in outcomes if outcomes[name] != earlier.get(name)]
    due = {order.order: order.due for order in result.instance.orders}
    rows = [
        {
            "order": name,
            "due": day_name(result.instance, due[name]),
            "outcome": outcomes[name],
            "before": earlier.get(name, _unnamed(before)) if before else None,
        }
        for name in sorted(outcomes, key=lambda name: (name not in changed, due[name]))
    ]
    if before is None:
        return {"rows": rows, "sentence": None}
    cause = "The breakdown" if breakdowns == 1 else "Together, the breakdowns"
    new = [name for name in changed if name not in earlier]
    effect = _effect(result, before, new, len(changed) - len(new), "s" * (breakdowns == 1))
    return {"rows": rows, "sentence": f"{cause} {effect}"}


def repair_effects(repaired: RepairResult) -> dict[str, Any]:
    """The orders that the new plan leaves short or late."""
    instance, outcomes = repaired.audit.instance, _outcomes(repaired.audit)
    for short in repaired.short_orders:
        loss = f"{units(short.units)} not made here: {short.reason}"
        outcomes[short.order] = "; ".join(filter(None, [outcomes.get(short.order), loss]))
    rows = [
        {"order": one.order, "due": day_name(instance, one.due), "outcome": outcomes[one.order]}
        for one in sorted(instance.orders, key=lambda order: order.due)
        if outcomes.get(one.order)
    ]
    return {"rows": rows, "sentence": None}


def _outcomes(result: Result) -> dict[str, str]:
    if result.verdict == "undecided":
        return {}
    late_orders = late_as_shown(result.evidence, result.late_orders)
    outcomes = {late.order: _lateness(late) for late in late_orders}
    for one in result.at_risk.orders if isinstance(result, AuditResult) and result.at_risk else ():
        days = listed((day_name(result.instance, day) for day in one.days), 2)
        outcomes[one.order] = f"{_AT_RISK} on {days}" if days else _AT_RISK
    return outcomes


def _lateness(late: LateOrder) -> str:
    if late.finish is None:
        return f"never complete: lacks {units(late.late_units)}"
    return f"{counted(late.finish - late.due, 'day')} late for {units(late.late_units)}"


def _unnamed(result: Result) -> str:
    if result.verdict == "undecided":
        return "not known"
    return "on time" if isinstance(result, RunListResult) else "not at risk"


def _effect(result: Result, before: Result, new: list[str], others: int, ending: str) -> str:
    if "undecided" in (result.verdict, before.verdict):
        return "could not be judged, as an audit is undecided."
    is_risk = isinstance(result, AuditResult) and result.verdict != "executable"
    count = counted(len(new), "order") if new else "no order"
    if _outcomes(before):
        count = counted(len(new), "more order") if new else "no more orders"
    effect = f"put{ending} {count} {_AT_RISK}" if is_risk else f"make{ending} {count} late"
    effect += f": {listed(new, _MOST_NAMED)}." if new else "."
    if others:
        effect += f" The outlook changes for {counted(others, 'order')} in trouble already."
    if isinstance(result, RunListResult) and result.timetable is None:
        effect += " This is a forecast, for the runs in their present order."
    return effect
