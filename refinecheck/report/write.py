"""Writing a result for people, in the format that the file's name asks for."""

from collections.abc import Sequence
from pathlib import Path

from refinecheck.auditing.margins.results import Margins
from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.errors import refusal
from refinecheck.files.writing.atomic import write_file
from refinecheck.model.envelope import Envelope
from refinecheck.model.run_list import RunList
from refinecheck.report.sections import Section

Subject = AuditResult | RunListResult | Margins


def check_report_path(path: Path) -> None:
    if path.suffix.lower() not in (".html", ".xlsx"):
        message = "a report is a page or a workbook: end its name in .html or .xlsx"
        raise refusal(path, message)


def write_report(
    path: Path,
    result: Subject,
    extra: Sequence[Section] = (),
    new: Envelope | RunList | None = None,
) -> list[str]:
    """Returns what the user should be told about the file. `new` is a repair's plan."""
    check_report_path(path)
    if path.suffix.lower() == ".html":
        write_file(path, page_of(result, extra))
        return []
    content, remarks = _workbook(result, extra, path.name), list[str]()
    if not isinstance(result, Margins) and result.files_read.has_workbook:
        from refinecheck.report.workbook.own_workbook import report_in_own_workbook

        copied, remarks = report_in_own_workbook(result, content, new)
        content = copied or content
    write_file(path, content)
    return remarks


def page_of(result: Subject, extra: Sequence[Section]) -> str:
    from refinecheck.report.margins.margin_page import render_margin_page
    from refinecheck.report.page.audit_page import render_page
    from refinecheck.report.page.run_page import render_run_page

    if isinstance(result, Margins):
        return render_margin_page(result)
    if isinstance(result, RunListResult):
        return render_run_page(result, extra)
    return render_page(result, extra)


def _workbook(result: Subject, extra: Sequence[Section], name: str) -> bytes:
    from refinecheck.report.margins.margin_workbook import render_margin_workbook
    from refinecheck.report.workbook.audit_workbook import render_workbook
    from refinecheck.report.workbook.run_workbook import render_run_workbook

    if isinstance(result, Margins):
        return render_margin_workbook(result)
    if isinstance(result, RunListResult):
        return render_run_workbook(result, extra, name)
    return render_workbook(result, extra, name)
