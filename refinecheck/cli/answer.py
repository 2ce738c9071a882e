"""An audit's answer on standard output, and as an exit code. Import it inside the command."""

import json
import shutil
import sys

from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.cli.console import ExitCode, emit, say
from refinecheck.files.writing.json_text import json_text
from refinecheck.report.terminal.audit_lines import audit_lines

EXIT_CODES = {
    "executable": ExitCode.OK,
    "invalid": ExitCode.FAILED,
    "infeasible": ExitCode.FAILED,
    "undecided": ExitCode.UNDECIDED,
}


def print_audit(result: AuditResult | RunListResult) -> None:
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
    for line in audit_lines(result, width):
        say(*line)


def print_summary(result: AuditResult | RunListResult) -> None:
    emit(_ascii(json_text(result.summary())))


def _ascii(text: str) -> str:
    """JSON that means the same in every locale."""
    if text.isascii():
        return text
    return "".join(c if c.isascii() else json.dumps(c)[1:-1] for c in text)
