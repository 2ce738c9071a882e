"""Which column of a sheet is which column of a table."""

from collections.abc import Iterator, Mapping, Sequence

from refinecheck.errors import Problem
from refinecheck.files import catalog
from refinecheck.files.cells import shown
from refinecheck.files.reading.headers import resembled
from refinecheck.files.reading.sheets.kinds import RATES
from refinecheck.files.reading.sheets.profile import HELPER_COLUMNS, Feed
from refinecheck.files.reading.sheets.sheet import Sheet, SheetColumn, UnclearError
from refinecheck.files.reading.sheets.vocabulary import topics_of
from refinecheck.model.checks import DECLARED_IN
from refinecheck.model.spelling import Speller, squashed
from refinecheck.text import listed, shell_word

Choices = Mapping[str, Sequence[str]]
"""For each of our columns, the meanings that may fill it, the best first."""

_UNITS = ("s", "min", "h", "day", "%")
_NOT_AMOUNTS = ("start_time", "end_time", "span", "weekday", "sequence")
_IN_PLACE_OF = {
    ("rates", "seconds_per_unit"): [rate for rate in RATES if rate != "seconds_per_unit"],
    ("rates", "product"): ["mold"],
    ("runs", "product"): ["order", "mold"],
    ("machine_molds", "machine"): ["group"],
    ("machine_molds", "mold"): ["product"],
    ("product_molds", "product"): ["cavities"],
    ("product_molds", "mold"): ["cavities"],
    ("calendar", "day"): ["weekday"],
    ("shifts", "start"): ["span"],
    ("shifts", "end"): ["span"],
    ("downtime", "day"): ["start"],
    ("downtime", "hours"): ["start", "start_time"],
}


def feed_of(
    sheet: Sheet, table: str, choices: Choices, across: str | None = None, cells: str | None = None
) -> Feed:
    columns, units, constants = {}, {}, {}
    for ours, concepts in choices.items():
        column = next(filter(None, (_only(sheet, concept, ours) for concept in concepts)), None)
        if column is not None:
            columns[ours] = column.label
            if unit := _unit(column, table, ours):
                units[ours] = unit
        elif ours in sheet.constants:
            constants[ours] = sheet.constants[ours]
    return Feed(table, columns, units, constants, across, cells)


def as_named(*columns: str) -> dict[str, Sequence[str]]:
    return {column: (column,) for column in columns}


def own_feed(sheet: Sheet, table: str, **others: Sequence[str]) -> Feed:
    """Each of the table's columns from the heading that means it, unless `others` says more."""
    return feed_of(sheet, table, as_named(*catalog.accepted_columns(table)) | others)


def is_amount_column(table: str, column: str) -> bool:
    if column in HELPER_COLUMNS.get(table, ()):
        return column not in (*_NOT_AMOUNTS, "product")
    return catalog.kind_of(column) == "number" and column not in ("start", "end", "name", "value")


def ignoring(sheet: Sheet, label: str | None = None) -> str:
    """The flag that leaves out the sheet, or one column of it."""
    if label is None:
        return f"--ignore {shell_word(sheet.grid.name)}"
    label = " ".join(label.replace("%", " ").split()) or label  # no shell takes it as typed
    is_common = any(squashed(label) == squashed(kind) for kind in DECLARED_IN)
    is_common = is_common or bool(catalog.table_named(label) or topics_of(label) - {"changeovers"})
    return f"--ignore {shell_word(f'{sheet.grid.name}.{label}' if is_common else label)}"


def _only(sheet: Sheet, concept: str, ours: str) -> SheetColumn | None:
    columns = sheet.meaning(concept)
    if len(columns) < 2:
        return next(iter(columns), None)
    first, *others = columns
    if squashed(shown(first.heading)) == squashed(shown(others[0].heading)) and not first.above:
        raise UnclearError("this column is given twice: keep one", shown(others[0].heading))
    if concept in DECLARED_IN:  # the wrong one would name what is not declared
        return first
    labels = listed(f"'{column.label}'" for column in (first, *others))
    raise UnclearError(
        f"has {labels}, which could each be read as {ours}: leave out the one that is not, as with "
        f"{ignoring(sheet, others[-1].label)}"
    )


def _unit(column: SheetColumn, table: str, ours: str) -> str | None:
    unit = column.meaning and column.meaning.unit
    if unit is None or not is_amount_column(table, ours):
        return None
    if unit not in _UNITS and not (ours in ("unit_cost", "unit_revenue") and "per" not in unit):
        message = f"is in '{unit}', which is no unit for {ours}: give plain numbers, and say so"
        raise UnclearError(message, column.label)
    return unit if unit in _UNITS else None


def lacking_columns(sheet: Sheet, feed: Feed) -> Iterator[Problem]:
    """What keeps a feed from being applied."""
    if not sheet.columns and not feed.columns:
        return
    row = sheet.header_row or None
    for label in feed.columns.values():
        if sheet.labelled(label) is None:
            hint = Speller([column.label for column in sheet.columns]).hint(label)
            yield sheet.where(f"has no column '{label}', which the profile names{hint}", row=row)
    if not feed.columns:
        columns = ", ".join(_needed(feed))
        yield sheet.where(f"has no header row: it needs the columns {columns}", row=row)
        return
    for ours in _needed(feed):
        choices = [ours, *_IN_PLACE_OF.get((feed.table, ours), ())]
        if any(map(feed.gives, choices)):
            continue
        unknown = (column.label for column in sheet.columns if column.concept is None)
        slip = next(((h, meant) for h in unknown if (meant := resembled(h, choices))), None)
        if slip:
            yield sheet.where(f"is not a column; did you mean '{slip[1]}'?", slip[0], row)
        else:
            own = (
                repr(name)
                for name in choices
                if name in (ours, *catalog.accepted_columns(feed.table))
            )
            yield sheet.where(f"needs a column {listed(own, joiner='or')}", row=row)


def _needed(feed: Feed) -> Sequence[str]:
    if feed.table == "downtime":
        return ("machine", "day", "hours")
    if feed.table == "runs":
        return ("machine", "quantity", "product")
    if feed.gives("hours_per_shift"):
        return ("machine", "shifts_per_day")
    optional = {"orders": "order", "rates": "machine"}.get(feed.table)
    return [column for column in catalog.required_columns(feed.table) if column != optional]
