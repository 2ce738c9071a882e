"""Input on its way in: sheets as stored, tables before their values are read, and complaints."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from refinecheck import limits
from refinecheck.errors import InputError, Problem, refusal
from refinecheck.files.catalog import table_named
from refinecheck.files.cells import Markings, cell_name, shown
from refinecheck.files.reading.choices import Reading
from refinecheck.model.assumptions import Assumption, Place, Rank
from refinecheck.model.checks import capped
from refinecheck.text import shell_word, shortened

if TYPE_CHECKING:
    from refinecheck.files.reading.sheets.profile import Fit

Dialect = Literal["json", "commas", "sheet"]
"""`commas` is a comma-separated file; `sheet` is any other CSV file, or a workbook's sheet."""


class Grid(NamedTuple):
    """A sheet or a CSV file, from its cell A1. Rows may differ in length."""

    file: str
    name: str
    rows: list[list[object]]
    separator: str | None = None
    markings: Markings = Markings()


class Member(NamedTuple):
    """A key of a JSON document, and what it holds."""

    file: str
    name: str
    value: object


class OtherFile(NamedTuple):
    """A file in a CSV folder that is not read, though its name may be meant as a table's."""

    file: str
    name: str


Part = Grid | Member | OtherFile


class Source(NamedTuple):
    file: str
    kind: Literal["json", "workbook", "folder", "csv"]
    parts: Sequence[Part]


@dataclass
class RawTable:
    """A table's cells by column, and where each of them stands."""

    file: str
    name: str | None
    dialect: Dialect
    columns: dict[str, list[object]]
    row_numbers: Sequence[int | None]
    across: dict[str, int] = field(default_factory=dict)
    day_across: Sequence[int] = ()
    """In the wide layout, the sheet column that each row came from."""
    header_row: int | None = None
    units: dict[str, str] = field(default_factory=dict)
    """The unit that a column's heading names: s, min, h, day or %."""
    is_joined: bool = False
    """Whether rows about the same names are to be joined, as those of a flat sheet are."""

    def __len__(self) -> int:
        return len(self.row_numbers)

    def problem(self, message: str, position: int, column: str) -> Problem:
        row, across = self.row_numbers[position], self.across.get(column)
        if across is None and self.day_across:
            across = self.day_across[position]
            row = self.header_row if column == "day" else row
        if row is not None and across is not None:
            message = f"{message} (cell {cell_name(row, across)})"
        value = shown(self.columns[column][position]) if column in self.columns else ""
        return Problem(message, self.file, self.name, row, column, value or None)

    def take(self, positions: Sequence[int]) -> RawTable:
        return replace(
            self,
            columns={name: [cells[p] for p in positions] for name, cells in self.columns.items()},
            row_numbers=[self.row_numbers[p] for p in positions],
            day_across=[self.day_across[p] for p in positions] if self.day_across else (),
        )


@dataclass
class Given:
    """The cells that a source gives each table and setting."""

    file: str
    tables: dict[str, list[RawTable]] = field(default_factory=dict)
    settings: dict[str, RawTable] = field(default_factory=dict)
    fit: Fit | None = None
    """How a plant in sheets tells which molds fit. JSON leaves nothing to infer, and has none."""
    inferred: dict[str, object] = field(default_factory=dict)
    """The settings that reading it inferred."""


_TIME_RULES = ("capacity", "infeasible")
_FAILURES_BY_TABLE = {
    "settings": ("window", "material-lead", "infeasible"),
    "machines": _TIME_RULES,
    "calendar": _TIME_RULES,
    "rates": (*_TIME_RULES, "compatibility"),
    "machine_molds": ("mold-fit", "compatibility"),
    "product_molds": ("compatibility",),
    "orders": ("window", "demand"),
    "installed": ("one-mold", "mold-fit", "mold-copies", "compatibility", *_TIME_RULES),
    "production": ("production-cover", "compatibility", *_TIME_RULES),
    "fulfillment": ("production-cover", "window", "demand", "infeasible"),
}


