"""When machines work, in seconds since day 1 began."""

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import Any

from .basics import Number, TooLarge, bounded, number, require, times
from .tables import Table

Interval = tuple[Number, Number]
Scopes = dict[str, tuple[str | None, ...]]  # what a row may call each machine, nearest first

DAY = 86400
_MOST_INTERVALS = 10_000_000
_WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
_TIME = re.compile(r"(\d\d):([0-5]\d)(?::([0-5]\d(?:\.\d{1,6})?))?", re.ASCII)
_MOMENT = re.compile(r"(?:(\d{4}-\d\d-\d\d)|day (-?\d{1,9}))(?:[T ](.+))?", re.ASCII)


class Clock:
    def __init__(self, instance: Any) -> None:
        stated = instance.get("start_date")
        self.first_date = None if stated is None else date.fromisoformat(str(stated))
        self.opens = _time_of_day(instance.get("day_starts_at", "00:00"))
        require(self.opens < DAY, "day_starts_at is out of range")

    def moment(self, text: Any, is_end: bool = False) -> Number:
        """A date or a day alone is its beginning, or as an end its end."""
        match: Any = _MOMENT.fullmatch(text)
        require(match, f"{text!r:.60} is not a moment")
        first: Any = self.first_date
        require(first or not match[1], f"{text} needs a start_date")
        days = (date.fromisoformat(match[1]) - first).days if match[1] else int(match[2]) - 1
        if match[3] is None:
            return (days + is_end) * DAY
        seconds = _time_of_day(match[3]) - self.opens
        return days * DAY + seconds + (DAY if seconds < 0 and not match[1] else 0)

    def span(self, row: Any) -> Interval:
        start = self.moment(row["start"])
        end = self.moment(row["end"], True) if "end" in row else (start // DAY + 1) * DAY
        require(start <= end, "a closure or downtime ends before it starts")
        return start, end

    def shifts(self, row: Any) -> list[Interval]:
        """Each time that a shift starts within the first seven days."""
        require(re.fullmatch("[a-z]{3}(-[a-z]{3})?", row["weekday"]), "a weekday is unknown")
        first, last = _WEEKDAYS.index(row["weekday"][:3]), _WEEKDAYS.index(row["weekday"][-3:])
        weekdays = range(first, last + 1 + 7 * (last < first))
        require(self.first_date or len(weekdays) == 7, "shifts need a start_date")
        day_one = self.first_date.weekday() if self.first_date else 0
        start, end = _time_of_day(row["start"]), _time_of_day(row["end"])
        require(start < DAY, "a shift starts at 24:00")
        starts = (((day - day_one) * DAY + start - self.opens) % (7 * DAY) for day in weekdays)
        return [(at, at + end - start + (0 if end > start else DAY)) for at in starts]


def _time_of_day(text: Any) -> Number:
    match: Any = _TIME.fullmatch(text)
    require(match, f"{text!r:.60} is not a time of day")
    seconds = int(match[1]) * 3600 + int(match[2]) * 60 + number(match[3] or 0)
    require(seconds <= DAY, f"{text} is not a time of day")
    return seconds


class WorkingTime:
    def __init__(self, clock: Clock, horizon: int, scopes: Scopes, tables: dict[str, Table]):
        self._horizon, self._scopes = horizon, scopes
        self._usual: dict[str, Any] = {
            machine: row.get("hours_per_day") for (machine,), row in tables["machines"].items()
        }
        self._calendar: dict[Any, dict[int, Number]] = defaultdict(dict)
        for (scope, day), row in tables["calendar"].items():
            self._calendar[scope][day] = times(row["hours"], 3600)
        self._shifts, self._closures, self._stops = (
            defaultdict[Any, list[Interval]](list) for _ in "123"
        )
        for row in tables["shifts"].values():
            self._shifts[row.get("machine")] += clock.shifts(row)
        for row in tables["closures"].values():
            self._closures[row.get("machine")].append(clock.span(row))
        self._lost: dict[str, dict[int, Number]] = defaultdict(dict)
        for row in tables["downtime"].values():
            if set(row) == {"machine", "start", "end"}:
                self._stops[row["machine"]].append(clock.span(row))
                continue
            require(set(row) == {"machine", "day", "hours"}, "downtime has no one time")
            lost = self._lost[row["machine"]]
            lost[row["day"]] = bounded(lost.get(row["day"], 0) + times(row["hours"], 3600))
        size = 0
        for machine, names in scopes.items():
            shifts = self._shifts_of(machine)
            require(shifts or self._usual[machine] is not None, f"{machine} has no working hours")
            size += len(shifts) * horizon // 7 + sum(len(self._closures[name]) for name in names)
        if size > _MOST_INTERVALS:
            raise TooLarge(f"shifts and closures are beyond the limit of {_MOST_INTERVALS:,}")

    def intervals(self, machine: str, days: int) -> list[Interval]:
        """When it works on the first `days`, which may pass the horizon, with downtime off."""
        left = []
        for day, pieces in enumerate(self._pieces(machine, days, self._stops[machine]), 1):
            lost = self._lost[machine].get(day, 0)
            for start, end in pieces:
                left.append((start + lost, end))
                lost = max(0, lost - (end - start))
        return _union(left)

    def seconds(self, machine: str) -> tuple[list[Number], dict[int, Number]]:
        """Its time on each day from the first, and what downtime leaves of the days it touches."""
        stops, closed = self._stops[machine], (self._closures[s] for s in self._scopes[machine])
        if self._shifts_of(machine) or any(closed):
            planned = list(map(_length, self._pieces(machine, self._horizon, [])))
        else:
            special, usual = self._special(machine), times(self._usual[machine], 3600)
            planned = [special.get(day, usual) for day in range(1, self._horizon + 1)]
        after = map(_length, self._pieces(machine, self._horizon, stops) if stops else ())
        running = dict(enumerate(after, 1))
        for day, lost in self._lost[machine].items():
            running[day] = max(0, running.get(day, planned[day - 1]) - lost)
        return planned, running

    def _shifts_of(self, machine: str) -> list[Interval]:
        return next((self._shifts[s] for s in self._scopes[machine] if self._shifts[s]), [])

    def _special(self, machine: str) -> dict[int, Number]:
        farthest_first = self._scopes[machine][::-1]
        return {day: n for scope in farthest_first for day, n in self._calendar[scope].items()}

    def _pieces(self, machine: str, days: int, stops: list[Interval]) -> list[list[Interval]]:
        """Each day's working intervals, in order, without closures and these stops."""
        shifts, special = self._shifts_of(machine), self._special(machine)
        usual = times(self._usual[machine] or 0, 3600)
        week = []  # for each of seven days, from its beginning: its first shift, and its intervals
        for begins in range(0, 7 * DAY, DAY):
            near = [(a - begins - ago, b - begins - ago) for a, b in shifts for ago in (0, 7 * DAY)]
            hours = _union((max(a, 0), min(b, DAY)) for a, b in near) if shifts else [(0, usual)]
            week.append((min((a for a, _ in near if 0 <= a < DAY), default=0), hours))
        closures = (span for scope in self._scopes[machine] for span in self._closures[scope])
        coming, pieces = _union([*closures, *stops])[::-1], []
        for day in range(1, days + 1):
            (first, hours), begins = week[(day - 1) % 7], (day - 1) * DAY
            if day in special:
                ends = min(DAY, first + special[day])
                hours = [(ends - special[day], ends)]
            today = []
            for start, end in ((begins + a, begins + b) for a, b in hours):
                while coming and coming[-1][1] <= end:
                    stopped, resumes = coming.pop()
                    today.append((start, stopped))
                    start = max(start, resumes)
                today.append((start, min(end, coming[-1][0]) if coming else end))
            pieces.append([(start, end) for start, end in today if start < end])
        return pieces


def _length(intervals: list[Interval]) -> Number:
    return sum(end - start for start, end in intervals)


def _union(intervals: Iterable[Interval]) -> list[Interval]:
    union: list[Interval] = []
    for start, end in sorted(span for span in intervals if span[0] < span[1]):
        if union and start <= union[-1][1]:
            start, before = union.pop()
            end = max(end, before)
        union.append((start, end))
    return union
