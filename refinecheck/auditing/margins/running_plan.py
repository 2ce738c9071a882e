"""An executable envelope's schedule, and the trials that ask how it could be reworked."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from refinecheck.auditing.evidence import Evidence
from refinecheck.auditing.open_stock import OpenStock, has_open_stock
from refinecheck.model.day import Day
from refinecheck.model.numbers import Number
from refinecheck.refine.days.trial import Amount, Shares, Trial, shares_of
from refinecheck.rules.linear import Key, Values
from refinecheck.solvers.exact.proofs import Branch, Proof

Seconds = Mapping[tuple[str, int], Number]
"""By machine and day."""

_WINDOWS = (2, 16)  # days each way, before the whole horizon is tried
_LIMITS = ("time", "quota")


class Rework(NamedTuple):
    """A trial that keeps the rest of the schedule as it is."""

    trial: Trial
    assumed: Collection[Key] = ()
    """Rows and variables that hold only because the rest was kept."""

    def proves(self, proof: Proof) -> bool:
        """Whether a proof from this trial holds of the whole plan."""
        named = (step.terms if isinstance(step, Branch) else step.weights for step in proof)
        return not any(name in self.assumed for names in named for name in names)


class RunningPlan:
    def __init__(self, evidence: Evidence) -> None:
        self.tooling, self.plant = evidence.tooling, evidence.tooling.plant
        self.days = {day.day: day.problem for day in evidence.days}
        self.open_stock = (
            OpenStock(evidence, evidence.options) if has_open_stock(evidence) else None
        )
        self._left = self.tooling.seconds_after(evidence.options.downtime)
        self._lost = self.plant.seconds_lost(evidence.options.downtime)
        self.shares: Shares = {}
        for day in evidence.days:
            self.shares |= shares_of(day.problem, day.assignment)
        self._products: dict[tuple[str, str], str] = {
            (j.kind, j.name): j.product for d in self.days.values() for j in d.jobs
        }
        self._products |= {("accessory", f): part for f, part in self.plant.part_of.items()}
        self.loads = self.loads_of(self.shares)
        self.known_needs: dict[tuple[str, int], Amount] = {}
        """Lower bounds on a machine-day's time for work, from proofs about other ones."""
        self._parts: dict[int, dict[str, Day]] = {}

    def available(self, machine: str, day: int) -> Number:
        return max(0, self._left[machine][day])

    def running(self, machine: str, day: int) -> Number:
        """The day's time after downtime, for work and changeovers alike."""
        return max(0, self.plant.seconds(machine, day) - self._lost.get((machine, day), 0))

    def campaign_from(self, machine: str, day: int) -> Iterator[int]:
        """The days that a loss can reach, by delaying a changeover: until the next one."""
        yield day
        for later in self.plant.days[day:]:
            if self.tooling.at(machine, later).changes_over:
                return
            yield later

    def after_loss(self, machine: str, day: int, seconds: Number) -> dict[tuple[str, int], Number]:
        """The time for work on each day that the loss shortens."""
        owed, left = min(seconds, self.running(machine, day)), {}
        for later in self.campaign_from(machine, day):
            if owed <= 0:
                break
            left[machine, later] = max(0, self.available(machine, later) - owed)
            owed -= self.available(machine, later)
        return left

    def loads_of(self, shares: Shares) -> dict[tuple[str, int], Number]:
        loads: dict[tuple[str, int], Number] = defaultdict(int)
        for (kind, name, day), made in shares.items():
            for machine, units in made.items():
                rate = self.tooling.at(machine, day).rates[self._products[kind, name]]
                loads[machine, day] += units * rate
        return loads

    def gains(self, amended: Shares) -> dict[tuple[str, int], Number]:
        """The seconds of work that each machine-day gains when these jobs move."""
        gains = self.loads_of(amended)
        before = {job: self.shares.get(job, {}) for job in amended}
        for place, seconds in self.loads_of(before).items():
            gains[place] -= seconds
        return gains

    def parts(self, day: int) -> Mapping[str, Day]:
        """By machine, the part of the day's work that it is tied to."""
        if day not in self._parts:
            found = self._parts[day] = dict[str, Day]()
            for part in self.days[day].components() if day in self.days else ():
                seconds = {machine: part.seconds[machine] for machine in part.machines()}
                found |= dict.fromkeys(seconds, replace(part, seconds=seconds))
        return self._parts[day]

    def reworks(self, seconds: Seconds) -> Iterator[Rework]:
        """Trials with these times for work, each more free than the one before."""
        changed: dict[int, dict[str, Number]] = defaultdict(dict)
        for (machine, day), left in sorted(seconds.items(), key=lambda item: item[0][1]):
            changed[day][machine] = left
        local = Trial(
            tuple(self._local(day, left) for day, left in changed.items() if day in self.days)
        )
        if self.open_stock is None:
            yield Rework(local)
            return
        names = [*(row.name for row in local.system.rows), *local.system.integers]
        yield Rework(
            local, {name for name in names if name[0] not in _LIMITS and name[1] == "accessory"}
        )
        competing = self.open_stock.accessory_parts
        if not any(
            machine in competing[day].machines() for machine, day in seconds if day in competing
        ):
            return
        horizon = len(self.plant.days)
        for width in (*(width for width in _WINDOWS if 2 * width < horizon), horizon):
            window = range(min(changed) - width, max(changed) + width + 1)
            yield self._with_accessories(self.open_stock, window, changed)

    def _local(self, day: int, left: Mapping[str, Number]) -> Day:
        parts = self.parts(day)
        reached = {
            id(parts[machine]): parts[machine] for machine in left if machine in parts
        }.values()
        seconds = {machine: s for part in reached for machine, s in part.seconds.items()}
        jobs = tuple(job for part in reached for job in part.jobs)
        return replace(self.days[day], jobs=jobs, seconds=seconds | dict(left))

    def _with_accessories(
        self, open_stock: OpenStock, window: range, changed: Mapping[int, Mapping[str, Number]]
    ) -> Rework:
        days = []
        for number, part in open_stock.accessory_parts.items():
            if number in changed:
                whole, left = open_stock.days[number], changed[number]
                reached = (
                    p for p in whole.components() if not left.keys().isdisjoint(p.machines())
                )
                jobs = dict.fromkeys((*part.jobs, *(job for p in reached for job in p.jobs)))
                days.append(replace(whole, jobs=tuple(jobs), seconds={**whole.seconds, **left}))
            elif number in window:
                days.append(part)
        rows, assumed = [], set()
        for row in open_stock.stock.rows:
            if any(variable[-1] in window for variable in row.terms):
                kept = {v: self._stock_values.get(v, 0) for v in row.terms if v[-1] not in window}
                rows.append(row.given(kept) if kept else row)
                assumed.update([row.name] if kept else [])
        return Rework(Trial(tuple(days), open_stock.stock._replace(rows=tuple(rows))), assumed)

    @cached_property
    def _stock_values(self) -> Values:
        """What the schedule produces of open accessories, and the stock that this leaves."""
        values: Values = {
            ("produced", name, day): sum(made.values())
            for (kind, name, day), made in self.shares.items()
            if kind == "accessory"
        }
        for row in self.open_stock.stock.rows if self.open_stock else ():
            if row.name[0] == "inventory":
                values["stock", *row.name[2:]] = row.bound - row.total(values)
        return values
