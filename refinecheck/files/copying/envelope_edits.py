"""Making the lists and day grids of a workbook hold other rows."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from refinecheck.files import catalog
from refinecheck.files.cells import shown
from refinecheck.files.copying.formulas import Spot
from refinecheck.files.copying.table_cells import TableCells, spot_of
from refinecheck.files.copying.workbook_copy import CannotCopy
from refinecheck.files.reading.choices import Reading
from refinecheck.files.reading.raw import Log, RawTable
from refinecheck.files.reading.sheets.extraction import FedTable
from refinecheck.files.reading.values import ColumnReader

_Key = tuple[Any, ...]
_NO_MOLD = "-"


def key_of(row: Any) -> _Key:
    return tuple(getattr(row, column) for column in row.key)


def meaning_of(rows: Sequence[Any] | None) -> dict[_Key, Any] | None:
    """A row of zeros says no more than a missing one."""
    return (
        None if rows is None else {key_of(row): dict(row) for row in rows if _says_something(row)}
    )


def _says_something(row: Any) -> bool:
    values = [(column, value) for column, value in row if column not in row.key]
    stated = (
        value is not None if column in ("inventory", "from_stock") else value
        for column, value in values
    )
    return not values or any(stated)


def edit_table(cells: TableCells, before: Sequence[Any], after: Sequence[Any]) -> None:
    _TableEditor(cells).edit(before, after)


class _TableEditor:
    def __init__(self, cells: TableCells) -> None:
        self._cells, self._home = cells, cells.home
        self._key = catalog.ROW_TYPES[cells.table].key
        self._amounts = [c for c in catalog.column_names(cells.table) if c not in self._key]
        self._rows: dict[_Key, int] = {}
        self._columns: dict[object, int] | None = None

    def edit(self, before: Sequence[Any], after: Sequence[Any]) -> None:
        cells, wanted = self._cells, {key_of(row): row for row in after}
        known = set(map(key_of, before))
        added = {key: row for key, row in wanted.items() if key not in known}
        new_molds = {key[:2]: key for key in added} if cells.table == "installed" else {}
        uses = Counter(spot_of(origins[0], "quantity") for origins in cells.origins)
        for row, origins in zip(before, cells.origins, strict=True):
            new = wanted.get(key_of(row))
            if new is not None and dict(new) == dict(row):
                continue
            if cells.table == "installed":
                heir = added.pop(new_molds.pop(key_of(row)[:2], ()), None)
                self._change(origins[0], "mold", heir.mold if heir else _NO_MOLD)
                continue
            for column in self._amounts:
                old = getattr(row, column)
                value = (
                    getattr(new, column) if new else type(row).model_fields[column].get_default()
                )
                value = 0 if new is None and column in ("quantity", "produced") else value
                if value == old:
                    continue
                if column == "quantity" and uses[spot_of(origins[0], column)] > 1:
                    raise CannotCopy("one of its cells is for several lines of an order")
                for number, origin in enumerate(origins):  # the rows were added up
                    self._change(origin, column, 0 if number and value is not None else value)
        for row in filter(_says_something, added.values()):
            self._add(row)

    def _change(self, origin: tuple[RawTable, int], column: str, value: object) -> None:
        raw, at = origin
        spot = spot_of(origin, column) or self._cells.spot(raw, raw.row_numbers[at] or 0, column)
        self._cells.change(spot, column, value)

    def _add(self, row: Any) -> None:
        cells, home = self._cells, self._home
        if isinstance(home, FedTable) and home.feed and home.feed.across and home.feed.cells:
            spot = self._in_grid(home, home.feed.across, row)
            cells.change(spot, home.feed.cells, getattr(row, home.feed.cells))
            return
        number = cells.new_row(home)
        for column, value in row:
            if value or (value is not None and (column in home.across or column == "from_stock")):
                note = "This row is added." * (column == self._key[0])
                cells.change(cells.spot(home, number, column), column, value, note)

    def _in_grid(self, home: FedTable, across: str, row: Any) -> Spot:
        cells, name = self._cells, home.name or ""
        sides = [column for column in self._key if column in home.across]
        if self._columns is None:
            self._columns = self._headings(home, across)
            self._find_rows(home, sides)
        heading, side = getattr(row, across), tuple(getattr(row, column) for column in sides)
        if heading not in self._columns:
            typed = cells.as_typed(across, heading, (name, 0, 0))
            like = max(home.grid) + 1
            self._columns[heading] = cells.copy.new_column(name, home.header_row or 1, like, typed)
        if side not in self._rows:
            self._rows[side] = number = cells.new_row(home)
            for column, value in zip(sides, side, strict=True):
                cells.change(cells.spot(home, number, column), column, value, "This row is added.")
        return name, self._rows[side], self._columns[heading]

    def _headings(self, home: FedTable, across: str) -> dict[object, int]:
        values = self._read(across, list(home.grid.values()))
        return {value: at + 1 for value, at in zip(values, home.grid, strict=True)}

    def _find_rows(self, home: FedTable, sides: Sequence[str]) -> None:
        """A row of the grid with nothing in it gave no row of the table, but has its names."""
        copy, name = self._cells.copy, home.name or ""
        numbers = range((home.header_row or 0) + 1, copy.book[name].max_row + 1)
        typed = ([copy.value((name, n, home.across[c] + 1)) for n in numbers] for c in sides)
        columns = (self._read(column, cells) for column, cells in zip(sides, typed, strict=True))
        self._rows = dict(zip(zip(*columns, strict=True), numbers, strict=True))
        for at, number in enumerate(home.row_numbers if "day" not in sides else ()):
            self._rows[tuple(shown(home.columns[column][at]) for column in sides)] = number or 0

    def _read(self, column: str, cells: Sequence[object]) -> list[Any]:
        """`None` for a cell that is no such value."""
        if column != "day":
            return [shown(cell).strip() for cell in cells]
        raw = RawTable("", "", "sheet", {column: list(cells)}, [None] * len(cells))
        kind = catalog.column_of(catalog.ROW_TYPES[self._cells.table], column)
        log = Log(Reading(announce=False, notify=lambda _: None))
        return ColumnReader(raw, column, kind, dict(self._cells.instance), log).read()
