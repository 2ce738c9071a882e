"""Moments, times of day and weekdays: how they are read and written, and where they fall.

A plan's clock counts seconds from the beginning of day 1.
"""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, exact

SECONDS_PER_DAY = 24 * SECONDS_PER_HOUR
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")

_FULL_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
TIME_PATTERN = r"\d\d?:[0-5]\d(?::[0-5]\d(?:\.\d{1,6})?)?"
MOMENT_PATTERN = rf"(?:(\d{{4}}-\d\d-\d\d)|(?:day )?(-?\d{{1,9}}))(?:[T ]({TIME_PATTERN}))?"
_TIME = re.compile(TIME_PATTERN, re.ASCII)
_MOMENT = re.compile(MOMENT_PATTERN, re.ASCII | re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Moment:
    """A moment as it was written. `Clock` says when that is.

    Attributes:
        day: A date, or a day's number.
        seconds: What the wall clock shows, in seconds after midnight. Without it, the moment is
            the day's beginning as a start, and its end as an end.
    """

    day: date | int
    seconds: Number | None = None

    def __str__(self) -> str:
        day, gap = (self.day, "T") if isinstance(self.day, date) else (f"day {self.day}", " ")
        return str(day) if self.seconds is None else f"{day}{gap}{clock_text(self.seconds)}"


@dataclass(frozen=True, slots=True)
class Clock:
    """Between moments and the seconds since day 1 began."""

    start_date: date | None
    day_starts_at: time

    def start(self, moment: Moment) -> Number:
        """When something that starts at `moment` starts."""
        opening = seconds_after_midnight(self.day_starts_at)
        if isinstance(moment.day, date):
            if self.start_date is None:
                raise ValueError("is a date, which needs a start_date in the settings")
            begins = (moment.day - self.start_date).days * SECONDS_PER_DAY
        else:
            begins = (moment.day - 1) * SECONDS_PER_DAY
            if moment.seconds is not None and moment.seconds < opening:
                begins += SECONDS_PER_DAY  # the small hours are the end of a numbered day
        return begins if moment.seconds is None else begins + moment.seconds - opening

    def end(self, moment: Moment) -> Number:
        """When something that ends at `moment` ends."""
        return self.start(moment) + (SECONDS_PER_DAY if moment.seconds is None else 0)

    def span(self, start: Moment, end: Moment | None) -> tuple[Number, Number]:
        """From `start` to `end`, or without one to the end of that day."""
        begins = self.start(start)
        return begins, day_at(begins) * SECONDS_PER_DAY if end is None else self.end(end)

    def date_of(self, day: int) -> date | None:
        """`None` without a start date, or beyond the calendar."""
        found = self.moment((day - 1) * SECONDS_PER_DAY).day
        return found if isinstance(found, date) else None

    def moment(self, seconds: int) -> Moment:
        """The moment that lies `seconds` after day 1 began: with a date, where days have one."""
        days, shown = divmod(seconds + seconds_after_midnight(self.day_starts_at), SECONDS_PER_DAY)
        start = self.start_date
        if start is None or not 1 <= start.toordinal() + days <= date.max.toordinal():
            return Moment(day_at(seconds), shown)
        return Moment(start + timedelta(days=int(days)), shown)


def day_text(day: date | int) -> str:
    """Such as "Mon 2026-03-02", or "day 3"."""
    return f"{WEEKDAYS[day.weekday()].title()} {day}" if isinstance(day, date) else f"day {day}"


def day_at(seconds: Number) -> int:
    """The day that holds this moment. Where two days meet, it is the later."""
    return seconds // SECONDS_PER_DAY + 1


def read_moment(value: object) -> Moment:
    """From `2026-03-04T14:30`, `day 3 14:30`, a date, a day's number, or their Python forms."""
    if isinstance(value, Moment):
        value = str(value)
    if isinstance(value, datetime):
        return Moment(value.date(), seconds_after_midnight(read_time(value.timetz())))
    if isinstance(value, date):
        return Moment(value)
    match = _MOMENT.fullmatch(" ".join(str(value).split())) if type(value) in (int, str) else None
    if match is None:
        raise ValueError("is not a moment: write it like 2026-03-04T14:30 or day 3 14:30")
    try:
        day = date.fromisoformat(match[1]) if match[1] else int(match[2])
    except ValueError:
        raise ValueError("is not a date of the calendar") from None
    return Moment(day, _clock_seconds(match[3]) if match[3] else None)


def read_time(value: object, *, is_end: bool = False) -> time:
    """A time of day. Only an end may be 24:00, which is the next 00:00."""
    if isinstance(value, time):
        if value.tzinfo is not None:
            raise ValueError("has a time zone: give the time on the plant's own clock")
        return value
    if not isinstance(value, str) or not _TIME.fullmatch(value.strip()):
        raise ValueError("is not a time of day: write it like 06:00")
    seconds = _clock_seconds(value.strip())
    if seconds == SECONDS_PER_DAY and not is_end:
        raise ValueError("is the end of a day: a start is 00:00 of the next")
    return (datetime.min + timedelta(microseconds=int(seconds * 10**6))).time()


def _clock_seconds(text: str) -> Number:
    hours, minutes, seconds = (*text.split(":"), "0")[:3]
    total = int(hours) * SECONDS_PER_HOUR + int(minutes) * 60 + exact(seconds)
    if total > SECONDS_PER_DAY:
        raise ValueError("is not a time of day: the last is 24:00")
    return total


def seconds_after_midnight(at: time) -> Number:
    whole = at.hour * SECONDS_PER_HOUR + at.minute * 60 + at.second
    return exact(f"{whole}.{at.microsecond:06d}") if at.microsecond else whole


def clock_text(seconds: Number) -> str:
    """14:30, with seconds only where there are some."""
    minutes, microseconds = divmod(int(seconds * 10**6), 60 * 10**6)
    rest = f":{microseconds // 10**6:02d}.{microseconds % 10**6:06d}".rstrip("0").rstrip(".")
    return f"{minutes // 60:02d}:{minutes % 60:02d}{rest if microseconds else ''}"


def time_text(at: time) -> str:
    return clock_text(seconds_after_midnight(at))


def read_weekdays(value: object) -> str:
    """`mon` or `mon-fri`, from any case and from full names."""
    words = re.split(r"\s*[-–]\s*", value.strip().lower()) if isinstance(value, str) else []
    known = (len(w) >= 3 and any(day.startswith(w) for day in _FULL_WEEKDAYS) for w in words)
    if len(words) not in (1, 2) or not all(known):
        raise ValueError("is not a weekday: write it like mon, or mon-fri")
    return "-".join(word[:3] for word in words)


def weekday_numbers(weekdays: str) -> list[int]:
    """Monday is 0. A range may run over the weekend, as `fri-mon` does."""
    first, last = WEEKDAYS.index(weekdays[:3]), WEEKDAYS.index(weekdays[-3:])
    return [(first + step) % 7 for step in range((last - first) % 7 + 1)]
