"""A timetable that is being edited: each machine's steps, and the gaps between them."""

import copy
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from typing import NamedTuple, Self

from refinecheck.model.activity import Activity, Changeover, Stint, Work, midnight
from refinecheck.model.numbers import Number
from refinecheck.research.compare.plant_facts import PlantFacts, Way

Span = tuple[Number, Number]


class Gap(NamedTuple):
    start: Number
    end: Number
    mold: str | None
    """What the machine holds."""
    then: Stint | Changeover | None


class Board:
    def __init__(self, facts: PlantFacts, timetable: Activity) -> None:
        self.facts = facts
        self.opening = timetable.opening
        self.runs: dict[str, list[Stint]] = {machine: [] for machine in facts.clocks}
        self.changeovers: dict[str, list[Changeover]] = {machine: [] for machine in facts.clocks}
        """In order of time."""
        for run in timetable.runs:
            self.runs[run.machine].append(run)
        for change in timetable.changeovers:
            self.changeovers[change.machine].append(change)

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin.runs = {machine: list(runs) for machine, runs in self.runs.items()}
        twin.changeovers = {machine: list(steps) for machine, steps in self.changeovers.items()}
        return twin

    def timetable(self, outsourced: Mapping[str, Number]) -> Activity:
        changeovers = tuple(step for steps in self.changeovers.values() for step in steps)
        runs = tuple(run for runs in self.runs.values() for run in runs)
        return Activity(self.opening, changeovers, runs, outsourced)

    def steps(self, machine: str) -> list[Stint | Changeover]:
        steps: list[Stint | Changeover] = [*self.changeovers[machine], *self.runs[machine]]
        return sorted(steps, key=lambda step: step.start)

    def free_spans(self, mold: str, machine: str) -> list[Span]:
        """When the other machines leave a copy of the mold for this one."""
        taken: dict[Number, int] = {0: 0, self.facts.end: self.facts.copies[mold]}
        for other, changeovers in self.changeovers.items():
            if other != machine:
                held = self.opening[other] == mold
                taken[0] += held
                for change in changeovers:
                    if held != (change.mold == mold):
                        held = not held
                        taken[change.start] = taken.get(change.start, 0) + (1 if held else -1)
        spans, holders, since = [], 0, None
        for moment in sorted(taken):
            holders += taken[moment]
            if holders < self.facts.copies[mold]:
                since = moment if since is None else since
            elif since is not None:
                spans.append((since, moment))
                since = None
        return spans

    def book(self, work: Work, units: Number, days: range) -> dict[int, Number]:
        """Fill the gaps that need no changeover, and then the others."""
        booked: dict[int, Number] = {}
        window = midnight(days.start), midnight(days.stop)
        for changing in (False, True):
            for way in self.facts.ways[work.product]:
                if not units:
                    return booked
                for run in self._fill_gaps(way, work, units, window, changing):
                    booked[run.day] = booked.get(run.day, 0) + run.quantity
                    units -= run.quantity
        return booked

    def _fill_gaps(
        self, way: Way, work: Work, units: Number, window: Span, changing: bool
    ) -> list[Stint]:
        """Add runs to those of the machine's gaps that do, or do not, need a changeover."""
        added = []
        for gap in list(self._gaps(way.machine, window)):
            if units and (gap.mold != way.mold) == changing:
                runs = self._fill(gap, way, work, units, window)
                added += runs
                units -= sum(run.quantity for run in runs)
        self.runs[way.machine] += added
        return added

    def _gaps(self, machine: str, window: Span) -> Iterator[Gap]:
        start: Number = 0
        mold = self.opening[machine]
        for step in [*self.steps(machine), None]:
            end = step.start if step else self.facts.end
            if start < window[1] and max(start, window[0]) < end:
                yield Gap(start, end, mold, step)
            if step:
                start, mold = step.end, step.mold

    def _fill(self, gap: Gap, way: Way, work: Work, units: Number, window: Span) -> list[Stint]:
        """The runs that fit in the gap. Adds the changeovers that they need."""
        clock = self.facts.clocks[way.machine]
        if gap.mold == way.mold:
            start, end = max(gap.start, window[0]), min(gap.end, window[1])
            return clock.runs(work, way.mold, units, start, end)
        if clock.between(gap.start, gap.end) <= clock.changeover:
            return []
        for free_from, free_until in self.free_spans(way.mold, way.machine):
            start = clock.changeover_start(max(gap.start, free_from), window[0])
            ready = clock.changeover_end(start)
            resumes = isinstance(gap.then, Stint)
            gives_back = resumes or free_until < gap.end
            end = min(gap.end, free_until, window[1])
            if gives_back:
                end = min(end, clock.changeover_start(0, gap.end))
            if ready is None or ready >= end:
                continue
            if runs := clock.runs(work, way.mold, units, max(ready, window[0]), end):
                added = [Changeover(way.machine, start, ready, way.mold)]
                if gives_back:
                    done = clock.changeover_end(runs[-1].end) or gap.end
                    mold = gap.mold if resumes else None
                    added.append(Changeover(way.machine, runs[-1].end, done, mold))
                self._insert(added, gap)
                return runs
        return []

    def _insert(self, added: list[Changeover], gap: Gap) -> None:
        changeovers = self.changeovers[added[0].machine]
        place = bisect_left(changeovers, gap.end, key=lambda change: change.start)
        if isinstance(gap.then, Changeover) and gap.then.mold == added[-1].mold:
            del changeovers[place]  # its mold will be on already
        changeovers[place:place] = added
