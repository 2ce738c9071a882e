"""Indexes tables by their keys, and refuses data that the contract calls bad input."""

from collections.abc import Iterable
from datetime import date
from fractions import Fraction
from typing import Any

from .basics import Key, Number, TooLarge, number, require

# Key columns, then other columns. A `?` marks one that may be left out.
COLUMNS = {
    "molds": ("mold", "copies?"),
    "machines": ("machine", "group? hours_per_day changeover_hours? initial_mold?"),
    "products": ("product", "unit_cost? accessory_per_unit? initial_accessories? accessory?"),
    "orders": (
        "order",
        "product quantity release due unit_revenue? outsourcing_cost? unmet_penalty?",
    ),
    "machine_molds": ("machine mold", ""),
    "product_molds": ("product mold", ""),
    "rates": ("machine product", "seconds_per_unit"),
    "calendar": ("machine day", "hours"),
    "installed": ("machine mold day", ""),
    "production": ("machine product day", "quantity"),
    "fulfillment": ("order day", "quantity"),
    "accessories": ("product day", "produced inventory?"),
    "shortfall": ("order", "outsourced? unmet?"),
    "downtime": ("", "machine day hours"),
    "allocations": ("order machine day", "quantity"),
    "accessory_allocations": ("product machine day", "quantity"),
}
INSTANCE_TABLES, ENVELOPE_TABLES = list(COLUMNS)[:8], list(COLUMNS)[8:13]
_NAMES = {"initial_mold": "mold", "accessory": "product"}
_COUNTS = ("copies", "release", "due", "material_lead_days")
_LARGEST, _TOO_FINE = 10**30, 10**480
Table = dict[Key, dict[str, Any]]


class Reader:
    def __init__(self, instance: Any) -> None:
        horizon = instance["horizon"]
        size = max(10 * len(instance["machines"]), len(instance["products"]))
        require(type(horizon) is int and horizon >= 1, f"the horizon {horizon!r:.20} is no day")
        if horizon > 3660 or horizon * size > 20_000_000:
            raise TooLarge(f"the horizon {horizon!r:.20} is beyond the limit for this plant")
        check_range(
            "settings", "material_lead_days", [number(instance.get("material_lead_days", 0))]
        )
        if "start_date" in instance:
            days_left = (date.max - date.fromisoformat(str(instance["start_date"]))).days
            require(days_left >= horizon - 1, "the start_date is out of range")
        self.declared: dict[str, set[Any]] = {"day": set(range(1, horizon + 1))}
        for column in ("machine", "mold", "product", "order"):
            self.declared[column] = {row[column] for row in instance[column + "s"]}
            named = all(0 < len(name) <= 1000 for name in self.declared[column])
            require(named, f"the name of a {column} is empty or too long")

    def table(self, name: str, rows: Any) -> Table:
        keys, others = (columns.split() for columns in COLUMNS[name])
        columns = [column.rstrip("?") for column in keys + others]
        require(type(rows) is list, f"{name} is not a table")
        require(set(columns).issuperset(set().union(*rows)), f"{name} has an unknown column")
        values = {}
        for column in columns:
            having = [row for row in rows if column in row] if column + "?" in others else rows
            values[column] = [row[column] for row in having]
            kinds = set(map(type, values[column]))
            if (declared := self.declared.get(_NAMES.get(column, column))) is not None:
                known = kinds <= {int if column == "day" else str} and declared >= {*values[column]}
                require(known, f"{name} has a {column} that is not declared")
            elif column != "group" and having:
                for row in having if kinds - {int, Fraction} else ():
                    row[column] = number(row[column])
                check_range(name, column, [row[column] for row in having])
        places = zip(*(values[k] for k in keys), strict=True) if keys else zip(range(len(rows)))
        table = dict(zip(places, rows, strict=True))
        require(len(table) == len(rows), f"{name} repeats a key")
        return table


def check_range(name: str, column: str, values: list[Number]) -> None:
    least_numerator = min(value.numerator for value in values)
    signed = name in ENVELOPE_TABLES or column in ("release", "due")
    too_low = not signed and least_numerator < (column == "seconds_per_unit")
    too_high = column in ("hours", "hours_per_day") and name != "downtime" and max(values) > 24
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
