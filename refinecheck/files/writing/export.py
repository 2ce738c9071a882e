"""A plan as plain tables, and its values as text that reads back exactly."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, time
from fractions import Fraction
from operator import attrgetter
from typing import NamedTuple

from refinecheck.files import catalog
from refinecheck.files.names import guarded
from refinecheck.files.reading.units import LEAST_BARE_PERCENTAGE
from refinecheck.model.clock import Moment, time_text
from refinecheck.model.envelope import Envelope
from refinecheck.model.fields import TableRow, added_columns_used
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import Number, to_json
from refinecheck.model.options import Downtime
from refinecheck.model.run_list import RunList

Value = str | Number | date | time | Moment | None

_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_FIRST_DAY_LIKE_A_DATE = 10_000


class ExportedTable(NamedTuple):
    name: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Value]]


def plan_tables(
    instance: Instance | None,
    plan: Envelope | RunList | None,
    downtime: Sequence[Downtime] = (),
    *,
    every_term: bool = False,
) -> list[ExportedTable]:
    """The tables. An open one is left out, and an empty one is not.

    What version 1 of the formats lacks is written only where it is used, or for `every_term`.
    """
    tables = []
    if instance is not None:
        unused = () if every_term else Instance.added_fields().keys() - instance.additions()
        settings = [(n, getattr(instance, n)) for n in catalog.SETTINGS if n not in unused]
        tables.append(ExportedTable("settings", catalog.column_names("settings"), settings))
        stated = (name for name in catalog.INSTANCE_TABLES if name not in unused)
        tables += [_table(name, getattr(instance, name), every_term) for name in stated]
    for name in catalog.PLAN_TABLES:
        if (rows := getattr(plan, name, None)) is not None:
            tables.append(_table(name, rows, every_term and name != "shortfall"))
    if downtime:
        tables.append(_table("downtime", downtime, every_term))
    return tables


def _table(name: str, rows: Sequence[TableRow], every_term: bool) -> ExportedTable:
    added = () if every_term else catalog.ROW_TYPES[name].added_fields()
    unused = set(added).difference(added_columns_used(rows))
    columns = tuple(column for column in catalog.column_names(name) if column not in unused)
    values: list[Sequence[Value]] = list(map(attrgetter(*columns), rows))
    if name in ("orders", "machines", "molds"):
        values = [list(map(_unmistakable, columns, row)) for row in values]
    return ExportedTable(name, columns, values)


def _unmistakable(column: str, value: Value) -> Value:
    """Spell out what would pass for a date's serial number, or for a bare percentage."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if column == "efficiency" and isinstance(value, Number) and value >= LEAST_BARE_PERCENTAGE:
        return f"{number_text(value * 100)}%"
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
    if isinstance(value, time):
        return time_text(value)
    if isinstance(value, Moment) and isinstance(value.day, date):
        return str(value).replace("T", " ")  # which a spreadsheet opens as a date and time
    return "" if value is None else str(value)
