"""The tables and columns that the page offers, in a planner's words."""

from typing import Any

from refinecheck.files import catalog
from refinecheck.files.reading.sheets.profile import HELPER_COLUMNS
from refinecheck.files.reading.sheets.shortcomings import IN_WORDS
from refinecheck.files.reading.units import unit_of
from refinecheck.files.template.guide import COLUMN_HELP

_TABLES = IN_WORDS | {"runs": "the schedule (runs)", "downtime": "breakdowns"}
_COLUMNS = {
    "initial_mold": "mold on now",
    "initial_stock": "stock on hand",
    "changeover_hours": "changeover time",
    "cycle_seconds": "cycle time",
    "seconds_per_unit": "time per unit",
    "release": "earliest day",
    "due": "due day",
    "span": "from and to",
}
_USUAL = {
    "runs": ("machine", "order", "product", "quantity", "start", "end"),
    "machines": ("machine", "hours_per_day"),
}
_UNITS = {"s": ("s", "min", "h"), "h": ("s", "min", "h", "day"), "%": ("%",)}


def form_words() -> dict[str, Any]:
    return {"tables": {table: _table(table) for table in catalog.TABLE_NAMES}}


def _table(table: str) -> dict[str, Any]:
    names = (*catalog.accepted_columns(table), *HELPER_COLUMNS.get(table, ()))
    usual = _USUAL.get(table) or catalog.required_columns(table)
    columns = {
        name: {
            "label": _COLUMNS.get(name, name.replace("_", " ")).capitalize(),
            "help": COLUMN_HELP.get(table, {}).get(name, ""),
            "is_usual": name in usual,
            "units": _UNITS.get("%" if name == "scrap" else unit_of(name) or "", ()),
        }
        for name in names
    }
    return {"label": _TABLES.get(table, table).capitalize(), "columns": columns}
