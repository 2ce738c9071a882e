"""The mold rules and each machine's time, as rows in which molds may be variables."""

from collections import defaultdict
from collections.abc import Iterator

from refinecheck.repairing.days.draft import Layout
from refinecheck.repairing.days.layouts import Scope, mold_before
from refinecheck.repairing.days.task import RepairTask
from refinecheck.rules.linear import Key, Row, Terms, Values


class MoldRows:
    def __init__(self, task: RepairTask, scope: Scope, layout: Layout) -> None:
        self.task, self.plant, self.scope, self.layout = task, task.plant, scope, layout
        self.fixed: Values = {}
        self.free: Values = {}
        """Each variable that a search may change, with its value now."""
        for machine in self.plant.machines:
            for day in (0, *self.plant.days):
                self._declare(machine, day)

    def possible(self, machine: str, day: int) -> tuple[str, ...]:
        if (machine, day) in self.scope.molds:
            return self.scope.molds[machine, day]
        held = mold_before(self.task, self.layout, machine, day + 1)
        return (held,) if held else ()

    def products(self, machine: str, day: int) -> dict[str, tuple[str, ...]]:
        """What the machine could make, each with the molds that would let it."""
        molds: dict[str, tuple[str, ...]] = {}
        for mold in self.possible(machine, day):
            for product in self.plant.makes(machine, mold):
                molds[product] = (*molds.get(product, ()), mold)
        return molds

    def rows(self) -> Iterator[Row]:
        for day in sorted({day + later for _, day in self.scope.molds for later in (0, 1)}):
            if day not in self.plant.days:
                continue
            holders: dict[str, Values] = defaultdict(dict)
            for machine in self.plant.machines:
                yield Row(("one-mold", machine, day), self._held(machine, day), "<=", 1)
                yield from self._changeover_rows(machine, day)
                for mold in self.possible(machine, day):
                    holders[mold]["installed", machine, mold, day] = 1
            for mold, held in holders.items():
                if (copies := self.plant.copies[mold]) is not None:
                    yield Row(("mold-copies", mold, day), held, "<=", copies)
            if self.task.options.keep_molds:
                yield from self._keeping_rows(day, holders)

    def capacity(self, machine: str, day: int, load: Terms) -> Row:
        """The rule `capacity`, which knows nothing of downtime."""
        terms = {**load, ("changeover", machine, day): self.plant.changeover_seconds(machine)}
        return Row(("capacity", machine, day), terms, "<=", self.plant.seconds(machine, day))

    def time(self, machine: str, day: int, load: Terms) -> Iterator[Row]:
        """Work leaves room for the day's changeover, or for the rest of an earlier one."""
        seconds = self.task.seconds_up(machine, day)
        owed = self.plant.changeover_seconds(machine)
        for since in range(day, 0, -1):
            terms = {**load, ("changeover", machine, since): min(seconds, owed)}
            yield Row(("time", machine, since, day), terms, "<=", seconds)
            owed -= self.task.seconds_up(machine, since - 1)
            if owed <= 0 or not seconds:
                return

    def _declare(self, machine: str, day: int) -> None:
        held = mold_before(self.task, self.layout, machine, day + 1)
        is_free = (machine, day) in self.scope.molds
        for mold in self.possible(machine, day):
            values = self.free if is_free else self.fixed
            values["installed", machine, mold, day] = int(mold == held)
        changeover = ("changeover", machine, day)
        if day == 0 or (day == 1 and not self.possible(machine, 0)):
            self.fixed[changeover] = 0
        else:
            values = self.free if is_free or (machine, day - 1) in self.scope.molds else self.fixed
            values[changeover] = int(held != mold_before(self.task, self.layout, machine, day))

    def _held(self, machine: str, day: int) -> Values:
        return {("installed", machine, mold, day): 1 for mold in self.possible(machine, day)}

    def _changeover_rows(self, machine: str, day: int) -> Iterator[Row]:
        changeover: Key = ("changeover", machine, day)
        today, before = self.possible(machine, day), self.possible(machine, day - 1)
        for mold in dict.fromkeys((*today, *before)):
            rise: Values = {("installed", machine, mold, day): 1} if mold in today else {}
            rise |= {("installed", machine, mold, day - 1): -1} if mold in before else {}
            if changeover in self.free:
                yield Row(("put-on", machine, mold, day), rise | {changeover: -1}, "<=", 0)
                yield Row(("taken-off", machine, mold, day), rise | {changeover: 1}, ">=", 0)
            is_stated = mold in self.task.stated_molds(machine, day)
            if (machine, day) in self.scope.only_staying and (
                not is_stated or (machine, day) in self.task.blank_days
            ):
                yield Row(("stays-on", machine, mold, day), rise, "<=", 0)

    def _keeping_rows(self, day: int, holders: dict[str, Values]) -> Iterator[Row]:
        """`--keep-molds` leaves a machine bare only when every copy of its mold is elsewhere."""
        for machine in self.plant.machines:
            for mold in self.possible(machine, day - 1):
                copies = self.plant.copies[mold]
                if (machine, mold) in self.plant.fits and copies != 0:
                    terms = dict(holders[mold]) if copies else {}
                    terms |= dict.fromkeys(self._held(machine, day), copies or 1)
                    terms["installed", machine, mold, day - 1] = -(copies or 1)
                    yield Row(("kept", machine, mold, day), terms, ">=", 0)
