"""The files that a census writes."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from refinecheck.auditing.bundle.storing import check_bundle_folder
from refinecheck.errors import refusal
from refinecheck.files.writing.atomic import write_file
from refinecheck.files.writing.places import refuse_overwriting
from refinecheck.research.figures.page import page_files
from refinecheck.research.folder import PAGE, Record, check_study_folder
from refinecheck.research.gaps.census_page import page_of
from refinecheck.research.gaps.census_result import Census
from refinecheck.research.gaps.census_tables import csv_files
from refinecheck.research.gaps.conditions import CONDITIONS

EXAMPLES = "counterexamples"

_TABLES = ("days.csv", "rates.csv", "policies.csv")
_TABLES_OF_A_PLAN = (*_TABLES, "fragile-machines.csv", "fragile-days.csv")


def check_census_folder(out: Path, of_a_plan: bool, inputs: Sequence[Path | None] = ()) -> None:
    """Refuse, before any work, a folder where writing would fail or lose something."""
    tables = _TABLES_OF_A_PLAN if of_a_plan else _TABLES
    check_study_folder(out, tables, inputs)
    for condition in CONDITIONS:
        check_bundle_folder(out / EXAMPLES / condition.name)
    refuse_overwriting(out / EXAMPLES, inputs)
    ours = Record(out, "gaps").read()
    for name in (PAGE, *tables):
        if (out / name).exists() and name not in ours:
            message = "was not written by a census; move it, or name another folder"
            raise refusal(out / name, message)


def write_census(out: Path, census: Census) -> None:
    check_census_folder(out, census.replays is not None)
    files = csv_files(census) | page_files(*page_of(census))
    examples = {f"{EXAMPLES}/{name}": result for name, result in census.counterexamples.items()}
    bundled = [f"{folder}/{name}" for folder, result in examples.items() for name in result.files]
    with Record(out, "gaps").replacing([*files, *bundled], [f"{EXAMPLES}/*/*.json*"]):
        for folder, result in examples.items():
            result.save(out / folder)
        for name, text in files.items():
            write_file(out / name, text)
    for condition in CONDITIONS:
        _remove_if_emptied(out / EXAMPLES / condition.name)


def _remove_if_emptied(bundle: Path) -> None:
    if not (bundle / "manifest.json").exists():
        with suppress(OSError):  # it was never there, or someone's files are in it
            (bundle / "certificates").rmdir()
            bundle.rmdir()
