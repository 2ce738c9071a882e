"""The files that a command was asked to write. Import it inside the command."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from refinecheck.auditing.bundle.storing import check_bundle_folder
from refinecheck.cli.console import complain, say
from refinecheck.cli.output_files import audit_in, write_output
from refinecheck.errors import ToolError, refusal
from refinecheck.files.writing.atomic import KeptElsewhere
from refinecheck.files.writing.places import (
    check_can_be_folder,
    checking,
    contents,
    refuse_if_open,
    refuse_overwriting,
)
from refinecheck.kernel.bundle import EXTRAS, FILES

if TYPE_CHECKING:
    from refinecheck.report.records import Result

_BUNDLE_NAMES = (*FILES, *EXTRAS, "certificates")
_EXPORTS = ("smt", "vipr", "coq")  # folders where only our own files are replaced, never an input
_PLANS = ("plan", "timetable")


class _Output(NamedTuple):
    kind: str
    path: Path


@dataclass
class Outputs:
    plan: Path | None = None
    bundle: Path | None = None
    report: Sequence[Path] | None = None
    timetable: Path | None = None
    junit: Path | None = None
    smt: Path | None = None
    vipr: Path | None = None
    coq: Path | None = None
    _kept: dict[Path, Path] = field(default_factory=dict, init=False)
    """Where a result went, if its place was locked."""
    _skipped: set[Path] = field(default_factory=set, init=False)

    def _asked_for(self) -> list[_Output]:
        return [
            _Output(kind, path)
            for kind, paths in vars(self).items()
            if paths and not kind.startswith("_")
            for path in ([paths] if isinstance(paths, Path) else dict.fromkeys(paths))
        ]

    def check(self, inputs: Sequence[Path | None]) -> None:
        """Refuse a bad place now, and not after the search."""
        for output in self._asked_for():
            with checking(output.path):
                self._check_one(output, inputs)

    def _check_one(self, output: _Output, inputs: Sequence[Path | None]) -> None:
        from refinecheck.files.writing.save import check_target

        kind, path = output
        if kind in _EXPORTS:
            check_can_be_folder(path)
        else:
            refuse_overwriting(path, inputs)
            refuse_if_open(path)
        if kind == "bundle":
            check_bundle_folder(path)
        elif self.bundle and any(_within(path, self.bundle / own) for own in _BUNDLE_NAMES):
            raise refusal(path, "is a place that the bundle needs")
        if kind in ("report", "junit") or (kind in _PLANS and check_target(path) != "folder"):
            _check_file(path, [other.path for other in self._asked_for() if other != output])
        if kind == "report":
            from refinecheck.report.write import check_report_path

            check_report_path(path)

    def write(self, result: Result) -> None:
        """Write each output, even if another fails."""
        failures = []
        for kind, path in self._asked_for():
            if kind == "timetable" and audit_in(result).verdict != "executable":
                self._skipped.add(path)
                if path.exists():
                    complain(f"warning: {path} is older than this audit, which found no timetable")
                continue
            try:
                for remark in write_output(kind, result, path):
                    complain(f"note: {path}: {remark}")
            except KeptElsewhere as locked:
                self._kept[path] = locked.kept
                if kind in _PLANS:  # a script would go on to release the earlier plan
                    failures.append(str(locked))
                else:
                    complain(f"warning: {locked}")
            except OSError as error:  # its own message names a scratch file, or none
                stale = ", and what is there is out of date" if path.exists() else ""
                failures.append(f"{path} could not be written: {error.strerror}{stale}")
        self._warn_of_earlier_reports()
        if failures:
            raise ToolError("; ".join(failures))

    def _warn_of_earlier_reports(self) -> None:
        if self.bundle is None or not self.bundle.is_dir():
            return
        asked_for = [output.path for output in self._asked_for()]
        accounted_for = {path.resolve() for path in (*asked_for, *self._kept.values())}
        for path in contents(self.bundle):
            is_report = path.suffix.lower() in (".html", ".xlsx", ".xml")
            if is_report and path.resolve() not in accounted_for:
                complain(f"warning: {path} is older than this audit, and may show another verdict")

    def announce(self, written: bool = True) -> None:
        if outputs := self._asked_for():
            say()
        for _, path in outputs:
            is_there = written and path not in self._skipped
            say(f"Wrote {self._kept.get(path, path)}" if is_there else f"Did not write {path}")


def _check_file(path: Path, other_outputs: Sequence[Path | None]) -> None:
    if any(other and _within(other, path) for other in other_outputs):
        raise refusal(path, "is in the way of another output")
    check_can_be_folder(path.parent)
    if path.is_dir():
        raise refusal(path, "is a folder; name a file")


def _within(path: Path, place: Path) -> bool:
    return path.resolve().is_relative_to(place.resolve())
