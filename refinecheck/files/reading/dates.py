"""Dates as people spell them. Whether the day or the month comes first, a column must settle."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, datetime

from refinecheck.model.clock import WEEKDAYS

_MONTHS = "january february march april may june july august september october november december"
_LONGEST = 60
_WEEKDAY = re.compile(r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b\.?|(?:周|星期)[一二三四五六日天]")
_TIME = re.compile(
    r"(?:[ ,]+|(?<=\d)t|(?<=日))(?:at )?(\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)?|\d\d? ?[ap]m)"
    r" ?(z|utc|[+-]\d\d:?\d\d)?$"
)
_YEAR_FIRST = re.compile(r"(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)[日.]?", re.ASCII)
_COMPACT = re.compile(r"((?:19|20)\d\d)([01]\d)([0-3]\d)", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)", re.ASCII)
_DAY, _MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<month>[a-z]{3,9})"
_YEAR, _GAP = r"(?P<year>\d{4}|\d\d)", r"[-/., ]"
_NAMED_MONTH = (
    re.compile(f"{_DAY}{_GAP}*{_MONTH}{_GAP}*{_YEAR}", re.ASCII),
    re.compile(f"{_MONTH}{_GAP}*{_DAY}{_GAP}+{_YEAR}", re.ASCII),
    re.compile(rf"(?P<year>\d{{4}}){_GAP}*{_MONTH}{_GAP}*{_DAY}", re.ASCII),
)
_NAMED_MONTH_NO_YEAR = (
    re.compile(f"{_DAY}{_GAP}*{_MONTH}\\.?", re.ASCII),
    re.compile(f"{_MONTH}{_GAP}*{_DAY}", re.ASCII),
    re.compile(r"(?P<month>\d\d?) ?月 ?(?P<day>\d\d?)[日号]?", re.ASCII),
)
_NO_YEAR = re.compile(r"(\d\d?) ?/ ?(\d\d?)|(\d\d?)\.(\d\d?)\.", re.ASCII)
_NEEDS_A_YEAR = "is a date with no year: write it like 2026-03-02, or as a day number"


class DateReader:
    """Reads the dates of one column.

    Args:
        column: All its cells, of which one may settle the others.
        start: The plan's first day. With it, a date that has one reading in the horizon is read.
        horizon: The plan's number of days.
        assume: Is told when the horizon has settled a date.
    """

    def __init__(
        self,
        column: Iterable[object],
        start: date | None = None,
        horizon: int | None = None,
        assume: Callable[[str], None] = lambda _: None,
    ) -> None:
        self._start, self._horizon, self._assume = start, horizon or 0, assume
        texts = (_bare(cell) for cell in column if isinstance(cell, str) and not cell.isdigit())
        spellings = list(filter(None, map(_numbers, texts)))
        self._day_first = any(second <= 12 < first <= 31 for first, second, _ in spellings)
        self._month_first = any(first <= 12 < second <= 31 for first, second, _ in spellings)
        self._fitting = {
            (bool(self._inside(year, second, first)), bool(self._inside(year, first, second)))
            for first, second, year in spellings
        } - {(True, True), (False, False)}

    def read(self, cell: object) -> date | None:
        """The date, or `None` if the cell is not spelled as one. Raises where it is a bad one."""
        if isinstance(cell, date):
            return cell.date() if isinstance(cell, datetime) else cell
        if not isinstance(cell, str):
            return None
        when = self._spelled(_bare(cell))
        named = when and _WEEKDAY.search(cell.lower())
        if when and named and named[1] not in (None, WEEKDAYS[when.weekday()]):
            raise ValueError(f"names the wrong weekday: {when} is a {when:%A}")
        return when

    def _spelled(self, text: str) -> date | None:
        if match := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
            return _date(match[1], int(match[2]), int(match[3]))
        if numbers := _numbers(text):
            first, second, year = numbers
            if not year and not self._inside(year, first, second) + self._inside(
                year, second, first
            ):
                raise ValueError(_NEEDS_A_YEAR)
            day_first = self._is_day_first(first, second, dotted="." in text)
            month, day = (second, first) if day_first else (first, second)
            return _date(year, month, day) if year else self._in_its_year(month, day)
        for pattern in (*_NAMED_MONTH, *_NAMED_MONTH_NO_YEAR):
            if (match := pattern.fullmatch(text)) and (named := _month(match["month"])):
                year, day = match.groupdict().get("year", ""), int(match["day"])
                return _date(year, named, day) if year else self._in_its_year(named, day)
        return None

    def _is_day_first(self, first: int, second: int, *, dotted: bool) -> bool:
        if first == second or max(first, second) > 12:
            return first > 12
        if self._day_first != self._month_first:
            return self._day_first
        if dotted and not self._month_first:
            return True  # every country that writes dates with dots puts the day first
        if len(self._fitting) == 1 and not self._month_first:
            [(day_first, _)] = self._fitting
            self._assume(
                f"is read with the {'day' if day_first else 'month'} first, which puts its dates "
                "inside the horizon"
            )
            return day_first
        raise ValueError(
            "is ambiguous, as the day or the month may come first: write it as year-month-day"
        )

    def _in_its_year(self, month: int, day: int) -> date:
        found = self._inside("", month, day)
        if len(found) != 1:
            raise ValueError(_NEEDS_A_YEAR)
        self._assume("has dates with no year, which are read as lying inside the horizon")
        return found[0]

    def _inside(self, year: str, month: int, day: int) -> list[date]:
        """The dates of the horizon that this could be."""
        if self._start is None:
            return []
        first = self._start.year
        years = map(str, range(first, first + min(self._horizon // 365, 10) + 2))
        dates = []
        for each in [year] if year else years:
            with suppress(ValueError):
                dates.append(_date(each, month, day))
        return [when for when in dates if 0 <= (when - self._start).days < self._horizon]


def time_part(text: str) -> tuple[str, str | None]:
    """The text without the time of day that it ends with, and that time."""
    text = " ".join(text.lower().split())
    match = _TIME.search(text) if len(text) <= _LONGEST else None
    if match is None:
        return text, None
    if match[2]:
        raise ValueError("has a time zone: give the time on the plant's own clock")
    return text[: match.start()], match[1]


def _numbers(text: str) -> tuple[int, int, str] | None:
    """The day and the month, in either order, and the year if there is one."""
    if match := _YEAR_LAST.fullmatch(text):
        return int(match[1]), int(match[3]), match[4]
    if match := _NO_YEAR.fullmatch(text):
        return int(match[1] or match[3]), int(match[2] or match[4]), ""
    return None


def with_short_year_first(cell: object) -> date | None:
    """The date that a spelling such as 26-06-28 is, if its year comes first."""
    match = _YEAR_LAST.fullmatch(_bare(cell)) if isinstance(cell, str) else None
    if match is None or len(match[4]) != 2:
        return None
    try:
        return _date(match[1], int(match[3]), int(match[4]))
    except ValueError:
        return None


def _bare(text: str) -> str:
    """The date without its weekday and time of day."""
    if len(text) > _LONGEST:
        return ""
    return _TIME.sub("", _WEEKDAY.sub("", " ".join(text.lower().split()))).strip(" ,()")


def _month(word: str) -> int | None:
    if word.isdigit():
        return int(word)
    return next((n for n, name in enumerate(_MONTHS.split(), 1) if name.startswith(word)), None)


def _date(year: str, month: int, day: int) -> date:
    try:
        return date(int(year) + (2000 if len(year) == 2 else 0), month, day)
    except ValueError:
        raise ValueError("is not a date of the calendar") from None
