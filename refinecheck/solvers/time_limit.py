"""The check on a time limit that a caller of the API gives."""

from refinecheck.errors import InputError


def check_time_limit(seconds: float) -> None:
    if not seconds >= 0:  # unlike `seconds < 0`, this catches NaN
        raise InputError(f"the time limit must be a number of seconds, zero or more: {seconds}")
