"""What a sheet of orders, of working time or of planned work gives each table."""

from collections.abc import Sequence

from refinecheck.files import catalog
from refinecheck.files.cells import cell_name, shown
from refinecheck.files.reading.sheets.feeds import as_named, feed_of, ignoring, own_feed
from refinecheck.files.reading.sheets.kinds import (
    HOURS,
    QUANTITIES,
    day_columns,
    machine_columns,
    weekday_columns,
)
from refinecheck.files.reading.sheets.profile import Feed
from refinecheck.files.reading.sheets.shapes import is_filled, is_off
from refinecheck.files.reading.sheets.sheet import (
    KnownNames,
    Sheet,
    SheetColumn,
    UnclearError,
    cell_at,
)
from refinecheck.files.reading.sheets.vocabulary import mentions

_MACHINE_OR_GROUP: dict[str, Sequence[str]] = {"machine": ("machine", "group")}
_CLOCKS = as_named("start_time", "end_time")


def dated_feed(sheet: Sheet, kind: str, known: KnownNames) -> Feed:
    """`kind` is what `kind_of_sheet` gave, or a table that the sheet feeds as well."""
    if kind in catalog.WIDE_VALUE and day_columns(sheet):
        return _grid(sheet, kind, catalog.WIDE_VALUE[kind])
    if kind == "installed" and machine_columns(sheet, known):
        return feed_of(sheet, kind, as_named("day"), "machine", "mold")
    match kind:
        case "orders":
            return _orders(sheet)
        case "runs":
            return _runs(sheet, known)
        case "production" | "fulfillment":
            return own_feed(sheet, kind, quantity=QUANTITIES, product=["product"])
        case "hours" | "calendar":
            return _calendar(sheet, kind, machine_columns(sheet, known))
        case "week":
            return _week(sheet)
        case "shifts":
            return _shifts(sheet)
        case "closures":
            return _closures(sheet)
        case "changeovers":
            return own_feed(sheet, kind, **_MACHINE_OR_GROUP, hours=["hours", "changeover_hours"])
        case "downtime":
            return downtime_feed(sheet)
    return own_feed(sheet, kind)


def downtime_feed(sheet: Sheet) -> Feed:
    if day_columns(sheet):
        return _grid(sheet, "downtime", "hours")
    return own_feed(sheet, "downtime", hours=["hours_lost", "hours"], **_times(sheet))


def _times(sheet: Sheet) -> dict[str, Sequence[str]]:
    """Times of day go with the row's one date, or each with a date of its own."""
    if sheet.has("start"):
        start = sheet.meaning("start")[0].across
        if all(is_filled(cell_at(row, start)) for _, row in sheet.rows):
            for column in sheet.meaning("day") if sheet.has("end", "end_time") else ():
                column.means("day" if column.label == "day" else "record")
        return _CLOCKS
    return {"start": ("start_time",), "end": ("end_time", "end")}


def _grid(sheet: Sheet, table: str, cells: str, across: str = "day") -> Feed:
    for column in sheet.meaning(cells) if sheet.own_table == table else ():
        place = cell_name(sheet.header_row, column.across)
        message = f"has a column per day, so rename or remove the column '{cells}' (cell {place})"
        raise UnclearError(message)
    days = day_columns(sheet)
    texts = (sheet.title, sheet.grid.name, *(column.above for column in days))
    headings = [shown(column.heading).strip() for column in days]
    are_numbers = all(heading.isdecimal() and len(heading) < 3 for heading in headings)
    if are_numbers and not sheet.own_table and any(mentions(text, "month") for text in texts):
        raise UnclearError(
            "has numbers for days, which may count from the start of the plan or of the month: "
            "head them with dates, or as Day 1, Day 2"
        )
    names = (c for c in catalog.column_names(table) if catalog.kind_of(c) == "name" and c != cells)
    choices = as_named(*names) | (_MACHINE_OR_GROUP if table == "calendar" else {})
    return feed_of(sheet, table, choices, across, cells)


