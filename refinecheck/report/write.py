"""Writing an audit for people, in the format that the file's name asks for."""

from collections.abc import Sequence
from pathlib import Path

from refinecheck.auditing.result import AuditResult
from refinecheck.errors import refusal
from refinecheck.files.writing.atomic import write_file
from refinecheck.report.sections import Section


def check_report_path(path: Path) -> None:
    if path.suffix.lower() not in (".html", ".xlsx"):
        message = "a report is a page or a workbook: end its name in .html or .xlsx"
        raise refusal(path, message)


def write_report(path: Path, result: AuditResult, extra: Sequence[Section] = ()) -> None:
    check_report_path(path)
    if path.suffix.lower() == ".html":
        from refinecheck.report.page.audit_page import render_page

        write_file(path, render_page(result, extra))
    else:
        from refinecheck.report.workbook.audit_workbook import render_workbook

        write_file(path, render_workbook(result, extra, path.name))
