"""Puts the workbook together."""

from collections.abc import Sequence
from typing import Any

from refinecheck.files.sheet_writer import workbook_bytes, write_plan_sheets, write_text
from refinecheck.report.sections import Section
from refinecheck.report.terminal import audit_lines
from refinecheck.result import AuditResult


def render_workbook(result: AuditResult, extra: Sequence[Section]) -> bytes:
    def fill(workbook: Any) -> None:
        lines = [line.text for line in audit_lines(result)]
        lines += (line for section in extra for line in (section.title, *section.lines))
        sheet = workbook.add_worksheet("Summary")
        for down, line in enumerate(lines):
            write_text(sheet, down, 0, line)
        write_plan_sheets(workbook, result.instance, result.envelope)

    return workbook_bytes(fill)
