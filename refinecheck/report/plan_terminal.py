"""A new plan for the terminal: what it earns, and each order that it does not make whole."""

from collections.abc import Iterator

from refinecheck.model.numbers import show
from refinecheck.planning.planner import PlanResult
from refinecheck.report.terminal import Line
from refinecheck.text import counted


def plan_lines(result: PlanResult) -> Iterator[Line]:
    orders = {row.order: row.quantity for row in result.audit.instance.orders}
    yield Line("EXECUTABLE: the plan passed its audit with no tolerance.", "green")
    if result.interrupted:
        yield Line("The search was interrupted, and this is the best plan that it had found.")
    yield Line()
    figures = {
        "Profit": show(result.profit),
        "Upper bound": show(result.upper_bound),
        "Gap": f"{show(100 * result.gap)}%",
        "On-time orders": f"{result.on_time_orders:,} of {len(orders):,}",
        "Changeovers": f"{result.changeovers:,}",
        "Outsourced units": show(sum(short.outsourced for short in result.short_orders)),
        "Unmet units": show(sum(short.unmet for short in result.short_orders)),
    }
    width = max(map(len, figures.values()))
    for label, figure in figures.items():
        yield Line(f"  {label:<18}{figure:>{width}}")
    if result.short_orders:
        yield Line()
        yield Line(f"Outsourced or unmet: {counted(len(result.short_orders), 'order')}", "cyan")
    for short in result.short_orders:
        units = short.outsourced or short.unmet
        fate = "outsourced" if short.outsourced else "unmet"
        of_all = "all" if units == orders[short.order] else f"{show(units)} of"
        yield Line(f"  {short.order}: {of_all} {show(orders[short.order])} {fate} ({short.reason})")
