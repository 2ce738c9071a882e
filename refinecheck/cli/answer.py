"""An audit's answer on standard output, and as an exit code. Import it inside the command."""

import json
import shutil
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from refinecheck.auditing.result import AuditResult
from refinecheck.cli.console import ExitCode, emit, say
from refinecheck.files.writing.json_text import json_text
from refinecheck.report.terminal.audit_lines import audit_lines

if TYPE_CHECKING:
    from refinecheck.auditing.margins.results import Margins, Survival
    from refinecheck.auditing.runs.run_result import RunListResult

EXIT_CODES = {
    "executable": ExitCode.OK,
    "invalid": ExitCode.FAILED,
    "infeasible": ExitCode.FAILED,
    "undecided": ExitCode.UNDECIDED,
}


def print_audit(result: "AuditResult | RunListResult") -> None:
    for line in audit_lines(result, _width()):
        say(*line)


def print_margins(found: "Margins | Survival", bundle: Path | None) -> None:
    from refinecheck.auditing.margins.results import Margins
    from refinecheck.report.margins.margin_lines import gate_lines, margin_lines

    for line in (
        margin_lines(found) if isinstance(found, Margins) else gate_lines(found, bundle, _width())
    ):
        say(*line)


def print_summary(result: "AuditResult | RunListResult | Margins | Survival") -> None:
    emit(_ascii(json_text(result.summary())))


def _width() -> int | None:
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else None


def _ascii(text: str) -> str:
    """JSON that means the same in every locale."""
    if text.isascii():
        return text
    return "".join(c if c.isascii() else json.dumps(c)[1:-1] for c in text)
