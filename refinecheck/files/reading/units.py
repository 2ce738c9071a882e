"""Amounts that carry their unit, as 90 min, 7:30 and 85% do, and the unit of each column."""

import re
from collections.abc import Callable
from datetime import date, time, timedelta

from refinecheck.files.cells import RETYPE, Duration, Percentage, clock_text
from refinecheck.model.numbers import Number, divide, exact, show, simplify, times

SECONDS_IN = {"s": 1, "min": 60, "h": 3_600, "day": 86_400}
LEAST_BARE_PERCENTAGE = 5
"""An efficiency of 85 is more likely 85% than 85 times the rated speed."""

_SPELLINGS = {
    "s": "s sec secs second seconds 秒",
    "min": "m min mins minute minutes 分 分钟",
    "h": "h hr hrs hour hours std 时 小时",
    "day": "d day days 天",
    "%": "% ％",
    "units": "pc pcs piece pieces unit units ea each 个 件 只",
}
_UNIT_OF = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_SHARES = ("efficiency", "yield")
_COUNTS = (
    *("quantity", "produced", "inventory", "outsourced", "unmet"),
    *("from_stock", "initial_stock", "initial_accessories"),
)
_LONGEST = 60
_AMOUNT = re.compile(r"([+-]?[\d.,][\d.,/' ]*?) ?([^\W\d_]+|[%％])\.?")
_HOURS_AND_MINUTES = re.compile(r"(\d+) ?([^\W\d_]+) ?([0-5]\d|\d(?=\D))(?: ?([^\W\d_]+))?")
_CLOCK = re.compile(r"(\d{1,4})[:：]([0-5]\d)(?:[:：]([0-5]\d(?:\.\d+)?))?", re.ASCII)
_ISO_DURATION = re.compile(r"PT(\d{1,4})H([0-5]?\d)M([0-5]?\d)S", re.ASCII)
_IN_WORDS = {"s": "seconds", "h": "hours", "day": "days", "%": "a share", "units": "units"}


def unit_named(word: str) -> str | None:
    return _UNIT_OF.get(word.strip().rstrip(".").lower())


def unit_of(column: str) -> str | None:
    """The unit in which the model holds a column."""
    words = column.split("_")
    if "hours" in words or "seconds" in words:
        return "h" if "hours" in words else "s"
    if "days" in words or column == "horizon":
        return "day"
    return "%" if column in _SHARES else "units" if column in _COUNTS else None


def without_unit(cell: object) -> object:
    """The numeral of an amount such as 1,5 h, which helps to settle its column's decimal mark."""
    amount = _amount(cell) if isinstance(cell, str) else None
    return amount[0] if amount else cell


def as_duration(cell: object) -> Duration | None:
    """A time such as 7:30, whether it is a cell's format, text or a Python value."""
    if isinstance(cell, time):
        seconds = cell.hour * 3_600 + cell.minute * 60 + cell.second
        cell = timedelta(seconds=seconds, microseconds=cell.microsecond)
    if isinstance(cell, timedelta):
        length = divide(cell // timedelta(microseconds=1), 10**6)
        return Duration(length, clock_text(length, with_seconds=True))
    if isinstance(cell, str):
        text = cell.strip()
        if clock := _CLOCK.fullmatch(text) or _ISO_DURATION.fullmatch(text):
            length = int(clock[1]) * 3_600 + int(clock[2]) * 60 + exact(clock[3] or 0)
            return Duration(simplify(length), text)
    return cell if isinstance(cell, Duration) else None


class AmountReader:
    """Reads a column's cells into its own unit. A cell's unit goes before the heading's."""

    def __init__(self, column: str, heading_unit: str | None, numeral: Callable[[str], Number]):
        self._unit = unit_of(column)
        self._heading_unit = heading_unit
        self._numeral = numeral

    @property
    def takes_numbers_as_they_are(self) -> bool:
        return self._heading_unit is None and self._unit != "%"

    def read(self, cell: object) -> Number:
        if isinstance(cell, Percentage):
            return self._converted(times(cell.fraction, 100), "%")
        if (duration := as_duration(cell)) is not None:
            return self._from_duration(duration)
        if isinstance(cell, date):
            raise ValueError(f"is a date, not a number: {RETYPE}")
        if isinstance(cell, str):
            if amount := _amount(cell):
                return self._converted(self._numeral(amount[0]), amount[1])
            if (minutes := _minutes(cell)) is not None:
                return self._converted(minutes, "min")
        number = self._numeral(cell) if isinstance(cell, str) else exact(cell)
        if self._heading_unit == "%" and 0 < number <= 1:
            raise ValueError(_either_share(number))
        if self._heading_unit is not None:
            return self._converted(number, self._heading_unit)
        if self._unit == "%" and number >= LEAST_BARE_PERCENTAGE:
            raise ValueError(_either_share(number))
        return number

    def _from_duration(self, duration: Duration) -> Number:
        is_short_unit = (self._heading_unit or self._unit) in ("s", "min")
        if is_short_unit and duration.seconds and len(re.findall("[:：]", duration.text)) == 1:
            minutes = round(divide(duration.seconds, 60))
            raise ValueError(
                f"may be minutes and seconds, or hours and minutes: write {minutes} s or "
                f"{minutes} min"
            )
        return self._converted(duration.seconds, "s")

    def _converted(self, number: Number, unit: str) -> Number:
        own = self._unit
        if unit == own:
            return divide(number, 100) if unit == "%" else number
        # A day may be 24 hours or one shift, so days never convert.
        if own is not None and {unit, own} <= {"s", "min", "h"}:
            return divide(times(number, SECONDS_IN[unit]), SECONDS_IN[own])
        given = {"%": "a percentage", "day": "in days", "units": "in units"}.get(unit, "a time")
        wanted = _IN_WORDS.get(own or "", "a plain number")
        raise ValueError(f"is {given}, and the column takes {wanted}: {RETYPE}")


def _either_share(number: Number) -> str:
    small, large = show(number, 6), show(times(number, 100), 6).replace(",", "")
    return f"may or may not be a percentage: write {small}% or {large}%"


def _amount(text: str) -> tuple[str, str] | None:
    match = _AMOUNT.fullmatch(" ".join(text.split())) if len(text) <= _LONGEST else None
    unit = match and unit_named(match[2])
    return (match[1], unit) if match and unit else None


def _minutes(text: str) -> int | None:
    """The minutes in 1h30 or 1 h 30 min."""
    match = _HOURS_AND_MINUTES.fullmatch(text.strip()) if len(text) <= _LONGEST else None
    if match and unit_named(match[2]) == "h" and unit_named(match[4] or "min") == "min":
        return int(match[1]) * 60 + int(match[3])
    return None
