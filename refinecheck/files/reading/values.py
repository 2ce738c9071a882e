"""Reading one column of a table: each distinct cell once, into the value that the model holds."""

import re
from collections.abc import Callable, Collection, Mapping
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
    JsonDecimal,
    Merged,
    Verbatim,
    error_cell,
    is_blank,
    shown,
)
from refinecheck.files.reading.dates import DateReader, with_short_year_first
from refinecheck.files.reading.numerals import NumeralReader
from refinecheck.files.reading.raw import Log, RawTable
from refinecheck.model.numbers import SECONDS_PER_HOUR, NotANumberError, Number, divide, exact

_DAY_LABEL = re.compile(r"(?:day|d)[ _.-]*(\d+)", re.ASCII | re.IGNORECASE)
_NO_YEAR = re.compile(r"\d\d? ?/ ?\d\d?", re.ASCII)
_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_ODS_DURATION = re.compile(r"PT(\d{1,4})H([0-5]\d)M([0-5]\d)S", re.ASCII)
_WHOLE_DAY = (date(1900, 1, 1), datetime(1900, 1, 1))  # what 24:00 is, read as a date
_SIMPLE_TYPES = {str, int, float, NoneType, EllipsisType}
_DAY_ZERO_OF_SPREADSHEETS = date(1899, 12, 30)
_FIRST_ROUNDED_ID = 10**15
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
        self._is_json = raw.dialect == "json"
        self._cells = raw.columns.get(name, [ABSENT] * len(raw))
        simple = _SIMPLE_TYPES if column.kind == "name" else {*_SIMPLE_TYPES, JsonDecimal}
        if not set(map(type, self._cells)) <= simple:
            self._cells = list(map(self._simplified, self._cells))
        self._distinct = dict.fromkeys(self._cells)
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
        return list(map(values.get, self._cells))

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
            case bool() | list() | dict():
                return Broken(shown(cell), f"is not a {kind}")
        return cell

    def _value(self, cell: object) -> object:
        column = self._column
        if column.kind == "number" and _is_plain_number(cell):
            return column.validate(cell)
        if not self._is_json and isinstance(cell, str) and names.is_error_value(cell):
            cell = error_cell(cell)
        if isinstance(cell, Broken):
            raise ValueError(cell.cause)
        if cell is None and (column.required or column.default is not None):
            raise ValueError(f"is not a {column.kind}")
        if cell is None or cell is ABSENT or (not self._is_json and is_blank(cell)):
            if column.required:
                state = "missing" if self._is_json else "blank"
                raise ValueError(f"is {state}, and a {column.kind} is required")
            return column.default
        return column.validate(self._read_kind(cell))

    def _reader(self) -> Callable[[object], object]:
        kind = self._column.kind
        if kind == "name":
            self._by_likeness = {} if self._is_json else names.by_likeness(self._declared)
            return str if self._is_json else self._sheet_name
        self._dates = DateReader(() if kind == "number" else self._distinct)
        self._numerals = NumeralReader(
            () if self._is_json else self._distinct,
            comma_separated=self._raw.dialect == "commas",
            remark=self._remark,
        )
        return {"number": self._number, "day": self._day, "date": self._date}[kind]

    def _remark(self, message: str) -> None:
        self._log.notice(Problem(message, self._raw.file, self._raw.name, column=self._name))

    def _sheet_name(self, cell: object) -> str:
        if isinstance(cell, date | time | timedelta):
            raise ValueError("is a date, not a name: format the column as text, and type it again")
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
        if self._is_json:
            return exact(cell)
        if "hours" in self._name.split("_") and (seconds := _clock_seconds(cell)) is not None:
            return divide(seconds, SECONDS_PER_HOUR)
        if isinstance(cell, date | time | timedelta):
            raise ValueError("is a date or a time, not a number: format the cell as a number")
        return self._numerals.read(cell) if isinstance(cell, str) else exact(cell)

    def _date(self, cell: object) -> date:
        if when := self._dates.read(shown(cell) if isinstance(cell, float | int) else cell):
            return when
        raise ValueError("is not a date: write it like 2026-03-02, or format the cell as a date")

    def _day(self, cell: object) -> Number:
        if isinstance(cell, str) and (label := _DAY_LABEL.fullmatch(cell.strip())):
            return exact(label[1])
        if self._is_json and (isinstance(cell, int | JsonDecimal) or str(cell).isdigit()):
            return exact(cell)
        if when := self._dates.read(shown(cell) if isinstance(cell, float | int) else cell):
            self._check_place_of_year(cell, when)
            return self._day_of(when)
        if not self._is_json and _NO_YEAR.fullmatch(shown(cell).strip()):
            raise ValueError("is a date with no year: write it like 2026-03-02, or as a day number")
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
            raise ValueError("is a date, which needs the instance's start_date")
        day = (when - start).days + 1
        if day >= 1:
            return day
        if self._name == "day":
            raise ValueError(f"lies outside the horizon, which starts on {start}")
        self._remark(f"dates before the start_date, {start}, are read as day 0")
        return 0


def _is_plain_number(cell: object) -> bool:
    """The commonest cell, which can mean nothing else and so needs no other look."""
    if isinstance(cell, str):
        return cell.isdigit() and cell.isascii()
    return type(cell) in (int, float)


def _clock_seconds(cell: object) -> int | None:
    """The length of a time such as 7:30."""
    if isinstance(cell, timedelta):
        return round(cell.total_seconds())
    if cell in _WHOLE_DAY:
        return 24 * SECONDS_PER_HOUR
    text = cell.isoformat("seconds") if isinstance(cell, time) else str(cell).strip()
    if clock := _CLOCK.fullmatch(text) or _ODS_DURATION.fullmatch(text):
        return int(clock[1]) * SECONDS_PER_HOUR + int(clock[2]) * 60 + int(clock[3] or 0)
    return None


def _cause(error: ValueError) -> str:
    if not isinstance(error, ValidationError):
        return str(error)
    detail = error.errors()[0]
    return _NAME_FAULTS.get(detail["type"]) or detail["msg"].removeprefix("Value error, ")
