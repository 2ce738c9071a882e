"""When a machine works, in seconds since day 1 began, and how long work then takes by the clock."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from math import ceil

from refinecheck.model.clock import SECONDS_PER_DAY
from refinecheck.model.numbers import Number

Interval = tuple[Number, Number]

SECONDS_PER_WEEK = 7 * SECONDS_PER_DAY


class WorkingTime:
    """A machine's working time. Past the horizon its usual week goes on, less any stops.

    Args:
        shifts: The usual week, from the beginning of day 1. Each starts within the first seven
            days, and they may overlap.
        horizon: The number of days.
        special_days: The seconds of work on days that do not follow the usual week.
        stops: Closures, and downtime by the clock.
        lost: By day, the seconds that then come off that day's first working hours.
    """

    def __init__(
        self,
        shifts: Sequence[Interval],
        horizon: int,
        special_days: Mapping[int, Number],
        stops: Iterable[Interval],
        lost: Mapping[int, Number],
    ) -> None:
        self._end = horizon * SECONDS_PER_DAY
        wrapped = [*shifts, *((a - SECONDS_PER_WEEK, b - SECONDS_PER_WEEK) for a, b in shifts)]
        self._week = _Tally(_within(merged(wrapped), 0, SECONDS_PER_WEEK))
        stops = merged(stops)
        self._later_stops = [(max(a, self._end), b) for a, b in stops if b > self._end]
        planned = _without(_planned(self._week.intervals, shifts, horizon, special_days), stops)
        before_losses = _Tally(planned)
        losses = []
        for day, seconds in sorted(lost.items()):
            begins, ends = (day - 1) * SECONDS_PER_DAY, day * SECONDS_PER_DAY
            worked = before_losses.by(begins) + seconds
            whole_day = worked >= before_losses.by(ends)
            losses.append((begins, ends if whole_day else before_losses.last_at(worked)))
        self._planned = _Tally(_without(planned, merged(losses))) if losses else before_losses

    @property
    def intervals(self) -> list[Interval]:
        """When the machine works within the horizon: in order, and none touching the next."""
        return self._planned.intervals

    def until(self, moment: Number) -> list[Interval]:
        """The same from the beginning of day 1 to `moment`, which may lie past the horizon."""
        weeks = range(self._end - self._end % SECONDS_PER_WEEK, ceil(moment), SECONDS_PER_WEEK)
        usual = merged((at + a, at + b) for at in weeks for a, b in self._week.intervals)
        later = _without(_within(usual, self._end, moment), self._later_stops)
        return merged([*_within(self.intervals, 0, moment), *later])

    def worked_by(self, moment: Number) -> Number:
        """The seconds of work from the beginning of day 1 to `moment`."""
        if moment <= self._end:
            return self._planned.by(moment)
        stopped = (self._usual(a, min(b, moment)) for a, b in self._later_stops if a < moment)
        return self._planned.total + self._usual(self._end, moment) - sum(stopped)

    def between(self, start: Number, end: Number) -> Number:
        """The seconds of work from `start` to `end`: none if `end` comes first."""
        return max(0, self.worked_by(end) - self.worked_by(start))

    def on_day(self, day: int) -> Number:
        return self.between((day - 1) * SECONDS_PER_DAY, day * SECONDS_PER_DAY)

    def end_of(self, start: Number, work: Number) -> Number | None:
        """The earliest end of `work` seconds from `start`, or `None` if it never ends."""
        if work <= 0:
            return start
        worked = self.worked_by(start) + work
        if worked <= self._planned.total:
            return self._planned.first_at(worked)
        return self._past_horizon(worked, last=False)

    def start_of(self, end: Number, work: Number) -> Number | None:
        """The latest start of `work` seconds that end by `end`, or `None` if there is no room."""
        if work <= 0:
            return end
        worked = self.worked_by(end) - work
        return None if worked < 0 else self._last_at(worked)

    def next_working(self, moment: Number) -> Number | None:
        """The first moment, from `moment` on, at which work can begin; `None` if there is none."""
        return self._last_at(self.worked_by(moment))

    def _last_at(self, worked: Number) -> Number | None:
        if worked < self._planned.total:
            return self._planned.last_at(worked)
        return self._past_horizon(worked, last=True)

    def _usual(self, start: Number, end: Number) -> Number:
        (first, into_first), (last, into_last) = (divmod(t, SECONDS_PER_WEEK) for t in (start, end))
        week = self._week
        return (last - first) * week.total + week.by(into_last) - week.by(into_first)

    def _past_horizon(self, worked: Number, *, last: bool) -> Number | None:
        """The first or the last moment by which just so much has been worked."""
        week = self._week
        if not week.total:
            return None
        usual = worked - self._planned.total + self._usual(0, self._end)
        for start, end in self._later_stops:
            before = self._usual(0, start)
            if usual < before or (usual == before and not last):
                break
            usual += self._usual(start, end)
        weeks, rest = divmod(usual, week.total)
        if last:
            return weeks * SECONDS_PER_WEEK + week.last_at(rest)
        if not rest:
            weeks, rest = weeks - 1, week.total
        return weeks * SECONDS_PER_WEEK + week.first_at(rest)


class _Tally:
    """Intervals in order, with the time that they add up to by each moment."""

    def __init__(self, intervals: list[Interval]) -> None:
        self.intervals = intervals
        self._starts = [start for start, _ in intervals]
        self._before: list[Number] = [0, *accumulate(end - start for start, end in intervals)]
        self.total = self._before[-1]

    def by(self, moment: Number) -> Number:
        index = bisect_right(self._starts, moment) - 1
        if index < 0:
            return 0
        start, end = self.intervals[index]
        return self._before[index + 1] if moment >= end else self._before[index] + moment - start

    def first_at(self, worked: Number) -> Number:
        """For 0 < `worked` <= total."""
        index = bisect_left(self._before, worked) - 1
        return self._starts[index] + worked - self._before[index]

    def last_at(self, worked: Number) -> Number:
        """For 0 <= `worked` < total."""
        index = bisect_right(self._before, worked) - 1
        return self._starts[index] + worked - self._before[index]


def merged(intervals: Iterable[Interval]) -> list[Interval]:
    """The same time, as intervals in order of which none is empty or touches the next."""
    joined: list[Interval] = []
    for start, end in sorted(intervals):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        elif start < end:
            joined.append((start, end))
    return joined


def _planned(
    week: list[Interval], shifts: Sequence[Interval], horizon: int, special: Mapping[int, Number]
) -> list[Interval]:
    usual, opens = [], []
    for begins in range(0, SECONDS_PER_WEEK, SECONDS_PER_DAY):
        ends = begins + SECONDS_PER_DAY
        usual.append([(a - begins, b - begins) for a, b in _within(week, begins, ends)])
        opens.append(min((a - begins for a, _ in shifts if begins <= a < ends), default=0))
    intervals = []
    for index in range(horizon):
        hours, begins = usual[index % 7], index * SECONDS_PER_DAY
        if (seconds := special.get(index + 1)) is not None:
            start = min(opens[index % 7], SECONDS_PER_DAY - seconds)
            hours = [(start, start + seconds)]
        intervals += [(begins + a, begins + b) for a, b in hours]
    return merged(intervals)


def _within(intervals: list[Interval], start: Number, end: Number) -> list[Interval]:
    return [(max(a, start), min(b, end)) for a, b in intervals if a < end and b > start]


def _without(intervals: list[Interval], stops: list[Interval]) -> list[Interval]:
    """Both lists are merged."""
    left, index = [], 0
    for start, end in intervals:
        while index < len(stops) and stops[index][0] < end:
            stops_at, resumes = stops[index]
            if stops_at > start:
                left.append((start, stops_at))
            start = max(start, resumes)
            if resumes > end:
                break
            index += 1
        if start < end:
            left.append((start, end))
    return left
