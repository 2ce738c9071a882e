"""Applying a feed: from a sheet's rows to the cells of one table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from refinecheck.errors import Problem
from refinecheck.files import catalog
from refinecheck.files.catalog import PLANT_LISTS
from refinecheck.files.cells import BLANK, Broken, Merged, is_blank, shown
from refinecheck.files.reading.dates import DateReader
from refinecheck.files.reading.joining import ADDING_UP, JOINED
from refinecheck.files.reading.raw import Allowance, RawTable
from refinecheck.files.reading.sheets.feeds import is_amount_column
from refinecheck.files.reading.sheets.profile import Feed
from refinecheck.files.reading.sheets.shapes import (
    WORKING_WEEKS,
    crosses_among,
    is_nothing,
    is_off,
    items_in,
    name_in,
    span_in,
    tick_in,
    unmerged,
    weekdays_in,
)
from refinecheck.files.reading.sheets.sheet import KnownNames, Row, Sheet, SheetColumn, cell_at
from refinecheck.files.reading.sheets.vocabulary import meaning_of, says
from refinecheck.model.checks import DECLARED_IN, SHARED_TABLES
from refinecheck.model.spelling import squashed

_LISTING = (*PLANT_LISTS[1:], *SHARED_TABLES)
_MOST_CHARACTERS_IN_A_WORD = 12


@dataclass
class FedTable(RawTable):
    """The cells that one feed gives."""

    headings: dict[str, str] = field(default_factory=dict)
    """The user's own, where they are not ours."""
    feed: Feed | None = None
    grid: dict[int, object] = field(default_factory=dict)
    """In a grid, the heading of each of its columns, filled or not."""

    def problem(self, message: str, position: int, column: str) -> Problem:
        problem = super().problem(message, position, column)
        return problem._replace(column=self.headings.get(column, column))

    def picked(self, positions: Sequence[int], **columns: list[object]) -> "FedTable":
        """These rows, each as often as it is named, with some columns replaced."""
        if len(positions) > len(self):
            Allowance(self.file).spend_rows(len(positions))
        taken = self.take(positions)
        cells = taken.columns | columns
        return replace(
            self, columns=cells, row_numbers=taken.row_numbers, day_across=taken.day_across
        )


def extracted(
    sheet: Sheet,
    feed: Feed,
    rows: Sequence[Row],
    grid: Sequence[SheetColumn],
    known: KnownNames,
    is_only_feed: bool,
) -> FedTable:
    """`grid` are the sheet's columns that no feed names."""
    source = sheet.grid
    places = {
        ours: c.across for ours, label in feed.columns.items() if (c := sheet.labelled(label))
    }
    raw = FedTable(
        source.file, source.name, "commas" if source.separator == "," else "sheet", {}, []
    )
    raw.across, raw.header_row, raw.units = places, sheet.header_row or None, dict(feed.units)
    raw.headings = {c: h for c, h in feed.columns.items() if not is_own_heading(h, c)}
    raw.is_joined = feed.table in JOINED and not (is_only_feed and sheet.own_table == feed.table)
    raw.feed = feed
    if feed.across:
        rows = _fill_from_grid(raw, feed, rows, grid, known)
    raw.row_numbers = [number for number, _ in rows]
    for ours, across in places.items():
        raw.columns[ours] = [cell_at(row, across) for _, row in rows]
    for ours, value in feed.constants.items():
        raw.columns[ours] = [value] * len(rows)
    is_stock = is_only_feed and "initial_stock" in feed.columns and "stock" in sheet.topics
    if (is_stock or feed.table in ADDING_UP) and (sheet.left_out or sheet.unread):
        raw.columns["split_by"] = [_unread(row, sheet) for _, row in rows]
    if feed.table == "settings":
        return raw
    if counts_days(feed.columns.get("weekday", "")):
        raw.columns["weekday"] = [WORKING_WEEKS.get(shown(c), c) for c in raw.columns["weekday"]]
    _tidy(raw, feed, known, is_only_feed)
    return _with_lists_spread(_without_idle_rows(raw, feed, is_only_feed), feed, known)


def counts_days(label: str) -> bool:
    """Whether it is a heading such as "Days per week"."""
    meaning = meaning_of(label)
    return meaning is not None and meaning.concept == "days_per_week"


