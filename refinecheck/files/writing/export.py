"""A plan as plain tables, and its values as text that reads back exactly."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date
from fractions import Fraction
from operator import attrgetter
from typing import NamedTuple

from refinecheck.files import catalog
from refinecheck.files.names import guarded
from refinecheck.model.envelope import Envelope
from refinecheck.model.fields import TableRow, added_columns_used
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import Number, to_json
from refinecheck.model.options import Downtime

Value = str | Number | date | None

_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_FIRST_DAY_LIKE_A_DATE = 10_000


class ExportedTable(NamedTuple):
    name: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Value]]


def plan_tables(
    instance: Instance | None, envelope: Envelope | None, downtime: Sequence[Downtime] = ()
) -> list[ExportedTable]:
    """Every table, with all its columns. An open table is left out, and an empty one is not."""
    tables = []
    if instance is not None:
        settings = [(name, getattr(instance, name)) for name in catalog.SETTINGS]
        tables.append(ExportedTable("settings", catalog.column_names("settings"), settings))
        tables += [_table(name, getattr(instance, name)) for name in catalog.INSTANCE_TABLES]
    if envelope is not None:
        stated = (name for name in catalog.ENVELOPE_TABLES if name not in envelope.open_tables)
        tables += [_table(name, getattr(envelope, name)) for name in stated]
    if downtime:
        tables.append(_table("downtime", downtime))
    return tables


def _table(name: str, rows: Sequence[TableRow]) -> ExportedTable:
    unused = catalog.ROW_TYPES[name].added_fields().keys() - added_columns_used(rows)
    columns = tuple(column for column in catalog.column_names(name) if column not in unused)
    values: list[Sequence[Value]] = list(map(attrgetter(*columns), rows))
    if name == "orders":
        values = [list(map(_unlike_a_date, columns, row)) for row in values]
    return ExportedTable(name, columns, values)


def _unlike_a_date(column: str, value: Value) -> Value:
    """Spell out a day so far off that it would pass for a date's serial number."""
    far = isinstance(value, int) and value >= _FIRST_DAY_LIKE_A_DATE
    return f"day {value}" if far and catalog.kind_of(column) == "day" else value


def number_text(number: Number) -> str:
    """The exact number. 1.125 gains a zero, so that nobody reads it as over a thousand."""
    text = str(to_json(number))
    return text + "0" if _LIKE_THOUSANDS.fullmatch(text) else text


def csv_text(columns: Sequence[str], rows: Iterable[Sequence[Value | float]]) -> str:
    """A CSV file in which no text is a formula, and which Excel opens in the right encoding."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(map(guarded, columns))
    for row in rows:
        fields = list(map(_field, row))
        # Where the list separator is a semicolon, an unquoted one would start a new cell.
        risky = any(";" in field or "\t" in field for field in fields)
        (csv.writer(buffer, quoting=csv.QUOTE_ALL) if risky else writer).writerow(fields)
    text = buffer.getvalue()
    return text if text.isascii() else "\ufeff" + text


def _field(value: Value | float) -> str:
    if isinstance(value, str):
        return guarded(value)
    if isinstance(value, Fraction):
        text = number_text(value)
        return guarded(text) if "/" in text else text
    return "" if value is None else str(value)
