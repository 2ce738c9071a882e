"""Documents as JSON text, one table row to a line, so that they read and diff well."""

import json
from collections.abc import Mapping, Sequence
from datetime import date
from fractions import Fraction
from typing import Any

from refinecheck.model.fields import Record
from refinecheck.model.numbers import to_json


def _plain(value: object) -> object:
    if type(value) is Fraction:
        return to_json(value)
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Record):
        return plain_document(value)
    raise TypeError(f"{type(value).__name__} has no JSON form")


json_line = json.JSONEncoder(ensure_ascii=False, check_circular=False, default=_plain).encode


def plain_document(record: Record) -> dict[str, Any]:
    """Lists and dicts, with exact numbers and without the fields that are `None`. Do not alter."""
    return {
        name: plain_rows(value) if type(value) is tuple else value
        for name, value in vars(record).items()
        if value is not None
    }


def plain_rows(rows: Sequence[Record]) -> list[dict[str, Any]]:
    if rows and any(field.default is None for field in type(rows[0]).model_fields.values()):
        return [{name: v for name, v in vars(row).items() if v is not None} for row in rows]
    return list(map(vars, rows))


def json_text(document: Record | Mapping[str, Any]) -> str:
    """Exact numbers stay exact. A record's fields that are `None` are left out."""
    if isinstance(document, Record):
        document = plain_document(document)
    members = (f" {json_line(name)}: {_member(value)}" for name, value in document.items())
    return "{\n" + ",\n".join(members) + "\n}\n"


def json_lines(rows: Sequence[Mapping[str, Any]]) -> str:
    return _rows(json_line(rows), "\n") + "\n" if rows else ""


def _member(value: object) -> str:
    text = json_line(value)
    return "[\n  " + _rows(text, ",\n  ") + "\n ]" if text.startswith('[{"') else text


def _rows(table: str, separator: str) -> str:
    # Encoding a table at once is far faster than row by row. Rows start with the same key, and
    # no string can hold what is replaced here, because the quotes inside a string are escaped.
    start = table[1 : table.index(":") + 1]
    return table[1:-1].replace("}, " + start, "}" + separator + start)
