"""A machine's working time, and what fits in it."""

from bisect import bisect_left, bisect_right
from itertools import accumulate

from refinecheck.model.numbers import Number, simplify
from refinecheck.model.plant import Plant
from refinecheck.model.timetable import DAY, Run, Work, day_of, midnight


class Clock:
    def __init__(self, plant: Plant, machine: str) -> None:
        self.machine = machine
        self.changeover = plant.changeover_seconds(machine)
        self._rates = plant.rates
        self._daily = [plant.seconds(machine, day) for day in plant.days]
        self._before: list[Number] = [0, *accumulate(self._daily)]
        self.longest_day = max(self._daily)

    def between(self, start: Number, end: Number) -> Number:
        """The working seconds from one moment to another."""
        return max(0, self._worked(end) - self._worked(start))

    def closing(self, day: int) -> Number:
        return midnight(day) + self._daily[day - 1]

    def changeover_end(self, start: Number) -> Number | None:
        """`None` if the horizon ends first."""
        if not self.changeover:
            return start
        worked = self._worked(start) + self.changeover
        day = bisect_left(self._before, worked)
        if day > len(self._daily):
            return None
        return simplify(midnight(day) + worked - self._before[day - 1])

    def changeover_start(self, earliest: Number, needed_by: Number) -> Number:
        """The working moment from `earliest` on that leaves a changeover just enough time."""
        worked = max(self._worked(earliest), self._worked(needed_by) - self.changeover)
        day = bisect_right(self._before, worked)
        return simplify(midnight(day) + worked - self._before[day - 1])

    def runs(self, work: Work, mold: str, units: Number, start: Number, end: Number) -> list[Run]:
        """As many of the units as fit between two moments. A day stops at a whole unit."""
        rate, runs = self._rates[self.machine, work.product], []
        for day in range(day_of(start), len(self._daily) + 1):
            begin = max(start, midnight(day))
            if not units or begin >= end:
                break
            seconds = min(end, self.closing(day)) - begin
            made = units if units * rate <= seconds else seconds // rate
            if made > 0:
                finish = simplify(begin + made * rate)
                runs.append(Run(self.machine, begin, finish, mold, work, made))
                units -= made
        return runs

    def _worked(self, moment: Number) -> Number:
        days, seconds = divmod(max(0, moment), DAY)
        if days >= len(self._daily):
            return self._before[-1]
        return self._before[days] + min(seconds, self._daily[days])
