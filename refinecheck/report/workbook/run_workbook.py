"""Puts a run list's workbook together: the sheets to read, then the plan's own tables."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from refinecheck.auditing.runs.lateness import whole_units
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.files.writing.export import plan_tables
from refinecheck.files.writing.sheet_writer import workbook_bytes, write_plan_sheets
from refinecheck.model.instance import Instance
from refinecheck.report.overview import overview_of
from refinecheck.report.run_headlines import cause, what_to_do
from refinecheck.report.sections import Section
from refinecheck.report.timed_plan import timed_run_list
from refinecheck.report.workbook.clock_dispatch import add_clock_dispatch
from refinecheck.report.workbook.run_marks import RunCells
from refinecheck.report.workbook.sheets import CellLink, ReadingSheet, Value
from refinecheck.report.workbook.summary_sheet import add_summary, how_to_audit_again
from refinecheck.text import listed

_FINDING_COLUMNS = {
    "Kind": 15,
    "Finding": 70,
    "Order": 16,
    "Due": 17,
    "Complete": 17,
    "Days late": 14,
    "Units late": 15,
    "Cell": 18,
}


def render_run_workbook(result: RunListResult, extra: Sequence[Section], file_name: str) -> bytes:
    evidence, cells = result.evidence, RunCells(result)
    first = list(filter(None, [cause(result), what_to_do(result)]))
    last = [*extra, how_to_audit_again(evidence.given_options, file_name)]
    plan = evidence.envelope or result.run_list

    def fill(workbook: Any) -> None:
        add_summary(workbook, overview_of(result, extra), first, last)
        _add_findings(workbook, result, cells)
        add_clock_dispatch(workbook, timed_run_list(result), result.verdict, "Dispatch")
        write_plan_sheets(workbook, result.instance, plan, evidence.options.downtime, cells.marks())

    return workbook_bytes(fill)


def _add_findings(workbook: Any, result: RunListResult, cells: RunCells) -> None:
    sheet = ReadingSheet(workbook, "Findings", list(_FINDING_COLUMNS.values()))
    if not result.findings:
        sheet.add(["Nothing was found."], "unwrapped")
        return
    sheet.add_table_header({name: name.endswith("late") for name in _FINDING_COLUMNS})
    instance, late = result.instance, {one.order: one for one in result.late_orders}
    tables = plan_tables(instance, result.evidence.envelope or result.run_list)
    columns = {table.name: list(table.columns) for table in tables}
    for finding, cell in zip(result.findings, cells.of_findings(), strict=True):
        figures: list[Value] = [None] * 4
        if finding.kind == "late":
            order, due, finish, lacking = late[finding.orders[0]]
            units = whole_units(result.evidence.plant.orders[order], lacking)
            complete = "never" if finish is None else _day(instance, finish)
            figures = [_day(instance, due), complete, finish and finish - due, units]
        link = None
        if cell:
            table, index, column = cell
            link = CellLink(f"{table}!{xl_rowcol_to_cell(index + 1, columns[table].index(column))}")
        sheet.add([finding.kind, finding.text, listed(finding.orders), *figures, link], "ruled")
    sheet.finish_table(0)


def _day(instance: Instance, day: int) -> Value:
    found = instance.clock.moment((day - 1) * 24 * 3600).day
    return found if isinstance(found, date) else day
