"""A sheet seen as a table: its headings, what each means, and the rows beneath."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any

from refinecheck.errors import Problem
from refinecheck.files import catalog
from refinecheck.files.cells import BLANK, is_blank
from refinecheck.files.names import is_total
from refinecheck.files.reading.raw import Grid
from refinecheck.files.reading.sheets.profile import Feed
from refinecheck.files.reading.sheets.shapes import is_amount, is_filled, name_in
from refinecheck.files.reading.sheets.vocabulary import Meaning
from refinecheck.text import shortened

Row = tuple[int, list[object]]
"""A row's number, from 1, and its cells."""

KINDS_OF_NAME = ("machine", "mold", "product", "order")
_SAMPLE = 200


def cell_at(row: Sequence[object], across: int) -> object:
    return row[across] if across < len(row) else BLANK


class UnclearError(Exception):
    """A sheet has two plausible readings, or none that is safe."""

    def __init__(self, message: str, column: str | None = None) -> None:
        self.message, self.column = message, column


@dataclass(eq=False)
class SheetColumn:
    across: int
    heading: object
    label: str
    """The heading as text, made unique within the sheet."""
    above: str
    """A heading that spans it and its neighbours."""
    meaning: Meaning | None
    rows: list[Row] = field(repr=False)

    @property
    def concept(self) -> str | None:
        return self.meaning and self.meaning.concept

    @property
    def is_headed(self) -> bool:
        return not is_blank(self.heading)

    @cached_property
    def distinct(self) -> dict[object, None]:
        across = self.across
        return {row[across] if across < len(row) else BLANK: None for _, row in self.rows}

    @cached_property
    def cells(self) -> list[object]:
        """Each distinct cell that is filled."""
        return list(filter(is_filled, self.distinct))

    def mostly(self, holds: Callable[[Any], object]) -> bool:
        """Whether this holds for half of the cells, which leaves room for totals and notes."""
        sample = self.cells[:_SAMPLE]
        return bool(sample) and 2 * sum(bool(holds(cell)) for cell in sample) >= len(sample)

    def means(self, concept: str | None) -> None:
        """Settle what its cells show it to be."""
        unit = self.meaning and self.meaning.unit
        self.meaning = Meaning(concept, unit) if concept else None


@dataclass(eq=False)
class Sheet:
    grid: Grid
    header_row: int
    """0 where there is none."""
    columns: list[SheetColumn]
    rows: list[Row]
    preamble: list[Row]
    topics: set[str]
    """What its name and title mention."""
    title: str
    left_out: list[SheetColumn] = field(default_factory=list)
    """At the user's request."""
    unread: list[SheetColumn] = field(default_factory=list)
    """Those of `columns` that no feed takes."""
    constants: dict[str, object] = field(default_factory=dict)
    stated: Sequence[Feed] | None = None
    """What a profile says that it gives, which goes before what its headings seem to mean."""

    @property
    def own_table(self) -> str | None:
        """The table that it is named as."""
        return catalog.table_named(self.grid.name)

    def where(self, message: str, column: str | None = None, row: int | None = None) -> Problem:
        name = shortened(self.grid.name)
        return Problem(message, self.grid.file, name, row, column and shortened(column))

    def has(self, *concepts: str) -> bool:
        """Whether it has any of them."""
        found = (column.concept in concepts for column in self.columns)
        return any(found) or not self.constants.keys().isdisjoint(concepts)

    def meaning(self, concept: str) -> list[SheetColumn]:
        """The columns with the best claim to mean this."""
        claims = [
            (c.meaning.strength, c) for c in self.columns if c.meaning and c.concept == concept
        ]
        best = max((strength for strength, _ in claims), default=0)
        columns = [column for strength, column in claims if strength == best]
        if len(columns) > 1 and concept in KINDS_OF_NAME:  # "Mold num" may count the molds
            columns.sort(key=lambda column: column.mostly(is_amount))
        return columns

    def side_by_side(self, first: SheetColumn, second: SheetColumn) -> set[tuple[object, object]]:
        """Each distinct pair of cells that a row has in the two columns."""
        return {(cell_at(row, first.across), cell_at(row, second.across)) for _, row in self.rows}

    def labelled(self, label: str) -> SheetColumn | None:
        return next((column for column in self.columns if column.label == label), None)

    @property
    def subject(self) -> str | None:
        """The kind of name that each row is about."""
        named = [kind for kind in KINDS_OF_NAME if self.has(kind)]
        hinted = [kind for kind in named if f"{kind}s" in self.topics]
        if len(hinted) == 1:
            return hinted[0]
        return next((c.concept for c in self.columns if c.concept in named), None)

    def is_list_of(self, kind: str) -> bool:
        if self.own_table:
            return self.own_table == f"{kind}s"
        if kind == "order":
            return self.has("due")
        is_alone = not self.has(*(other for other in KINDS_OF_NAME if other != kind))
        is_timeless = not self.has("day", "start", "start_time", "weekday")
        return self.subject == kind and (f"{kind}s" in self.topics or (is_alone and is_timeless))


