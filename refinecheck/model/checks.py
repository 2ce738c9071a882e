"""What no single row can tell: undeclared names, repeated keys, days and sizes out of range.

A reader passes `None` for a value that it has already refused, and the checks pass over it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import date, time
from fractions import Fraction
from functools import cache
from itertools import chain, islice
from operator import attrgetter
from typing import Any, NamedTuple

from refinecheck import limits
from refinecheck.errors import InputError, Problem
from refinecheck.model.clock import Clock, day_text, weekday_numbers
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import divide
from refinecheck.model.options import Downtime
from refinecheck.model.run_list import RunList
from refinecheck.model.spelling import Speller
from refinecheck.text import listed, shortened

Contents = Mapping[str, Any]
"""Settings and tables of rows, by name."""

DECLARED_IN = {
    "machine": "machines",
    "mold": "molds",
    "initial_mold": "molds",
    "from_mold": "molds",
    "to_mold": "molds",
    "product": "products",
    "from_product": "products",
    "to_product": "products",
    "accessory": "products",
    "order": "orders",
}
"""For each column that holds a name, the table that declares it."""

SHARED_TABLES = ("calendar", "changeovers", "shifts", "closures")
"""Where `machine` may be a group, or blank for the whole plant."""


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
    instance: Instance,
    envelope: Envelope | RunList | None = None,
    downtime: Iterable[Downtime] = (),
) -> None:
    """Raise `InputError`, listing every problem, unless the inputs agree with one another."""
    plan_kind = RunList if isinstance(envelope, RunList) else Envelope
    for given, kind in ((instance, Instance), (envelope, plan_kind)):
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
    yield from _window_faults(plant.get("orders") or (), plant.get("start_date"))
    yield from _part_faults(plant.get("products") or ())
    yield from _hours_faults(plant)
    yield from _changeover_faults(plant.get("changeovers") or ())
    yield from _rate_faults(plant)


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
                declared = declared_names(plant, home)
                if column == "machine" and table in SHARED_TABLES:
                    declared |= dict.fromkeys(row.group for row in plant[home] if row.group)
                yield from _undeclared(table, rows, column, declared)
            elif column == "day" and plant.get("horizon"):
                yield from _late_days(table, rows, plant)
            elif not home:
                yield from _long_denominators(table, rows, column)
        yield from _repeated_keys(table, rows)
        if table in ("closures", "downtime", "runs"):
            yield from _moment_faults(table, rows, plant)
    yield from _downtime_faults(tables.get("downtime", ()))
    if contents.get("runs") is not None:
        yield from _run_faults(contents["runs"], plant)
        yield from _run_list_faults(contents)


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


def _late_days(table: str, rows: Sequence[Any], plant: Contents) -> Iterator[Fault]:
    horizon = plant["horizon"]
    last = Clock(plant.get("start_date"), time(0)).date_of(horizon) or horizon
    if max(filter(None, map(attrgetter("day"), rows)), default=0) <= horizon:
        return
    for position, row in enumerate(rows):
        if row.day is not None and row.day > horizon:
            message = f"lies outside the horizon, which ends on {day_text(last)}"
            yield Fault(message, table, position, "day", row.day)


def _long_denominators(table: str, rows: Sequence[Any], column: str) -> Iterator[Fault]:
    """A sum of different fractions is as long as all of them together, and takes as long again."""
    values = list(map(attrgetter(column), rows))
    stated = values
    if column in ("cavities", "efficiency", "yield"):  # times are divided by these
        values = [value and divide(1, value) for value in stated]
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
                yield Fault(
                    f"{message}: round its fractions", table, position, column, stated[position]
                )
                return


def _repeated_keys(table: str, rows: Sequence[Any]) -> Iterator[Fault]:
    columns = rows[0].key
    if not columns or len(set(map(attrgetter(*columns), rows))) == len(rows):
        return
    required = {column for column in columns if type(rows[0]).model_fields[column].is_required()}
    first: dict[tuple[object, ...], int] = {}
    for position, row in enumerate(rows):
        key = tuple(getattr(row, column) for column in columns)
        stated = {c: value for c, value in zip(columns, key, strict=True) if value is not None}
        if stated and required <= stated.keys() and first.setdefault(key, position) != position:
            parts = (f"{column} '{shortened(str(value))}'" for column, value in stated.items())
            column, value = next(iter(stated.items()))
            yield Fault(
                f"repeats the {listed(parts)} of", table, position, column, value, first[key]
            )


def _window_faults(orders: Sequence[Any], start: date | None) -> Iterator[Fault]:
    for position, order in enumerate(orders):
        if None not in (order.release, order.due) and order.release > order.due:
            message = f"is after the order's due day, {order.due}"
            if due := Clock(start, time(0)).date_of(order.due):
                message = f"is after the order's due date, {due}"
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


def _hours_faults(plant: Contents) -> Iterator[Fault]:
    shifts, machines = plant.get("shifts") or (), plant.get("machines") or ()
    with_shifts, names = {row.machine for row in shifts}, declared_names(plant, "machines")
    for position, row in enumerate(machines):
        group = None if row.group in names else row.group
        if row.hours_per_day is None and with_shifts.isdisjoint([row.machine, group, None]):
            message = "is needed, as no shifts apply to this machine"
            yield Fault(message, "machines", position, "hours_per_day")
    if (size := _count_shifts_and_closures(plant)) > (most := limits.MAX_SHIFTS_AND_CLOSURES):
        yield Fault(f"the machines have {size:,} shifts and closures: the limit is {most:,}", None)
    for position, row in enumerate(() if plant.get("start_date") else shifts):
        if row.weekday and len(weekday_numbers(row.weekday)) < 7:
            message = "is a weekday, which needs a start_date in the settings"
            yield Fault(message, "shifts", position, "weekday", row.weekday)


def _count_shifts_and_closures(plant: Contents) -> int:
    weekly: Counter[str | None] = Counter()
    for row in plant.get("shifts") or ():
        weekly[row.machine] += len(weekday_numbers(row.weekday or "mon"))
    closures = Counter(row.machine for row in plant.get("closures") or ())
    size, horizon = 0, plant.get("horizon") or 0
    for row in plant.get("machines") or ():
        scopes = dict.fromkeys([row.machine, row.group, None])
        size += next(filter(None, map(weekly.get, scopes)), 0) * horizon // 7
        size += sum(closures[scope] for scope in scopes)
    return size


def _changeover_faults(changeovers: Sequence[Any]) -> Iterator[Fault]:
    for position, row in enumerate(changeovers):
        kinds = [k for k in ("mold", "product") if vars(row)[f"from_{k}"] or vars(row)[f"to_{k}"]]
        if len(kinds) > 1:
            column = "to_product" if row.to_product else "from_product"
            message = "stands beside a mold: give the mold change and the product change a row each"
            yield Fault(message, "changeovers", position, column, vars(row)[column])
        elif not (row.to_mold or row.to_product):
            message = "is needed: a row is for a change to a to_mold, or to a to_product"
            yield Fault(message, "changeovers", position, f"to_{kinds[0] if kinds else 'mold'}")


def _rate_faults(plant: Contents) -> Iterator[Fault]:
    """A rate for a mold that does not make the product would be passed over in silence."""
    pairs = {(row.product, row.mold) for row in plant.get("product_molds") or ()}
    molds, products = declared_names(plant, "molds"), declared_names(plant, "products")
    for position, row in enumerate(plant.get("rates") or ()):
        if row.mold in molds and row.product in products and (row.product, row.mold) not in pairs:
            message = f"does not make '{shortened(row.product)}': product_molds has no such row"
            yield Fault(message, "rates", position, "mold", row.mold)


def _moment_faults(table: str, rows: Sequence[Any], plant: Contents) -> Iterator[Fault]:
    if not plant.get("horizon"):  # a plan read without its instance
        return
    clock = Clock(plant.get("start_date"), plant.get("day_starts_at") or time(0))
    for position, row in enumerate(rows):
        at = {}
        for column, place in (("start", clock.start), ("end", clock.end)):
            if (moment := getattr(row, column)) is not None:
                try:
                    at[column] = place(moment)
                except ValueError as error:
                    yield Fault(str(error), table, position, column, moment)
        if len(at) < 2:
            continue
        if at["end"] < at["start"] or (at["end"] == at["start"] and row.end.seconds is None):
            yield Fault(f"is before the start, {row.start}", table, position, "end", row.end)


def _downtime_faults(downtime: Sequence[Any]) -> Iterator[Fault]:
    either = "a row gives either day and hours, or start and end"
    for position, row in enumerate(downtime):
        by_clock = row.start is not None or row.end is not None
        needed = ("start", "end") if by_clock else ("day", "hours")
        for column in ("day", "hours", "start", "end"):
            value = getattr(row, column)
            if (value is None) == (column in needed):
                message = f"is {'needed' if value is None else 'one too many'}: {either}"
                yield Fault(message, "downtime", position, column, value)


def _run_faults(runs: Sequence[Any], plant: Contents) -> Iterator[Fault]:
    ordered = {row.order: row.product for row in plant.get("orders") or ()}
    fits = {(row.machine, row.mold) for row in plant.get("machine_molds") or ()}
    molds_for = defaultdict(list)
    for row in plant.get("product_molds") or ():
        molds_for[row.product].append(row.mold)
    unnamed = {str(position + 1) for position, row in enumerate(runs) if row.run is None}
    for position, row in enumerate(runs):
        product = ordered.get(row.order) or row.product
        molds = [mold for mold in molds_for[product] if (row.machine, mold) in fits]
        column, message = "", ""
        if row.run in unnamed:
            column, message = "run", "is also the number of a run with no name: name that one"
        elif row.day is not None and (row.start or row.end):
            column, message = "day", "stands for both start and end: give it or them, not both"
        elif row.product not in (None, product):
            column, message = "product", f"is not what the order is for, '{shortened(product)}'"
        elif row.quantity and row.order is None and row.product is None:
            column, message = "product", "is needed: a run names an order, a product or both"
        elif row.quantity and row.mold is None and len(molds) > 1:
            fitting = listed(map(shortened, molds), 5)
            column, message = "mold", f"is needed: {fitting} fit both the machine and the product"
        if column:
            yield Fault(message, "runs", position, column, getattr(row, column))


def _run_list_faults(contents: Contents) -> Iterator[Fault]:
    for position, row in enumerate(contents.get("shortfall") or ()):
        if row.from_stock:
            message = (
                "is for a plan by days: a run list's orders draw on initial_stock by themselves"
            )
            yield Fault(message, "shortfall", position, "from_stock", row.from_stock)
