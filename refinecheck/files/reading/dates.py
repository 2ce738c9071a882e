"""Dates as people spell them. Whether the day or the month comes first, a column must settle."""

import re
from collections.abc import Iterable
from datetime import date, datetime

_MONTHS = "january february march april may june july august september october november december"
_LONGEST = 60
_WEEKDAY = re.compile(r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b\.?")
_TIME = re.compile(r"[ t,]+\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d:?\d\d)?$")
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


class DateReader:
    """Reads the dates of one column."""

    def __init__(self, column: Iterable[object]) -> None:
        matches = (_YEAR_LAST.fullmatch(_bare(cell)) for cell in column if isinstance(cell, str))
        pairs = [(int(match[1]), int(match[3])) for match in matches if match]
        self._day_first = any(second <= 12 < first <= 31 for first, second in pairs)
        self._month_first = any(first <= 12 < second <= 31 for first, second in pairs)

    def read(self, cell: object) -> date | None:
        """The date, or `None` if the cell is not spelled as one. Raises where it is a bad one."""
        if isinstance(cell, date):
            return cell.date() if isinstance(cell, datetime) else cell
        if not isinstance(cell, str):
            return None
        text = _bare(cell)
        if match := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
            return _date(match[1], int(match[2]), int(match[3]))
        if match := _YEAR_LAST.fullmatch(text):
            first, second = int(match[1]), int(match[3])
            day_first = self._is_day_first(first, second, dotted=match[2] == ".")
            return _date(match[4], *((second, first) if day_first else (first, second)))
        for pattern in _NAMED_MONTH:
            if (match := pattern.fullmatch(text)) and (month := _month(match["month"])):
                return _date(match["year"], month, int(match["day"]))
        return None

    def _is_day_first(self, first: int, second: int, *, dotted: bool) -> bool:
        if first == second or max(first, second) > 12:
            return first > 12
        if self._day_first != self._month_first:
            return self._day_first
        if dotted and not self._month_first:
            return True  # every country that writes dates with dots puts the day first
        raise ValueError(
            "is ambiguous, as the day or the month may come first: write it as year-month-day"
        )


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
    return next((n for n, name in enumerate(_MONTHS.split(), 1) if name.startswith(word)), None)


def _date(year: str, month: int, day: int) -> date:
    try:
        return date(int(year) + (2000 if len(year) == 2 else 0), month, day)
    except ValueError:
        raise ValueError("is not a date of the calendar") from None
