"""Tables in memory, as pandas or polars frames or as plain records, in the form of sheets.

Neither library is imported: a frame is known by what it can do.
"""

import math
from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from struct import pack, unpack
from typing import Any

from refinecheck.errors import InputError, Problem
from refinecheck.files import catalog
from refinecheck.files.cells import BLANK, Broken
from refinecheck.files.reading.raw import Allowance, Grid, Source, check_width
from refinecheck.model.clock import Moment

IN_MEMORY = "the tables"
"""What stands for the file in a message."""

_VALUES = (str, int, float, Fraction, Decimal, date, time, timedelta, Moment)
_FIRST_LONG_INTEGER = 10**15

Columns = list[tuple[object, list[Any]]]


def frames_source(tables: Mapping[str, Any]) -> Source:
    """Each table is a frame, a list of rows or a dict of columns. Any other value is a setting."""
    allowance = Allowance(IN_MEMORY)
    allowance.spend_tables(len(tables))
    given = {str(name): value for name, value in tables.items() if value is not None}
    given.pop("format", None)
    settings = given.pop("settings") if _is_record(given.get("settings")) else {}
    settings = {**settings, **{n: given.pop(n) for n in list(given) if _is_setting(n, given[n])}}
    grids = [_grid(name, table, allowance) for name, table in given.items()]
    if settings:
        columns = {"name": list(settings), "value": list(settings.values())}
        grids.append(_grid("settings", columns, allowance))
    return Source(IN_MEMORY, "workbook", grids)


def _is_record(value: object) -> bool:
    return isinstance(value, Mapping) and not any(map(_is_sequence, value.values()))


def _is_sequence(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _is_setting(name: str, value: object) -> bool:
    is_table = _is_sequence(value) or hasattr(value, "collect")
    return not is_table and catalog.table_named(name) is None


def _grid(name: str, table: Any, allowance: Allowance) -> Grid:
    columns = _columns(table)
    if columns is None or len({len(values) for _, values in columns}) > 1:
        message = "must be a frame, a list of rows, or a dict of columns of one length"
        raise InputError([Problem(message, IN_MEMORY, name)])
    height = max((len(values) for _, values in columns), default=0)
    check_width(IN_MEMORY, name, len(columns))
    allowance.spend_rows(height)
    allowance.spend_cells(height * len(columns))
    cells = ([_cell(heading), *map(_cell, values)] for heading, values in columns)
    return Grid(IN_MEMORY, name, list(map(list, zip(*cells, strict=True))))


def _columns(table: Any) -> Columns | None:
    if hasattr(type(table), "collect"):  # a lazy frame
        table = table.collect()
    if hasattr(type(table), "get_columns"):
        return [(series.name, _values(series)) for series in table.get_columns()]
    if hasattr(type(table), "itertuples"):
        levels = (name for name in table.index.names if name is not None)
        index = [(name, table.index.get_level_values(name)) for name in levels]
        kept = [(name, series) for name, series in index if name not in table.columns]
        return [(name, _values(series)) for name, series in (*kept, *table.items())]
    if isinstance(table, Mapping):
        is_whole = all(map(_is_sequence, table.values()))
        return [(name, list(values)) for name, values in table.items()] if is_whole else None
    if not _is_sequence(table):
        return None
    rows = [dict(row) if hasattr(row, "model_dump") else row for row in table]
    if not all(isinstance(row, Mapping) for row in rows):
        return None
    names = dict.fromkeys(name for row in rows for name in row)
    return [(name, [row.get(name) for row in rows]) for name in names]


def _values(series: Any) -> list[Any]:
    values: list[Any] = series.to_list()
    if str(series.dtype).lower() == "float32":
        return [_as_typed(value) if isinstance(value, float) else value for value in values]
    return values


def _as_typed(single: float) -> float:
    """28.8, for the 28.799999237060547 that a 32-bit float makes of it."""
    shorter = (float(f"{single:.{digits}g}") for digits in range(1, 9))
    fitting = (n for n in shorter if abs(n) < 3.4e38 and unpack("f", pack("f", n))[0] == single)
    return next(fitting, single)


def _cell(value: Any) -> object:
    kind = type(value)
    if kind is str:
        return value
    if value is None or kind.__name__ in ("NAType", "NaTType"):
        return BLANK
    if kind.__module__ == "numpy" and not _is_sequence(value):
        return _cell(_from_numpy(value))
    if isinstance(value, float | Decimal) and math.isnan(value):
        return BLANK
    if kind is int and abs(value) >= _FIRST_LONG_INTEGER:
        return str(value)  # it has lost no digits, as it would have in a spreadsheet
    if isinstance(value, datetime) and kind is not datetime:
        return datetime.combine(value.date(), value.timetz())
    if isinstance(value, _VALUES):
        return value
    return Broken(str(value), f"is a {kind.__name__}, and no value that a cell can hold")


def _from_numpy(value: Any) -> object:
    if value.dtype.kind in "mM" and "[ns]" in value.dtype.name:
        value = value.astype(value.dtype.name.replace("[ns]", "[us]"))
    return float(str(value)) if value.dtype.kind == "f" else value.item()