def _orders(sheet: Sheet) -> Feed:
    if day_columns(sheet) and not sheet.has("due"):
        return feed_of(sheet, "orders", as_named("product"), "due", "quantity")
    firsts = ("start", "day") if sheet.has("due", "end") else ("start",)
    is_schedule = sheet.has("machine") and sheet.has("due")
    return own_feed(
        sheet,
        "orders",
        quantity=["open_quantity", "ordered", "quantity"],
        release=["release", "order_date", *(() if is_schedule else firsts)],
        due=["due", "end", "day"],
    )


def _runs(sheet: Sheet, known: KnownNames) -> Feed:
    if day_columns(sheet):
        return _grid(sheet, "runs", "quantity")
    for column in sheet.meaning("order"):
        is_job = column.meaning is not None and column.meaning.strength == 0
        if is_job and sheet.has("product") and not sheet.has("due"):
            # A job's number is an order's only if another sheet lists it.
            is_listed = known.beside(sheet).kind_among(column.cells, ["order"])
            column.means("order" if is_listed else "record")
    return own_feed(sheet, "runs", quantity=QUANTITIES, sequence=["sequence"], **_times(sheet))


def _calendar(sheet: Sheet, kind: str, machines: Sequence[SheetColumn]) -> Feed:
    days = day_columns(sheet)
    hours = days or machines or [column for column in sheet.columns if column.concept in HOURS]
    cells = [cell for column in hours for cell in column.cells]
    is_named = "calendar" in sheet.topics and sheet.topics.isdisjoint(["closures", "downtime"])
    is_left = is_named or sheet.has("hours_left", "hours_per_day")
    is_left = is_left or all(is_off(cell) or shown(cell) == "0" for cell in cells)
    if sheet.has("hours_lost") or (kind == "hours" and ("overtime" in sheet.topics or not is_left)):
        raise UnclearError(
            "has hours by day, which may be hours lost or hours left. If they are left, head them "
            "'Available hours' or name it calendar. If they are lost, name it downtime and give "
            f"it to --downtime. To leave it out, add {ignoring(sheet)}"
        )
    if machines:
        return feed_of(sheet, "calendar", as_named("day"), "machine", "hours")
    if days:
        return _grid(sheet, "calendar", "hours")
    meanings = ["hours_left", "hours", "hours_per_day"]
    return own_feed(sheet, "calendar", **_MACHINE_OR_GROUP, hours=meanings, day=["day", "start"])


def _week(sheet: Sheet) -> Feed:
    if weekday_columns(sheet):
        return feed_of(sheet, "calendar", _MACHINE_OR_GROUP, "weekday", "hours")
    hours = {"hours": ("hours_per_day", "hours_left", "hours")}
    return feed_of(sheet, "calendar", _MACHINE_OR_GROUP | as_named("weekday") | hours)


def _shifts(sheet: Sheet) -> Feed:
    times = {"start": ("start_time", "start"), "end": ("end_time", "end")}
    if not (days := weekday_columns(sheet)):
        return feed_of(sheet, "shifts", _MACHINE_OR_GROUP | as_named("weekday", "span") | times)
    has_spans = any(column.concept == "span" for column in days)
    for column in days:
        column.means(None)
    if has_spans:
        return feed_of(sheet, "shifts", _MACHINE_OR_GROUP, "weekday", "span")
    return feed_of(sheet, "shifts", _MACHINE_OR_GROUP | as_named("span") | times, "weekday")


def _closures(sheet: Sheet) -> Feed:
    for column in () if sheet.own_table == "closures" else sheet.columns:
        texts = (cell for cell in column.cells if isinstance(cell, str))
        if worked := next((text for text in texts if mentions(text, "worked")), None):
            raise UnclearError(
                f"says '{worked}', so the list may hold days of work as well as days off: keep "
                f"the days off alone, or add {ignoring(sheet)}",
                column.label,
            )
    return own_feed(sheet, "closures", **_MACHINE_OR_GROUP, start=["start", "day"], **_CLOCKS)
