"""What fits into a machine's hours, for schemes that work a day at a time."""

from refinecheck.model.activity import DAY, Stint, Work, day_of, midnight
from refinecheck.model.numbers import Number, simplify
from refinecheck.model.plant import Plant


class MachineHours:
    def __init__(self, plant: Plant, machine: str) -> None:
        self.machine = machine
        self.changeover = plant.changeover_seconds(machine)
        self._rates = plant.rates
        self._working = plant.working_time(machine)
        self._daily = [plant.seconds(machine, day) for day in plant.days]
        self.longest_day = max(self._daily)
        self.between = self._working.between

    def closing(self, day: int) -> Number:
        return midnight(day) + self._daily[day - 1]

    def changeover_end(self, start: Number) -> Number | None:
        """`None` if the horizon ends first."""
        end = self._working.end_of(start, self.changeover)
        return end if end is not None and end <= len(self._daily) * DAY else None

    def changeover_start(self, earliest: Number, needed_by: Number) -> Number:
        """The working moment from `earliest` on that leaves a changeover just enough time."""
        just_in_time = self._working.start_of(needed_by, self.changeover) or 0
        start = max(earliest, just_in_time)
        return self._working.next_working(start) or start

    def runs(self, work: Work, mold: str, units: Number, start: Number, end: Number) -> list[Stint]:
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
                runs.append(Stint(self.machine, begin, finish, mold, work, made))
                units -= made
        return runs
