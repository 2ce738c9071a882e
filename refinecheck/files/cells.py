"""What a cell may hold beside plain text, numbers and dates, and how a cell is named and shown."""

from dataclasses import dataclass
from datetime import datetime, time

BLANK = ""
"""An empty cell of a sheet or a CSV file."""

SPACES = "".join(filter(str.isspace, map(chr, range(0x3001)))) + "\u200b\ufeff"
"""Every space, visible or not."""

ABSENT = ...
"""A key that a JSON row leaves out. `None` is JSON's null."""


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


def shown(cell: object) -> str:
    """The cell as its author knows it."""
    match cell:
        case Verbatim(text) | Broken(text):
            return text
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
