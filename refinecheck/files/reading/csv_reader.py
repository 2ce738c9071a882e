"""CSV text as a grid of cells."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from operator import itemgetter
from typing import Any

from refinecheck.errors import InputError, Problem
from refinecheck.files.names import unguarded
from refinecheck.files.reading.headers import HEADER_SEARCH_ROWS
from refinecheck.files.reading.raw import Allowance, Grid

_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(r'"?sep=([,;\t|])"?[,;\t|]*(?:\r\n|\r|\n)', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
_SAMPLE_CHARACTERS = 200_000


def read_csv(text: str, file: str, name: str, allowance: Allowance) -> Grid:
    text, separator = _with_separator(text)
    lines = max(text.count("\n"), text.count("\r"))
    allowance.spend_rows(lines)
    allowance.spend_cells(lines + text.count(separator))
    try:
        rows = _rows(text, separator, file, name)
    except InputError:
        unpadded = re.sub(rf'" +(?=[{re.escape(separator)}\r\n]|\Z)', '"', text)
        rows = _rows(unpadded, separator, file, name)
    if "'" in text or '="' in text:
        rows = [[unguarded(str(cell)) for cell in row] for row in rows]
    return Grid(file, name, rows, separator)


def has_numbers_in_columns(data: bytes) -> bool:
    """Whether a file that cannot be read may be meant as a table, and not as notes."""
    text, separator = _with_separator(
        data[:_SAMPLE_CHARACTERS].replace(b"\0", b"").decode("latin-1")
    )
    rows = _first_rows(text, separator)
    return any(len(row) > 1 and any(cell[:1].isdigit() for cell in row) for row in rows)


def _with_separator(text: str) -> tuple[str, str]:
    """The separator that Excel's `sep=` line names, or else the one that reveals a header."""
    from refinecheck.files.reading.sheets.vocabulary import meaning_of

    text = text.rstrip("\x1a")
    if stated := _SEPARATOR_LINE.match(text):
        return text[stated.end() :], stated[1]

    def fit(separator: str) -> tuple[bool, int, int]:
        scores = [
            (len(set(filter(None, map(meaning_of, row[:200])))), len(row))
            for row in _first_rows(text, separator)
        ]
        known, cells = scores[0] if scores else (0, 0)
        starts_with_header = known == cells > 1
        return starts_with_header, *max(scores, default=(0, 0))

    return text, max(_SEPARATORS, key=fit)


def _first_rows(text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        records = _records(text[:_SAMPLE_CHARACTERS], separator, strict=False)
        rows.extend(islice(filter(any, records), HEADER_SEARCH_ROWS))
    return rows


def _records(text: str, separator: str, *, strict: bool) -> Iterator[list[Any]]:
    lines = map(itemgetter(0), _LINE.finditer(text))
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _rows(text: str, separator: str, file: str, name: str) -> list[list[object]]:
    rows: list[list[object]] = []
    try:
        # Strictly, because a quote that never closes would swallow the rows after it.
        rows.extend(_records(text, separator, strict=True))
    except csv.Error as error:
        message = f"cannot be read as CSV ({error}): look for a quote that is not closed"
        raise InputError([Problem(message, file, name, len(rows) + 1)]) from None
    return rows
