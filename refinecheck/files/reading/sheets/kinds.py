"""What each sheet is, by its headings and the shape of its cells. Its name only breaks ties."""

from collections.abc import Sequence

from refinecheck.files import catalog
from refinecheck.files.catalog import PLANT_LISTS
from refinecheck.files.cells import Broken, shown
from refinecheck.files.reading.sheets.shapes import (
    WORKING_WEEKS,
    is_amount,
    is_clock,
    is_date,
    is_day,
    is_off,
    name_in,
    span_in,
    tick_in,
    weekdays_in,
)
from refinecheck.files.reading.sheets.sheet import KINDS_OF_NAME, KnownNames, Sheet, SheetColumn
from refinecheck.files.reading.sheets.vocabulary import setting_meant, topics_of
from refinecheck.model.spelling import squashed

QUANTITIES = ("quantity", "open_quantity", "ordered")
HOURS = ("hours_left", "hours_lost", "hours")
RATES = (
    *("cycle_seconds", "seconds_per_unit", "shots_per_hour"),
    *("units_per_hour", "units_per_minute", "units_per_day"),
)
ATTRIBUTES = (
    *RATES,
    *("hours_per_day", "changeover_hours", "initial_mold", "efficiency", "tonnage"),
    "hours_per_shift",
    *("copies", "cavities", "family", "min_tonnage", "max_tonnage"),
    *("initial_stock", "yield", "scrap", "unit_cost"),
    *("accessory", "accessory_per_unit", "initial_accessories"),
)
"""What a row may say about a machine, a mold or a product."""

_SUITS: dict[str, list[tuple[str, ...]]] = {
    "orders": [("product",), QUANTITIES, ("due", "day", "end")],
    "installed": [("machine",)],
    "production": [("machine",), ("product",), ("day",)],
    "fulfillment": [("order",)],
    "accessories": [("product",)],
    "shortfall": [("order",)],
    "runs": [("machine",)],
    "calendar": [("day",), (*HOURS, "hours_per_day")],
    "shifts": [("start", "start_time", "span")],
    "closures": [("start", "day")],
    "changeovers": [("to_mold", "to_product")],
}
"""For a sheet to be the table that it is named as, it needs one of each of these."""


def settle_meanings(sheet: Sheet, known: KnownNames) -> None:
    """Let the cells decide between the meanings that a heading may have."""
    for column in sheet.columns:
        concept = column.concept
        if _is_own(sheet, column) and column.label == concept and sheet.own_table != "shifts":
            continue
        if concept in ("start", "end"):
            if column.mostly(is_clock) or (sheet.has("weekday") and not column.mostly(is_date)):
                column.means(f"{concept}_time")
            elif not column.mostly(is_day) and (kind := known.kind_among(column.cells)):
                column.means(f"{'from' if concept == 'start' else 'to'}_{kind}")
        elif concept == "day" and column.mostly(lambda c: weekdays_in(c) and not is_date(c)):
            column.means("weekday")
        elif concept in (None, "note", "hours_per_day", *HOURS) and column.mostly(span_in):
            column.means("span")
        elif concept == "shifts_per_day" and not _counts_shifts(sheet, column):
            column.means("span" if column.mostly(span_in) else "note")
        elif concept == "quantity" and squashed(column.label) in ("unit", "units"):
            column.means("quantity" if column.mostly(is_amount) or not column.cells else "note")
        elif concept == "family" and not _is_own(sheet, column) and not column.mostly(_is_tick):
            column.means("note")
        elif concept == "group" and not sheet.has("machine") and sheet.own_table is None:
            column.means("machine" if sheet.has(*RATES, "day", "weekday") else "group")
        elif concept == "machine" and _is_second_choice(column) and column.mostly(is_amount):
            column.means("record" if sheet.has("order") else "machine")  # an order's line
        elif concept == "days_per_week" and all(shown(c) in WORKING_WEEKS for c in column.cells):
            column.means("weekday")
        elif concept == "inventory" and not sheet.has("day"):
            column.means("initial_stock")
    dated = [c for c in sheet.columns if c.concept in (None, "note") and c.mostly(is_date)]
    if len(dated) == 1 and "closures" in sheet.topics and not sheet.has("day", "start", "end"):
        dated[0].means("day")
    if sheet.has("weekday") and any(c.mostly(is_date) for c in sheet.columns):
        sheet.meaning("weekday")[0].means("record")
    _settle_names(sheet, known)


