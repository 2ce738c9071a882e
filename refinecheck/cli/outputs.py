"""Where an audit's results go: files, the terminal and the exit code."""

import json
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from refinecheck.bundle.folder import check_bundle_folder, check_can_be_folder
from refinecheck.cli.console import ExitCode, emit, say
from refinecheck.errors import InputError, Problem
from refinecheck.files.atomic import refuse_overwriting, write_file
from refinecheck.kernel.bundle import FILES
from refinecheck.report.terminal import audit_lines
from refinecheck.result import AuditResult


class Outputs(NamedTuple):
    bundle: Path | None = None
    report: Path | None = None
    junit: Path | None = None
    smt: Path | None = None
    vipr: Path | None = None

    def check(self, inputs: Sequence[Path | None]) -> None:
        """Refuse a bad place now, and not after the search."""
        taken = [self.bundle / name for name in ("", *FILES)] if self.bundle else []
        for file in filter(None, (self.report, self.junit)):
            refuse_overwriting(file, inputs)
            check_can_be_folder(file.parent)
            if file.is_dir() or file.resolve() in [path.resolve() for path in taken]:
                raise InputError([Problem("is a folder, or is another output", str(file))])
            taken.append(file)
        if self.report:
            from refinecheck.report.write import check_report_path

            check_report_path(self.report)
        if self.bundle:
            refuse_overwriting(self.bundle, inputs)
            check_bundle_folder(self.bundle)
        for folder in filter(None, (self.smt, self.vipr)):
            check_can_be_folder(folder)

    def write(self, result: AuditResult) -> None:
        if self.bundle:
            result.save(self.bundle)
        if self.report:
            from refinecheck.report.write import write_report

            write_report(self.report, result)
        if self.junit:
            from refinecheck.report.junit import junit_xml

            write_file(self.junit, junit_xml(result))
        if self.smt or self.vipr:
            from refinecheck.bundle.exports import write_smt, write_vipr

            for folder, write in ((self.smt, write_smt), (self.vipr, write_vipr)):
                if folder:
                    write(folder, result.evidence)


def print_audit(result: AuditResult, outputs: Outputs, as_json: bool = False) -> None:
    if as_json:
        emit(_ascii(result.files["summary.json"].decode()))
        return
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
    for line in audit_lines(result, width):
        say(*line)
    if any(outputs):
        say()
    for path in filter(None, outputs):
        say(f"Wrote {path}")


def exit_code(result: AuditResult) -> ExitCode:
    codes = {"executable": ExitCode.OK, "undecided": ExitCode.UNDECIDED}
    return codes.get(result.verdict, ExitCode.FAILED)


def _ascii(json_text: str) -> str:
    """JSON that means the same in every locale."""
    if json_text.isascii():
        return json_text
    return "".join(c if c.isascii() else json.dumps(c)[1:-1] for c in json_text)