class Log:
    """Gathers problems, so that one run lists them all, and assumptions, for the verdict."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.assumptions: dict[Assumption, None] = {}
        self.places: dict[str, Any] = {}
        """Where each table and setting that was read stands."""
        self._notify = reading.notify
        self._problems: dict[Problem, None] = {}
        self._refused_rows: set[tuple[object, ...]] = set()
        self._noticed: set[Problem] = set()

    def refuse(self, *problems: Problem) -> None:
        self._problems.update(dict.fromkeys(problems))
        self._refused_rows.update(problem[1:4] for problem in problems)
        if len(self._problems) > limits.MAX_PROBLEMS_LISTED:
            self.raise_problems()

    @property
    def problems(self) -> list[Problem]:
        return list(self._problems)

    @property
    def has_problems(self) -> bool:
        return bool(self._problems)

    def has_refused(self, raw: RawTable, position: int) -> bool:
        return (raw.file, raw.name, raw.row_numbers[position]) in self._refused_rows

    def has_refused_row(self, problem: Problem) -> bool:
        return problem[1:4] in self._refused_rows

    def assume(
        self,
        kind: str,
        remark: Problem,
        rank: Rank = Rank.DECISIVE,
        remedy: str = "",
        explains: tuple[str, ...] | None = None,
        brief: str = "",
        source: str = "",
    ) -> None:
        """Record something for the verdict to list. `remark` says what, of its place: "is read".

        One that is decisive could explain, by default, the failures that its table bears on.
        """
        if len(self.assumptions) >= limits.MAX_PROBLEMS_LISTED and rank >= Rank.READING:
            return
        if self.reading.accepts(remark.file, remark.table, kind):
            return
        if explains is None and rank == Rank.DECISIVE:
            explains = _FAILURES_BY_TABLE.get(table_named(remark.table or "") or "")
        # A bundle is handed on, so it names the file without the folders above it.
        file = remark.file and PurePath(remark.file).name
        place = Place(file, remark.table, remark.row, remark.column)
        sentence = f"{_subject(remark._replace(file=file))} {remark.message}."
        assumption = Assumption(kind, sentence, place, rank, remedy, explains or (), brief, source)
        self.assumptions[assumption] = None
        # A warning for each heading of a workbook would bury the others.
        is_routine = kind in ("sheet", "heading") and self._notify is warnings.warn
        if self.reading.announce and not (
            self.reading.strict or is_routine or rank == Rank.SETTLED
        ):
            self.notice(remark)

    def leave_out(self, where: Problem) -> None:
        """Record a table or a column that `--ignore` names."""
        kind = "ignored-column" if where.column else "ignored-table"
        brief = " in ".join(f"'{name}'" for name in (where.column, where.table) if name)
        self.assume(
            kind, where._replace(message="is left out, as asked"), Rank.SETTLED, brief=brief
        )

    def leave_downtime(self, file: str, table: str) -> None:
        message = "is no part of the plan; downtime is read from the file that --downtime names"
        remedy = f"give it to --downtime, or add --ignore {shell_word(table)}"
        remark, source = Problem(message, file, shortened(table)), _source(file, table)
        self.assume("downtime-not-applied", remark, Rank.UNAPPLIED, remedy, source=source)

    def apply_downtime(self, file: str, table: str) -> None:
        """This settles what `leave_downtime` said of the same table, in another reading."""
        remark = Problem("is applied", file, shortened(table))
        self.assume("downtime", remark, Rank.SETTLED, source=_source(file, table))

    def notice(self, remark: Problem) -> None:
        """Say something that no verdict depends on."""
        if remark not in self._noticed and len(self._noticed) < limits.MAX_PROBLEMS_LISTED:
            self._noticed.add(remark)
            self._notify(str(remark))

    def stop_if_refused(self, raw: RawTable) -> None:
        """Spare the wait for a very long table, where the input is bad whatever that holds."""
        if self._problems and len(raw) > limits.MAX_ROWS_AFTER_A_PROBLEM:
            message = "is long, so reading stops here: there may be more problems"
            self.notice(Problem(message, raw.file, raw.name))
            self.raise_problems()

    def raise_problems(self) -> None:
        """Raise if there are any, listing each table's by row."""
        if not self._problems:
            return
        tables = dict.fromkeys((problem.file, problem.table) for problem in self._problems)
        rank = {table: place for place, table in enumerate(tables)}
        ordered = sorted(self._problems, key=lambda p: (rank[p.file, p.table], p.row or 0))
        raise InputError(capped(ordered))


def _source(file: str, table: str) -> str:
    return f"{Path(file).resolve()}\n{table}"


def _subject(remark: Problem) -> str:
    """The place as the start of a sentence: "Column 'Qty' of 'Orders'"."""
    table = remark.table and f"'{remark.table}'"
    parts = [
        remark.column and f"column '{remark.column}'",
        remark.row and f"row {remark.row}",
        table if remark.column or remark.row else table and f"table {table}",
    ]
    subject = " of ".join(str(part) for part in parts if part) or f"file '{remark.file}'"
    if remark.value is not None:
        subject = f"'{shortened(remark.value)}' in {subject}"
    return subject[0].upper() + subject[1:]


class Allowance:
    """Counts what one input has used of the limits, and refuses it as soon as one is passed."""

    def __init__(self, file: str) -> None:
        self.file = file
        self._used: dict[str, int] = {}

    def spend_bytes(self, count: int) -> None:
        self._spend(count, limits.MAX_UNPACKED_BYTES, "bytes when unpacked")

    def spend_text(self, count: int) -> None:
        self._spend(count, limits.MAX_UNPACKED_BYTES, "characters of text")

    def spend_tags(self, count: int) -> None:
        self._spend(count, limits.MAX_XML_TAGS, "XML tags")

    def spend_tables(self, count: int) -> None:
        self._spend(count, limits.MAX_TABLES, "tables")

    def spend_rows(self, count: int) -> None:
        self._spend(count, limits.MAX_ROWS, "rows")

    def spend_cells(self, count: int, advice: str = "") -> None:
        self._spend(count, limits.MAX_CELLS, "cells", advice)

    def counting(self, parts: Iterable[Part]) -> Iterator[Part]:
        """For sheets of several files, which share the limits of one."""
        for part in parts:
            self.spend_tables(1)
            if isinstance(part, Grid):
                self.spend_rows(len(part.rows))
                self.spend_cells(sum(map(len, part.rows)))
            yield part

    def _spend(self, count: int, most: int, unit: str, advice: str = "") -> None:
        self._used[unit] = self._used.get(unit, 0) + count
        if self._used[unit] > most:
            raise refusal(self.file, f"is too large: the limit is {most:,} {unit}{advice}")


def check_width(file: str, table: str, columns: int) -> None:
    if columns > limits.MAX_COLUMNS:
        message = f"{shortened(table)} is too wide: the limit is {limits.MAX_COLUMNS:,} columns"
        raise refusal(file, message)
