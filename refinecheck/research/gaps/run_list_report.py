"""A census of run lists as files, and as lines for the terminal."""

from collections.abc import Iterator
from pathlib import Path

from refinecheck.auditing.bundle.storing import check_bundle_folder
from refinecheck.files.writing.export import csv_text
from refinecheck.research.figures.canvas import percent
from refinecheck.research.figures.charts import grouped_bars
from refinecheck.research.figures.page import Block, Note
from refinecheck.research.folder import PAGE, StudyFolder
from refinecheck.research.gaps.census_files import EXAMPLES, bundle_files, page_and_latex
from refinecheck.research.gaps.census_page import INTERVALS, series_of
from refinecheck.research.gaps.census_tables import proportion_cells
from refinecheck.research.gaps.census_wording import with_interval
from refinecheck.research.gaps.run_list_census import RunListCensus
from refinecheck.research.gaps.run_list_grid import CREWINGS, LOADS, SETTERS, Crewing
from refinecheck.research.gaps.tally import CLASSES
from refinecheck.research.table import TextTable
from refinecheck.text import counted

_EXAMPLE = "run-list"
_LISTS, _RATES = "run-lists.csv", "run-list-rates.csv"


def check_run_list_folder(out: Path) -> None:
    StudyFolder(out, "gaps").check((_LISTS, _RATES))
    check_bundle_folder(out / EXAMPLES / _EXAMPLE)


def write_run_list_census(out: Path, census: RunListCensus) -> None:
    lists = ([row.number, *row.crewing, row.list_class] for row in census.lists)
    rates = (
        [*crewing, *_counts(census, crewing), *proportion_cells(census.missed(crewing))[2:]]
        for crewing in CREWINGS
    )
    tables = {
        _LISTS: csv_text(["list", *Crewing._fields, "class"], lists),
        _RATES: csv_text([*Crewing._fields, *CLASSES, "missed", "low", "high"], rates),
    }
    page = page_and_latex("Where the earliest-first rule fails", _blocks(census))
    example = bundle_files({_EXAMPLE: census.example} if census.example else {})
    StudyFolder(out, "gaps").write({**tables, **page, **example})


def run_list_lines(census: RunListCensus, out: Path) -> Iterator[str]:
    table = _table(census)
    yield from (_headline(census), "", table.title, *(f"  {line}" for line in table.lines()), "")
    if undecided := sum(row.list_class == "undecided" for row in census.lists):
        yield f"{counted(undecided, 'list')} undecided: a longer --time-limit may settle more."
    if census.example:
        yield f"Wrote the first gap's bundle to {out / EXAMPLES / _EXAMPLE}"
    yield f"Wrote {out / PAGE}, with its table as CSV and LaTeX beside it"


def _counts(census: RunListCensus, crewing: Crewing) -> list[int]:
    return [census.counted(crewing, list_class) for list_class in CLASSES]


def _headline(census: RunListCensus) -> str:
    lists = counted(len(census.lists) // len(CREWINGS), "synthetic run list")
    return f"{lists} (seed {census.seed}), each with every number of setters and every load."


def _table(census: RunListCensus) -> TextTable:
    rows = [
        [str(crewing.setters), f"{crewing.load_percent}%"]
        + [f"{count:,}" for count in _counts(census, crewing)]
        + [with_interval(census.missed(crewing))]
        for crewing in CREWINGS
    ]
    columns = ["Setters", "Load", *map(str.capitalize, CLASSES), "Timetables missed (95%)"]
    return TextTable("Run lists by class", columns, rows, 2)


def _blocks(census: RunListCensus) -> list[Block]:
    series = [
        series_of(f"load {load}%", [census.missed(Crewing(setters, load)) for setters in SETTERS])
        for load in LOADS
    ]
    return [
        Note(_headline(census)),
        Note(
            "A list is greedy if the earliest-first rule finds a timetable, a gap if it finds none"
            " though one exists, infeasible if none exists, and undecided if time ran out. The"
            " kernel has checked every trace, timetable and certificate."
        ),
        grouped_bars(
            "timetables-missed",
            "The earliest-first rule misses a timetable that exists",
            [counted(setters, "setter") for setters in SETTERS],
            series,
            axis="Share of the lists that have a timetable",
            show=percent,
            caption=INTERVALS,
        ),
        _table(census),
    ]
