"""A study's folder: where it may be, and clearing away what the last run left there."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from refinecheck.errors import refusal
from refinecheck.files.writing.atomic import write_file
from refinecheck.files.writing.places import check_can_be_folder, checking, refuse_overwriting

PAGE = "index.html"
FIGURES = "figures"
PROGRESS = ".progress"


def check_study_folder(out: Path, tables: Iterable[str], inputs: Sequence[Path | None]) -> None:
    """Refuse, before any work, a folder where writing would fail or replace an input."""
    with checking(out):
        for name in (PROGRESS, FIGURES):
            check_can_be_folder(out / name)
    if out.resolve() in (path.resolve() for path in inputs if path):
        raise refusal(out, "is the input's folder; name another")
    for name in (PAGE, *tables):
        refuse_overwriting(out / name, inputs)
        if (out / name).is_dir():
            message = "is a folder; move it, or write somewhere else"
            raise refusal(out / name, message)


class Record:
    """The files that a study's last run wrote to a folder, with their hashes."""

    def __init__(self, out: Path, study: str) -> None:
        self._out, self._path = out, out / PROGRESS / f"{study}-files.json"

    def read(self) -> dict[str, str]:
        try:
            return dict(json.loads(self._path.read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}

    @contextmanager
    def replacing(self, names: Sequence[str], more_patterns: Sequence[str] = ()) -> Iterator[None]:
        """Once `names` are written, remove the last run's other files, unless someone edited them.

        Only tables, figures and `more_patterns` are looked at, whatever the record says.
        """
        earlier = self.read()
        # Claim the names first, so that a run killed while it writes can be run again.
        write_file(self._path, json.dumps(dict.fromkeys(names, "") | earlier))
        yield
        stale = {name: digest for name, digest in earlier.items() if name not in names}
        for pattern in ("*.csv", f"{FIGURES}/*.svg", *more_patterns):
            for path in list(self._out.glob(pattern)):
                digest = stale.get(path.relative_to(self._out).as_posix())
                if digest and digest == _digest(path):
                    path.unlink()
        write_file(self._path, json.dumps({name: _digest(self._out / name) for name in names}))


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
