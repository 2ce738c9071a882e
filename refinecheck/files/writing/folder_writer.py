"""Writing a folder of CSV files, beside whatever else the folder holds."""

from collections.abc import Collection, Sequence
from pathlib import Path

from refinecheck.errors import InputError, Problem
from refinecheck.files import catalog
from refinecheck.files.writing.atomic import write_files
from refinecheck.files.writing.export import ExportedTable, csv_text
from refinecheck.files.writing.places import contents
from refinecheck.model.spelling import squashed


def write_folder(folder: Path, tables: Sequence[ExportedTable], left_out: Collection[str]) -> None:
    """Write `tables`, and remove earlier copies of the tables that are now `left_out`."""
    names = [table.name for table in tables]
    stale = _stale_files(folder, names, left_out) if folder.exists() else []
    files = {f"{table.name}.csv": csv_text(table.columns, table.rows) for table in tables}
    write_files(folder, files, stale)


def _stale_files(folder: Path, written: Collection[str], left_out: Collection[str]) -> list[Path]:
    """The files to remove. Raises where one would be read as a table, and is not ours to touch."""
    table_of = {squashed(name): name for name in (*written, *left_out)}
    stale, foreign = [], []
    for path in contents(folder):
        table = table_of.get(squashed(path.stem))
        if table is None or path.suffix.lower() not in catalog.CSV_SUFFIXES:
            continue
        if path.name != f"{table}.csv" or not _has_our_header(path, table):
            message = f"is in the way of the table {table}: move it, or write to another folder"
            foreign.append(Problem(message, file=str(path)))
        elif table in left_out:
            stale.append(path)
    if foreign:
        raise InputError(foreign)
    return stale


def _has_our_header(path: Path, table: str) -> bool:
    if not path.is_file():
        return False
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        header = file.readline(1_000).rstrip().split(",")
    return table not in catalog.TABLE_NAMES or set(header) <= set(catalog.column_names(table))
