"""The mold rules and each machine's time, as rows in which molds may be variables.

`changeover` says that a machine changes over, and takes the time of its quickest possible change.
Where others take longer, a `long-changeover` for each longer time takes the rest.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from refinecheck.model.numbers import Number, divide
from refinecheck.repairing.days.draft import Layout
from refinecheck.repairing.days.layouts import SearchScope, mold_before
from refinecheck.repairing.days.repair_task import RepairTask, Slot
from refinecheck.rules.linear import Key, Row, Terms, Values
from refinecheck.rules.validity import mold_copies_row, one_mold_row

Work = Mapping[Key, str]
"""Variables that count units, each with its product."""
_Pair = tuple[str | None, str | None]


class MoldRows:
    def __init__(self, task: RepairTask, scope: SearchScope, layout: Layout) -> None:
        self.task, self.plant, self.scope, self.layout = task, task.plant, scope, layout
        self.fixed: Values = {}
        self.free: Values = {}
        """Each variable that a search may change, with its value now."""
        self._lengths: dict[Slot, dict[Key, Number]] = {}
        """The seconds of each kind of changeover that a machine-day could have, quickest first."""
        self._long_pairs: dict[Key, list[_Pair]] = {}
        self._quickest: dict[str, Number] = {}
        self._longest: dict[str, Number] = defaultdict(int)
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

    def fastest(self, machine: str, day: int, product: str) -> Number:
        rates = (
            self.plant.makes(machine, mold).get(product) for mold in self.possible(machine, day)
        )
        return min(filter(None, rates))

    def rows(self) -> Iterator[Row]:
        for day in sorted({day + later for _, day in self.scope.molds for later in (0, 1)}):
            if day not in self.plant.days:
                continue
            holders: dict[str, Values] = defaultdict(dict)
            for machine in self.plant.machines:
                yield one_mold_row(machine, day, self._held(machine, day))
                yield from self._changeover_rows(machine, day)
                yield from self._long_changeover_rows(machine, day)
                for mold in self.possible(machine, day):
                    holders[mold]["installed", machine, mold, day] = 1
            for mold, held in holders.items():
                if (copies := self.plant.copies[mold]) is not None:
                    yield mold_copies_row(mold, day, held, copies)
            if self.task.options.keep_molds:
                yield from self._keeping_rows(day, holders)

    def capacity(self, machine: str, day: int, quotas: Work) -> Iterator[Row]:
        """The rule `capacity`, which knows nothing of downtime."""
        changing = self._changing(machine, day, 0, self._longest[machine])
        row = Row(("capacity", machine, day), changing, "<=", self.plant.seconds(machine, day))
        limit = () if self.task.pooled else self._work_limit("quota-limit", machine, day)
        yield from self._loaded([row, *limit], machine, day, quotas)

    def time(self, machine: str, day: int, work: Work) -> Iterator[Row]:
        """Work leaves room for the day's changeover, or for the rest of an earlier one."""
        rows = [*self._time_left(machine, day), *self._work_limit("work-limit", machine, day)]
        yield from self._loaded(rows, machine, day, work)

    def _work_limit(self, name: str, machine: str, day: int) -> Iterator[Row]:
        if (machine, day) in self.task.work_limits:
            yield Row((name, machine, day), {}, "<=", self.task.work_limits[machine, day])

    def _time_left(self, machine: str, day: int) -> Iterator[Row]:
        seconds = self.task.seconds_up(machine, day)
        done: Number = 0
        for since in range(day, 0, -1):
            if max(self._lengths[machine, since].values()) > done or since == day:
                terms = self._changing(machine, since, done, seconds)
                for later in range(since + 1, day + 1) if self._has_long(machine) else ():
                    terms["changeover", machine, later] = -seconds  # it ends the earlier one
                yield Row(("time", machine, since, day), terms, "<=", seconds)
            done += self.task.seconds_up(machine, since - 1) if since > 1 else 0
            if done >= self._longest[machine] or not seconds:
                return

    def _has_long(self, machine: str) -> bool:
        return self._longest[machine] > self._quickest.get(machine, 0)

    def _changing(self, machine: str, day: int, done: Number, most: Number) -> Values:
        """What the day's changeover takes, once so much of it is done, and at the most."""

        def cost(seconds: Number) -> Number:
            return min(most, max(0, seconds - done))

        (changeover, quickest), *longer = self._lengths[machine, day].items()
        return {changeover: cost(quickest)} | {v: cost(t) - cost(quickest) for v, t in longer}

    def _loaded(self, rows: Iterable[Row], machine: str, day: int, work: Work) -> Iterator[Row]:
        """With the work at its fastest, and at its rate with each slower mold if that is on."""
        fastest = {product: self.fastest(machine, day, product) for product in set(work.values())}
        for row in rows:
            yield row._replace(terms={v: fastest[p] for v, p in work.items()} | dict(row.terms))
            for mold in self.possible(machine, day):
                rates = self.plant.makes(machine, mold)
                ratios = (divide(rates[p], rate) for p, rate in fastest.items() if p in rates)
                if slack := (max(ratios, default=1) - 1) * row.bound:
                    load = {v: rates[product] for v, product in work.items() if product in rates}
                    terms = {**load, **row.terms, ("installed", machine, mold, day): slack}
                    yield Row((*row.name, mold), terms, "<=", row.bound + slack)

    def _declare(self, machine: str, day: int) -> None:
        held = mold_before(self.task, self.layout, machine, day + 1)
        is_free = (machine, day) in self.scope.molds
        for mold in self.possible(machine, day):
            values = self.free if is_free else self.fixed
            values["installed", machine, mold, day] = int(mold == held)
        changeover = ("changeover", machine, day)
        if day == 0 or self.plant.changes_freely(machine, day):
            self.fixed[changeover], self._lengths[machine, day] = 0, {changeover: 0}
            return
        before = mold_before(self.task, self.layout, machine, day)
        values = self.free if is_free or (machine, day - 1) in self.scope.molds else self.fixed
        values[changeover] = int(held != before)
        pairs: dict[Number, list[_Pair]] = defaultdict(list)
        for old in self._states(machine, day - 1):
            for new in (new for new in self._states(machine, day) if new != old):
                pairs[self.plant.mold_change_seconds(machine, old, new)].append((old, new))
        quickest, *longer = sorted(pairs) or [0]
        self._lengths[machine, day] = {changeover: quickest}
        for rank, seconds in enumerate(longer):
            variable = ("long-changeover", machine, rank, day)
            self._lengths[machine, day][variable], self._long_pairs[variable] = (
                seconds,
                pairs[seconds],
            )
            values[variable] = int((before, held) in pairs[seconds])
        if pairs:
            self._quickest[machine] = min(quickest, self._quickest.get(machine, quickest))
            self._longest[machine] = max(max(pairs), self._longest[machine])

    def _states(self, machine: str, day: int) -> tuple[str | None, ...]:
        """The molds that it could hold, with `None` for none."""
        molds = self.possible(machine, day)
        return (*molds, None) if (machine, day) in self.scope.molds or not molds else molds

    def _held(self, machine: str, day: int) -> Values:
        return {("installed", machine, mold, day): 1 for mold in self.possible(machine, day)}

    def _holds_one_of(self, machine: str, day: int, molds: list[str | None]) -> tuple[Terms, int]:
        """Terms and a constant whose sum is 1 if it does, and otherwise 0."""
        if None not in molds:
            return {("installed", machine, str(mold), day): 1 for mold in molds}, 0
        return {v: -1 for v in self._held(machine, day) if v[2] not in molds}, 1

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

    def _long_changeover_rows(self, machine: str, day: int) -> Iterator[Row]:
        changeover: Key = ("changeover", machine, day)
        if changeover not in self.free or not self._has_long(machine):
            return

        def both(
            olds: list[str | None], new: str | None, name: Key, more: Values, most: int
        ) -> Row:
            before, first = self._holds_one_of(machine, day - 1, olds)
            after, second = self._holds_one_of(machine, day, [new])
            return Row(name, {**before, **after, **more}, "<=", most - first - second)

        # A quick changeover can end a long one, so none may be made up.
        for mold in self._states(machine, day):
            if mold in self._states(machine, day - 1):
                yield both(
                    [mold], mold, ("unchanged", machine, mold or "", day), {changeover: 1}, 2
                )
        for variable in list(self._lengths[machine, day])[1:]:
            olds: dict[str | None, list[str | None]] = defaultdict(list)
            for old, new in self._long_pairs[variable]:
                olds[new].append(old)
            for new, molds in olds.items():
                yield both(molds, new, (*variable, new or ""), {variable: -1}, 1)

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
