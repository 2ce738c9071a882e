"""What a number format makes a cell show. Every type of workbook is read by this one decision."""

import math
import operator
import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from refinecheck.files.cells import RETYPE, Broken, Duration, Percentage, clock_text, shown
from refinecheck.files.reading.units import SECONDS_IN, unit_named
from refinecheck.model.numbers import Number, divide, exact, times

_DATE = "yyyy-mm-dd"
# Formats 34, 35, 55 and 56 are times in Chinese and dates in Japanese: the value's size decides.
_BUILT_IN = {
    **dict.fromkeys([9, 10, 67, 68], "0%"),
    **dict.fromkeys([*range(14, 18), *range(27, 32), 36, *range(50, 55), 57, 58], _DATE),
    **dict.fromkeys([*range(71, 75), 81], _DATE),
    **dict.fromkeys([22, 77], f"{_DATE} h:mm"),
    **dict.fromkeys([18, 20, 32, 34, 55, 75], "h:mm"),
    **dict.fromkeys([19, 21, 33, 35, 56, 76], "h:mm:ss"),
    **dict.fromkeys([45, 47, 78, 80], "mm:ss"),
    **dict.fromkeys([46, 79], "[h]:mm:ss"),
}
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|am/pm|a/p|e[+-]|.', re.DOTALL)
_CONDITION = re.compile(r"\[([<>=]{1,2}) *(-?\d+\.?\d*)\]", re.ASCII)
_COMPARISONS = {
    **{"<": operator.lt, "<=": operator.le, "=": operator.eq},
    **{">": operator.gt, ">=": operator.ge, "<>": operator.ne},
}
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]")
_PADDING = re.compile(r"0{2,30}")
_ONLY_DIGITS = re.compile(r"general|[#0,.?/@ ]*", re.IGNORECASE)
_LONGEST_CODE = 255
_DAY = 86_400
_LONGEST_SPAN_DAYS = 3_660  # beyond this, a time of day belongs to a date
_FIRST_REAL_DATE = 61  # Excel counts a 29 February 1900 that never was


class CellStyle(NamedTuple):
    code: str = ""
    struck: bool = False
    verbatim: bool = False


class _Section(NamedTuple):
    """One of a format's parts, between semicolons."""

    condition: tuple[str, float] | None
    letters: str
    """Its codes, without the text that it only prints."""
    printed: str
    elapsed: bool


def format_code(number: int, own_codes: dict[int, str]) -> str:
    """The format with this number: the workbook's own, or else the built-in one."""
    return own_codes.get(number) or _BUILT_IN.get(number, "")


def changes_meaning(code: str) -> bool:
    """Whether a number in this format could be anything but that number."""
    return not _ONLY_DIGITS.fullmatch(code) or bool(_PADDING.fullmatch(code))


@lru_cache(maxsize=4096)
def as_shown(value: float, code: str, from_1904: bool = False) -> object:
    """The number, date, duration, percentage or zero-padded name that the cell shows."""
    if not math.isfinite(value) or abs(value) > 1e15:
        return value
    if _PADDING.fullmatch(code):
        return f"{value:0{len(code)}.0f}" if value.is_integer() else value
    section = _section_for(value, code)
    letters = section.letters
    if "%" in letters or section.printed == "%":
        return Percentage(exact(value) if "%" in letters else divide(exact(value), 100))
    has_clock = section.elapsed or "h" in letters or "s" in letters
    if not has_clock and not any(letter in letters for letter in "ymd"):
        return _with_printed_unit(value, section.printed)
    if not has_clock or (value > 1 and "y" in letters):
        return _moment(value, from_1904, has_clock)
    if value > _LONGEST_SPAN_DAYS and not section.elapsed:
        return _moment(value, from_1904, has_clock)
    return _duration(value, section)


def _section_for(value: float, code: str) -> _Section:
    """The part that applies, or where that shows no value, as for a zero, the first that does."""
    sections = _sections(code)
    if any(section.condition for section in sections):
        applying = [s for s in sections if not s.condition or _holds(value, *s.condition)]
    else:
        applying = sections[0 if value > 0 else 1 if value < 0 else 2 :]
    return next((s for s in (*applying[:1], *sections) if s.letters), sections[0])


def _holds(value: float, comparison: str, bound: float) -> bool:
    return comparison in _COMPARISONS and bool(_COMPARISONS[comparison](value, bound))


@lru_cache(maxsize=1024)
def _sections(code: str) -> list[_Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:_LONGEST_CODE].lower()):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return [_section(tokens) for tokens in parts[:3]]


def _section(tokens: list[str]) -> _Section:
    condition, letters, printed, elapsed = None, "", "", False
    for token in tokens:
        if match := _CONDITION.fullmatch(token):
            condition = match[1], float(match[2])
        elif _ELAPSED.fullmatch(token):
            letters, elapsed = letters + token[1], True
        elif token == "general" or token in "0#?":
            letters += "0"
        elif token in "ymdhs%":
            letters += token
        elif token[0] in '"\\' or (len(token) == 1 and token.isalpha()):
            printed += token.strip('"\\')
    return _Section(condition, letters, printed.strip(), elapsed)


def _with_printed_unit(value: float, printed: str) -> object:
    """A 90 that is shown as 90 min. A lone m is as often metres or millions."""
    unit = unit_named(printed)
    if unit is None or unit not in ("s", "min", "h") or printed == "m":
        return value
    return Duration(times(exact(value), SECONDS_IN[unit]), f"{shown(value)} {printed}")


def _duration(value: float, section: _Section) -> Duration | Broken:
    seconds, letters = _seconds(value), section.letters
    text = clock_text(seconds, with_seconds="s" in letters)
    most = _DAY if "h" in letters else 3_599 if "m" in letters else 59
    if seconds > most and not section.elapsed and "d" not in letters:
        return Broken(text, f"is a longer time than its format shows: {RETYPE}")
    return Duration(seconds, text)


def _seconds(days: float) -> Number:
    """A fraction of a day has no exact decimal: 0:01:30 is stored as 0.00104166666666667."""
    thousandths = round(days * _DAY * 1000)
    if abs(days * _DAY * 1000 - thousandths) < 1e-3:
        return divide(thousandths, 1000)
    return times(exact(days), _DAY)


def _moment(value: float, from_1904: bool, has_clock: bool) -> date | Broken:
    """As an end, a date alone is the end of that day, and the same date with 00:00 is not."""
    zero = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    if not _FIRST_REAL_DATE <= value < (datetime.max - zero).days + 1:
        return Broken(shown(value), f"is formatted as a date, but is none: {RETYPE}")
    moment = zero + timedelta(milliseconds=round(value * _DAY * 1000))
    return moment if has_clock or moment.time() != time() else moment.date()