def _is_own(sheet: Sheet, column: SheetColumn) -> bool:
    return sheet.own_table is not None and column.concept in catalog.column_names(sheet.own_table)


def _counts_shifts(sheet: Sheet, column: SheetColumn) -> bool:
    """Beside a time or a quantity, "Shift" says which one."""
    others = ("day", "start", "start_time", "span", *QUANTITIES)
    return column.mostly(is_amount) and not sheet.has(*others)


def _is_tick(cell: object) -> bool:
    return tick_in(cell) is not None


def _is_second_choice(column: SheetColumn) -> bool:
    return column.meaning is not None and column.meaning.strength == 0


def settle_label(sheet: Sheet) -> None:
    """In a list of machines, "Name" is the machine."""
    hinted = [kind for kind in KINDS_OF_NAME if f"{kind}s" in sheet.topics]
    labels = [column for column in sheet.columns if column.concept == "label"]
    if len(hinted) == 1 and labels and not sheet.has(hinted[0]):
        telling = (column for column in labels if not _counts_rows(column))
        next(telling, labels[0]).means(hinted[0])


def _settle_names(sheet: Sheet, known: KnownNames) -> None:
    """A column may be told by the names in it, and a machine by the name of its sheet."""
    if sheet.own_table and all(column.concept for column in sheet.columns):
        return
    if len(sheet.columns) > 2 and sheet.columns[0].concept not in KINDS_OF_NAME:
        down = known.kind_among(sheet.columns[0].cells, ["mold", "product"])
        if down and down == matrix_kind(sheet, known):  # "From \ To"
            sheet.columns[0].means(down)
    for column in sheet.columns:
        is_corner = column is sheet.columns[0] and (not column.is_headed or day_columns(sheet))
        is_open = column.concept == "label" or (column.concept is None and not sheet.own_table)
        is_heading_of_grid = is_day(column.heading) or known.kind_among([column.heading])
        if (is_corner and column.concept is None) or (is_open and not is_heading_of_grid):
            kind = None if column.mostly(is_amount) else known.kind_among(column.cells)
            if kind and not sheet.has(kind) and (column.is_headed or is_corner):
                column.means(kind)
    lacks_machine = not sheet.has("machine") and sheet.has(*QUANTITIES) and not sheet.own_table
    if lacks_machine and name_in(sheet.grid.name) in known.of("machine"):
        sheet.constants["machine"] = sheet.grid.name


def _counts_rows(column: SheetColumn) -> bool:
    return [shown(cell) for cell in column.cells[:3]] == ["1", "2", "3"][: len(column.cells)]


def day_columns(sheet: Sheet) -> list[SheetColumn]:
    """The columns that stand for a day each. Any with a digit does, so that none is passed over."""
    if sheet.has("day", "start", "start_time"):
        return []
    unknown = [column for column in sheet.columns if column.concept is None and column.is_headed]
    is_own_grid = sheet.own_table in catalog.WIDE_VALUE
    if not is_own_grid and not any(is_day(column.heading) for column in unknown):
        return []
    return [
        column
        for column in unknown
        if isinstance(column.heading, Broken) or any(map(str.isdigit, shown(column.heading)))
    ]


def weekday_columns(sheet: Sheet) -> list[SheetColumn]:
    columns = [c for c in sheet.columns if c.concept in (None, "span") and weekdays_in(c.heading)]
    return columns if len(columns) > 1 else []


def matrix_kind(sheet: Sheet, known: KnownNames) -> str | None:
    """The kind of name that heads the columns, where the sheet is a matrix."""
    unknown = [c for c in sheet.columns[1:] if c.concept is None and c.is_headed]
    if not unknown or sheet.own_table in catalog.WIDE_VALUE:
        return None
    kinds = ("machine", "group", "mold", "product")
    kind = known.kind_among((column.heading for column in unknown), kinds)
    kind = "machine" if kind == "group" else kind
    return None if kind == "machine" and sheet.has("machine") else kind


