"""The one table reader: from cells, whatever format held them, to the model's rows."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import time
from operator import attrgetter
from typing import Any

from refinecheck.errors import Problem
from refinecheck.files import catalog
from refinecheck.files.catalog import column_of
from refinecheck.files.cells import ABSENT, BLANK
from refinecheck.files.reading.raw import Allowance, Log, RawTable
from refinecheck.files.reading.times import is_time
from refinecheck.files.reading.values import ColumnReader
from refinecheck.model.checks import DECLARED_IN, SHARED_TABLES, Contents, declared_names
from refinecheck.model.clock import Clock, Moment, seconds_after_midnight
from refinecheck.model.envelope import Installed
from refinecheck.model.fields import TableRow
from refinecheck.model.instance import Machine, Rate, Shift
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide
from refinecheck.model.spelling import Speller

Columns = dict[str, list[Any]]

_RATE_COLUMNS = ("seconds_per_unit", "units_per_hour", "units_per_day")
# In any other table, a second row could mean twice as much.
_SAID_ONCE = {*catalog.INSTANCE_TABLES, "installed"} - {"orders"}


def read_table(
    raw: RawTable, table: str, plant: Contents, log: Log
) -> tuple[tuple[TableRow, ...], RawTable]:
    """The rows, with `None` for each refused value, and the cells that they came from."""
    log.stop_if_refused(raw)
    model = catalog.ROW_TYPES[table]
    columns: Columns = {}
    if table in catalog.STAND_INS:
        raw, columns["machine"] = _with_groups_expanded(raw, plant, log)
    if table in ("runs", "downtime") and "day" in raw.columns:
        raw = _with_days_in_moments(raw, plant, log)
    if table == "rates":
        columns["seconds_per_unit"] = _seconds_per_unit(raw, columns["machine"], plant, log)
    for name in model.model_fields:
        if name not in columns:
            declared = _declared(name, table, plant, columns)
            reader = ColumnReader(raw, name, column_of(model, name), plant, log, declared)
            columns[name] = reader.read()
            log.stop_if_refused(raw)
    rows = model.from_checked(columns)
    kept = first_of_repeats(rows, table, raw, log)
    return (rows, raw) if len(kept) == len(rows) else (tuple(rows[p] for p in kept), raw.take(kept))


def first_of_repeats(rows: Sequence[Any], table: str, raw: RawTable, log: Log) -> Sequence[int]:
    """The positions of the rows, without those that only say again what an earlier one does."""
    if table not in _SAID_ONCE or not rows or raw.is_joined:
        return range(len(rows))
    if rows[0].key and len(set(map(attrgetter(*rows[0].key), rows))) == len(rows):
        return range(len(rows))
    first: dict[tuple[object, ...], int] = {}
    kept = []
    for position, row in enumerate(rows):
        earlier = first.setdefault(tuple(vars(row).values()), position)
        has_stock = table == "products" and (row.initial_stock or row.initial_accessories)
        if earlier == position or has_stock or log.has_refused(raw, position):
            kept.append(position)
        else:
            message = f"repeats row {raw.row_numbers[earlier]}, and is read once"
            log.notice(Problem(message, raw.file, raw.name, raw.row_numbers[position]))
    return kept


def _with_days_in_moments(raw: RawTable, plant: Contents, log: Log) -> RawTable:
    """A row with a day, and times of day as its start and end, runs between those moments."""
    blank = [BLANK] * len(raw)
    cells = {name: list(raw.columns.get(name, blank)) for name in ("day", "start", "end")}
    timed = [p for p in range(len(raw)) if any(is_time(cells[c][p]) for c in ("start", "end"))]
    if not timed:
        return raw
    part = raw.take(timed)
    days = ColumnReader(part, "day", column_of(Installed, "day"), plant, log).read()
    starts, ends = (
        ColumnReader(part, name, column_of(Shift, name)._replace(required=False), plant, log).read()
        for name in ("start", "end")
    )
    clock = Clock(None, plant.get("day_starts_at") or time(0))
    for position, day, *times in zip(timed, days, starts, ends, strict=True):
        start, end = (Moment(day or 1, at and seconds_after_midnight(at)) for at in times)
        if clock.end(end) <= clock.start(start):
            end = Moment((day or 1) + 1, end.seconds)
        for name, cell in (("day", ABSENT), ("start", start), ("end", end)):
            cells[name][position] = cell
    return replace(raw, columns=raw.columns | cells)


def _declared(column: str, table: str, plant: Contents, columns: Columns) -> Collection[str]:
    home = DECLARED_IN.get(column)
    if home == table:
        return dict.fromkeys(filter(None, columns.get(table.removesuffix("s"), ())))
    if column == "machine" and table in SHARED_TABLES:
        groups = (row.group for row in plant.get("machines") or () if row.group)
        return declared_names(plant, "machines") | dict.fromkeys(groups)
    return () if home is None else declared_names(plant, home)


def _with_groups_expanded(
    raw: RawTable, plant: Contents, log: Log
) -> tuple[RawTable, list[str | None]]:
    """Repeat a group's row for each of its machines. A machine's name goes before a group's."""
    machines = declared_names(plant, "machines")
    members = defaultdict(list)
    for row in plant.get("machines") or ():
        if row.group is not None:
            members[row.group].append(row.machine)
    column = column_of(Machine, "machine")._replace(required="group" not in raw.columns)
    named = ColumnReader(raw, "machine", column, plant, log, {**members, **machines}).read()
    if "group" not in raw.columns and machines.keys() >= set(named):
        return raw, named
    groups = ColumnReader(raw, "group", column_of(Machine, "group"), plant, log, members).read()
    allowance, speller = Allowance(raw.file), Speller(members)
    positions: list[int] = []
    expanded: list[str | None] = []
    for position, (name, group) in enumerate(zip(named, groups, strict=True)):
        meant = [name] if name in machines else members.get(name or group, [name])
        if name is None and group not in members and "group" in raw.columns:
            if group is None:
                log.refuse(raw.problem("needs a machine or a group", position, "group"))
            elif plant.get("machines") is not None:
                message = f"is the group of no machine{speller.hint(group)}"
                log.refuse(raw.problem(message, position, "group"))
        if len(meant) > 1:
            allowance.spend_rows(len(meant))
        positions += [position] * len(meant)
        expanded += meant
    return (raw if len(positions) == len(raw) else raw.take(positions)), expanded


