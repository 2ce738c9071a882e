"""The files that a census writes."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from refinecheck.auditing.bundle.storing import check_bundle_folder
from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.files.writing.export import csv_text
from refinecheck.files.writing.places import check_can_be_folder, refuse_overwriting
from refinecheck.files.writing.save import file_content
from refinecheck.research.figures.page import Block, page_files
from refinecheck.research.folder import StudyFolder
from refinecheck.research.gaps.census_page import page_of
from refinecheck.research.gaps.census_record import CensusRecord
from refinecheck.research.gaps.census_tables import csv_files
from refinecheck.research.gaps.conditions import CONDITIONS
from refinecheck.research.gaps.tally import CensusDay
from refinecheck.research.table import TextTable

EXAMPLES, LATEX, PLANS = "counterexamples", "latex", "plans"

_TABLES = ("days.csv", "rates.csv", "policies.csv")
_TABLES_OF_A_PLAN = (*_TABLES, "fragile-machines.csv", "fragile-days.csv")


def check_census_folder(out: Path, of_a_plan: bool, inputs: Sequence[Path | None] = ()) -> None:
    """Refuse, before any work, a folder where writing would fail or lose something."""
    tables = _TABLES_OF_A_PLAN if of_a_plan else _TABLES
    StudyFolder(out, "gaps").check(tables, inputs)
    for condition in CONDITIONS:
        check_bundle_folder(out / EXAMPLES / condition.name)
    for folder in (EXAMPLES, LATEX, PLANS):
        check_can_be_folder(out / folder)
        refuse_overwriting(out / folder, inputs)


def write_census(out: Path, census: CensusRecord, plans_of: Sequence[CensusDay] = ()) -> None:
    """The days in `plans_of` are also written as plans."""
    check_census_folder(out, census.replays is not None)
    files = {**csv_files(census), **page_and_latex(*page_of(census))}
    plans = {name: text for day in plans_of for name, text in _plan_files(census, day)}
    StudyFolder(out, "gaps").write({**files, **bundle_files(census.counterexamples), **plans})


def page_and_latex(title: str, blocks: Sequence[Block]) -> dict[str, str]:
    """The page, its figures, and each of its tables as LaTeX."""
    tables = (block for block in blocks if isinstance(block, TextTable) and block.rows)
    latex = {f"{LATEX}/{_file_name(table.title)}.tex": table.latex() for table in tables}
    return page_files(title, blocks) | latex


def bundle_files(results: Mapping[str, AuditResult | RunListResult]) -> dict[str, bytes]:
    return {
        f"{EXAMPLES}/{folder}/{name}": content
        for folder, result in results.items()
        for name, content in result.files.items()
    }


def _file_name(title: str) -> str:
    return "-".join(re.findall(r"\w+", title.partition(" / ")[0].lower()))


def _plan_files(census: CensusRecord, day: CensusDay) -> Iterator[tuple[str, str | bytes]]:
    instance, envelope, options = census.plan(day)
    replay = f"replay-{day.setting['replay']}-" if census.replays else ""
    name = f"{PLANS}/{day.condition}/{replay}day-{day.day}"
    yield f"{name}.json", file_content("json", instance, envelope)
    if options.downtime:
        rows = ([row.machine, row.day, row.hours] for row in options.downtime)
        yield f"{name}-downtime.csv", csv_text(["machine", "day", "hours"], rows)
