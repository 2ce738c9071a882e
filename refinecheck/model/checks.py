"""What no single row can tell: undeclared names, repeated keys, days and sizes out of range.

A reader passes `None` for a value that it has already refused, and the checks pass over it.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import date
from fractions import Fraction
from functools import cache
from itertools import chain, islice
from operator import attrgetter
from typing import Any, NamedTuple

from refinecheck import limits
from refinecheck.errors import InputError, Problem
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.options import Downtime
from refinecheck.model.spelling import Speller
from refinecheck.text import listed, shortened

Contents = Mapping[str, Any]
"""Settings and tables of rows, by name."""

DECLARED_IN = {
    "machine": "machines",
    "mold": "molds",
    "initial_mold": "molds",
    "product": "products",
    "accessory": "products",
    "order": "orders",
}
"""For each column that holds a name, the table that declares it."""


class Fault(NamedTuple):
    """A problem at a position in a table, or with the setting `column` where `table` is `None`."""

    message: str
    table: str | None
    position: int | None = None
    column: str | None = None
    value: object = None
    repeats: int | None = None
    """The position of the earlier row with the same key."""


def check_inputs(
    instance: Instance, envelope: Envelope | None = None, downtime: Iterable[Downtime] = ()
) -> None:
    """Raise `InputError`, listing every problem, unless the inputs agree with one another."""
    for given, kind in ((instance, Instance), (envelope, Envelope)):
        if given is not None and not isinstance(given, kind):
            name = kind.__name__
            advice = f"read a file with load_{name.lower()}, or a dict with {name}.model_validate"
            raise TypeError(f"expected an {name}, not a {type(given).__name__}: {advice}")
    plant = dict(instance)
    plan = {**dict(envelope or ()), "downtime": tuple(downtime)}
    faults = chain(instance_faults(plant), table_faults(plan, plant))
    if problems := capped(map(_problem, faults)):
        raise InputError(problems)


def capped(problems: Iterable[Problem]) -> list[Problem]:
    most = limits.MAX_PROBLEMS_LISTED
    found = list(islice(problems, most + 1))
    if len(found) > most:
        found[most] = Problem(f"there are more problems; these are the first {most:,}")
    return found


def _problem(fault: Fault) -> Problem:
    return Problem(
        fault.message + ("" if fault.repeats is None else f" row {fault.repeats + 1}"),
        table=fault.table,
        row=None if fault.position is None else fault.position + 1,
        column=fault.column,
        value=None if fault.value is None else str(fault.value),
    )


def instance_faults(plant: Contents) -> Iterator[Fault]:
    yield from _horizon_faults(plant)
    yield from table_faults(plant, plant)
    yield from _window_faults(plant.get("orders") or ())
    yield from _part_faults(plant.get("products") or ())


def table_faults(contents: Contents, plant: Contents) -> Iterator[Fault]:
    """Check each table of `contents` in itself, and against what `plant` declares."""
    tables = {name: rows for name, rows in contents.items() if isinstance(rows, tuple) and rows}
    if (count := sum(map(len, tables.values()))) > limits.MAX_ROWS:
        yield Fault(f"the tables have {count:,} rows: the limit is {limits.MAX_ROWS:,}", None)
        return
    for table, rows in tables.items():
        for column in type(rows[0]).model_fields:
            home = DECLARED_IN.get(column)
            if home and plant.get(home) is not None:
                yield from _undeclared(table, rows, column, declared_names(plant, home))
            elif column == "day" and plant.get("horizon"):
                yield from _late_days(table, rows, plant["horizon"])
            elif not home:
                yield from _long_denominators(table, rows, column)
        yield from _repeated_keys(table, rows)


def declared_names(plant: Contents, table: str) -> dict[str, None]:
    """The names that a table declares, as listed."""
    names = dict.fromkeys(map(attrgetter(table.removesuffix("s")), plant.get(table) or ()))
    names.pop(None, None)
    return names


def _horizon_faults(plant: Contents) -> Iterator[Fault]:
    horizon, start = plant.get("horizon"), plant.get("start_date")
    if horizon is None:
        return
    if horizon > limits.MAX_HORIZON_DAYS:
        message = f"is too long: the limit is {limits.MAX_HORIZON_DAYS:,} days"
        yield Fault(message, None, column="horizon", value=horizon)
        return
    if start is not None and (date.max - start).days < horizon - 1:
        message = f"is too late: day {horizon} would fall after the year {date.max.year}"
        yield Fault(message, None, column="start_date", value=start)
    for noun, most in (("machine", limits.MAX_MACHINE_DAYS), ("product", limits.MAX_PRODUCT_DAYS)):
        if (size := horizon * len(plant.get(f"{noun}s") or ())) > most:
            message = f"makes {size:,} {noun}-days: the limit is {most:,}"
            yield Fault(message, None, column="horizon", value=horizon)


def _undeclared(
    table: str, rows: Sequence[Any], column: str, declared: Collection[str]
) -> Iterator[Fault]:
    unknown = set(map(attrgetter(column), rows)).difference(declared, [None])
    if not unknown:
        return
    hint = cache(Speller(declared).hint)
    for position, name in enumerate(map(attrgetter(column), rows)):
        if name in unknown:
            message = f"is not declared in {DECLARED_IN[column]}{hint(name)}"
            yield Fault(message, table, position, column, name)


def _late_days(table: str, rows: Sequence[Any], horizon: int) -> Iterator[Fault]:
    if max(filter(None, map(attrgetter("day"), rows)), default=0) <= horizon:
        return
    for position, row in enumerate(rows):
        if row.day is not None and row.day > horizon:
            message = f"lies outside the horizon, which ends on day {horizon}"
            yield Fault(message, table, position, "day", row.day)


def _long_denominators(table: str, rows: Sequence[Any], column: str) -> Iterator[Fault]:
    """A sum of different fractions is as long as all of them together, and takes as long again."""
    values = list(map(attrgetter(column), rows))
    if Fraction not in set(map(type, values)):
        return
    most = limits.MAX_COMMON_DENOMINATOR_DIGITS
    common: dict[str | None, int] = defaultdict(lambda: 1)
    seen = set()
    for position, value in enumerate(values):
        if type(value) is not Fraction:
            continue
        machine = rows[position].machine if table == "rates" else None  # rates add up by machine
        if (machine, value.denominator) not in seen:
            seen.add((machine, value.denominator))
            common[machine] = math.lcm(common[machine], value.denominator)
            if math.log10(common[machine]) >= most:
                message = f"takes the column's common denominator past the limit of {most:,} digits"
                yield Fault(f"{message}: round its fractions", table, position, column, value)
                return


def _repeated_keys(table: str, rows: Sequence[Any]) -> Iterator[Fault]:
    columns = rows[0].key
    if not columns or len(set(map(attrgetter(*columns), rows))) == len(rows):
        return
    first: dict[tuple[object, ...], int] = {}
    for position, row in enumerate(rows):
        key = tuple(getattr(row, column) for column in columns)
        if None not in key and first.setdefault(key, position) != position:
            parts = (f"{c} '{shortened(str(v))}'" for c, v in zip(columns, key, strict=True))
            message = f"repeats the {listed(parts)} of"
            yield Fault(message, table, position, columns[0], key[0], repeats=first[key])


def _window_faults(orders: Sequence[Any]) -> Iterator[Fault]:
    for position, order in enumerate(orders):
        if None not in (order.release, order.due) and order.release > order.due:
            message = f"is after the order's due day, {order.due}"
            yield Fault(message, "orders", position, "release", order.release)


def _part_faults(products: Sequence[Any]) -> Iterator[Fault]:
    user_of = {row.accessory: row.product for row in products if row.accessory and row.product}
    for position, row in enumerate(products):
        if row.product in user_of and (row.accessory or row.accessory_per_unit):
            column = "accessory" if row.accessory else "accessory_per_unit"
            message = (
                f"'{shortened(row.product)}' is the accessory of "
                f"'{shortened(user_of[row.product])}', and a part uses no accessories itself"
            )
            yield Fault(message, "products", position, column, getattr(row, column))
