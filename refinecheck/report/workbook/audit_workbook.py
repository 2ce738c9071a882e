"""Puts the workbook together: the sheets to read, then the plan's own tables."""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from refinecheck.auditing.explain.wording import day_list, day_title
from refinecheck.auditing.result import AuditResult
from refinecheck.files import catalog
from refinecheck.files.writing.sheet_writer import workbook_bytes, write_plan_sheets
from refinecheck.report.advice import Advice, advise, first_steps
from refinecheck.report.overview import overview_of
from refinecheck.report.sections import Section
from refinecheck.report.timed_plan import timed_plan
from refinecheck.report.workbook.clock_dispatch import add_clock_dispatch
from refinecheck.report.workbook.dispatch_lists import add_dispatch
from refinecheck.report.workbook.marks import CellFinder
from refinecheck.report.workbook.sheets import CellLink, ReadingSheet
from refinecheck.report.workbook.summary_sheet import add_summary, how_to_audit_again
from refinecheck.text import listed

_FINDING_COLUMNS = {
    "Kind": 17,
    "Cases": 11,
    "Days": 24,
    "The worst case": 56,
    "Suggested change": 42,
    "Machines": 18,
    "Orders": 18,
    "Cell": 20,
}
_MOST_RUNS = 12
_MOST_NAMES = 3


def render_workbook(result: AuditResult, extra: Sequence[Section], file_name: str) -> bytes:
    advice, finder = advise(result), CellFinder(result)
    steps = [f"{n}. {one.action}. {one.reason}" for n, one in enumerate(first_steps(advice), 1)]
    to_do = Section("Do first", steps or ["This plan can run as it now stands: see Dispatch."])
    first = [to_do, *_orders_at_risk(result)]
    last = [*extra, how_to_audit_again(result.evidence.options, file_name)]

    def fill(workbook: Any) -> None:
        add_summary(workbook, overview_of(result, extra), first, last)
        _add_findings(workbook, advice, finder)
        add_dispatch(workbook, result)
        if timed := timed_plan(result):
            add_clock_dispatch(workbook, timed, result.verdict, "Clock dispatch")
        downtime = result.evidence.options.downtime
        write_plan_sheets(workbook, result.instance, result.envelope, downtime, finder.marks())

    return workbook_bytes(fill)


def _orders_at_risk(result: AuditResult) -> list[Section]:
    lines = [
        f"{order}, due on {result.instance.day_name(due)}"
        + (f": {day_list(result.instance, days, _MOST_RUNS)}" if days else "")
        + (f", for want of {part}" if part else "")
        for order, due, days, part in (result.at_risk.orders if result.at_risk else ())
    ]
    return [Section("Orders at risk", lines)] if lines else []


def _add_findings(workbook: Any, advice: list[Advice], finder: CellFinder) -> None:
    sheet = ReadingSheet(workbook, "Findings", list(_FINDING_COLUMNS.values()))
    if not advice:
        sheet.add(["Nothing was found."], "unwrapped")
        return
    sheet.add_table_header({name: name == "Cases" for name in _FINDING_COLUMNS})
    for one in advice:
        finding, changes = one.finding, f"{'; '.join(one.changes)}."
        row = [
            day_list(one.instance, finding.days, _MOST_RUNS) if finding.days else "",
            day_title(one.instance, finding.worst_day) + finding.text,
            f"{one.label}: {changes}" if finding.suggestions else changes,
            listed(finding.machines, _MOST_NAMES),
            listed(finding.orders, _MOST_NAMES),
        ]
        sheet.add([finding.kind, finding.cases, *row, _link(one, finder)], "ruled")
    sheet.finish_table(0)


def _link(advice: Advice, finder: CellFinder) -> CellLink | None:
    """To the first marked cell of the finding's worst case."""
    if advice.worst is None or advice.finding.kind == "exact":
        return None
    cells = finder.cells_of(advice.worst, advice.finding.worst_day)
    if not cells:
        return None
    table, index, column = cells[0]
    across = catalog.column_names(table).index(column)
    return CellLink(f"{table}!{xl_rowcol_to_cell(index + 1, across)}")
