"""Where a table's values stand in the user's sheets, and how each is written there."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime, time, timedelta
from typing import Any

from refinecheck.files import catalog
from refinecheck.files.cells import is_blank, shown
from refinecheck.files.copying.formulas import Spot
from refinecheck.files.copying.workbook_copy import CHANGED, CannotCopy, WorkbookCopy
from refinecheck.files.reading.joining import Origin, Origins
from refinecheck.files.reading.raw import RawTable
from refinecheck.files.reading.sheets.extraction import FedTable
from refinecheck.files.writing.export import number_text
from refinecheck.files.writing.sheet_writer import fits_a_cell
from refinecheck.model.clock import SECONDS_PER_DAY, Moment
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import Number, to_json

Places = Mapping[str, RawTable | Origins]

_DITTO_LENGTH = 8


def origins_in(place: RawTable | Origins) -> list[list[Origin]]:
    """For each row of the model, the rows of sheets that it was read from."""
    if isinstance(place, Origins):
        return place.origins
    return [[(place, at)] for at in range(len(place))]


def spot_of(origin: Origin, column: str) -> Spot | None:
    """In a grid, the cell of the day stands for whatever has no column."""
    raw, at = origin
    across = raw.day_across[at] if raw.day_across and column not in raw.across else None
    across = raw.across.get(column, across)
    row = raw.row_numbers[at]
    return None if across is None or row is None else (raw.name or "", row, across + 1)


def spots_read(places: Places, file: str) -> Iterator[Spot]:
    origins = (origin for place in places.values() for row in origins_in(place) for origin in row)
    raws = {id(raw): raw for raw, _ in origins if raw.file == file}
    for raw in raws.values():
        columns = {*raw.across.values(), *(raw.grid if isinstance(raw, FedTable) else ())}
        for row in {*raw.row_numbers, raw.header_row}:
            yield from ((raw.name or "", row, across + 1) for across in columns if row)


class TableCells:
    """The cells of one table of the plan. A table that the workbook lacks gets a sheet."""

    def __init__(self, copy: WorkbookCopy, table: str, places: Places, instance: Instance) -> None:
        self.copy, self.table, self.instance = copy, table, instance
        place = places.get(table)
        if place is None:
            columns = ("order",) if table == "shortfall" else catalog.required_columns(table)
            place = RawTable("", copy.new_sheet(table, columns), "sheet", {}, [], header_row=1)
            place.across = {column: at for at, column in enumerate(columns)}
        self.origins = origins_in(place)
        if not self.origins and isinstance(place, Origins):
            raise CannotCopy(f"its sheets for {table} are empty")
        self.home = place if isinstance(place, RawTable) else self.origins[-1][0][0]
        """The sheet that takes new rows."""

    def spot(self, raw: RawTable, row: int, column: str) -> Spot:
        """A column that the sheet lacks is added."""
        name = raw.name or ""
        if column not in raw.across:
            if not raw.header_row or not raw.across:
                raise CannotCopy(f"'{name}' has no headings, and needs a column for {column}")
            like = max(raw.across.values()) + 1
            raw.across[column] = self.copy.new_column(name, raw.header_row, like, column) - 1
        return name, row, raw.across[column] + 1

    def new_row(self, raw: RawTable) -> int:
        return self.copy.new_row(raw.name or "", max(filter(None, raw.row_numbers), default=None))

    def change(self, spot: Spot, column: str, value: Any, note: str | None = None) -> None:
        """By default the note says what the cell held."""
        held, new = self.copy.value(spot), self.as_typed(column, value, spot)
        if held == new or (type(new) is date and held == datetime.combine(new, time())):
            return
        if note is None:
            was = f"{held:%Y-%m-%d %H:%M}" if isinstance(held, datetime) else shown(held)
            note = f"Was {'blank' if held is None else was}."
        if note:
            self.copy.mark(spot, note, CHANGED)
        self.copy.set(spot, new)
        self.copy.tint(spot, CHANGED)

    def as_typed(self, column: str, value: Any, spot: Spot) -> object:
        if column == "day" and isinstance(value, int):
            return self.instance.date_of(value) if self._has_dates() else value
        if isinstance(value, Moment):
            return _moment_as_typed(value)
        if not isinstance(value, Number):
            return value
        if fits_a_cell(plain := to_json(value)):
            return plain
        remark = f"'{spot[0]}' has exact fractions as text, as no cell holds them as numbers."
        self.copy.remarks[remark] = None
        return number_text(value)

    def _has_dates(self) -> bool:
        grid = self.home.grid.values() if isinstance(self.home, FedTable) else ()
        typed = [shown(day) for day in (*self.home.columns.get("day", ())[:1], *grid)]
        is_number = bool(typed) and typed[0].lower().lstrip("day ").isdecimal()
        return self.instance.start_date is not None and not is_number

    def spell_out(self, rows: Any) -> None:
        """Type in what leans on other rows: "as above", and which line of an order is meant."""
        for row, origins in zip(rows, self.origins, strict=True):
            for raw, at in origins:
                for column in raw.across.keys() & raw.columns.keys():
                    spot, read = spot_of((raw, at), column), raw.columns[column][at]
                    if spot is None or is_blank(read):
                        continue
                    held, meant = self.copy.value(spot), getattr(row, column, None)
                    is_line = column == "order" and not raw.day_across and meant != shown(read)
                    is_mark = isinstance(held, str) and len(held) <= _DITTO_LENGTH
                    if is_line or held is None or (is_mark and held != shown(read)):
                        value = read if isinstance(read, date | time) else shown(read)
                        is_name = catalog.kind_of(column) == "name"
                        is_plain = isinstance(read, float) and not is_name
                        self.copy.set(spot, meant if is_name else read if is_plain else value)
                        remark = f"'{raw.name}' has names and days typed out in every row."
                        self.copy.remarks[remark] = None


def _moment_as_typed(moment: Moment) -> object:
    day, seconds = moment.day, moment.seconds
    if seconds is None:
        return day
    if isinstance(day, date) and seconds.denominator == 1 and seconds < SECONDS_PER_DAY:
        return datetime.combine(day, time()) + timedelta(seconds=int(seconds))
    return str(moment)
