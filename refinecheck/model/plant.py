"""An instance, indexed: the one place that says how long things take and when machines work.

Times are exact seconds, and moments count from the beginning of day 1.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from refinecheck.model.clock import SECONDS_PER_DAY, seconds_after_midnight, weekday_numbers
from refinecheck.model.instance import Instance, Shift
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide, times
from refinecheck.model.options import Downtime
from refinecheck.model.working_time import SECONDS_PER_WEEK, Interval, WorkingTime


class Plant:
    """Answers what rules and planners ask of an instance that has passed `check_inputs`.

    Args:
        instance: The plant and its orders.
        allow_late: Whether every order may be late, and not only those with a `late_penalty`.
    """

    def __init__(self, instance: Instance, allow_late: bool = False) -> None:
        self.instance = instance
        self.allow_late = allow_late
        self.days = instance.days
        self.clock = instance.clock
        self.machines = {row.machine: row for row in instance.machines}
        self.molds = {row.mold: row for row in instance.molds}
        self.products = {row.product: row for row in instance.products}
        self.orders = {row.order: row for row in instance.orders}
        self.copies = {row.mold: row.copies for row in instance.molds}
        self.fits = {(row.machine, row.mold) for row in instance.machine_molds}
        self.part_of = {row.product: row.accessory for row in instance.products if row.accessory}
        self.cavities: dict[str, dict[str, Number]] = {mold: {} for mold in self.molds}
        """By mold, the products that it fits."""
        for row in instance.product_molds:
            self.cavities[row.mold][row.product] = row.cavities
        self._rates = {(r.machine, r.product, r.mold): r.seconds_per_unit for r in instance.rates}
        self._changes = {row.change: _seconds(row.hours) for row in instance.changeovers}
        self._made: dict[tuple[str, str], dict[str, Number]] = {}
        self._daily: dict[str, list[Number]] = {}

    @property
    def needs_timetable(self) -> bool:
        """Days cannot show setters or product changes."""
        instance = self.instance
        return instance.setters is not None or any(row.to_product for row in instance.changeovers)

    # How long one unit takes

    def seconds_per_unit(self, machine: str, product: str, mold: str | None) -> Number | None:
        """The time for one good unit, or `None` where nothing gives one. The mold need not fit."""
        seconds = self._rates.get((machine, product, mold)) or self._rates.get(
            (machine, product, None)
        )
        if seconds is None:
            if mold is None or product not in self.cavities[mold]:
                return None
            if (cycle := self.molds[mold].cycle_seconds) is None:
                return None
            seconds = divide(cycle, self.cavities[mold][product])
        share = self.machines[machine].efficiency * self.products[product].good_share
        return seconds if share == 1 else divide(seconds, share)

    def makes(self, machine: str, mold: str) -> dict[str, Number]:
        """What the machine can make while it holds the mold, with the seconds for each unit."""
        if (machine, mold) not in self.fits:
            return {}
        if (machine, mold) not in self._made:
            rates = ((f, self.seconds_per_unit(machine, f, mold)) for f in self.cavities[mold])
            self._made[machine, mold] = {product: rate for product, rate in rates if rate}
        return self._made[machine, mold]

    @cached_property
    def rates(self) -> dict[tuple[str, str], Number]:
        """By machine and product, the time for a unit where it does not depend on the mold."""
        pairs = [(machine, product) for machine, product, mold in self._rates if mold is None]
        return {pair: rate for pair in pairs if (rate := self.seconds_per_unit(*pair, None))}

    # How long a changeover takes

    def changes_freely(self, machine: str, day: int) -> bool:
        """Whether any mold may be on that day at no cost: on day 1, without an `initial_mold`."""
        return day == 1 and self.machines[machine].initial_mold is None

    def opening_mold(self, machine: str, first: str | None) -> str | None:
        """The mold that is on when day 1 begins, where `first` is the first that the plan uses."""
        return first if self.changes_freely(machine, 1) else self.machines[machine].initial_mold

    def mold_change_seconds(self, machine: str, old: str | None, new: str | None) -> Number:
        """From one mold, or none, to another. Before the first, `old` is the `opening_mold`."""
        if old == new:
            return 0
        if new is not None:
            if (seconds := self._listed_change(machine, "mold", old, new)) is not None:
                return seconds
            if (hours := self.molds[new].changeover_hours) is not None:
                return _seconds(hours)
        return self.changeover_seconds(machine)

    def product_change_seconds(self, machine: str, old: str | None, new: str) -> Number:
        """From one product to another. A machine's first product, after `None`, takes no time."""
        return 0 if old in (None, new) else self._listed_change(machine, "product", old, new) or 0

    def changeover_seconds(self, machine: str) -> Number:
        """The machine's own time: to take a mold off, and for a change that has no other."""
        return _seconds(self.machines[machine].changeover_hours)

    def _listed_change(self, machine: str, kind: str, old: str | None, new: str) -> Number | None:
        if not self._changes:
            return None
        keys = ((scope, kind, a, new) for a in (old, None) for scope in self._scopes(machine))
        return next((self._changes[key] for key in keys if key in self._changes), None)

    # When a machine works

    def seconds(self, machine: str, day: int) -> Number:
        """The machine's working time on a day, before changeovers and downtime."""
        if machine not in self._daily:
            self._daily[machine] = self._seconds_by_day(machine)
        return self._daily[machine][day - 1]

    def working_time(self, machine: str, downtime: Iterable[Downtime] = ()) -> WorkingTime:
        """When the machine works, less its own rows of `downtime`. Keep it: each call builds it."""
        scopes = self._scopes(machine)
        closures = (row for row in self.instance.closures if row.machine in scopes)
        stops = [self.clock.span(row.start, row.end) for row in closures]
        lost: dict[int, Number] = defaultdict(int)
        for row in (row for row in downtime if row.machine == machine):
            if row.start is not None:
                stops.append(self.clock.span(row.start, row.end))
            elif row.day is not None and row.hours:
                lost[row.day] += _seconds(row.hours)
        special = self.calendar_of(machine)
        return WorkingTime(self._usual_week(machine), len(self.days), special, stops, lost)

    def seconds_lost(self, downtime: Iterable[Downtime]) -> defaultdict[tuple[str, int], Number]:
        """By machine and day. Rows by the day may add up to more than the day has."""
        lost: defaultdict[tuple[str, int], Number] = defaultdict(int)
        by_the_clock = defaultdict(list)
        for row in downtime:
            if row.day is None:
                by_the_clock[row.machine].append(row)
            else:
                lost[row.machine, row.day] += _seconds(row.hours or 0)
        for machine, rows in by_the_clock.items():
            left = self.working_time(machine, rows)
            for day in self.days:
                if seconds := self.seconds(machine, day) - left.on_day(day):
                    lost[machine, day] += seconds
        return lost

    def shifts_of(self, machine: str) -> list[Shift]:
        """The machine's own shifts, else its group's, else the plant's."""
        return next(filter(None, map(self._shifts.get, self._scopes(machine))), [])

    def calendar_of(self, machine: str) -> dict[int, Number]:
        """The seconds that `calendar` gives the machine, by day."""
        scopes = reversed(self._scopes(machine))
        return {day: s for scope in scopes for day, s in self._calendar.get(scope, {}).items()}

    def _seconds_by_day(self, machine: str) -> list[Number]:
        if self.instance.closures or self.shifts_of(machine):
            return list(map(self.working_time(machine).on_day, self.days))
        special = self.calendar_of(machine)
        usual = _seconds(self.machines[machine].hours_per_day or 0)
        return [special.get(day, usual) for day in self.days]

    def _usual_week(self, machine: str) -> list[Interval]:
        if not (shifts := self.shifts_of(machine)):
            usual = _seconds(self.machines[machine].hours_per_day or 0)
            return [(at, at + usual) for at in range(0, SECONDS_PER_WEEK, SECONDS_PER_DAY)]
        first = self.instance.start_date.weekday() if self.instance.start_date else 0
        zero = first * SECONDS_PER_DAY + seconds_after_midnight(self.instance.day_starts_at)
        week = []
        for shift in shifts:
            start, end = seconds_after_midnight(shift.start), seconds_after_midnight(shift.end)
            length = (end - start) % SECONDS_PER_DAY or SECONDS_PER_DAY
            for weekday in weekday_numbers(shift.weekday):
                begins = (weekday * SECONDS_PER_DAY + start - zero) % SECONDS_PER_WEEK
                week.append((begins, begins + length))
        return week

    def _scopes(self, machine: str) -> tuple[str | None, ...]:
        """What a row that applies to the machine may call it, nearest first. `None` is the plant.

        A name that is both a machine's and a group's means the machine.
        """
        group = self.machines[machine].group
        return (
            (machine, None) if group is None or group in self.machines else (machine, group, None)
        )

    @cached_property
    def _shifts(self) -> dict[str | None, list[Shift]]:
        shifts = defaultdict(list)
        for row in self.instance.shifts:
            shifts[row.machine].append(row)
        return shifts

    @cached_property
    def _calendar(self) -> dict[str | None, dict[int, Number]]:
        calendar: dict[str | None, dict[int, Number]] = defaultdict(dict)
        for row in self.instance.calendar:
            calendar[row.machine][row.day] = _seconds(row.hours)
        return calendar

    # When an order may be made

    def may_be_late(self, order: str) -> bool:
        return self.allow_late or self.orders[order].late_penalty is not None

    def in_window(self, order: str, day: int) -> bool:
        row = self.orders[order]
        return row.release <= day and (day <= row.due or self.may_be_late(order))

    def last_day(self, order: str) -> int:
        """The end of the order's window in an envelope: its due day, unless it may be late."""
        due = self.orders[order].due
        return max(due, len(self.days)) if self.may_be_late(order) else due


def _seconds(hours: Number) -> Number:
    return times(hours, SECONDS_PER_HOUR)
