"""The files that a command was asked to write. Import it inside the command."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from refinecheck.auditing.bundle.storing import check_bundle_folder
from refinecheck.auditing.result import AuditResult
from refinecheck.cli.console import say
from refinecheck.errors import ToolError, refusal
from refinecheck.files.writing.atomic import write_file
from refinecheck.files.writing.places import check_can_be_folder, checking, refuse_overwriting
from refinecheck.files.writing.save import check_target
from refinecheck.kernel.bundle import FILES
from refinecheck.report.sections import Section

_BUNDLE_NAMES = (*FILES, "certificates")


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
            if path is not None:
                with checking(path):
                    self._check_one(name, path, inputs)

    def _check_one(self, name: str, path: Path, inputs: Sequence[Path | None]) -> None:
        if name in ("smt", "vipr"):
            check_can_be_folder(path)  # they replace only their own files, so never an input
        else:
            refuse_overwriting(path, inputs)
        if name == "bundle":
            check_bundle_folder(path)
        elif self.bundle and any(_within(path, self.bundle / own) for own in _BUNDLE_NAMES):
            raise refusal(path, "is a place that the bundle needs")
        if name in ("report", "junit") or (name == "plan" and check_target(path) != "folder"):
            _check_file(path, [other for key, other in self._asdict().items() if key != name])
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
            from refinecheck.auditing.bundle.exports import write_smt, write_vipr

            for folder, write in ((self.smt, write_smt), (self.vipr, write_vipr)):
                if folder:
                    with _naming(folder):
                        write(folder, result.evidence)

    def announce(self, written: bool = True) -> None:
        if any(self):
            say()
        for path in filter(None, self):
            say(f"Wrote {path}" if written else f"Did not write {path}")


def _check_file(path: Path, other_outputs: Sequence[Path | None]) -> None:
    if any(other and _within(other, path) for other in other_outputs):
        raise refusal(path, "is in the way of another output")
    check_can_be_folder(path.parent)
    if path.is_dir():
        raise refusal(path, "is a folder; name a file")


def _within(path: Path, place: Path) -> bool:
    return path.resolve().is_relative_to(place.resolve())


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """The system's own message names a scratch file, or none."""
    try:
        yield
    except OSError as error:
        raise ToolError(f"{path} could not be written: {error.strerror}") from error