def _seconds_per_unit(
    raw: RawTable, machines: list[str | None], plant: Contents, log: Log
) -> list[Number | None]:
    """Each row's rate, from whichever of the three columns it fills."""
    given = [name for name in _RATE_COLUMNS if name in raw.columns] or [_RATE_COLUMNS[0]]
    column = column_of(Rate, "seconds_per_unit")._replace(required=len(given) == 1)
    columns = {name: ColumnReader(raw, name, column, plant, log).read() for name in given}
    if "units_per_hour" in columns:
        per_hour = columns["units_per_hour"]
        columns["units_per_hour"] = [n and divide(SECONDS_PER_HOUR, n) for n in per_hour]
    if "units_per_day" in columns:
        columns["units_per_day"] = _from_daily(raw, columns["units_per_day"], machines, plant, log)
    if len(given) == 1:
        return columns[given[0]]
    rates = [set(filter(None, row)) for row in zip(*columns.values(), strict=True)]
    for position, stated in enumerate(rates):
        if len(stated) != 1:
            cause = "gives two different rates" if stated else "gives no rate"
            message = f"the row {cause}: fill one of {', '.join(given)}"
            log.refuse(raw.problem(message, position, given[0]))
    return [min(stated, default=None) for stated in rates]


def _from_daily(
    raw: RawTable, units: list[Number | None], machines: list[str | None], plant: Contents, log: Log
) -> list[Number | None]:
    hours_of = {row.machine: row.hours_per_day for row in plant.get("machines") or ()}
    seconds: list[Number | None] = []
    for position, (count, machine) in enumerate(zip(units, machines, strict=True)):
        hours = hours_of.get(machine)
        if count and not hours and machine in hours_of:
            message = "means nothing for a machine with no hours_per_day: give units_per_hour"
            log.refuse(raw.problem(message, position, "units_per_day"))
        elif count and hours not in (None, 24):
            message = "is read as units in each machine's hours_per_day, not in 24 hours"
            remark = Problem(message, raw.file, raw.name, column="units_per_day")
            log.assume("units-per-day", remark, remedy="give units_per_hour")
        seconds.append(divide(hours * SECONDS_PER_HOUR, count) if count and hours else None)
    return seconds
