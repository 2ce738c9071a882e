"""Documents as JSON text, one table row to a line, so that they read and diff well."""

import json
from collections.abc import Mapping, Sequence
from datetime import date, time
from fractions import Fraction
from typing import Any

from refinecheck.model.clock import Moment, time_text
from refinecheck.model.fields import Record, Versioned
from refinecheck.model.numbers import to_json


def _plain(value: object) -> object:
    if type(value) is Fraction:
        return to_json(value)
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, time):
        return time_text(value)
    if isinstance(value, Moment):
        return str(value)
    if isinstance(value, Record):
        return plain_document(value)
    raise TypeError(f"{type(value).__name__} has no JSON form")


json_line = json.JSONEncoder(ensure_ascii=False, check_circular=False, default=_plain).encode


def plain_document(record: Record) -> dict[str, Any]:
    """Lists and dicts, with exact numbers and without the fields that are unset. Do not alter."""
    [members] = plain_rows([record])
    stated = ((name, members[name]) for name, _ in record if name in members)
    document = {
        name: plain_rows(value) if type(value) is tuple else value for name, value in stated
    }
    if isinstance(record, Versioned):
        document["format"] = record.written_format
    return document


def plain_rows(rows: Sequence[Record]) -> list[dict[str, Any]]:
    """Moments and times of day become text, as in a file."""
    if not rows:
        return []
    unset = rows[0].added_fields()
    if not unset and all(f.default is not None for f in type(rows[0]).model_fields.values()):
        return list(map(vars, rows))
    return [
        {
            name: _plain(value) if type(value) in (Moment, time) else value
            for name, value in vars(row).items()
            if value is not None and (name not in unset or value != unset[name])
        }
        for row in rows
    ]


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
