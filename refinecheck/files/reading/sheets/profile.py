"""How a user's sheets are read, as plain data. It is guessed, or the user states it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

HELPER_COLUMNS = {
    "machines": ("tonnage", "shifts_per_day", "hours_per_shift"),
    "molds": ("min_tonnage", "max_tonnage"),
    "products": ("scrap", "min_tonnage", "max_tonnage"),
    "machine_molds": ("product",),
    "rates": ("cycle_seconds", "cavities", "units_per_minute", "shots_per_hour"),
    "calendar": ("weekday",),
    "shifts": ("span",),
    "runs": ("start_time", "end_time", "sequence"),
    "closures": ("start_time", "end_time"),
    "downtime": ("start_time", "end_time"),
    "fulfillment": ("product",),
}
"""What a feed may give beside a table's own columns, for those to be worked out from."""

Fit = Literal["listed", "tonnage", "rates", "any"]


@dataclass(frozen=True)
class Feed:
    """What one sheet gives one table.

    Attributes:
        table: Our name for the table.
        columns: Their heading, by our column. A column with no heading is "column C".
        units: "s", "min", "h", "day" or "%", by our column.
        constants: A value for every row, by our column.
        across: In a grid, the column that the headings are values of, such as `day`. The grid
            is every column that no feed names, and that is not ignored.
        cells: The column that the grid's cells are values of. Without it, they say yes or no.
    """

    table: str
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    constants: Mapping[str, object] = field(default_factory=dict)
    across: str | None = None
    cells: str | None = None

    def gives(self, column: str) -> bool:
        return column in (*self.columns, *self.constants, self.across, self.cells)


@dataclass(frozen=True)
class SheetProfile:
    """How one sheet or CSV file is read. With no feeds, it is ignored.

    Attributes:
        file: The file, as `Grid.file` names it.
        sheet: The sheet's name, or a CSV file's without its suffix.
        feeds: The tables that it gives rows to.
        header_row: The row of headings, from 1; 0 where there is none. By default it is found.
        ignored: The headings of the columns that are left out.
        accepts: Kinds of assumption that are settled for this sheet, such as `total`.
    """

    file: str
    sheet: str
    feeds: tuple[Feed, ...] = ()
    header_row: int | None = None
    ignored: tuple[str, ...] = ()
    accepts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Profile:
    """How some sheets are read. What it states is no assumption; the rest is guessed.

    Attributes:
        sheets: Several may feed one table. Rows about the same machine, mold or product are joined.
        settings: Values such as `start_date`, which go before those in a sheet.
        fit: What tells which molds fit which machines: a list, tonnage, having a rate, or nothing.
        accepts: Kinds of assumption that are settled for every sheet.
    """

    sheets: tuple[SheetProfile, ...] = ()
    settings: Mapping[str, object] = field(default_factory=dict)
    fit: Fit | None = None
    accepts: tuple[str, ...] = ()

    def of(self, file: str | None, sheet: str | None) -> SheetProfile | None:
        return next((one for one in self.sheets if (one.file, one.sheet) == (file, sheet)), None)
