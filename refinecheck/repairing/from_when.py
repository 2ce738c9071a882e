"""Reads how much of a plan is frozen: `--from-day` or `--from`."""

from datetime import date, datetime

from refinecheck.errors import InputError, Problem
from refinecheck.model.clock import SECONDS_PER_DAY, Moment, day_at, read_moment
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import Number


def frozen_seconds(
    instance: Instance,
    from_day: int | date | str,
    from_moment: datetime | date | str | None,
    of_runs: bool,
) -> Number:
    """From the beginning of day 1. Raises `InputError` for a time outside the plan."""
    flag, value = ("--from-day", from_day) if from_moment is None else ("--from", from_moment)
    try:
        if from_moment is not None and from_day not in (1, "1"):
            raise ValueError("cannot be given with --from-day")
        moment = _moment(instance, value, is_a_day=from_moment is None)
        seconds = instance.clock.start(moment)
        if day_at(seconds) not in instance.days:
            raise ValueError(
                _must_be_in_the_plan(instance, "day" if from_moment is None else "time")
            )
        if seconds % SECONDS_PER_DAY and not of_runs:
            day = day_at(seconds)
            own, following = (instance.date_of(one) or one for one in (day, day + 1))
            raise ValueError(
                f"lies within {instance.day_name(day)}, and a plan by days is frozen by whole "
                f"days: give --from-day {own}, or {following} to freeze that day too"
            )
    except ValueError as error:
        raise InputError([Problem(str(error), file=flag, value=str(value))]) from None
    return seconds


def _moment(instance: Instance, value: object, is_a_day: bool) -> Moment:
    if not is_a_day:
        return read_moment(value)
    try:
        moment = read_moment(value)
    except ValueError:
        raise ValueError(_must_be_in_the_plan(instance, "day")) from None
    if moment.seconds and isinstance(value, str):
        raise ValueError("has a time of day: give that to --from")
    return Moment(moment.day)


def _must_be_in_the_plan(instance: Instance, what: str) -> str:
    first, last = instance.date_of(1), instance.date_of(instance.horizon)
    dates = f", or from {first} to {last}" if first else ""
    days = "" if what == "day" else "day "
    return f"must be a {what} of the plan, from {days}1 to {instance.horizon}{dates}"
