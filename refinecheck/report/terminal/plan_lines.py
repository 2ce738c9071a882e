"""A new plan in words: what it earns, and each order that is late or is not made whole."""

from collections import Counter
from collections.abc import Iterator

from refinecheck.model.instance import Instance
from refinecheck.model.numbers import show
from refinecheck.planning.bookkeeping.economics import PlanningGoal
from refinecheck.planning.bookkeeping.shortages import Reason
from refinecheck.planning.plan_result import PlanResult
from refinecheck.report.sections import Section
from refinecheck.report.terminal.audit_lines import with_assumptions
from refinecheck.report.terminal.lines import Line, figure_lines, section_lines
from refinecheck.text import counted


def plan_lines(result: PlanResult) -> Iterator[Line]:
    late = " with --allow-late" if result.audit.evidence.options.allow_late else ""
    yield Line(f"EXECUTABLE{late}: the plan passed its audit with no tolerance.", "green")
    yield from with_assumptions(result.audit, map(Line, _how_it_was_planned(result)))
    yield from figure_lines(_figures(result), label_width=18)
    for section in _orders(result):
        yield from section_lines(section)


def report_sections(result: PlanResult) -> list[Section]:
    """What the planner knows and the audit's report does not."""
    figures = _figures(result)
    plans = "plan that keeps this margin" if result.margin else "plan"
    best = "earns more than {}" if _is_priced(result) else "delivers more than {} units"
    bound = f"No {plans} {best.format(figures['Upper bound'])}."
    lines = [*_how_it_was_planned(result), f"{bound} The gap to that is {figures['Gap']}."]
    return [Section("How good the plan is", lines), *_orders(result)]


def _is_priced(result: PlanResult) -> bool:
    return result.goal is PlanningGoal.PROFIT


def _how_it_was_planned(result: PlanResult) -> Iterator[str]:
    why = "" if _is_priced(result) or result.missing_prices else " (no prices are given)"
    yield f"Goal: {result.goal}{why}, then the least lateness, then the fewest changeovers."
    yield from result.missing_prices
    if result.margin:
        yield f"Any one machine can lose {show(result.margin)} h on any one day."
    yield f"Found by: {result.planned_by}."
    if outcomes := Counter(window.outcome for window in result.windows):
        total = counted(len(result.windows), "window")
        yield f"Solved to optimality: {outcomes['optimal']:,} of {total}."
        if cut_short := outcomes["timed out"]:
            yield f"Time ran out in {cut_short:,}, which took the best solution so far."
        if idle := outcomes["no solution"]:
            yield f"No solution came in time in {idle:,}, whose days stay idle."
    if result.interrupted:
        yield "The search was interrupted, and this is the best plan that it had found."


def _figures(result: PlanResult) -> dict[str, str]:
    figures = {"Profit": show(result.profit)} if _is_priced(result) else {}
    figures = figures or {"Units delivered": show(result.units)}
    figures |= {
        "Upper bound": show(result.upper_bound),
        "Gap": "under 0.01%" if 0 < 10_000 * result.gap < 1 else f"{show(100 * result.gap)}%",
        "On-time orders": f"{result.on_time_orders:,} of {len(result.audit.instance.orders):,}",
        "Changeovers": f"{result.changeovers:,}",
    }
    if from_stock := sum(row.from_stock or 0 for row in result.envelope.shortfall):
        figures["Units from stock"] = show(from_stock)
    if result.late_orders:
        figures["Late units"] = show(sum(late.late_units for late in result.late_orders))
    if _is_priced(result):
        figures["Outsourced units"] = show(sum(short.outsourced for short in result.short_orders))
    return figures | {"Unmet units": show(sum(short.unmet for short in result.short_orders))}


def _orders(result: PlanResult) -> Iterator[Section]:
    instance = result.audit.instance
    orders = {row.order: row for row in instance.orders}
    lines = []
    for name, outsourced, unmet, reason in result.short_orders:
        units, fate = (outsourced, "outsourced") if outsourced else (unmet, "unmet")
        share = "all" if units == orders[name].quantity else f"{show(units)} of"
        due = _due(instance, orders[name].due)
        lines.append(f"{name}, due {due}: {share} {show(orders[name].quantity)} {fate} ({reason})")
    if lines:
        is_overdue = any(short.reason is Reason.OVERDUE for short in result.short_orders)
        advice = ["To make overdue orders, give them a late_penalty or add --allow-late."]
        title = f"Outsourced or unmet: {counted(len(lines), 'order')}"
        yield Section(title, lines + advice * is_overdue)
    if lines := [
        f"{name}, due {_due(instance, due)}: {show(units)} of {show(orders[name].quantity)} late,"
        f" until {instance.day_name(finish)} ({counted(finish - due, 'day')})"
        for name, due, finish, units in result.late_orders
        if finish
    ]:
        yield Section(f"Late: {counted(len(lines), 'order')}", lines)


def _due(instance: Instance, day: int) -> str:
    """A file's dates before the start are all read as day 0, so that stands for no one date."""
    return f"before {instance.day_name(1)}" if day == 0 else instance.day_name(day)
