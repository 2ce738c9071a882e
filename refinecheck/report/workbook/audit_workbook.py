"""Puts the workbook together: three sheets to read, then the plan's own tables."""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from refinecheck.auditing.explain.wording import capitalized, day_list
from refinecheck.auditing.result import AuditResult
from refinecheck.files import catalog
from refinecheck.files.writing.sheet_writer import workbook_bytes, write_plan_sheets
from refinecheck.model.numbers import to_json
from refinecheck.model.options import Options
from refinecheck.report import figures, headlines
from refinecheck.report.advice import Advice, advise, first_steps
from refinecheck.report.assumption_lines import assumption_lines
from refinecheck.report.sections import Section
from refinecheck.report.workbook.dispatch_lists import add_dispatch
from refinecheck.report.workbook.marks import CellFinder
from refinecheck.report.workbook.sheets import Link, ReadingSheet
from refinecheck.text import listed, shell_word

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

    def fill(workbook: Any) -> None:
        _add_summary(workbook, result, _sections(result, advice, extra, file_name))
        _add_findings(workbook, advice, finder)
        add_dispatch(workbook, result)
        downtime = result.evidence.options.downtime
        write_plan_sheets(workbook, result.instance, result.envelope, downtime, finder.marks())

    return workbook_bytes(fill)


def _add_summary(workbook: Any, result: AuditResult, sections: Sequence[Section]) -> None:
    sheet = ReadingSheet(workbook, "Summary", [100])
    sheet.sheet.set_row(0, 32)
    sheet.add([capitalized(result.verdict)], "verdict", result.verdict)
    sheet.add([capitalized(headlines.verdict_sentence(result))], "bold")
    assumed = assumption_lines(result.evidence.assumed, result.evidence.failures)
    for line in assumed.foremost:
        sheet.add([line], "bold")
    if risk := headlines.risk_sentence(result):
        sheet.add([risk])
    for line in (f"{figures.plant_sentence(result.instance)}.", *headlines.conditions(result)):
        sheet.add([line], "quiet")
    if others := assumed.weighty + assumed.quiet:
        sections = [Section("Assumed", others), *sections]
    for section in sections:
        sheet.add()
        sheet.add([section.title], "heading")
        for line in section.lines:
            sheet.add([line])


def _sections(
    result: AuditResult, advice: list[Advice], extra: Sequence[Section], file_name: str
) -> list[Section]:
    steps = [f"{n}. {one.action}. {one.reason}" for n, one in enumerate(first_steps(advice), 1)]
    numbers = [f"{label}: {value}" for label, value in figures.figures(result, extra)]
    again = [
        "The sheets after Dispatch hold the plan as audited. Each marked cell has a note.",
        "Edit them, save, and run:",
        _command(result.evidence.options, file_name),
        "Summary, Findings, Dispatch and the marks do not follow edits: add --report for new ones.",
    ]
    return [
        Section("Do first", steps or ["This plan can run as it now stands: see Dispatch."]),
        *_orders_at_risk(result),
        Section(figures.figures_title(result), numbers),
        *extra,
        Section("To audit again", again),
    ]


def _orders_at_risk(result: AuditResult) -> list[Section]:
    lines = [
        f"{order}, due on day {due}"
        + (f": {day_list(days, _MOST_RUNS)}" if days else "")
        + (f", for want of {part}" if part else "")
        for order, due, days, part in (result.at_risk.orders if result.at_risk else ())
    ]
    return [Section("Orders at risk", lines)] if lines else []


def _command(options: Options, file_name: str) -> str:
    """The command that audits this workbook under the same conditions."""
    file = shell_word(f"./{file_name}" if file_name.startswith("-") else file_name)
    words = ["refinecheck", "audit", file, *(["--downtime", file] if options.downtime else [])]
    words += headlines.flags(options)
    if options.tolerance != Options().tolerance:
        words += ("--tolerance", str(to_json(options.tolerance)))
    return " ".join(words)


def _add_findings(workbook: Any, advice: list[Advice], finder: CellFinder) -> None:
    sheet = ReadingSheet(workbook, "Findings", list(_FINDING_COLUMNS.values()))
    if not advice:
        sheet.add(["Nothing was found."], "unwrapped")
        return
    sheet.add_table_header({name: name == "Cases" for name in _FINDING_COLUMNS})
    for one in advice:
        finding, changes = one.finding, f"{'; '.join(one.changes)}."
        row = [
            day_list(finding.days, _MOST_RUNS) if finding.days else "",
            f"Day {finding.worst_day}: {finding.text}" if finding.worst_day else finding.text,
            f"{one.label}: {changes}" if finding.suggestions else changes,
            listed(finding.machines, _MOST_NAMES),
            listed(finding.orders, _MOST_NAMES),
        ]
        sheet.add([finding.kind, finding.cases, *row, _link(one, finder)], "ruled")
    sheet.sheet.autofilter(0, 0, sheet.rows - 1, len(_FINDING_COLUMNS) - 1)


def _link(advice: Advice, finder: CellFinder) -> Link | None:
    """To the first marked cell of the finding's worst case."""
    if advice.worst is None or advice.finding.kind == "exact":
        return None
    cells = finder.cells_of(advice.worst, advice.finding.worst_day)
    if not cells:
        return None
    table, index, column = cells[0]
    across = catalog.column_names(table).index(column)
    return Link(f"{table}!{xl_rowcol_to_cell(index + 1, across)}")
