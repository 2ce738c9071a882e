"""The files that a census writes."""

from collections.abc import Sequence
from pathlib import Path

from refinecheck.auditing.bundle.storing import check_bundle_folder
from refinecheck.files.writing.places import refuse_overwriting
from refinecheck.research.figures.page import page_files
from refinecheck.research.folder import StudyFolder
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
    StudyFolder(out, "gaps").check(tables, inputs)
    for condition in CONDITIONS:
        check_bundle_folder(out / EXAMPLES / condition.name)
    refuse_overwriting(out / EXAMPLES, inputs)


def write_census(out: Path, census: Census) -> None:
    check_census_folder(out, census.replays is not None)
    bundled = {
        f"{EXAMPLES}/{condition}/{name}": content
        for condition, result in census.counterexamples.items()
        for name, content in result.files.items()
    }
    StudyFolder(out, "gaps").write({**csv_files(census), **page_files(*page_of(census)), **bundled})
