"""Writes a census's folder, and clears away what an earlier census left there, and only that."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from refinecheck.bundle.folder import check_bundle_folder, check_can_be_folder
from refinecheck.errors import InputError, Problem
from refinecheck.files.atomic import refuse_overwriting, write_file
from refinecheck.study.figures.canvas import Figure
from refinecheck.study.figures.page import write_page
from refinecheck.study.gaps.conditions import CONDITIONS
from refinecheck.study.gaps.page import page_of
from refinecheck.study.gaps.result import Census
from refinecheck.study.gaps.tables import csv_files

PAGE = "index.html"
EXAMPLES = "counterexamples"

_TABLES = ("days.csv", "rates.csv", "policies.csv")
_TABLES_OF_A_PLAN = ("fragile-machines.csv", "fragile-days.csv")
_RECORD = ".progress/gaps-files.json"


def check_census_folder(out: Path, of_a_plan: bool, inputs: Sequence[Path | None] = ()) -> None:
    """Refuse, before any work, a folder where writing would fail or lose something."""
    for name in (".progress", "figures", EXAMPLES):
        check_can_be_folder(out / name)
    for condition in CONDITIONS:
        check_bundle_folder(out / EXAMPLES / condition.name)
    refuse_overwriting(out / EXAMPLES, inputs)
    if out.resolve() in (path.resolve() for path in inputs if path):
        raise InputError([Problem("is the input's folder; name another", str(out))])
    ours = _recorded(out)
    for name in (PAGE, *_TABLES, *(_TABLES_OF_A_PLAN if of_a_plan else ())):
        refuse_overwriting(out / name, inputs)
        if (out / name).is_dir() or ((out / name).exists() and name not in ours):
            message = "was not written by a census; move it, or name another folder"
            raise InputError([Problem(message, str(out / name))])


def write_census(out: Path, census: Census) -> None:
    check_census_folder(out, census.replays is not None)
    tables, (title, blocks) = csv_files(census), page_of(census)
    examples = {f"{EXAMPLES}/{name}": result for name, result in census.counterexamples.items()}
    names = [PAGE, *tables, *(f"figures/{b.name}.svg" for b in blocks if isinstance(b, Figure))]
    names += [f"{folder}/{name}" for folder, result in examples.items() for name in result.files]
    earlier = _recorded(out)
    # Claim the names first, so that a run killed while it writes can be run again.
    write_file(out / _RECORD, json.dumps(dict.fromkeys(names, "") | earlier))
    for name, text in tables.items():
        write_file(out / name, text)
    for folder, result in examples.items():
        result.save(out / folder)
    write_page(out / PAGE, title, blocks)
    _remove_unchanged(out, {name: digest for name, digest in earlier.items() if name not in names})
    write_file(out / _RECORD, json.dumps({name: _digest(out / name) for name in names}))


def _remove_unchanged(out: Path, stale: dict[str, str]) -> None:
    for path in [
        *out.glob("*.csv"),
        *out.glob("figures/*.svg"),
        *out.glob(f"{EXAMPLES}/*/*.json*"),
    ]:
        digest = stale.get(path.relative_to(out).as_posix())
        if digest and digest == _digest(path):
            path.unlink()
    for condition in CONDITIONS:
        folder = out / EXAMPLES / condition.name
        with suppress(OSError):  # someone's files are still there
            if not (folder / "manifest.json").exists():
                (folder / "certificates").rmdir()
                folder.rmdir()


def _recorded(out: Path) -> dict[str, str]:
    """The files that the last census wrote, with their hashes."""
    try:
        return dict(json.loads((out / _RECORD).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
