"""Writes one kind of output. A command loads only what its own result and outputs need."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from refinecheck.auditing.result import AuditResult
from refinecheck.errors import refusal

if TYPE_CHECKING:
    from refinecheck.report.records import Audit, Result


def audit_in(answer: Result) -> Audit:
    if isinstance(answer, AuditResult):
        return answer
    from refinecheck.report.records import audit_of

    return audit_of(answer)


def write_output(kind: str, answer: Result, path: Path) -> list[str]:
    """Returns what the user should be told about the file."""
    if kind == "report":
        return answer.write_report(path)
    if not isinstance(answer, AuditResult):
        from refinecheck.auditing.margins.results import Margins, Survival
        from refinecheck.files.writing.save import save
        from refinecheck.planning.plan_result import PlanResult
        from refinecheck.repairing.repair_result import RepairResult

        if kind == "plan" and isinstance(answer, RepairResult):
            return answer.write_plan(path)
        if kind == "plan" and isinstance(answer, PlanResult):
            save(path, None, answer.envelope)
            return []
        if kind == "bundle" and isinstance(answer, Margins | Survival):
            answer.save(path)
            return []
    _write_audit(kind, audit_in(answer), path)
    return []


def _write_audit(kind: str, result: Audit, path: Path) -> None:
    if kind == "bundle":
        result.save(path)
    elif kind == "timetable":
        from refinecheck.files.writing.save import save

        save(path, None, result.timed_runs())
    elif kind == "junit":
        result.write_junit(path)
    elif not isinstance(result, AuditResult):
        if kind != "smt":
            raise refusal(
                path, "cannot be written for a run list; --out and --json hold its evidence"
            )
        from refinecheck.auditing.runs.run_queries import write_run_smt

        write_run_smt(path, result.evidence)
    elif kind == "coq":
        from refinecheck.cli.coq_check import emit_coq

        emit_coq(path, result.files)
    else:
        from refinecheck.auditing.bundle.exports import write_smt, write_vipr

        {"smt": write_smt, "vipr": write_vipr}[kind](path, result.evidence)
