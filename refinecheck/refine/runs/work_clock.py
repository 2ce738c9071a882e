"""A machine's own clock, which runs only while it works."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import accumulate


class WorkClock:
    """Turns moments into the work done since hour 0, and back. Both are in ticks.

    From `reach` on it never stops, so that all work ends somewhere. A moment past `reach`
    therefore means "not within the days that were looked at".
    """

    def __init__(self, spans: Iterable[tuple[int, int]], reach: int) -> None:
        self.reach = reach
        self.spans: list[tuple[int, int]] = []
        for start, end in sorted(spans):
            if self.spans and start <= self.spans[-1][1]:
                first, last = self.spans.pop()
                start, end = first, max(last, end)
            self.spans.append((start, end))
        self._starts = [start for start, _ in self.spans] + [reach]
        self._before = [0, *accumulate(end - start for start, end in self.spans)]

    def worked(self, moment: int) -> int:
        span = bisect_right(self._starts, moment) - 1
        if span < 0:
            return 0
        work = self._before[span] + moment - self._starts[span]
        return work if span == len(self.spans) else min(work, self._before[span + 1])

    def resumes(self, work: int) -> int:
        """When a step that follows this much work starts: after any pause."""
        span = max(0, bisect_right(self._before, work) - 1)
        return self._starts[span] + work - self._before[span]

    def finishes(self, work: int) -> int:
        """When this much work is done: before any pause."""
        span = max(0, bisect_left(self._before, work) - 1)
        return self._starts[span] + work - self._before[span]
