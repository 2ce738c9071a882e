"""Puts a run list's page together. The words are plain HTML; a script draws the Gantt chart."""

from collections.abc import Sequence

from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.report.overview import overview_of
from refinecheck.report.page.frame import fill_page
from refinecheck.report.page.gantt_data import gantt_data
from refinecheck.report.run_headlines import cause, listed_findings, what_to_do
from refinecheck.report.sections import Section
from refinecheck.report.timed_plan import timed_run_list


def render_run_page(result: RunListResult, extra: Sequence[Section]) -> str:
    return fill_page(
        "runs.html",
        styles=["gantt.css"],
        scripts=["gantt.js"],
        overview=overview_of(result, extra),
        extra=extra,
        to_do=what_to_do(result),
        findings=list(listed_findings(result)),
        cause=cause(result),
        gantt=gantt_data(timed_run_list(result), result.late_orders),
    )
