"""Reading a whole instance, envelope or downtime table, and saying where each fault stands."""

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from refinecheck import limits
from refinecheck.errors import Problem
from refinecheck.files import catalog
from refinecheck.files.reading.json_reader import json_table
from refinecheck.files.reading.layout import grid_table
from refinecheck.files.reading.raw import Grid, Log, Member, RawTable
from refinecheck.files.reading.settings import setting_cells
from refinecheck.files.reading.table_reader import read_table
from refinecheck.files.reading.values import ColumnReader
from refinecheck.model.checks import Contents, Fault, instance_faults, table_faults
from refinecheck.model.instance import Instance

Parts = Mapping[str, Grid | Member]


def read_instance(parts: Parts, file: str, log: Log) -> dict[str, Any]:
    """The settings and tables that could be read. They are whole if `log` has no problem."""
    plant: dict[str, Any] = {}
    cells = setting_cells(parts, log)
    for name, cell in cells.items():
        [plant[name]] = ColumnReader(cell, name, catalog.column_of(Instance, name), {}, log).read()
    # Molds come first, because machines refer to them.
    tables = dict.fromkeys(["molds", *catalog.INSTANCE_TABLES])
    cells |= _read_tables(parts, tables, plant, plant, log)
    _report(instance_faults(plant), cells, file, log)
    has_cycles = any(row.cycle_seconds for row in plant.get("molds", ()))
    if "rates" not in plant and not has_cycles and not log.has_problems:
        columns = ", ".join(catalog.required_columns("rates"))
        message = f"needs a table 'rates', with the columns {columns}, or cycle_seconds in molds"
        log.refuse(Problem(message, file))
    return plant


def read_plan_tables(parts: Parts, plant: Contents, file: str, log: Log) -> dict[str, Any]:
    """The tables of an envelope, or downtime, checked against as much of the plant as is known."""
    contents: dict[str, Any] = {}
    cells = _read_tables(parts, [*catalog.PLAN_TABLES, "downtime"], plant, contents, log)
    _report(table_faults(contents, plant), cells, file, log)
    return contents


def _read_tables(
    parts: Parts, tables: Iterable[str], plant: Contents, into: dict[str, Any], log: Log
) -> dict[str, RawTable]:
    cells = {}
    for table in tables:
        if (raw := _raw_table(parts.get(table), table, log)) is not None:
            into[table], cells[table] = read_table(raw, table, plant, log)
    return cells


def _raw_table(part: Grid | Member | None, table: str, log: Log) -> RawTable | None:
    if isinstance(part, Grid):
        return grid_table(part, table, log)
    if part is None or (part.value is None and table in ("production", "accessories")):
        return None
    return json_table(part, table, log)


def _report(faults: Iterable[Fault], cells: Mapping[str, RawTable], file: str, log: Log) -> None:
    problems = []
    for fault in islice(faults, 2 * limits.MAX_PROBLEMS_LISTED):
        if fault.column is None:
            problems.append(Problem(fault.message, file))
            continue
        raw = cells[fault.table or fault.column]
        # A refused cell reads as a blank, which is no second fault.
        is_about_a_blank = fault.value is None or fault.repeats is not None
        if is_about_a_blank and log.has_refused(raw, fault.position or 0):
            continue
        twin = "" if fault.repeats is None else f" row {raw.row_numbers[fault.repeats]}"
        problems.append(raw.problem(fault.message + twin, fault.position or 0, fault.column))
    log.refuse(*problems)
