"""Times of day as people spell them, in the spelling that the model reads."""

import re

from refinecheck.files.cells import shown
from refinecheck.files.reading.units import as_duration
from refinecheck.model.clock import SECONDS_PER_DAY, clock_text

_TWELVE_HOURS = re.compile(r"(1[0-2]|0?[1-9])(?:[:.]([0-5]\d)(:[0-5]\d)?)? ?([ap])\.?m\.?")
# Not 6.30, which may be 6:18, nor 1, which is 24:00 that has lost its format.
_HOURS = re.compile(r"(?!1$)(\d\d?)(?: ?h ?([0-5]\d)?)?|([0-2]\d)([0-5]\d)")


def is_time(cell: object) -> bool:
    """Whether the cell can be nothing but a time of day. A bare 6 can be a day."""
    is_twelve_hours = isinstance(cell, str) and _TWELVE_HOURS.fullmatch(cell.strip().lower())
    return bool(is_twelve_hours) or as_duration(cell) is not None


def time_of_day(cell: object) -> str:
    """06:00, from a time cell, 6:00, 6 am, 6h00, 0600 or 6."""
    duration = as_duration(cell)
    if duration is not None and 0 <= duration.seconds <= SECONDS_PER_DAY:
        return clock_text(duration.seconds)
    text = shown(cell).strip().lower()
    if match := _TWELVE_HOURS.fullmatch(text):
        hour = int(match[1]) % 12 + (12 if match[4] == "p" else 0)
        return f"{hour:02d}:{match[2] or '00'}{match[3] or ''}"
    if match := _HOURS.fullmatch(text):
        return f"{int(match[1] or match[3]):02d}:{match[2] or match[4] or '00'}"
    raise ValueError("is not a time of day: write it like 06:00")
