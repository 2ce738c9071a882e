"""Finding the table in a sheet: its header, its rows, and whether it has a column per day."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import islice, pairwise
from typing import NamedTuple

from refinecheck import limits
from refinecheck.errors import Problem
from refinecheck.files import catalog
from refinecheck.files.cells import BLANK, Broken, Merged, cell_name, is_blank, shown
from refinecheck.files.reading.dates import DateReader
from refinecheck.files.reading.headers import HEADER_SEARCH_ROWS, check_columns, match_columns
from refinecheck.files.reading.markings import assume_markings
from refinecheck.files.reading.raw import Allowance, Grid, Log, RawTable, check_width
from refinecheck.model.spelling import squashed

_CORNER = re.compile(r"(\w+) ?[/\\] ?(?:day|date)s?", re.IGNORECASE)

Row = tuple[int, list[object]]
"""A row's number, from 1, and its cells."""


class Header(NamedTuple):
    number: int
    cells: list[object]
    found: dict[str, int]
    days: list[int]
    """The columns that stand for a day each."""


def filled_rows(grid: Grid) -> Iterator[Row]:
    return ((n, row) for n, row in enumerate(grid.rows, 1) if not all(map(is_blank, row)))


def find_header(grid: Grid, table: str) -> Header | None:
    """The first row that names the most columns, or `None` if the sheet is empty."""
    rows = islice(filled_rows(grid), HEADER_SEARCH_ROWS)
    headers = (_as_header(number, cells[: limits.MAX_COLUMNS], table) for number, cells in rows)
    return max(headers, key=lambda h: (len(h.found), bool(h.found and h.days)), default=None)


def _as_header(number: int, cells: list[object], table: str) -> Header:
    labels = [m[1] if isinstance(c, str) and (m := _CORNER.fullmatch(c)) else c for c in cells]
    found = match_columns(labels, table)
    if table not in catalog.WIDE_VALUE or "day" in found:
        return Header(number, cells, found, [])
    days = [across for across, cell in enumerate(cells) if _is_meant_as_day(cell)]
    if days:
        found.pop(catalog.WIDE_VALUE[table], None)
    return Header(number, cells, found, days)


def _is_meant_as_day(heading: object) -> bool:
    """Any heading with a digit is, so that a misspelt day is refused rather than ignored."""
    if isinstance(heading, str):
        return any(map(str.isdigit, heading))
    return isinstance(heading, int | float | date | Broken)


def grid_table(grid: Grid, table: str, log: Log) -> RawTable | None:
    """The table's cells, or `None` where it is too far from a table to read."""
    check_width(grid.file, grid.name, max(map(len, grid.rows), default=0))
    raw = RawTable(grid.file, grid.name, "commas" if grid.separator == "," else "sheet", {}, [])
    header = find_header(grid, table)
    if header is None:
        log.notice(Problem("is empty, and is read as a table with no rows", grid.file, grid.name))
        return raw
    if not _check_header(grid, header, table, log):
        return None
    body = [row for row in filled_rows(grid) if row[0] > header.number]
    _check_rows_above(grid, header, table, log)
    _check_unheaded_cells(grid, header, body, log)
    _check_split_numbers(grid, header, body, log)
    raw.across, raw.header_row = header.found, header.number
    if header.days:
        _fill_from_wide(raw, header, body, table)
    else:
        _fill(raw, header, body)
    assume_markings(grid, raw, log)
    return raw


def _check_header(grid: Grid, header: Header, table: str, log: Log) -> bool:
    where = Problem("", grid.file, grid.name, header.number)
    if not header.found:
        columns = ", ".join(catalog.required_columns(table))
        log.refuse(where._replace(message=f"has no header row: it needs the columns {columns}"))
        return False
    named = match_columns(header.cells, table)
    if header.days and (value := catalog.WIDE_VALUE[table]) in named:
        place = cell_name(header.number, named[value])
        message = f"has a column per day, so rename or remove the column '{value}' (cell {place})"
        log.refuse(where._replace(message=message))
        return False
    taken = {*header.found.values(), *header.days}
    unknown = []
    for across, cell in enumerate(header.cells):
        if across in taken or is_blank(cell) or isinstance(cell, Merged):
            continue
        if isinstance(cell, Broken):
            message = f"{cell.cause} (cell {cell_name(header.number, across)})"
            log.refuse(where._replace(message=message, value=cell.text))
        else:
            unknown.append(shown(cell))
    implied = ["day", catalog.WIDE_VALUE[table]] if header.days else []
    return check_columns([*header.found, *implied], unknown, table, where, log)


