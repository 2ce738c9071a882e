"""Documents as JSON text, one table row to a line, so that they read and diff well."""

import json
from collections.abc import Mapping, Sequence
from datetime import date
from fractions import Fraction
from typing import Any

from refinecheck.model.fields import Record
from refinecheck.model.numbers import to_json


def _plain(value: Any) -> object:
    # `isinstance` is slow on abstract classes such as a record's, and this runs for every row.
    if type(value) is Fraction:
        return to_json(value)
    if isinstance(value, date):
        return value.isoformat()
    fields = value.__dict__
    if None in fields.values():
        return {name: field for name, field in fields.items() if field is not None}
    return fields


json_line = json.JSONEncoder(ensure_ascii=False, check_circular=False, default=_plain).encode


def json_text(document: Record | Mapping[str, Any]) -> str:
    """Exact numbers stay exact. A record's fields that are `None` are left out."""
    if isinstance(document, Record):
        document = {name: value for name, value in document if value is not None}
    members = (f" {json_line(name)}: {_member(value)}" for name, value in document.items())
    return "{\n" + ",\n".join(members) + "\n}\n"


def json_lines(rows: Sequence[Mapping[str, Any]]) -> str:
    return _rows(json_line(rows), "\n") + "\n" if rows else ""


def _member(value: object) -> str:
    if isinstance(value, tuple) and value and isinstance(value[0], Record):
        fields = type(value[0]).model_fields.values()
        if all(field.default is not None for field in fields):  # no row has a field to leave out
            value = list(map(vars, value))
    text = json_line(value)
    return "[\n  " + _rows(text, ",\n  ") + "\n ]" if text.startswith('[{"') else text


def _rows(table: str, separator: str) -> str:
    # Encoding a table at once is far faster than row by row. Rows start with the same key, and
    # no string can hold what is replaced here, because the quotes inside a string are escaped.
    start = table[1 : table.index(":") + 1]
    return table[1:-1].replace("}, " + start, "}" + separator + start)
