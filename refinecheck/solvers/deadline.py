"""Time limits."""

import math
import time
from typing import NamedTuple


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

    def share(self, fraction: float, at_most: float = math.inf) -> "Deadline":
        """A deadline that uses this fraction of the time that is left."""
        return Deadline.after(min(self.seconds_left * fraction, at_most))


NEVER = Deadline()