class KnownNames:
    """The machines, molds, products and orders that some sheet names, gathered when asked for."""

    def __init__(self, sheets: Sequence[Sheet], plant: Mapping[str, Any]) -> None:
        self._sheets, self._plant = sheets, plant
        self.has_plant = bool(plant)
        self._names: dict[tuple[str, bool], set[str]] = {}

    def of(self, kind: str, *, as_subject: bool = False) -> set[str]:
        """With `as_subject`, only those in a list of that kind."""
        if (kind, as_subject) not in self._names:
            table = "machines" if kind == "group" else f"{kind}s"
            names = {getattr(row, kind) for row in self._plant.get(table) or ()} - {None}
            for sheet in self._sheets:
                names.update(_names(sheet, _naming(sheet, kind, table if as_subject else None)))
            self._names[kind, as_subject] = set(map(name_in, names))
        return self._names[kind, as_subject]

    def beside(self, sheet: Sheet) -> "KnownNames":
        return KnownNames([other for other in self._sheets if other is not sheet], self._plant)

    def kind_among(
        self, cells: Iterable[object], kinds: Sequence[str] = KINDS_OF_NAME
    ) -> str | None:
        """The kind that at least half of the cells are names of."""
        names = list(map(name_in, islice(cells, _SAMPLE)))
        counts = {kind: sum(name in self.of(kind) for name in names) for kind in kinds if names}
        best = max(counts, key=counts.__getitem__, default=None)
        return best if best and 2 * counts[best] >= len(names) else None


def _naming(sheet: Sheet, kind: str, table: str | None) -> list[SheetColumn]:
    """The columns with this kind of name: with `table`, only where they are its list."""
    if sheet.stated is None:
        return sheet.meaning(kind)[:1] if table is None or sheet.is_list_of(kind) else []
    labels = {feed.columns.get(kind) for feed in sheet.stated if table in (None, feed.table)}
    return [column for column in sheet.columns if column.label in labels]


def _names(sheet: Sheet, columns: Iterable[SheetColumn]) -> Iterable[object]:
    for column in columns:
        for cell in column.cells:
            if not (isinstance(cell, str) and is_total(cell)) or _has_whole_row(
                sheet, column, cell
            ):
                yield cell


def _has_whole_row(sheet: Sheet, column: SheetColumn, cell: object) -> bool:
    """An order may be called Total. A row of totals has gaps where the other names would be."""
    others = [c.across for c in sheet.columns if c.concept in (*KINDS_OF_NAME, "due", "day")]
    rows = (row for _, row in sheet.rows if cell_at(row, column.across) == cell)
    return len(others) > 2 and any(all(is_filled(cell_at(r, a)) for a in others) for r in rows)
