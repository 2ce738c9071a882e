"""What `Reportable` asks for, for every kind of result."""

import html
from pathlib import Path

from refinecheck.auditing.margins.results import Margins, Survival
from refinecheck.auditing.reportable import Tables
from refinecheck.errors import InputError
from refinecheck.files.writing.atomic import write_file
from refinecheck.files.writing.places import checking, refuse_if_open, refuse_overwriting
from refinecheck.files.writing.save import check_target, save
from refinecheck.planning.plan_result import PlanResult
from refinecheck.repairing.repair_result import RepairResult
from refinecheck.report import repair_summary, write
from refinecheck.report.junit import junit_xml
from refinecheck.report.margins.margin_lines import gate_section, gate_sentence
from refinecheck.report.records import Audit, Result, audit_of, tables_of
from refinecheck.report.sections import Section
from refinecheck.report.terminal import plan_lines


def tables(result: Result) -> Tables:
    return tables_of(result)


def write_report(result: Result, path: Path) -> list[str]:
    _check(path, audit_of(result))
    repaired = result.envelope if isinstance(result, RepairResult) else None
    return write.write_report(path, *_subject(result), repaired)


def write_junit(result: Audit | Survival, path: Path) -> None:
    audit = audit_of(result)
    _check(path, audit)
    gate = (result.verdict, gate_sentence(result)) if isinstance(result, Survival) else None
    if gate and isinstance(result, Survival) and not result.files:
        gate = result.verdict, f"the plan itself is {audit.verdict}."
    write_file(path, junit_xml(audit, gate))


def write_plan(result: RepairResult, path: Path) -> list[str]:
    if result.envelope is None:
        raise InputError(f"there is no plan to write, as the repair is {result.status}")
    _check(path, result.audit)
    files = result.audit.files_read
    content, remarks = None, list[str]()
    if files.has_workbook and check_target(path) == "xlsx":
        from refinecheck.files.copying.plan_copy import copy_of_workbook

        content, remarks = copy_of_workbook(files, result.audit.instance, result.envelope)
    if content:
        write_file(path, content)
    else:  # what came together stays together
        save(path, result.audit.instance if files.is_one_file else None, result.envelope)
    return remarks


def notebook_html(result: Result) -> str:
    """The page in a frame with no origin, so that it and the notebook cannot touch each other."""
    # Without a base of its own, a link within the page would load the notebook into the frame.
    page = write.page_of(*_subject(result)).replace("<head>", '<head><base href="about:srcdoc">', 1)
    return (
        f'<iframe sandbox="allow-scripts" title="refinecheck report" srcdoc="{html.escape(page)}"'
        ' style="width: 100%; height: 720px; border: 0; background: white"></iframe>'
    )


def _subject(result: Result) -> tuple[write.Subject, list[Section]]:
    """What a report is about, and what the command adds to it."""
    if isinstance(result, Margins) and result.verdict == "executable":
        return result, []
    if isinstance(result, Survival) and result.files:
        return result.audit, [gate_section(result)]
    if isinstance(result, PlanResult):
        return result.audit, plan_lines.report_sections(result)
    if isinstance(result, RepairResult):
        return result.audit, repair_summary.report_sections(result)
    return audit_of(result), []


def _check(path: Path, audit: Audit) -> None:
    with checking(path):
        refuse_overwriting(path, (file.path for file in audit.files_read if file))
        refuse_if_open(path)