def is_own_heading(label: str, ours: str) -> bool:
    corner = squashed(label).removesuffix("s").removesuffix("day").removesuffix("date")
    is_corner = corner == squashed(ours) and any(stroke in label for stroke in "/\\")
    return (
        is_corner or squashed(label) == squashed(ours) or (squashed(label), ours) == ("date", "day")
    )


def _unread(row: list[object], sheet: Sheet) -> str:
    return "\n".join(
        shown(cell_at(row, column.across)) for column in (*sheet.left_out, *sheet.unread)
    )


def _fill_from_grid(
    raw: FedTable, feed: Feed, rows: Sequence[Row], grid: Sequence[SheetColumn], known: KnownNames
) -> list[Row]:
    """Make a row of each cell that says something. Returns the sheet's row for each."""
    headings, allowance = _grid_headings(grid, feed), Allowance(raw.file)
    cells = {cell for column in grid for cell in column.cells}
    if feed.cells is None:
        silent = {cell for cell in cells if tick_in(cell) is False} | crosses_among(cells)
    elif feed.table == "calendar":
        silent = set()
    else:
        molds = known.of("mold", as_subject=True) if feed.cells == "mold" else ()
        silent = {cell for cell in cells if is_off(cell) and name_in(cell) not in molds}
    entries: list[tuple[Row, int]] = []
    for row in rows:
        filled = [
            across
            for across, cell in enumerate(row[1])
            if across in headings and not is_blank(cell) and unmerged(cell) not in silent
        ]
        allowance.spend_rows(len(filled))
        entries += ((row, across) for across in filled)
    raw.grid = headings
    raw.day_across = [across for _, across in entries]
    raw.columns[feed.across or ""] = [headings[across] for across in raw.day_across]
    values = [row[1][across] for row, across in entries]
    if feed.cells:
        raw.columns[feed.cells] = values
    for position, cell in enumerate(() if feed.cells else values):
        if tick_in(cell) is None:
            cause = "is neither yes nor no: write x for yes, and nothing for no"
            raw.columns[feed.across or ""][position] = Broken(shown(cell), cause)
    return [row for row, _ in entries]


def _grid_headings(grid: Sequence[SheetColumn], feed: Feed) -> dict[int, object]:
    """Dates are read here, where the heading of an empty column can settle the others."""
    dates = DateReader([column.heading for column in grid] if feed.across in ("day", "due") else ())
    headings: dict[int, object] = {}
    seen = set()
    for column in grid:
        cell = column.heading
        try:
            value = (feed.across in ("day", "due") and dates.read(cell)) or cell
        except ValueError:  # the horizon may settle it
            value = cell
        label = squashed(shown(value)) if feed.across == "day" else name_in(value)
        is_twin = label in seen
        headings[column.across] = (
            Broken(shown(cell), "heads two columns: keep one") if is_twin else value
        )
        seen.add(label)
    return headings


def _replace_cells(raw: FedTable, column: str, meant: Callable[[object], object]) -> None:
    cells = raw.columns[column]
    # Only words and merged cells are replaced, as 1 and true are the same key.
    candidates = (c for c in set(cells) if isinstance(c, Merged) or _is_a_word(c))
    if changes := {cell: new for cell in candidates if (new := meant(cell)) is not cell}:
        raw.columns[column] = [changes.get(cell, cell) for cell in cells]


def _is_a_word(cell: object) -> bool:
    is_short = isinstance(cell, str) and 0 < len(cell) <= _MOST_CHARACTERS_IN_A_WORD
    return is_short and not any(map(str.isdigit, str(cell)))


def _tidy(raw: FedTable, feed: Feed, known: KnownNames, is_only_feed: bool) -> None:
    """Put blanks for dashes, and give each row of a merged cell what holds for them all."""
    required = catalog.required_columns(feed.table) if is_only_feed else ()
    for column in list(raw.columns):
        kind = DECLARED_IN.get(column, "").removesuffix("s")

        def is_a_name(cell: object, kind: str = kind) -> bool:
            if kind in ("machine", "") and name_in(cell) in known.of("group"):
                return not is_nothing(cell) or raw.name == feed.table
            return bool(kind) and name_in(cell) in known.of(kind, as_subject=True)

        if feed.table in catalog.INSTANCE_TABLES and column not in ("quantity", "initial_stock"):
            _replace_cells(raw, column, unmerged)
        if (feed.table, column) == ("calendar", "hours"):
            _replace_cells(raw, column, lambda cell: 0 if is_off(cell) else cell)
        elif (feed.table, column) == ("installed", "mold"):
            _replace_cells(raw, column, lambda c: None if is_off(c) and not is_a_name(c) else c)
        elif column not in required:
            _replace_cells(
                raw, column, lambda c: BLANK if is_nothing(c) and not is_a_name(c) else c
            )
        if column == "machine" and feed.table in SHARED_TABLES:
            _replace_cells(raw, column, lambda c: BLANK if _is_every(c) and not is_a_name(c) else c)


