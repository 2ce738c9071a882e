"""Puts the page together. Findings are plain HTML; scripts draw the charts and the days."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from refinecheck.auditing.result import AuditResult
from refinecheck.model.options import is_pooled
from refinecheck.report import headlines
from refinecheck.report.advice import MEANINGS, Advice, advise, first_steps
from refinecheck.report.overview import overview_of
from refinecheck.report.page import chart_data as charts
from refinecheck.report.page.day_panels import day_entries
from refinecheck.report.page.frame import fill_page
from refinecheck.report.page.gantt_data import gantt_data
from refinecheck.report.page.name_positions import Data, Positions
from refinecheck.report.sections import Section
from refinecheck.report.timed_plan import timed_plan
from refinecheck.rules.evaluation import Violation

_SCRIPTS = ("basics.js", "filter.js", "axis.js", "charts.js", "day.js", "main.js")


def render_page(result: AuditResult, extra: Sequence[Section]) -> str:
    advice, timed = advise(result), timed_plan(result)
    return fill_page(
        "page.html",
        styles=["day.css", "gantt.css"] if timed else ["day.css"],
        scripts=[*_SCRIPTS, "gantt.js"] if timed else _SCRIPTS,
        overview=overview_of(result, extra),
        result=result,
        first_steps=[(advice.index(one), one) for one in first_steps(advice)],
        extra=extra,
        groups=_groups(advice),
        pooled=is_pooled(result.envelope, result.evidence.options),
        data=_data(result, advice),
        gantt=timed and gantt_data(timed, result.late_orders),
    )


def _groups(advice: list[Advice]) -> list[dict[str, Any]]:
    groups = []
    for kind, members in groupby(enumerate(advice), lambda member: member[1].finding.kind):
        numbered = list(members)
        title = headlines.section_title(kind, [one.finding for _, one in numbered])
        groups.append({"title": title, "meaning": MEANINGS[kind], "advice": numbered})
    return groups


def _data(result: AuditResult, advice: list[Advice]) -> Data:
    at, start = Positions(result.evidence.tooling.plant), result.instance.start_date
    return {
        "start": start and start.isoformat(),
        "names": at.names(),
        "machines": list(charts.machine_rows(result)),
        "stock": list(charts.stock_rows(result)),
        "orders": charts.order_rows(result),
        "days": day_entries(result),
        "findings": [_concerns(one, result, at) for one in advice],
    }


def _concerns(advice: Advice, result: AuditResult, at: Positions) -> dict[str, Sequence[int]]:
    """What the filter matches a finding by."""
    finding, worst = advice.finding, advice.worst
    machines: Sequence[str] = finding.machines
    if isinstance(worst, Violation) and worst.rule == "mold-copies":
        machines = charts.holders(result.evidence.tooling, worst.place["mold"], finding.days)
    return {
        "days": finding.days,
        "machine": [at.machine[name] for name in machines],
        "product": [at.product[name] for name in finding.products],
        "order": [at.order[name] for name in finding.orders],
    }