def kind_of_sheet(sheet: Sheet, known: KnownNames) -> str | None:
    """A table's name; or `plant`, `matrix`, `hours` or `week`, which may feed several."""
    own, days = sheet.own_table, day_columns(sheet)
    if own == "settings" or _is_list_of_settings(sheet):
        return "settings"
    name = squashed(sheet.grid.name)
    if "downtime" in name or (
        name.startswith("down") and sheet.has("machine") and sheet.has("day")
    ):
        return "downtime"
    if not sheet.columns:
        return own
    if (own in _SUITS and not sheet.has("weekday")) or own == "shifts":
        needs = (need for need in _SUITS[own] if not days or {"day", "hours"}.isdisjoint(need))
        if all(sheet.has(*need) for need in needs) and not (own == "orders" and days):
            return own
    if sheet.has("machine", "mold", "product") and matrix_kind(sheet, known):
        return "matrix"
    if machine_columns(sheet, known):
        return _by_machine_and_day(machine_columns(sheet, known), known)
    kind = _grid_kind(sheet, days, known) if days else _list_kind(sheet)
    if kind == "plant" and own and own not in PLANT_LISTS and not sheet.has(*ATTRIBUTES):
        return own
    return kind or ("plant" if own in PLANT_LISTS else own)


def _is_list_of_settings(sheet: Sheet) -> bool:
    has_value = any(squashed(column.label) in ("value", "值", "数值") for column in sheet.columns)
    if sheet.header_row and not has_value:
        return False
    labels = (cell for column in sheet.columns[:2] for cell in column.cells[:100])
    return any(isinstance(label, str) and setting_meant(label) for label in labels)


def _grid_kind(sheet: Sheet, days: Sequence[SheetColumn], known: KnownNames) -> str | None:
    if sheet.has("machine") and sheet.has("product", "order"):
        return "runs"
    if sheet.has("order"):
        return "fulfillment"
    if sheet.has("product"):
        return "orders" if "orders" in sheet.topics else None
    if not sheet.has("machine", "group"):
        return None
    return _by_machine_and_day(days, known)


def machine_columns(sheet: Sheet, known: KnownNames) -> list[SheetColumn]:
    """The columns of a grid that has a row for each day, and a column for each machine."""
    is_grid = (
        sheet.has("day")
        and not sheet.has(*KINDS_OF_NAME)
        and matrix_kind(sheet, known) == "machine"
    )
    return [c for c in sheet.columns if c.concept is None and c.is_headed] if is_grid else []


def _by_machine_and_day(grid: Sequence[SheetColumn], known: KnownNames) -> str:
    cells = [cell for column in grid[:60] for cell in column.cells if not is_off(cell)]
    is_hours = all(map(is_amount, cells)) and not known.kind_among(cells, ["mold"])
    return "hours" if is_hours else "installed"


def _list_kind(sheet: Sheet) -> str | None:
    has, topics = sheet.has, sheet.topics
    is_dated = has("day", "start", "end")
    if has("to_mold", "to_product"):
        return "changeovers"
    if has(*QUANTITIES) and has("machine") and has("mold") and is_dated:
        return "runs"
    if has(*QUANTITIES) and has("order", "product"):
        if has("machine") and (is_dated or has("order", "due") or "runs" in topics):
            return "runs"
        if has("product") and (has("due") or (is_dated and ("orders" in topics or has("order")))):
            return "orders"
        if has("order") and has("day"):
            return "fulfillment"
    if has("order") and has("outsourced", "unmet", "from_stock") and not is_dated:
        return "shortfall"
    if has("product") and has("day") and has("produced"):
        return "accessories"
    if has("order") or (is_dated and has(*QUANTITIES)):
        return None
    if is_dated and not has("product", *ATTRIBUTES[: len(RATES)], "tonnage", "initial_mold"):
        return _dated_kind(sheet)
    if is_dated and not has(*ATTRIBUTES):
        return None
    if has("span") or (has("start_time") and has("end_time")):
        return "shifts"
    if weekday_columns(sheet) or (has("weekday") and has("hours_per_day", *HOURS)):
        return "week"
    named = [kind for kind in ("machine", "mold", "product") if has(kind)]
    is_hinted = "stock" in topics or any(f"{kind}s" in topics for kind in named)
    if len(named) + has("group") > 1 or (named and (has(*ATTRIBUTES) or is_hinted)):
        return "plant"
    return "plant" if named == ["machine"] and "calendar" in topics else None


def _dated_kind(sheet: Sheet) -> str | None:
    if sheet.has("mold"):
        return "installed" if sheet.has("machine") and sheet.has("day") else None
    if sheet.has("hours_per_day", *HOURS) and not sheet.has("end", "end_time"):
        return "hours"
    topics = sheet.topics.union(*(topics_of(column.label) for column in sheet.columns))
    is_time_off = not topics.isdisjoint(["closures", "downtime"]) and "overtime" not in topics
    return "closures" if is_time_off else None
