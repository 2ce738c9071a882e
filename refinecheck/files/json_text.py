"""Documents as JSON text, one table row to a line, so that they read and diff well."""

import json
from collections.abc import Mapping
from datetime import date
from fractions import Fraction
from typing import Any

from refinecheck.model.fields import Record
from refinecheck.model.numbers import to_json


def _plain(value: object) -> object:
    if isinstance(value, Fraction):
        return to_json(value)
    if isinstance(value, Record):
        fields = value.__dict__
        if None in fields.values():
            return {name: field for name, field in fields.items() if field is not None}
        return fields
    if isinstance(value, date):
        return value.isoformat()
    raise TypeError(f"{type(value).__name__} has no JSON form")


json_line = json.JSONEncoder(ensure_ascii=False, check_circular=False, default=_plain).encode


def json_text(document: Record | Mapping[str, Any]) -> str:
    """Exact numbers stay exact. A record's fields that are `None` are left out."""
    if isinstance(document, Record):
        document = {name: value for name, value in document if value is not None}
    members = (f" {json_line(name)}: {_member(value)}" for name, value in document.items())
    return "{\n" + ",\n".join(members) + "\n}\n"


def _member(value: object) -> str:
    text = json_line(value)
    if not text.startswith('[{"'):
        return text
    # Encoding a table at once is far faster than row by row. Rows start with the same key, and
    # no string can hold this separator, because the quotes inside a string are escaped.
    start = text[1 : text.index(":") + 1]
    return "[\n  " + text[1:-1].replace("}, " + start, "},\n  " + start) + "\n ]"
