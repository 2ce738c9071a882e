"""Indexes tables by their keys, and refuses data that the contract calls bad input."""

from collections.abc import Iterable
from datetime import date
from fractions import Fraction
from typing import Any

from .basics import Key, Number, TooLarge, number, require

# Key columns, then other columns. A `?` marks one that may be left out.
COLUMNS = {
    "molds": ("mold", "copies? cycle_seconds? changeover_hours? family?"),
    "machines": ("machine", "group? hours_per_day? changeover_hours? initial_mold? efficiency?"),
    "products": (
        "product",
        "unit_cost? accessory_per_unit? initial_accessories? accessory? initial_stock? yield?",
    ),
    "orders": (
        "order",
        "product quantity release due unit_revenue? outsourcing_cost? unmet_penalty? late_penalty?",
    ),
    "machine_molds": ("machine mold", ""),
    "product_molds": ("product mold", "cavities?"),
    "rates": ("machine product mold?", "seconds_per_unit"),
    "calendar": ("machine? day", "hours"),
    "changeovers": ("machine? from_mold? to_mold? from_product? to_product?", "hours"),
    "shifts": ("", "machine? weekday start end"),
    "closures": ("", "machine? start end?"),
    "installed": ("machine mold day", ""),
    "production": ("machine product day", "quantity"),
    "fulfillment": ("order day", "quantity"),
    "accessories": ("product day", "produced inventory?"),
    "shortfall": ("order", "outsourced? unmet? from_stock?"),
    "downtime": ("", "machine day? hours? start? end?"),
    "allocations": ("order machine day", "quantity"),
    "accessory_allocations": ("product machine day", "quantity"),
    "runs": ("", "run? machine order? product? mold? quantity start? end? day? changeover_hours?"),
}
INSTANCE_TABLES, ENVELOPE_TABLES = list(COLUMNS)[:11], list(COLUMNS)[11:16]
SETTINGS = ("format", "horizon", "start_date", "material_lead_days", "day_starts_at", "setters")
_FOR_GROUPS = INSTANCE_TABLES[7:]
_NAMES = {
    **dict.fromkeys(("initial_mold", "from_mold", "to_mold"), "mold"),
    **dict.fromkeys(("accessory", "from_product", "to_product"), "product"),
}
_NOT_NUMBERS = {"family": bool, **dict.fromkeys(("group", "run", "weekday", "start", "end"), str)}
_COUNTS = ("copies", "release", "due", "material_lead_days", "setters")
_POSITIVE = ("seconds_per_unit", "cycle_seconds", "cavities", "efficiency", "yield")
_MOST = {("calendar", "hours"): 24, ("machines", "hours_per_day"): 24, ("products", "yield"): 1}
_LARGEST, _TOO_FINE = 10**30, 10**480
Table = dict[Key, dict[str, Any]]


class Reader:
    def __init__(self, instance: Any) -> None:
        horizon = instance["horizon"]
        size = max(10 * len(instance["machines"]), len(instance["products"]))
        require(type(horizon) is int and horizon >= 1, f"the horizon {horizon!r:.20} is no day")
        if horizon > 3660 or horizon * size > 20_000_000:
            raise TooLarge(f"the horizon {horizon!r:.20} is beyond the limit for this plant")
        for setting in ("material_lead_days", "setters"):
            check_range("settings", setting, [number(instance.get(setting, 0))])
        if "start_date" in instance:
            days_left = (date.max - date.fromisoformat(str(instance["start_date"]))).days
            require(days_left >= horizon - 1, "the start_date is out of range")
        self.declared: dict[str, set[Any]] = {"day": set(range(1, horizon + 1))}
        for column in ("machine", "mold", "product", "order"):
            self.declared[column] = {row[column] for row in instance[column + "s"]}
            named = all(0 < len(name) <= 1000 for name in self.declared[column])
            require(named, f"the name of a {column} is empty or too long")
        groups = (row["group"] for row in instance["machines"] if "group" in row)
        self.declared["machine or group"] = {*self.declared["machine"], *groups}

    def table(self, name: str, rows: Any) -> Table:
        keys, others = (columns.split() for columns in COLUMNS[name])
        columns = [column.rstrip("?") for column in keys + others]
        require(type(rows) is list, f"{name} is not a table")
        require(set(columns).issuperset(set().union(*rows)), f"{name} has an unknown column")
        values = {}
        for column in columns:
            having = [row for row in rows if column in row] if column not in keys + others else rows
            values[column] = [row[column] for row in having]
            kinds = set(map(type, values[column]))
            shared = column == "machine" and name in _FOR_GROUPS
            names = "machine or group" if shared else _NAMES.get(column, column)
            if (declared := self.declared.get(names)) is not None:
                known = kinds <= {int if column == "day" else str} and declared >= {*values[column]}
                require(known, f"{name} has a {column} that is not declared")
            elif column in _NOT_NUMBERS:
                require(kinds <= {_NOT_NUMBERS[column]}, f"{name} has a {column} of the wrong kind")
            elif having:
                for row in having if kinds - {int, Fraction} else ():
                    row[column] = number(row[column])
                check_range(name, column, [row[column] for row in having])
        parts = (values[k] if k in values else [row.get(k[:-1]) for row in rows] for k in keys)
        places = zip(*parts, strict=True) if keys else zip(range(len(rows)))
        table = dict(zip(places, rows, strict=True))
        require(len(table) == len(rows), f"{name} repeats a key")
        return table


def check_range(name: str, column: str, values: list[Number]) -> None:
    least_numerator = min(value.numerator for value in values)
    signed = (
        name in ENVELOPE_TABLES
        or column in ("release", "due")
        or (name, column) == ("runs", "quantity")
    )
    too_low = not signed and least_numerator < (column in _POSITIVE)
    too_high = (name, column) in _MOST and max(values) > _MOST[name, column]
    not_whole = column in _COUNTS and any(value.denominator != 1 for value in values)
    require(not (too_low or too_high or not_whole), f"{name} has a {column} that is out of range")
    if name not in ENVELOPE_TABLES and not name.endswith("allocations"):  # these may be derived
        check_digits(f"{name} has a {column}", values)


def check_digits(what: str, values: Iterable[Number]) -> None:
    """The limits on any number that a user gives."""
    for top, bottom in {value.as_integer_ratio() for value in values}:
        require(
            abs(top) <= _LARGEST * bottom and bottom < _TOO_FINE, f"{what} that is out of range"
        )
