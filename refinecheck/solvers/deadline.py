"""A long job's time limit, and how it says what it is doing."""

import itertools
import math
import time
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from refinecheck.errors import InputError

Item = TypeVar("Item")
Progress = Callable[[str], None]

_SECONDS_OF_GRACE = 10


class Deadline(NamedTuple):
    """A moment on the monotonic clock. The default never comes."""

    at: float = math.inf

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        return cls(time.monotonic() + seconds)

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.at - time.monotonic())

    @property
    def passed(self) -> bool:
        return time.monotonic() >= self.at

    def share(self, fraction: float, at_most: float = math.inf, at_least: float = 0) -> "Deadline":
        """A deadline that uses this fraction of the time left. `at_least` may outlast it."""
        return Deadline.after(max(at_least, min(self.seconds_left * fraction, at_most)))

    def with_grace(self) -> "Deadline":
        """For the audit of an answer that is already found, and is lost unless that audit ends."""
        return self.share(1, at_least=_SECONDS_OF_GRACE)

    def during(self, items: Iterable[Item]) -> Iterator[Item]:
        """The items, for as long as there is time. Even setting up a search can take long."""
        return itertools.takewhile(lambda _: not self.passed, items)


NEVER = Deadline()


def check_time_limit(seconds: float) -> None:
    if not seconds >= 0:  # unlike `seconds < 0`, this catches NaN
        raise InputError(f"the time limit must be a number of seconds, zero or more: {seconds}")


def quietly(_: str) -> None:
    """Progress that nobody watches."""
