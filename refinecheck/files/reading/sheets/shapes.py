"""What a cell looks like, before any column has been settled for it."""

import re
import unicodedata
from collections.abc import Collection
from datetime import date

from refinecheck.files.cells import Duration, Merged, Percentage, is_blank, shown
from refinecheck.files.names import likeness
from refinecheck.files.reading.dates import DateReader
from refinecheck.files.reading.sheets.vocabulary import says
from refinecheck.model.clock import WEEKDAYS, read_weekdays

_AMOUNT = re.compile(r"[~≈<>≤≥+-]? ?[$€£¥]? ?\d[\d.,:/' ]*(?:[^\W\d]{1,7}\.?|%)?(?:/\w+)?")
_ORDINAL = re.compile(r"1st|2nd|3rd|4th", re.IGNORECASE)
_CLOCK = r"\d\d?(?:[:：]\d\d(?::\d\d)?(?: ?[ap]m)?| ?[ap]m)"
_SPAN = re.compile(rf"({_CLOCK}) ?(?:[-–—~～]|to|至|到) ?({_CLOCK})", re.IGNORECASE)
_DAY_LABEL = re.compile(r"(?:day|d|第)?[ _.-]*\d+天?", re.IGNORECASE)
_DASHES = re.compile(r"[-–—−/.]{1,3}")
_LIST = re.compile(r"\s*(?:[,;，；、/\n+&|]|\band\b)\s*")
_CHINESE_DAYS = dict(zip("一二三四五六日天", (*WEEKDAYS, "sun"), strict=True))
_CHINESE_WEEKDAY = re.compile(r"(?:周|週|星期|礼拜)?([一二三四五六日天])")
WORKING_WEEKS = {"5": "mon-fri", "6": "mon-sat", "7": "mon-sun"}
"""The weekdays that a number of days a week stands for."""
_TICKS = ("✓", "✔", "√", "●", "•", "○", "◯", "☑", "*")
_CROSSES = ("✗", "✘", "☐")


def unmerged(cell: object) -> object:
    return cell.value if isinstance(cell, Merged) else cell


def is_filled(cell: object) -> bool:
    """Whether something was typed in this very cell."""
    return not is_blank(cell) and not isinstance(cell, Merged)


def name_in(cell: object) -> str:
    return likeness(shown(cell))


def is_amount(cell: object) -> bool:
    if isinstance(cell, str):
        text = cell.strip()
        return bool(_AMOUNT.fullmatch(text)) and not _ORDINAL.fullmatch(text) and not is_date(cell)
    return isinstance(cell, int | float | Duration | Percentage) and not isinstance(cell, bool)


def is_date(cell: object) -> bool:
    try:
        return DateReader(()).read(cell) is not None
    except ValueError:  # spelled as a date, which its column may settle
        return not str(cell).isdigit()


def is_day(cell: object) -> bool:
    """A date, a day's number or "Day 3"."""
    if isinstance(cell, date):
        return True
    return _DAY_LABEL.fullmatch(shown(cell).strip()) is not None or is_date(cell)


def is_clock(cell: object) -> bool:
    is_text = isinstance(cell, str) and re.fullmatch(_CLOCK, cell.strip(), re.IGNORECASE)
    return bool(is_text) or isinstance(cell, Duration)


def span_in(cell: object) -> tuple[str, str] | None:
    """The two times of 06:00-14:00."""
    match = _SPAN.fullmatch(shown(cell).strip())
    return (match[1], match[2]) if match else None


def is_nothing(cell: object) -> bool:
    """A dash, or a word that a person types for a blank."""
    if not isinstance(cell, str):
        return False
    return _DASHES.fullmatch(cell.strip()) is not None or says(cell, "nothing")


def is_off(cell: object) -> bool:
    return is_nothing(cell) or (isinstance(cell, str) and says(cell, "off"))


def tick_in(cell: object) -> bool | None:
    """Yes or no, in a grid of ticks. A multiplication sign is either, by country."""
    text = shown(cell).strip()
    if text in _TICKS or says(text, "yes"):
        return True
    return False if text in _CROSSES or says(text, "no") or is_nothing(cell) else None


def crosses_among(cells: Collection[object]) -> set[object]:
    """An x is yes by itself, and no beside another mark for yes."""
    crosses = {cell for cell in cells if shown(cell).strip().lower() in ("x", "×")}
    return crosses if any(tick_in(cell) for cell in cells if cell not in crosses) else set()


def items_in(text: str) -> list[str]:
    return [item for item in _LIST.split(text.strip()) if item]


def weekdays_in(cell: object) -> list[str] | None:
    """Each day or range of "Mon-Wed, Fri" or "周一至周五", as the model spells it."""
    if not isinstance(cell, str) or len(cell) > 80:
        return None
    text = unicodedata.normalize("NFKC", cell).strip()
    for what, days in (
        ("every_day", "mon-sun"),
        ("working_days", "mon-fri"),
        ("weekend", "sat-sun"),
    ):
        if says(text, what):
            return [days]
    text = _CHINESE_WEEKDAY.sub(lambda day: _CHINESE_DAYS[day[1]], text).replace(".", "")
    text = re.sub(r"\s*(?:[-–—~至到]|\b(?:to|thru|through)\b)\s*", "-", text)
    text = re.sub(r"^m-f$", "mon-fri", text, flags=re.IGNORECASE)
    try:
        return [read_weekdays(day) for item in items_in(text) for day in item.split()] or None
    except ValueError:
        return None