def _is_every(cell: object) -> bool:
    return isinstance(cell, str) and says(cell, "every")


def _without_idle_rows(raw: FedTable, feed: Feed, is_only_feed: bool) -> FedTable:
    """In a sheet that feeds several tables, a row may have nothing to say to this one."""
    if feed.table == "installed" and None in raw.columns.get("mold", ()):
        return raw.picked([p for p, mold in enumerate(raw.columns["mold"]) if mold is not None])
    if feed.across:
        return raw
    amounts = [c for c in feed.columns if is_amount_column(feed.table, c) and c != "cavities"]
    if is_only_feed:
        groups = [list(feed.columns)]
    elif feed.table in ("rates", "changeovers", "calendar"):
        groups = [amounts]
    elif feed.table == "runs":
        groups = [[c for c in feed.columns if c in ("machine", "start", "end", "day")]]
    elif feed.table in ("machine_molds", "product_molds"):
        groups = [[column] for column in feed.columns if column in DECLARED_IN]
    else:
        groups = [[c for c in feed.columns if c != "machine" or feed.table == "machines"]]
    idle: set[int] = set()
    for first, *others in filter(None, groups):
        blanks = (p for p, cell in enumerate(raw.columns[first]) if is_blank(cell))
        idle.update(p for p in blanks if all(is_blank(raw.columns[c][p]) for c in others))
    return raw.picked([p for p in range(len(raw)) if p not in idle]) if idle else raw


def _with_lists_spread(raw: FedTable, feed: Feed, known: KnownNames) -> FedTable:
    """Make a row of each name in "P1, P2", and of each day in "Mon, Wed"."""
    if "span" in raw.columns:
        spans = [span_in(cell) or (cell, cell) for cell in raw.columns["span"]]
        raw.columns["start"], raw.columns["end"] = ([span[at] for span in spans] for at in (0, 1))
        raw.across |= {c: raw.across["span"] for c in ("start", "end") if "span" in raw.across}
    lists: dict[str, dict[object, Sequence[object]]] = {}
    for column in raw.columns.keys() & {"machine", "mold", "product", "weekday"}:
        if feed.table in _LISTING and (raw.is_joined or feed.table != f"{column}s"):
            texts = (cell for cell in set(raw.columns[column]) if isinstance(cell, str))
            found = {text: items for text in texts if (items := _items(text, column, feed, known))}
            if found:
                lists[column] = dict(found.items())
    if not lists:
        return raw
    positions: list[int] = []
    columns: dict[str, list[object]] = {column: [] for column in sorted(lists)}
    allowance = Allowance(raw.file)
    for position in range(len(raw)):
        cells = ((column, raw.columns[column][position]) for column in columns)
        for values in product(*(lists[column].get(cell, [cell]) for column, cell in cells)):
            allowance.spend_rows(1)
            positions.append(position)
            for column, value in zip(columns, values, strict=True):
                columns[column].append(value)
    return raw.picked(positions, **columns)


def _items(text: str, column: str, feed: Feed, known: KnownNames) -> Sequence[object] | None:
    if column == "weekday":
        return weekdays_in(text)
    if column == "machine" and name_in(text) in known.of("group"):
        return None
    if column == "machine" and _is_every(text) and text not in known.of(column, as_subject=True):
        return sorted(known.of("machine", as_subject=True))
    items = items_in(text)
    if len(items) < 2:
        items = text.split()
    if len(items) < 2 or name_in(text) in known.of(column, as_subject=True):
        return None
    names = known.of(column) | (known.of("group") if column == "machine" else set())
    return items if all(name_in(item) in names for item in items) else None
