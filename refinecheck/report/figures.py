"""What the plan promises, in a few figures."""

from collections.abc import Sequence
from typing import NamedTuple

from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.clock_words import moment_name
from refinecheck.auditing.runs.lateness import late_as_shown
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.model import metrics
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import show
from refinecheck.report.sections import REPAIR_TITLE, Section
from refinecheck.text import counted


class KeyFigure(NamedTuple):
    label: str
    value: str


def plant_sentence(instance: Instance) -> str:
    start = f" from {instance.start_date}" if instance.start_date else ""
    sizes = (
        counted(len(instance.machines), "machine"),
        counted(len(instance.products), "product"),
        counted(len(instance.orders), "order"),
        counted(instance.horizon, "day") + start,
    )
    return ", ".join(sizes)


def figures_title(result: AuditResult | RunListResult) -> str:
    if isinstance(result, RunListResult) and result.timetable is None:
        return "The forecast in figures"
    return "The plan in figures" + ("" if result.verdict == "executable" else ", if it could run")


def figures(result: AuditResult, extra: Sequence[Section] = ()) -> list[KeyFigure]:
    """A repair states its profit lost in place of the profit, which charges unused quotas too."""
    instance, envelope = result.instance, result.evidence.completed or result.envelope
    plan = instance, envelope, result.evidence.options.allow_late
    on_time = metrics.on_time_orders(*plan)
    found = [
        KeyFigure("Orders on time", f"{on_time:,} of {len(instance.orders):,}"),
        KeyFigure("Units on time", show(sum(metrics.on_time_units(*plan).values()))),
    ]
    if result.at_risk and result.at_risk.orders:
        risky = {one.order for one in result.at_risk.orders}
        in_time = metrics.on_time_units(*plan)
        safe = [order for order in instance.orders if order.order not in risky]
        whole = sum(in_time[order.order] >= order.quantity for order in safe)
        found = [
            KeyFigure("Orders at risk", f"{len(risky):,} of {len(instance.orders):,}"),
            KeyFigure("Other orders on time", f"{whole:,} of {len(safe):,}"),
            KeyFigure("Units planned on time", found[1].value),
        ]
    for column in ("outsourced", "unmet"):
        if total := sum(getattr(row, column) for row in envelope.shortfall):
            found.append(KeyFigure(f"Units {column}", show(total)))
    if result.late_orders:
        found.append(
            KeyFigure("Units late", show(sum(one.late_units for one in result.late_orders)))
        )
    found.append(KeyFigure("Changeovers", show(metrics.changeovers(instance, envelope))))
    if _is_priced(instance, envelope) and all(one.title != REPAIR_TITLE for one in extra):
        found.append(KeyFigure("Profit", show(metrics.profit(*plan))))
    return found


def run_figures(result: RunListResult) -> list[KeyFigure]:
    rows, late = result.evidence.timing.rows, result.late_orders
    found = [KeyFigure("Orders late", f"{len(late):,} of {len(result.instance.orders):,}")]
    if late:
        lacking = sum(one.late_units for one in late_as_shown(result.evidence, late))
        found.append(KeyFigure("Units late", show(lacking)))
    for column in ("outsourced", "unmet"):
        if total := sum(getattr(row, column) for row in result.run_list.shortfall):
            found.append(KeyFigure(f"Units {column}", show(total)))
    found.append(KeyFigure("Units made", show(sum(row.quantity for row in rows))))
    found.append(KeyFigure("Changeovers", show(sum(bool(row.changeover_end) for row in rows))))
    if rows:
        last = moment_name(result.instance, max(row.end for row in rows))
        found.append(KeyFigure("Last run ends", last))
    return found


def _is_priced(instance: Instance, envelope: Envelope) -> bool:
    """Whether profit is known: a price that is left out is not zero."""
    orders = {row.order: row for row in instance.orders}
    prices = [row.unit_cost for row in instance.products]
    prices += (row.unit_revenue for row in instance.orders)
    prices += (orders[row.order].outsourcing_cost for row in envelope.shortfall if row.outsourced)
    prices += (orders[row.order].unmet_penalty for row in envelope.shortfall if row.unmet)
    return None not in prices