def _check_rows_above(grid: Grid, header: Header, table: str, log: Log) -> None:
    """A title may stand above the header. Rows that a sort has put there must not be lost."""
    required = {c: header.found[c] for c in catalog.required_columns(table) if c in header.found}
    numeric = [across for c, across in required.items() if catalog.kind_of(c) != "name"]
    for number, row in enumerate(grid.rows[: header.number - 1], 1):
        cells = (_at(row, across) for across in required.values())
        is_full = not any(is_blank(cell) or isinstance(cell, Merged) for cell in cells)
        if not is_full:
            continue
        above = f"stands above the header in row {header.number}"
        if numeric and all(shown(_at(row, a)).strip()[:1].isdigit() for a in numeric):
            log.refuse(Problem(f"looks like data, but {above}", grid.file, grid.name, number))
        elif sum(not is_blank(cell) and not isinstance(cell, Merged) for cell in row) > 1:
            log.notice(Problem(f"{above}, and is ignored", grid.file, grid.name, number))


def _check_unheaded_cells(grid: Grid, header: Header, body: Sequence[Row], log: Log) -> None:
    cells = enumerate(header.cells)
    headed = {a for a, cell in cells if not is_blank(cell) and not isinstance(cell, Merged)}
    last = max(headed)
    if len(headed) == max((len(row) for _, row in body), default=0) == last + 1:
        return
    noticed = set(headed)
    for number, row in body:
        for across, cell in enumerate(row):
            if across in noticed or is_blank(cell) or isinstance(cell, Merged):
                continue
            here = Problem("", grid.file, grid.name, number, value=shown(cell))
            place = f"(cell {cell_name(number, across)})"
            if grid.separator and across > last:
                advice = f"add one, or put a value with a {grid.separator!r} in quotes"
            elif header.days and across > header.days[0] - 2:
                advice = "give the column its day, or a name"
            else:
                noticed.add(across)
                log.notice(here._replace(message=f"has no heading; its column is ignored {place}"))
                continue
            log.refuse(here._replace(message=f"has no heading: {advice} {place}"))


def _check_split_numbers(grid: Grid, header: Header, body: Sequence[Row], log: Log) -> None:
    """An unquoted 1,200 pushes a row's last blank past the header, and leaves no other sign."""
    width = len(header.cells)
    if grid.separator != "," or all(len(row) != width for _, row in body):
        return
    for number, row in body:
        if len(row) <= width:
            continue
        cells = [shown(cell).strip() for cell in row]
        pairs = [f"{a},{b}" for a, b in pairwise(cells) if a.isdigit() and b.isdigit()]
        if pairs and not any(cells[width:]):
            message = "has more cells than the header: put a number with a ',' in quotes"
            log.refuse(Problem(message, grid.file, grid.name, number, value=",".join(cells)))


def _at(row: list[object], across: int) -> object:
    return row[across] if across < len(row) else BLANK


def _fill(raw: RawTable, header: Header, body: Sequence[Row]) -> None:
    first, *others = header.found.values()
    body = [
        (number, row)
        for number, row in body
        if not (is_blank(_at(row, first)) and all(is_blank(_at(row, a)) for a in others))
    ]
    raw.row_numbers = [number for number, _ in body]
    for column, across in header.found.items():
        raw.columns[column] = [_at(row, across) for _, row in body]


def _fill_from_wide(raw: RawTable, header: Header, body: Sequence[Row], table: str) -> None:
    """Make a row of each cell that is not empty."""
    days = _day_headings(header)
    allowance = Allowance(raw.file)
    entries: list[tuple[int, list[object], int]] = []
    for number, row in body:
        filled = [a for a, cell in enumerate(row) if a in days and not is_blank(cell)]
        allowance.spend_rows(len(filled))
        entries += ((number, row, across) for across in filled)
    raw.row_numbers = [number for number, _, _ in entries]
    raw.day_across = [across for _, _, across in entries]
    for column, across in header.found.items():
        raw.columns[column] = [_at(row, across) for _, row, _ in entries]
    raw.columns["day"] = [days[across] for across in raw.day_across]
    raw.columns[catalog.WIDE_VALUE[table]] = [row[across] for _, row, across in entries]


def _day_headings(header: Header) -> dict[int, object]:
    """Dates are read here, where the heading of an empty column can settle the others."""
    dates = DateReader(header.cells)
    days: dict[int, object] = {}
    seen = set()
    for across in header.days:
        cell = header.cells[across]
        try:
            day = dates.read(cell) or cell
        except ValueError as error:
            day = Broken(shown(cell), str(error))
        label = squashed(shown(day))
        days[across] = Broken(shown(cell), "heads two columns: keep one") if label in seen else day
        seen.add(label)
    return days
