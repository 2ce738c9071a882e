"""A workbook's formulas: their stored values, and which of those an edit puts out of date."""

import io
import re
from collections.abc import Collection, Mapping
from datetime import date, time, timedelta
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.formula import Tokenizer
from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import to_excel

Spot = tuple[str, int, int]
"""A sheet's name, and a row and a column from 1."""
_Area = tuple[str, range, range]

_SUM = re.compile(r"=SUM\(([$A-Z\d:]+)\)", re.IGNORECASE)
_CELL = re.compile(r'<c r="([A-Z]+\d+)"([^>]*[^>/])?>(<f[ >/].*?)?<v(?:\s*/>|>[^<]*</v>)</c>', re.S)
_LAST = 2**20


def out_of_date(formulas: Mapping[Spot, object], edited: Collection[Spot]) -> set[Spot]:
    """The formulas that may depend on an edited cell, directly or not."""
    waiting = {spot: _areas(formula, spot[0]) for spot, formula in formulas.items()}
    found: set[Spot] = set()
    fresh = set(edited)
    while fresh:
        fresh = {
            spot
            for spot, areas in waiting.items()
            if spot not in found and (areas is None or any(_meets(area, fresh) for area in areas))
        }
        found |= fresh
    return found


def _meets(area: _Area, spots: Collection[Spot]) -> bool:
    sheet, rows, columns = area
    if len(rows) == len(columns) == 1:
        return (sheet, rows[0], columns[0]) in spots
    return any(name == sheet and row in rows and at in columns for name, row, at in spots)


def _areas(formula: object, sheet: str) -> list[_Area] | None:
    """`None` where they cannot be told, as for a named range."""
    if not isinstance(formula, str) or re.search(r"(?i)INDIRECT\(|OFFSET\(", formula):
        return None
    areas = []
    try:
        for token in Tokenizer(formula).items:
            if token.subtype == "RANGE":
                name, _, cells = token.value.rpartition("!")
                left, top, right, bottom = range_boundaries(cells)
                if ":" in name or (":" not in cells and not (left and top)):
                    return None
                rows = range(top or 1, (bottom or _LAST) + 1)
                name = name[1:-1].replace("''", "'") if name.startswith("'") else name
                areas.append((name or sheet, rows, range(left or 1, (right or _LAST) + 1)))
    except (ValueError, TokenizerError):
        return None
    return areas


def plain_sum(book: Any, spot: Spot, stored: Mapping[Spot, object]) -> float | None:
    """The value of a formula such as =SUM(G2:G14), unless a part of it is unknown."""
    sheet = book[spot[0]]
    formula = sheet.cell(*spot[1:]).value
    areas = _areas(formula, spot[0]) if _SUM.fullmatch(str(formula)) else None
    if not areas:
        return None
    [(name, rows, columns)] = areas
    total = 0.0
    for row in rows[: sheet.max_row]:
        for column in columns[: sheet.max_column]:
            cell = sheet.cell(row, column)
            if cell.data_type == "f" and (name, row, column) not in stored:
                return None
            value = stored[name, row, column] if cell.data_type == "f" else cell.value
            total += value if isinstance(value, int | float) else 0
    return total


def saved_with_values(book: Any, values: Mapping[tuple[str, str], object]) -> bytes:
    """The file, with these values stored, by sheet and address.

    openpyxl stores no formula's value, and only 16 digits of a number.
    """
    plain, patched = io.BytesIO(), io.BytesIO()
    book.save(plain)
    names = {sheet.path.lstrip("/"): sheet.title for sheet in book.worksheets}
    concerned = {name for name, _ in values}
    with ZipFile(plain) as source, ZipFile(patched, "w", ZIP_DEFLATED) as target:
        for part in source.namelist():
            content = source.read(part)
            if (name := names.get(part)) in concerned:

                def stored(cell: re.Match[str], name: Any = name) -> str:
                    value = values.get((name, cell[1]))
                    return cell[0] if value is None else _with_value(cell, value, book.epoch)

                content = _CELL.sub(stored, content.decode()).encode()
            target.writestr(part, content)
    return patched.getvalue()


def _with_value(cell: re.Match[str], value: object, epoch: object) -> str:
    if isinstance(value, date | time | timedelta):
        value = to_excel(value, epoch)
    if isinstance(value, str):
        is_error = re.fullmatch(r"#[A-Z/0]+[!?]|#N/A", value)
        kind, text = "e" if is_error else "str", escape(value)
    else:
        kind, text = ("b", str(int(value))) if isinstance(value, bool) else ("n", repr(value))
    attributes = re.sub(r' t="\w+"', "", cell[2] or "")
    return f'<c r="{cell[1]}"{attributes} t="{kind}">{cell[3] or ""}<v>{text}</v></c>'
