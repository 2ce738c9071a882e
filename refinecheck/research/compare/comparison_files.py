"""The files that a comparison writes."""

from pathlib import Path

from refinecheck.files.writing.export import csv_text
from refinecheck.model.instance import Instance
from refinecheck.model.plant import Plant
from refinecheck.research.compare.comparison_page import blocks
from refinecheck.research.compare.experiment import Comparison, Settings
from refinecheck.research.compare.metric_rows import LOAD_COLUMNS, STEP_COLUMNS
from refinecheck.research.figures.page import page_files
from refinecheck.research.folder import StudyFolder

TABLES = ("results.csv", "by_group.csv", "by_machine.csv", "timetables.csv")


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
    files = {
        name: csv_text(columns, ([row[column] for column in columns] for row in rows))
        for name, (columns, rows) in zip(TABLES, contents, strict=True)
    }
    files |= page_files(title, list(blocks(Plant(instance), settings, found)))
    StudyFolder(out, "compare").write(files)
