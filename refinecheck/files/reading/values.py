"""Reading one column of a table: each distinct cell once, into the value that the model holds."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from types import EllipsisType, NoneType
from typing import Any

from pydantic import ValidationError

from refinecheck import limits
from refinecheck.errors import Problem
from refinecheck.files import names
from refinecheck.files.catalog import Column
from refinecheck.files.cells import (
    ABSENT,
    Broken,
    Duration,
    JsonDecimal,
    Merged,
    Percentage,
    Verbatim,
    error_cell,
    is_blank,
    shown,
)
from refinecheck.files.reading.dates import DateReader, time_part, with_short_year_first
from refinecheck.files.reading.numerals import NumeralReader
from refinecheck.files.reading.raw import Log, RawTable
from refinecheck.files.reading.times import time_of_day
from refinecheck.files.reading.units import AmountReader, as_duration, without_unit
from refinecheck.model.assumptions import Rank
from refinecheck.model.clock import Moment, read_moment
from refinecheck.model.numbers import NotANumberError, Number, exact

_DAY_LABEL = re.compile(r"(?:day|d)[ _.-]*(\d+)|第(\d+)天", re.ASCII | re.IGNORECASE)
_YES = ("yes", "y", "true", "1", "x", "✓", "是", "ja", "oui", "sí", "si", "wahr")
_NO = ("no", "n", "false", "0", "否", "nein", "non", "falsch")
_SIMPLE_TYPES = {str, int, float, NoneType, EllipsisType}
_DAY_ZERO_OF_SPREADSHEETS = date(1899, 12, 30)
_FIRST_ROUNDED_ID = 10**15
_NOUNS = {"time": "time of day", "flag": "yes or no"}
_NAME_FAULTS = {
    "string_too_short": "must not be empty",
    "string_too_long": f"is too long: a name may have {limits.MAX_NAME_CHARACTERS:,} characters",
    "string_unicode": "is not valid text: it holds half of a surrogate pair",
}


class ColumnReader:
    def __init__(
        self,
        raw: RawTable,
        name: str,
        column: Column,
        plant: Mapping[str, Any],
        log: Log,
        declared: Collection[str] = (),
    ) -> None:
        """`plant` gives the start date, and `declared` the names that the column may refer to."""
        self._raw, self._name, self._column, self._plant, self._log = raw, name, column, plant, log
        self._declared = declared
        self._noun = _NOUNS.get(column.kind, column.kind)
        self._is_json = raw.dialect == "json"
        self._cells = raw.columns.get(name, [ABSENT] * len(raw))
        simple = _SIMPLE_TYPES if column.kind == "name" else {*_SIMPLE_TYPES, JsonDecimal}
        if not set(map(type, self._cells)) <= simple:
            self._cells = list(map(self._simplified, self._cells))
        self._distinct = dict.fromkeys(self._cells)
        self._past: set[object] = set()
        """The cells with dates before day 0."""
        self._takes_plain_numbers = False
        self._read_kind = self._reader()

    def read(self) -> list[Any]:
        """The column's values, with `None` for each that was refused."""
        values: dict[object, object] = {}
        causes: dict[object, str] = {}
        for cell in self._distinct:
            try:
                values[cell] = self._value(cell)
            except ValueError as error:
                causes[cell] = _cause(error)
                if len(causes) > limits.MAX_PROBLEMS_LISTED:
                    break
        for position, cell in enumerate(self._cells if causes else ()):
            if cell in causes:
                self._log.refuse(self._raw.problem(causes[cell], position, self._name))
        column = list(map(values.get, self._cells))
        if self._name == "release" and self._past:
            column = self._without_needless_past(column)
        if self._name == "group":
            self._check_groups(dict.fromkeys(map(str, filter(None, values.values()))))
        return column

    def _check_groups(self, groups: Collection[str]) -> None:
        """Nothing declares a group, so a slip in one would take a machine out of its limits."""
        first: dict[str, str] = {}
        for group in groups:
            key = unicodedata.normalize("NFKC", group).casefold().strip(" .")
            if (other := first.setdefault(key, group)) != group:
                message = f"has '{other}' and '{group}', which are read as two groups"
                remedy = "spell them alike, or further apart"
                self._assume("like-groups", message, remedy, Rank.DECISIVE)

    def _without_needless_past(self, releases: list[Any]) -> list[Any]:
        """A release before the start limits nothing, so it is day 0 unless it is due earlier."""
        due = self._column._replace(required=False)
        dues = ColumnReader(self._raw, "due", due, self._plant, self._log).read()
        return [
            0 if cell in self._past and (due or 0) >= 0 else release
            for cell, release, due in zip(self._cells, releases, dues, strict=True)
        ]

    def _simplified(self, cell: object) -> object:
        """Take off a cell's wrapping, and set apart equal keys: `true` and 1, 1.0 and "1.0"."""
        kind = self._column.kind
        match cell:
            case Merged() if kind == "number":
                return Broken(shown(cell), "is part of a merged cell: give each its own number")
            case Merged(value):
                return self._simplified(value)
            case Verbatim(text) if kind != "name":
                return text
            case JsonDecimal() if kind == "name":
                return names.tidied(cell)
            case bool() if kind == "flag":
                return shown(cell)
            case bool() | list() | dict():
                return Broken(shown(cell), f"is not a {self._noun}")
            case datetime() if cell.tzinfo is not None:
                return cell.isoformat()
        return cell

    def _value(self, cell: object) -> object:
        column = self._column
        if self._takes_plain_numbers and _is_plain_number(cell):
            return column.validate(cell)
        if not self._is_json and isinstance(cell, str) and names.is_error_value(cell):
            cell = error_cell(cell)
        if isinstance(cell, Broken):
            raise ValueError(cell.cause)
        if cell is None and (column.required or column.default is not None):
            raise ValueError(f"is not a {self._noun}")
        if cell is None or cell is ABSENT or (not self._is_json and is_blank(cell)):
            if column.required:
                state = "missing" if self._is_json else "blank"
                raise ValueError(f"is {state}, and a {self._noun} is required")
            return column.default
        return column.validate(self._read_kind(cell))

    def _reader(self) -> Callable[[object], object]:
        kind = self._column.kind
        if kind == "name":
            self._by_likeness = {} if self._is_json else names.by_likeness(self._declared)
            return str if self._is_json else self._sheet_name
        self._dates = DateReader(
            () if kind == "number" else self._distinct,
            self._plant.get("start_date"),
            self._plant.get("horizon"),
            lambda message: self._assume("date-order", message, "write dates as year-month-day"),
        )
        numerals = NumeralReader(
            () if self._is_json else map(without_unit, self._distinct),
            comma_separated=self._raw.dialect == "commas",
            remark=lambda message: self._assume("decimal-point", message, "write 1.125 as 1.1250"),
        )
        self._amounts = AmountReader(self._name, self._raw.units.get(self._name), numerals.read)
        self._takes_plain_numbers = kind == "number" and self._amounts.takes_numbers_as_they_are
        readers: dict[str, Callable[[object], object]] = {
            "number": self._number,
            "day": self._day,
            "date": self._date,
            "moment": self._moment,
            "time": time_of_day,
            "weekday": shown,
            "flag": _flag,
        }
        self._ends_are_dates = kind == "moment" and self._name == "end" and self._are_dates()
        return readers[kind]

    def _are_dates(self) -> bool:
        """pandas stores a date as its midnight, which as an end is a day sooner than the date."""
        ends = [cell for cell in self._distinct if isinstance(cell, datetime)]
        if not ends or any(end.time() != time() for end in ends):
            return False
        rows = zip(self._raw.columns.get("start", ()), self._cells, strict=False)
        if any(isinstance(end, datetime) and start == end for start, end in rows):
            return True
        message = "has dates at 00:00, each read as the beginning of that day and not its end"
        remedy = "give the date alone, or the text 2026-03-04T00:00"
        self._assume("midnight", message, remedy, Rank.DECISIVE)
        return False

    def _assume(self, kind: str, message: str, remedy: str, rank: Rank = Rank.READING) -> None:
        remark = Problem(message, self._raw.file, self._raw.name, column=self._name)
        self._log.assume(kind, remark, rank, remedy)

    def _sheet_name(self, cell: object) -> str:
        if isinstance(cell, date | time | timedelta | Duration | Percentage):
            kind = "percentage" if isinstance(cell, Percentage) else "date"
            raise ValueError(
                f"is a {kind}, not a name: format the column as text, and type it again"
            )
        if isinstance(cell, float | int) and abs(cell) >= _FIRST_ROUNDED_ID:
            raise ValueError(
                "has lost digits as a number: format the column as text, and retype it"
            )
        text = shown(cell)
        if text in self._declared:
            return text
        meant = text if isinstance(cell, Verbatim) else names.tidied(text)
        if meant in self._declared:
            return meant
        return self._by_likeness.get(names.likeness(text), meant)

    def _number(self, cell: object) -> Number:
        return exact(cell) if self._is_json else self._amounts.read(cell)

    def _date(self, cell: object) -> date:
        if when := self._dates.read(shown(cell) if isinstance(cell, float | int) else cell):
            return when
        raise ValueError("is not a date: write it like 2026-03-02")

    def _day(self, cell: object) -> Number:
        day = self._date_or_number(cell)
        if not isinstance(day, date):
            return day
        clock = cell.time() if isinstance(cell, datetime) else None
        if isinstance(cell, str):
            with suppress(ValueError):
                clock = time.fromisoformat(time_of_day(time_part(cell)[1]))
        if clock is not None and clock != time():
            message = "has times of day, and only their dates are read"
            self._assume("time-dropped", message, "give the dates alone", Rank.DECISIVE)
        if (number := self._day_of(day)) < 0:
            self._past.add(cell)
        return number

    def _moment(self, cell: object) -> Moment:
        if isinstance(cell, datetime) and self._ends_are_dates:
            return Moment(cell.date())
        if isinstance(cell, date | Moment):
            return read_moment(cell)
        if as_duration(cell) is not None:
            raise ValueError("is a time with no day: write it like 2026-03-04 14:30 or day 3 14:30")
        clock = None
        if isinstance(cell, str):
            with suppress(ValueError):
                if not cell.strip().isdigit():  # 20260304 is a date
                    return read_moment(str(cell))
            cell, clock = time_part(cell)
        day = self._date_or_number(cell)
        return read_moment(day if clock is None else f"{day} {time_of_day(clock)}")

    def _date_or_number(self, cell: object) -> date | Number:
        if isinstance(cell, str) and (label := _DAY_LABEL.fullmatch(cell.strip())):
            return exact(label[1] or label[2])
        if self._is_json and (isinstance(cell, int | JsonDecimal) or str(cell).isdigit()):
            return exact(cell)
        if when := self._dates.read(shown(cell) if isinstance(cell, float | int) else cell):
            self._check_place_of_year(cell, when)
            return when
        try:
            day = self._number(cell)
        except NotANumberError:
            raise ValueError("is neither a day number nor a date such as 2026-03-02") from None
        if start := self._plant.get("start_date"):
            serial = (start - _DAY_ZERO_OF_SPREADSHEETS).days
            if day > 10_000 and abs(day - serial) <= limits.MAX_HORIZON_DAYS:
                raise ValueError("looks like a date shown as a number: format the cell as a date")
        return day

    def _check_place_of_year(self, cell: object, when: date) -> None:
        """26-06-28 is read with its year last, unless the year first lies nearer the plan."""
        start: date | None = self._plant.get("start_date")
        if start is None or (other := with_short_year_first(cell)) is None:
            return
        middle = start.toordinal() + (self._plant.get("horizon") or 0) // 2
        if abs(other.toordinal() - middle) < abs(when.toordinal() - middle):
            raise ValueError(f"is ambiguous, as the year may come first: write {other} or {when}")

    def _day_of(self, when: date) -> int:
        start: date | None = self._plant.get("start_date")
        if start is None:
            raise ValueError("is a date, which needs a start_date in the settings")
        day = (when - start).days + 1
        if day < 1 and self._name == "day":
            raise ValueError(f"lies outside the horizon, which starts on {start}")
        return day


def _is_plain_number(cell: object) -> bool:
    """The commonest cell, which can mean nothing else and so needs no other look."""
    if isinstance(cell, str):
        return cell.isdigit() and cell.isascii()
    return type(cell) in (int, float)


def _flag(cell: object) -> bool:
    word = shown(cell).strip().lower()
    if word not in (*_YES, *_NO):
        raise ValueError("is neither yes nor no")
    return word in _YES


def _cause(error: ValueError) -> str:
    if not isinstance(error, ValidationError):
        return str(error)
    detail = error.errors()[0]
    return _NAME_FAULTS.get(detail["type"]) or detail["msg"].removeprefix("Value error, ")
