"""The tables and columns that files hold, as the models define them."""

from collections.abc import Callable
from functools import cache
from typing import Any, Literal, NamedTuple

from pydantic import TypeAdapter

from refinecheck.model import envelope, instance
from refinecheck.model.checks import DECLARED_IN
from refinecheck.model.fields import Record, TableRow
from refinecheck.model.options import Downtime
from refinecheck.model.run_list import Run
from refinecheck.model.spelling import squashed

INSTANCE_FORMAT = "refinecheck-instance/1"
ENVELOPE_FORMAT = "refinecheck-envelope/1"
RUNS_FORMAT = "refinecheck-runs/1"
PLAN_FORMAT = "refinecheck-plan/1"
"""One JSON file with the settings and tables of both."""

FORMATS = {
    **dict.fromkeys([INSTANCE_FORMAT, "refinecheck-instance/2"], ("instance",)),
    **dict.fromkeys([ENVELOPE_FORMAT, "refinecheck-envelope/2", RUNS_FORMAT], ("envelope",)),
    **dict.fromkeys([PLAN_FORMAT, "refinecheck-plan/2"], ("instance", "envelope")),
}
"""What a JSON file holds. A run list stands wherever an envelope does."""

SETTINGS = ("horizon", "start_date", "material_lead_days", "day_starts_at", "setters")
INSTANCE_TABLES: dict[str, type[TableRow]] = {
    "machines": instance.Machine,
    "molds": instance.Mold,
    "products": instance.Product,
    "machine_molds": instance.MachineMold,
    "product_molds": instance.ProductMold,
    "rates": instance.Rate,
    "calendar": instance.CalendarDay,
    "orders": instance.Order,
    "changeovers": instance.ChangeoverTime,
    "shifts": instance.Shift,
    "closures": instance.Closure,
}
ENVELOPE_TABLES: dict[str, type[TableRow]] = {
    "installed": envelope.Installed,
    "production": envelope.Quota,
    "fulfillment": envelope.Fulfillment,
    "accessories": envelope.Accessories,
    "shortfall": envelope.Shortfall,
}
RUN_LIST_TABLES: dict[str, type[TableRow]] = {"runs": Run, "shortfall": envelope.Shortfall}
PLAN_TABLES = {**ENVELOPE_TABLES, **RUN_LIST_TABLES}
ROW_TYPES: dict[str, type[TableRow]] = {**INSTANCE_TABLES, **PLAN_TABLES, "downtime": Downtime}
PLANT_LISTS = ("machines", "molds", "products", "machine_molds", "product_molds", "rates")
OPTIONAL_TABLES = (
    *("rates", "calendar", "changeovers", "shifts", "closures"),
    *("production", "accessories", "shortfall"),
)
TABLE_NAMES = ("settings", *ROW_TYPES)
TABLES_OF = {"instance": ("settings", *INSTANCE_TABLES), "envelope": tuple(ENVELOPE_TABLES)}

CSV_SUFFIXES = (".csv", ".tsv", ".txt")

PROSE_SHEETS = ("help", "summary", "findings", "dispatch", "clockdispatch", "setterdispatch")
"""What the template and the report add for people to read."""

REPORT_SIGN = "Written by refinecheck. An audit passes over this sheet."
"""Ends each sheet that a report adds to a copy of the user's workbook."""

WIDE_VALUE = {"installed": "mold", "production": "quantity", "fulfillment": "quantity"}
"""The tables that may have a column per day, and what the cells then hold."""

STAND_INS = {
    "rates": {
        "group": "machine",
        "units_per_hour": "seconds_per_unit",
        "units_per_day": "seconds_per_unit",
    },
    "machine_molds": {"group": "machine"},
}
"""Columns that a table may have in place of one of its own."""

Kind = Literal["name", "day", "date", "number", "moment", "time", "weekday", "flag"]

_KINDS: dict[str, Kind] = {
    **dict.fromkeys([*DECLARED_IN, "group", "run"], "name"),
    **dict.fromkeys(["day", "release", "due"], "day"),
    **dict.fromkeys(["start", "end"], "moment"),
    "start_date": "date",
    "day_starts_at": "time",
    "weekday": "weekday",
    "family": "flag",
}


class Column(NamedTuple):
    kind: Kind
    required: bool
    default: object
    validate: Callable[[Any], Any]


def table_named(label: str) -> str | None:
    return _by_squashed_name(TABLE_NAMES).get(squashed(label))


def setting_named(label: str) -> str | None:
    return _by_squashed_name(SETTINGS).get(squashed(label))


@cache
def _by_squashed_name(names: tuple[str, ...]) -> dict[str, str]:
    return {squashed(name): name for name in names}


def kind_of(column: str, table: str | None = None) -> Kind:
    kind = _KINDS.get(column, "number")
    return "time" if kind == "moment" and table == "shifts" else kind


def column_names(table: str) -> tuple[str, ...]:
    return ("name", "value") if table == "settings" else tuple(ROW_TYPES[table].model_fields)


def accepted_columns(table: str) -> tuple[str, ...]:
    return (*column_names(table), *STAND_INS.get(table, ()))


def required_columns(table: str) -> tuple[str, ...]:
    if table == "settings":
        return column_names(table)
    fields = ROW_TYPES[table].model_fields
    return tuple(name for name, field in fields.items() if field.is_required())


@cache
def column_of(model: type[Record], name: str) -> Column:
    field = model.model_fields[name]
    validate = _validator(field.rebuild_annotation())
    required = field.is_required()
    kind = kind_of(name, "shifts" if model is instance.Shift else None)
    return Column(kind, required, None if required else field.default, validate)


@cache
def _validator(annotation: Any) -> Callable[[Any], Any]:
    return TypeAdapter(annotation).validator.validate_python
