"""What a cell may hold beside plain text, numbers and dates, and how a cell is named and shown."""

from dataclasses import dataclass, field
from datetime import datetime, time

from refinecheck.model.numbers import Number, show

BLANK = ""
"""An empty cell of a sheet or a CSV file."""

SPACES = "".join(filter(str.isspace, map(chr, range(0x3001)))) + "\u200b\ufeff"
"""Every space, visible or not."""

ABSENT = ...
"""A key that a JSON row leaves out. `None` is JSON's null."""

RETYPE = "clear the cell and its format, and type the value that you mean"
"""Advice for a cell of the wrong kind. A new format alone would turn 7:30 into 0.3125."""


@dataclass(frozen=True, slots=True)
class Verbatim:
    """Text that is marked, by an apostrophe or a cell format, as meant exactly as it stands."""

    text: str


@dataclass(frozen=True, slots=True)
class Merged:
    """A cell that is covered by a merged one, which holds `value`."""

    value: object


@dataclass(frozen=True, slots=True)
class Broken:
    """A cell with no value that can be used."""

    text: str
    cause: str


@dataclass(frozen=True, slots=True)
class Duration:
    """A time with no date, such as 7:30, which is a length or a time of day by its column."""

    seconds: Number
    text: str


@dataclass(frozen=True, slots=True)
class Percentage:
    fraction: Number


@dataclass
class Markings:
    """What a sheet's values do not tell. Rows count from 1, and columns from 0."""

    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    doubted: set[tuple[int, int]] = field(default_factory=set)
    """Formulas whose stored zero or blank may never have been calculated."""


class JsonDecimal(str):
    """A JSON number with a point or an exponent, kept as text so that no digit is lost."""

    __slots__ = ()


def error_cell(text: str) -> Broken:
    return Broken(text, "is a spreadsheet error: mend the formula, or type the value in")


def uncomputed_cell(formula: str) -> Broken:
    return Broken(
        f"={formula}",
        "is a formula with no stored value: open the workbook, recalculate it and save it again",
    )


def is_blank(cell: object) -> bool:
    return isinstance(cell, str) and not cell.strip(SPACES)


def cell_name(row: int, across: int) -> str:
    """D7, for row 7 and the column at index 3."""
    letters = ""
    while across >= 0:
        across, letter = divmod(across, 26)
        letters, across = chr(ord("A") + letter) + letters, across - 1
    return f"{letters}{row}"


def clock_text(seconds: Number, *, with_seconds: bool) -> str:
    minutes, rest = divmod(max(seconds, -seconds), 60)
    text = f"{'-' if seconds < 0 else ''}{minutes // 60}:{minutes % 60:02d}"
    return f"{text}:{'0' if rest < 10 else ''}{show(rest, 3)}" if with_seconds or rest else text


def shown(cell: object) -> str:
    """The cell as its author knows it."""
    match cell:
        case Verbatim(text) | Broken(text) | Duration(_, text):
            return text
        case Percentage(fraction):
            return f"{show(fraction * 100, 6)}%"
        case Merged(value):
            return shown(value)
        case bool():
            return str(cell).lower()
        case float():
            return repr(cell).removesuffix(".0")
        case datetime() if cell.time() == time():
            return str(cell.date())
        case list() | dict():
            return "[...]" if isinstance(cell, list) else "{...}"
        case None:
            return "null"
    return "" if cell is ABSENT else str(cell)
