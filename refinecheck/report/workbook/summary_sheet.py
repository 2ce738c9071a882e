"""The sheet that opens a report: the verdict, what it assumed, and how to audit it again."""

from collections.abc import Sequence
from typing import Any

from refinecheck.auditing.explain.wording import capitalized
from refinecheck.model.numbers import to_json
from refinecheck.model.options import Options
from refinecheck.report.headlines import flags
from refinecheck.report.overview import Overview
from refinecheck.report.sections import Section
from refinecheck.report.workbook.sheets import ReadingSheet
from refinecheck.text import shell_word


def add_summary(
    workbook: Any, overview: Overview, first: Sequence[Section], last: Sequence[Section]
) -> None:
    """The figures stand between the `first` sections and the `last`."""
    sheet = ReadingSheet(workbook, "Summary", [100])
    sheet.sheet.set_row(0, 32)
    sheet.add([capitalized(overview.verdict)], "verdict", overview.verdict)
    for line in (overview.sentence, *overview.assumed.foremost):
        sheet.add([line], "bold")
    if overview.risk:
        sheet.add([overview.risk])
    for line in (f"{overview.plant}.", *overview.conditions):
        sheet.add([line], "quiet")
    assumed = Section("Assumed", overview.assumed.weighty + overview.assumed.quiet)
    numbers = Section(overview.figures_title, [f"{name}: {n}" for name, n in overview.figures])
    for section in (*([assumed] if assumed.lines else []), *first, numbers, *last):
        sheet.add()
        sheet.add([section.title], "heading")
        for line in section.lines:
            sheet.add([line])


def how_to_audit_again(options: Options, file_name: str) -> Section:
    lines = [
        "The plan is on the sheets after those of this report. Marked cells have notes.",
        "Edit them, save, and run:",
        _command(options, file_name),
        "The report's sheets and the marks do not follow edits: add --report for new ones.",
    ]
    return Section("To audit again", lines)


def _command(options: Options, file_name: str) -> str:
    """The command that audits this workbook under the same conditions."""
    file = shell_word(f"./{file_name}" if file_name.startswith("-") else file_name)
    words = ["refinecheck", "audit", file, *(["--downtime", file] if options.downtime else [])]
    words += flags(options)
    if options.tolerance != Options().tolerance:
        words += ("--tolerance", str(to_json(options.tolerance)))
    return " ".join(words)
