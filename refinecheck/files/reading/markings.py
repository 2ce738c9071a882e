"""Hidden and struck-out cells are read like any other, and the verdict says so."""

from collections.abc import Collection

from refinecheck.errors import Problem
from refinecheck.files.cells import cell_name, shown
from refinecheck.files.reading.raw import Grid, Log, RawTable
from refinecheck.text import listed

_MOST_NAMED = 8


def assume_markings(grid: Grid, raw: RawTable, log: Log) -> None:
    """List what is marked among the cells of `grid` that `raw` holds."""
    markings, sheet = grid.markings, Problem("", grid.file, grid.name)
    rows = {number for number in (*raw.row_numbers, raw.header_row) if number is not None}
    columns = {*raw.across.values(), *raw.day_across}
    if markings.hidden and len(raw):
        remark = sheet._replace(message="is a hidden sheet, and is read")
        log.assume("hidden-sheet", remark, remedy="show the sheet, or delete it")
    if hidden := markings.hidden_rows & rows:
        remark = _of_rows(sheet, hidden, "is hidden, and is read")
        log.assume("hidden-row", remark, remedy="show the row, or delete it")
    for across in sorted(markings.hidden_columns & columns):
        name = _heading(grid, raw, across)
        remark = sheet._replace(message="is hidden, and is read", column=name)
        log.assume("hidden-column", remark, remedy="show the column, or delete it")
    if struck := {row for row, across in markings.struck if row in rows and across in columns}:
        remark = _of_rows(sheet, struck, "is struck out, and is read all the same")
        log.assume("struck-out-row", remark, remedy="delete the row, or take the line off")
    if doubted := {row for row, across in markings.doubted if row in rows and across in columns}:
        remark = _of_rows(sheet, doubted, "has a formula whose stored 0 or blank is believed")
        log.assume("stored-zero", remark, remedy="recalculate the workbook, and save it again")


def _of_rows(sheet: Problem, rows: Collection[int], message: str) -> Problem:
    first, *others = sorted(rows)
    if others:
        numbers = listed(map(str, others), _MOST_NAMED)
        message += f"; the same goes for row{'s' * (len(others) > 1)} {numbers}"
    return sheet._replace(message=message, row=first)


def _heading(grid: Grid, raw: RawTable, across: int) -> str:
    header = grid.rows[raw.header_row - 1] if raw.header_row else []
    return "".join(map(shown, header[across : across + 1])) or cell_name(0, across)[:-1]
