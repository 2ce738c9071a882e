"""Phrases for the days and moments of a timetable. Moments are hours from day 1's beginning."""

import math

from refinecheck.model.clock import Moment, clock_text, day_text
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, show, show_hours


def day_name(instance: Instance, day: int) -> str:
    """Such as "Mon 2026-03-02", or "day 3" where days have no dates."""
    return instance.day_name(day)


def to_the_minute(instance: Instance, hours: Number) -> Moment:
    """Rounded up, so that a step which misses a limit is never shown to meet it."""
    return instance.clock.moment(math.ceil(hours * 60) * 60)


def moment_name(instance: Instance, hours: Number, after: Number | None = None) -> str:
    """Such as "Mon 2026-03-02 08:00". The day is left out if it is that of `after`."""
    moment = to_the_minute(instance, hours)
    time = clock_text(moment.seconds or 0)
    if after is not None and to_the_minute(instance, after).day == moment.day:
        return time
    return f"{day_text(moment.day)} {time}"


def duration(hours: Number) -> str:
    minutes = hours * 60
    return f"{show(minutes, 1)} min" if 1 <= minutes < 60 else show_hours(hours * SECONDS_PER_HOUR)
