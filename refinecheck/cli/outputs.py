"""Where results go: files, the terminal and the exit code."""

import json
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from refinecheck.bundle.folder import check_bundle_folder, check_can_be_folder
from refinecheck.cli.console import ExitCode, emit, say
from refinecheck.errors import InputError, Problem, ToolError
from refinecheck.files.atomic import refuse_overwriting, write_file
from refinecheck.files.json_text import json_text
from refinecheck.files.save import check_target
from refinecheck.kernel.bundle import FILES
from refinecheck.report.sections import Section
from refinecheck.report.terminal import audit_lines
from refinecheck.result import AuditResult


class Outputs(NamedTuple):
    plan: Path | None = None
    bundle: Path | None = None
    report: Path | None = None
    junit: Path | None = None
    smt: Path | None = None
    vipr: Path | None = None

    def check(self, inputs: Sequence[Path | None]) -> None:
        """Refuse a bad place now, and not after the search."""
        for name, path in self._asdict().items():
            try:
                if path:
                    self._check_one(name, path, inputs)
            except OSError as error:
                raise InputError(
                    [Problem(f"cannot be written: {error.strerror}", str(path))]
                ) from None

    def _check_one(self, name: str, path: Path, inputs: Sequence[Path | None]) -> None:
        if name in ("smt", "vipr"):
            check_can_be_folder(path)
        else:
            refuse_overwriting(path, inputs)
        others = [other for key, other in self._asdict().items() if other and key != name]
        others += (
            self.bundle / own
            for own in (*FILES, "certificates")
            if self.bundle and name != "bundle"
        )
        is_file = name in ("report", "junit") or (name == "plan" and check_target(path) != "folder")
        if is_file and any(other.resolve().is_relative_to(path.resolve()) for other in others):
            raise InputError([Problem("is in the way of another output", str(path))])
        if name == "bundle":
            check_bundle_folder(path)
        elif is_file:
            check_can_be_folder(path.parent)
            if path.is_dir():
                raise InputError([Problem("is a folder; name a file", str(path))])
        if name == "report":
            from refinecheck.report.write import check_report_path

            check_report_path(path)

    def write(self, result: AuditResult, sections: Sequence[Section] = ()) -> None:
        """Everything but the plan, which its command saves. `sections` go into the report."""
        if self.bundle:
            with _naming(self.bundle):
                result.save(self.bundle)
        if self.report:
            from refinecheck.report.write import write_report

            with _naming(self.report):
                write_report(self.report, result, sections)
        if self.junit:
            from refinecheck.report.junit import junit_xml

            with _naming(self.junit):
                write_file(self.junit, junit_xml(result))
        if self.smt or self.vipr:
            from refinecheck.bundle.exports import write_smt, write_vipr

            for folder, write in ((self.smt, write_smt), (self.vipr, write_vipr)):
                if folder:
                    with _naming(folder):
                        write(folder, result.evidence)

    def announce(self, written: bool = True) -> None:
        if any(self):
            say()
        for path in filter(None, self):
            say(f"Wrote {path}" if written else f"Did not write {path}")


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """The system's own message names a scratch file, or none."""
    try:
        yield
    except OSError as error:
        raise ToolError(f"{path} could not be written: {error.strerror}") from error


def print_audit(result: AuditResult, outputs: Outputs, as_json: bool = False) -> None:
    if as_json:
        emit(_ascii(json_text(result.summary())))
        return
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
    for line in audit_lines(result, width):
        say(*line)
    outputs.announce()


def exit_code(result: AuditResult) -> ExitCode:
    codes = {"executable": ExitCode.OK, "undecided": ExitCode.UNDECIDED}
    return codes.get(result.verdict, ExitCode.FAILED)


def _ascii(text: str) -> str:
    """JSON that means the same in every locale."""
    if text.isascii():
        return text
    return "".join(c if c.isascii() else json.dumps(c)[1:-1] for c in text)
