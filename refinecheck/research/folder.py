"""A study's folder: where it may be, and clearing away what the last run left there."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from refinecheck.errors import refusal
from refinecheck.files.writing.atomic import write_file, write_files
from refinecheck.files.writing.places import (
    check_can_be_folder,
    checking,
    refuse_if_open,
    refuse_overwriting,
)

PAGE = "index.html"
FIGURES = "figures"
PROGRESS = ".progress"


class StudyFolder:
    """It keeps the hashes of what the study wrote, so that nothing else is ever replaced."""

    def __init__(self, out: Path, study: str) -> None:
        self._out, self._study = out, study
        self._record = out / PROGRESS / f"{study}-files.json"

    def check(self, tables: Iterable[str], inputs: Sequence[Path | None] = ()) -> None:
        """Refuse, before any work, a folder where writing would fail or lose something."""
        with checking(self._out):
            for name in (PROGRESS, FIGURES):
                check_can_be_folder(self._out / name)
        if self._out.resolve() in (path.resolve() for path in inputs if path):
            raise refusal(self._out, "is the input's folder; name another")
        names = (PAGE, *tables)
        for name in names:
            refuse_overwriting(self._out / name, inputs)
        self._refuse_others(names)
        for name in names:
            refuse_if_open(self._out / name)

    def write(self, files: Mapping[str, str | bytes]) -> None:
        """Write `files`, and remove the last run's other files, unless someone edited them."""
        self._refuse_others(files)
        earlier = self._written()
        # Only what is found inside the folder is removed, whatever the record says.
        present = {path.relative_to(self._out).as_posix(): path for path in self._out.rglob("*")}
        stale = [
            present[name]
            for name, digest in earlier.items()
            if name not in files and name in present and digest == _digest(present[name])
        ]
        # Claim the names first, so that a run killed while it writes can be run again.
        write_file(self._record, json.dumps(earlier | dict.fromkeys(files, "")))
        write_files(self._out, files, stale)
        write_file(self._record, json.dumps({name: _digest(self._out / name) for name in files}))
        for folder in sorted({folder for path in stale for folder in path.parents}, reverse=True):
            if self._out in folder.parents and not any(folder.iterdir()):
                folder.rmdir()

    def _refuse_others(self, names: Iterable[str]) -> None:
        written = self._written()
        for name in names:
            path = self._out / name
            if path.is_dir():
                raise refusal(path, "is a folder; move it, or write somewhere else")
            if path.exists() and written.get(name) not in ("", _digest(path)):
                message = f"is not as `{self._study}` wrote it; move it, or name another folder"
                raise refusal(path, message)

    def _written(self) -> dict[str, str]:
        try:
            return dict(json.loads(self._record.read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else "no file"
