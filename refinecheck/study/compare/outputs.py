"""The files that a comparison writes."""

from pathlib import Path

from refinecheck.bundle.folder import check_can_be_folder
from refinecheck.errors import InputError, Problem
from refinecheck.files.atomic import refuse_overwriting, write_file
from refinecheck.files.export import csv_text
from refinecheck.model.instance import Instance
from refinecheck.model.plant import Plant
from refinecheck.study.compare.experiment import Comparison, Settings
from refinecheck.study.compare.page import blocks
from refinecheck.study.compare.rows import LOAD_COLUMNS, STEP_COLUMNS
from refinecheck.study.figures.page import write_page

PAGE = "index.html"
TABLES = ("results.csv", "by_group.csv", "by_machine.csv", "timetables.csv")


def check_folder(out: Path, source: Path) -> None:
    """Refuse a bad place now, and not after nine plans."""
    check_can_be_folder(out / "figures")
    if out.resolve() == source.resolve():
        raise InputError([Problem("holds the plant's own tables; choose another --out", str(out))])
    for name in (PAGE, *TABLES):
        refuse_overwriting(out / name, [source])
        if (out / name).is_dir():
            raise InputError([Problem("is a folder; choose another --out", str(out / name))])


def write_comparison(
    out: Path, title: str, instance: Instance, settings: Settings, found: Comparison
) -> None:
    key = ("scheme", "demand_scale", "changeover_scale")
    contents = (
        (tuple(found.results[0]), found.results),
        ((*key, "group", "machines", *LOAD_COLUMNS), found.groups),
        ((*key, "machine", "group", *LOAD_COLUMNS), found.machines),
        (("scheme", *STEP_COLUMNS), found.steps),
    )
    for name, (columns, rows) in zip(TABLES, contents, strict=True):
        write_file(out / name, csv_text(columns, ([row[c] for c in columns] for row in rows)))
    write_page(out / PAGE, title, list(blocks(Plant(instance), settings, found)))
