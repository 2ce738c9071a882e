"""The sheets and columns that feed no table. One that could be a limit is never just ignored."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from refinecheck.files import catalog
from refinecheck.files.cells import Broken, cell_name, is_blank, shown
from refinecheck.files.reading.headers import absent_columns, resembled
from refinecheck.files.reading.raw import Log
from refinecheck.files.reading.sheets.feeds import ignoring
from refinecheck.files.reading.sheets.kinds import ATTRIBUTES, HOURS, QUANTITIES
from refinecheck.files.reading.sheets.profile import Feed
from refinecheck.files.reading.sheets.shapes import (
    is_amount,
    is_clock,
    is_date,
    is_filled,
    is_nothing,
    items_in,
    name_in,
    tick_in,
    weekdays_in,
)
from refinecheck.files.reading.sheets.sheet import (
    KINDS_OF_NAME,
    KnownNames,
    Sheet,
    SheetColumn,
    cell_at,
)
from refinecheck.files.reading.sheets.vocabulary import meaning_of, mentions, says, topics_of
from refinecheck.model.assumptions import Rank
from refinecheck.text import listed, shortened

_MONEY = ("unit_cost", "unit_revenue", "outsourcing_cost", "unmet_penalty")
_LIMITING_NOTHING = ("record", "label", "sequence", "run", "order_date", *_MONEY)
_HARMLESS_IN_A_LIST = ("product", "order", "record", "label", *_MONEY)
_LIMITING_ATTRIBUTES = {*ATTRIBUTES, "days_per_week"}.difference(_MONEY)
_MEASURED = (*QUANTITIES, "initial_stock", "cycle_seconds", "seconds_per_unit")
_MOST_CELLS = 2_000


class Leftovers:
    def __init__(self, feeds: Mapping[Sheet, Sequence[Feed]], known: KnownNames, log: Log) -> None:
        self._feeds, self._known, self._log = feeds, known, log

    def judge_sheet(self, sheet: Sheet, absent: Collection[str]) -> bool:
        """Whether it may be ignored. `absent` are the tables that no sheet feeds."""
        meant = None if "prose" in sheet.topics else resembled(sheet.grid.name, absent)
        if meant or (reason := self._as_a_limit(sheet)):
            cause = f"is not a known name; did you mean '{meant}'?" if meant else reason
            advice = f"If it limits nothing, add {ignoring(sheet)}"
            self._log.refuse(sheet.where(f"{cause} {advice}"))
            return False
        if (
            sheet.columns
            or sheet.preamble
            or sheet.grid.file.lower().endswith(catalog.CSV_SUFFIXES)
        ):
            has_numbers = any(c.concept is None and c.mostly(is_amount) for c in sheet.columns)
            warning = self._warning_in(sheet)
            state = f"says '{shortened(warning)}'" if warning else "is not a known table"
            is_doubtful = warning or (has_numbers and "prose" not in sheet.topics)
            self._log.assume(
                "ignored-table",
                sheet.where(f"{state}, and is ignored"),
                Rank.DECISIVE if is_doubtful else Rank.QUIET,
                f"add {ignoring(sheet)}",
                explains=(),
                brief=f"'{shortened(sheet.grid.name)}'",
            )
        return True

    def _warning_in(self, sheet: Sheet) -> str | None:
        """A remark such as "P3 is down on Friday"."""
        names = self._known.of("machine") | self._known.of("mold")
        texts = (c for row in sheet.grid.rows[:200] for c in row[:20] if isinstance(c, str))
        warnings = (text for text in texts if mentions(text, "limit"))
        return next((t for t in warnings if names & set(re.findall(r"[\w-]+", t, re.ASCII))), None)

    def _as_a_limit(self, sheet: Sheet) -> str | None:
        if all(column.concept in _HARMLESS_IN_A_LIST for column in sheet.columns):
            return None
        headings = [column.heading for column in sheet.columns if column.is_headed]
        cells = [*headings, *(cell for column in sheet.columns for cell in column.cells[:200])]
        cells = cells[:_MOST_CELLS]
        texts = {name_in(cell) for cell in cells if not is_amount(cell)}
        beside = self._known.beside(sheet)
        kinds = [k for k in KINDS_OF_NAME if sheet.has(k) or not texts.isdisjoint(beside.of(k))]
        has_dates, has_numbers = any(map(is_date, cells)), any(map(is_amount, cells))
        is_prose = "prose" in sheet.topics
        if sheet.has("machine") and sheet.has("start", "day") and not sheet.has(*QUANTITIES):
            return (
                "has machines and dates, which may be time off or time at work. If it is time "
                "off, name it closures."
            )
        if (
            kinds
            and (has_dates or has_numbers or len(kinds) > 1)
            and not (is_prose and len(kinds) > 1)
        ):
            held = listed(
                [
                    *(f"{kind}s" for kind in kinds),
                    *["dates"] * has_dates,
                    *["numbers"] * has_numbers,
                ]
            )
            return f"was not understood, and has {held}: head its columns as the template does."
        has_times = any(column.mostly(is_date) for column in sheet.columns) or sheet.has(
            "start_time"
        )
        if has_times and not is_prose:
            return (
                "was not understood, and has dates or times. If they are time off, name it "
                "closures, and head them Start and End."
            )
        if is_prose:
            return None
        is_off = not sheet.topics.isdisjoint(["closures", "downtime", "barred", "breaks"])
        if is_off and (kinds or has_numbers or any(map(weekdays_in, cells))):
            return (
                "was not understood, and may list what cannot be used: give time off by date, in "
                "a sheet named closures."
            )
        meanings = (meaning_of(cell) for cell in cells if isinstance(cell, str))
        is_of_plant = any(m and m.concept in _LIMITING_ATTRIBUTES for m in meanings)
        if has_numbers and (is_of_plant or "settings" in sheet.topics):
            return (
                "was not understood, and has numbers that may be limits: give each as a column of "
                "the machines, molds or products."
            )
        return None

    def judge_column(self, sheet: Sheet, column: SheetColumn, grid: Sequence[SheetColumn]) -> bool:
        """Whether it may be ignored."""
        if isinstance(column.heading, Broken):
            message = f"{column.heading.cause} (cell {cell_name(sheet.header_row, column.across)})"
            problem = sheet.where(message, row=sheet.header_row)
            self._log.refuse(problem._replace(value=column.heading.text))
            return False
        if not column.is_headed and sheet.header_row and self._refuse_unheaded(sheet, column, grid):
            return False
        flag = ignoring(sheet, column.label)
        if cause := self._as_a_limit_column(sheet, column):
            message = f"{cause} If it limits nothing, add {flag}"
            self._log.refuse(sheet.where(message, column.label, sheet.header_row or None))
            return False
        is_doubtful = column.concept in (None, *QUANTITIES, *HOURS) and column.mostly(is_amount)
        is_doubtful = is_doubtful and not (column.concept in HOURS and sheet.has("end", "end_time"))
        state = "is not a known column" if column.is_headed else "has no heading"
        state = "is not needed" if column.concept and not is_doubtful else state
        state = "is not used" if column.concept and is_doubtful else state
        texts = (c for c in column.cells[:_MOST_CELLS] if isinstance(c, str))
        is_a_reason = self._feeds[sheet][0].table in ("closures", "calendar", "downtime")
        warning = next((text for text in texts if mentions(text, "limit")), None)
        if warning and column.concept in (None, "note") and not is_a_reason:
            state, is_doubtful = f"says '{shortened(warning)}'", True
        is_by_day = self._feeds[sheet][0].table == "runs" and not sheet.has("end", "end_time")
        if is_by_day and column.cells and says(column.label, "shift_heading"):
            state, is_doubtful = "does not hold a run to its shift", True
        self._log.assume(
            "ignored-column",
            sheet.where(f"{state}, and is ignored", column.label),
            Rank.DECISIVE if is_doubtful else Rank.QUIET,
            f"add {flag}",
            explains=(),
            brief=f"'{shortened(column.label)}' in '{shortened(sheet.grid.name)}'",
        )
        return True

    def _refuse_unheaded(
        self, sheet: Sheet, column: SheetColumn, grid: Sequence[SheetColumn]
    ) -> bool:
        last = max((other.across for other in sheet.columns if other.is_headed), default=-1)
        separator = sheet.grid.separator
        if separator and column.across > last >= 0:
            advice = f"add one, or put a value with a {separator!r} in quotes"
        elif grid and column.across > grid[0].across - 2 and column.across:
            advice = "give the column its day, or a name"
        else:
            return False
        for number, row in sheet.rows:
            if is_filled(cell := cell_at(row, column.across)):
                message = f"has no heading: {advice} (cell {cell_name(number, column.across)})"
                self._log.refuse(sheet.where(message, row=number)._replace(value=shown(cell)))
        return True

    def _as_a_limit_column(self, sheet: Sheet, column: SheetColumn) -> str | None:
        feeds, concept = self._feeds[sheet], column.concept
        read = {label for feed in feeds for label in feed.columns.values()}
        if concept is None and column.is_headed and (meant := self._slip_for(column, feeds)):
            return f"is not a column; did you mean '{meant}'?"
        cells = [cell for cell in column.cells if not is_nothing(cell)]
        if cause := _exception_among(cells, column, feeds):
            return cause
        if not cells or feeds[0].table == "settings" or concept in _LIMITING_NOTHING:
            return None
        is_plant = all(feed.table in catalog.INSTANCE_TABLES for feed in feeds)
        is_plant = is_plant and not any(feed.table == "orders" for feed in feeds)
        has_numbers = column.mostly(is_amount)
        if concept == "status":
            odd = next((shown(c) for c in cells if not says(shown(c), "in_force")), None)
            return odd and f"says '{shortened(odd)}': delete the rows that do not count."
        if concept in ("shifts_per_day", "hours_per_shift"):
            if any(feed.gives("hours_per_day") for feed in feeds):
                return None
            return "does not give the hours by itself: add a column of hours per day."
        if concept == "days_per_week":
            return "does not say which days: head it Working days, and name them, as in Mon-Thu."
        if says(column.label, "unit_heading") and (odd := _odd_unit(sheet, cells)):
            return f"says '{shortened(odd)}': give single units, and a time's unit in its heading."
        if concept in (None, "note", "group"):
            return self._unknown_limit(sheet, column, is_plant)
        is_read = any(c.concept == concept and c.label in read for c in sheet.columns)
        if concept in KINDS_OF_NAME and is_read:
            is_second = column.meaning is not None and column.meaning.strength == 0
            is_other_name = not self._known.kind_among(cells, [concept]) and not has_numbers
            if is_second or is_other_name or self._same_as_read(sheet, column, read):
                return None
        elif (
            (not is_plant and concept in (*QUANTITIES, "weekday", "produced"))
            or (not is_plant and concept in HOURS and feeds[0].table != "installed")
            or (concept in HOURS and sheet.has("end", "end_time", "span"))
            or self._repeats_another_sheet(sheet, column)
        ):
            return None
        if concept == "capacity":
            return "has no unit, and may be a speed or hours: add one, such as (pcs/h) or (h/day)."
        tables = listed(dict.fromkeys(feed.table for feed in feeds))
        advice = " Work by machine goes in production, or in a list of runs." * (
            tables == "fulfillment"
        )
        return f"means {concept}, which is not read from a table of {tables}.{advice}"

    def _slip_for(self, column: SheetColumn, feeds: Sequence[Feed]) -> str | None:
        for feed in feeds:
            given = [c for c in catalog.accepted_columns(feed.table) if feed.gives(c)]
            absent = [
                c for c in absent_columns(given, feed.table) if not any(f.gives(c) for f in feeds)
            ]
            if meant := resembled(column.label, absent):
                return meant
        return None

    def _unknown_limit(self, sheet: Sheet, column: SheetColumn, is_plant: bool) -> str | None:
        if is_plant and column.mostly(is_amount):
            held = "numbers"
        elif column.mostly(is_date):
            held = "dates"
        elif column.concept == "note":
            return None
        elif is_plant and column.mostly(weekdays_in) and not sheet.has("day", "start"):
            held = "weekdays"
        elif column.mostly(is_clock) and sheet.has("due") and "time" in column.label.lower():
            held = "times of day"
        elif is_plant and column.mostly(lambda c: tick_in(c) is not None and not is_nothing(c)):
            held = "yes and no"
        elif column.mostly(is_amount):
            return None
        else:
            names = (item for cell in column.cells[:200] for item in items_in(name_in(cell)))
            kinds = ["machine", "group", "mold", *["product"] * is_plant]
            kind = self._known.kind_among(names, kinds)
            if kind is None or (kind == "group" and sheet.has("machine")):
                return None
            held = f"{kind}s"
        return f"was not understood, and has {held}: head it as the template does, with its unit."

    def _same_as_read(self, sheet: Sheet, column: SheetColumn, read: Collection[str]) -> bool:
        twin = next(c for c in sheet.columns if c.concept == column.concept and c.label in read)
        return all(this == that for this, that in _pairs(sheet, twin, column))

    def _repeats_another_sheet(self, sheet: Sheet, column: SheetColumn) -> bool:
        """Whether it only looks up what another sheet says of the same names."""
        for other, feeds in self._feeds.items():
            read = {label for feed in feeds for label in feed.columns.values()}
            sources = [c for c in other.meaning(column.concept or "") if c.label in read]
            if other is sheet or not sources or _unit(sources[0]) != _unit(column):
                continue
            kinds = (kind for kind in (*KINDS_OF_NAME, "day") if kind != column.concept)
            shared = [kind for kind in kinds if sheet.meaning(kind) and other.meaning(kind)]
            for keys in (shared, *([kind] for kind in shared)) if {*shared} - {"day"} else ():
                ours, theirs = _looked_up(sheet, keys, column), _looked_up(other, keys, sources[0])
                # To pick one of the several that the other sheet allows is to add a limit.
                if ours and all(values == theirs.get(key) for key, values in ours.items()):
                    return True
        return False


def _unit(column: SheetColumn) -> str | None:
    return column.meaning and column.meaning.unit


def _exception_among(
    cells: Sequence[object], column: SheetColumn, feeds: Sequence[Feed]
) -> str | None:
    """Each row of shifts or of stock adds to what there is, unless a cell says that it does not."""
    if any(feed.table == "shifts" for feed in feeds):
        topics = {"breaks", "closures", "downtime", "barred"}
    elif len(feeds) == 1 and feeds[0].gives("initial_stock"):
        topics = {"barred"}
        if len(cells) > 1 and says(column.label, "period_heading"):
            return "tells of stock at several times: keep the rows for the start of the plan."
    else:
        return None
    # "PM" is the afternoon here, and a sentence is a remark.
    texts = (c for c in cells[:_MOST_CELLS] if isinstance(c, str) and len(c.split()) < 3)
    odd = next((t for t in texts if "pm" not in t.lower() and topics & topics_of(t)), None)
    return odd and f"says '{shortened(odd)}': delete the rows that do not count."


def _odd_unit(sheet: Sheet, cells: Sequence[object]) -> str | None:
    """In a list of parts, a unit may be that of a weight or a price, which limits nothing."""
    units = (shown(cell) for cell in cells if not says(shown(cell), "plain_unit"))
    is_unstated = (c.concept in _MEASURED and not _unit(c) for c in sheet.columns)
    return next(units, None) if any(is_unstated) else None


def _looked_up(
    sheet: Sheet, kinds: Sequence[str], column: SheetColumn
) -> dict[tuple[str, ...], set[str]]:
    places = [*(sheet.meaning(kind)[0].across for kind in kinds), column.across]
    found = defaultdict(set)
    for cells in {tuple(cell_at(row, across) for across in places) for _, row in sheet.rows}:
        if not any(map(is_blank, cells)):
            found[tuple(map(name_in, cells[:-1]))].add(name_in(cells[-1]))
    return found


def _pairs(sheet: Sheet, key: SheetColumn, column: SheetColumn) -> set[tuple[str, str]]:
    cells = sheet.side_by_side(key, column)
    return {(name_in(a), name_in(b)) for a, b in cells if not is_blank(a) and not is_blank(b)}
