"""A new plan in words: what it earns, and each order that it does not make whole."""

from collections.abc import Iterator

from refinecheck.model.numbers import show
from refinecheck.planning.planner import PlanResult
from refinecheck.report.sections import Section
from refinecheck.report.terminal.audit_lines import with_assumptions
from refinecheck.report.terminal.lines import Line, figure_lines, section_lines
from refinecheck.text import counted


def plan_lines(result: PlanResult) -> Iterator[Line]:
    yield Line("EXECUTABLE: the plan passed its audit with no tolerance.", "green")
    if result.interrupted:
        yield Line("The search was interrupted, and this is the best plan that it had found.")
    yield from with_assumptions(result.audit)
    yield from figure_lines(_figures(result), label_width=18)
    for section in _short_orders(result):
        yield from section_lines(section)


def report_sections(result: PlanResult) -> list[Section]:
    """What the planner knows and the audit's report does not."""
    figures = _figures(result)
    bound = (
        f"No plan earns more than {figures['Upper bound']}. The gap to that is {figures['Gap']}."
    )
    return [Section("Upper bound on the profit", [bound]), *_short_orders(result)]


def _figures(result: PlanResult) -> dict[str, str]:
    return {
        "Profit": show(result.profit),
        "Upper bound": show(result.upper_bound),
        "Gap": "under 0.01%" if 0 < 10_000 * result.gap < 1 else f"{show(100 * result.gap)}%",
        "On-time orders": f"{result.on_time_orders:,} of {len(result.audit.instance.orders):,}",
        "Changeovers": f"{result.changeovers:,}",
        "Outsourced units": show(sum(short.outsourced for short in result.short_orders)),
        "Unmet units": show(sum(short.unmet for short in result.short_orders)),
    }


def _short_orders(result: PlanResult) -> list[Section]:
    ordered = {row.order: row.quantity for row in result.audit.instance.orders}
    lines = []
    for order, outsourced, unmet, reason in result.short_orders:
        units, fate = (outsourced, "outsourced") if outsourced else (unmet, "unmet")
        share = "all" if units == ordered[order] else f"{show(units)} of"
        lines.append(f"{order}: {share} {show(ordered[order])} {fate} ({reason})")
    return [Section(f"Outsourced or unmet: {counted(len(lines), 'order')}", lines)] if lines else []
