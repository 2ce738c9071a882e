"""The instance's settings, each as a table of one cell, so that the table reader serves them."""

from collections.abc import Mapping
from dataclasses import replace

from refinecheck import limits
from refinecheck.errors import Problem, refusal
from refinecheck.files import catalog
from refinecheck.files.cells import shown
from refinecheck.files.reading.headers import resembled
from refinecheck.files.reading.layout import grid_table
from refinecheck.files.reading.raw import Grid, Log, Member, RawTable
from refinecheck.model.spelling import squashed


def setting_cells(parts: Mapping[str, Grid | Member], log: Log) -> dict[str, RawTable]:
    """The settings that are given, as keys of a JSON document or rows of the table `settings`."""
    if isinstance(sheet := parts.get("settings"), Grid):
        raw = grid_table(sheet, "settings", log)
        return {} if raw is None else _rows(raw, log)
    return {
        name: RawTable(part.file, None, "json", {name: [part.value]}, [None])
        for name in catalog.SETTINGS
        if isinstance(part := parts.get(name), Member)
    }


def _rows(raw: RawTable, log: Log) -> dict[str, RawTable]:
    if len(raw) > limits.MAX_TABLES:
        raise refusal(raw.file, f"has too many settings: the limit is {limits.MAX_TABLES:,}")
    cells: dict[str, RawTable] = {}
    unknown: dict[str, int] = {}
    for position, label in enumerate(map(shown, raw.columns.get("name", ()))):
        name = catalog.setting_named(label)
        if name in cells:
            log.refuse(raw.problem("this setting is given twice: keep one", position, "name"))
        elif name is not None:
            row = raw.take([position])
            columns, across = {name: row.columns["value"]}, {name: raw.across["value"]}
            cells[name] = replace(row, columns=columns, across=across)
        elif squashed(label) != "format":
            unknown.setdefault(label, position)
    absent = [name for name in catalog.SETTINGS if name not in cells]
    for label, position in unknown.items():
        if meant := resembled(label, absent):
            log.refuse(raw.problem(f"is not a setting; did you mean '{meant}'?", position, "name"))
        else:
            log.notice(raw.problem("is not a known setting, and is ignored", position, "name"))
    if "horizon" in absent:
        log.refuse(Problem("needs a row 'horizon', with the number of days", raw.file, raw.name))
    return cells
