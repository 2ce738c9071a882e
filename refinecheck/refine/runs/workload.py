"""Turns a run list into campaigns, with every time a whole number of ticks."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce

from refinecheck.model.clock import SECONDS_PER_DAY
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide, times, within_limit
from refinecheck.model.options import Options
from refinecheck.model.plant import Plant
from refinecheck.model.run_sequence import Batch, FullRun
from refinecheck.refine.runs.campaigns import Campaign, Holder, Lag, Resource, Task
from refinecheck.refine.runs.work_clock import WorkClock


class Workload:
    """Ints add many times faster than fractions, so a tick is the longest time that divides all.

    Args:
        days: How far working time is looked up: the horizon, or further for a forecast.
    """

    def __init__(
        self, plant: Plant, batches: Mapping[str, Sequence[Batch]], options: Options, days: int
    ) -> None:
        self.plant, self.days = plant, days
        self._slip = None if options.slip == "all" else times(options.slip, 60)
        spans = {
            machine: tuple(
                plant.working_time(machine, options.downtime).until(days * SECONDS_PER_DAY)
            )
            for machine in batches
        }
        every = [batch for listed in batches.values() for batch in listed]
        runs = [run for batch in every for run in batch.runs]
        self._seconds = {run.name: times(run.quantity, run.seconds_per_unit or 0) for run in runs}
        lengths = [self._slip, *self._seconds.values(), *(batch.changeover for batch in every)]
        lengths += (moment for run in runs for moment in (run.start, run.end))
        lengths += (moment for listed in set(spans.values()) for span in listed for moment in span)
        self.ticks_per_second = 1
        for denominator in {seconds.denominator for seconds in lengths if seconds}:
            self.ticks_per_second = math.lcm(self.ticks_per_second, denominator)
            within_limit(self.ticks_per_second * days * SECONDS_PER_DAY)
        self.day = self.ticks(SECONDS_PER_DAY)
        self.horizon, self.reach = len(plant.days) * self.day, days * self.day
        clocks = {
            listed: WorkClock(((self.ticks(a), self.ticks(b)) for a, b in listed), self.reach)
            for listed in set(spans.values())
        }
        self.campaigns = [
            campaign
            for machine, listed in batches.items()
            for campaign in self._campaigns(machine, clocks[spans[machine]], listed)
        ]
        self.resources = list(self._resources())
        """The setters and molds that more machines want than can have them at once."""

    def ticks(self, seconds: Number) -> int:
        return seconds.numerator * (self.ticks_per_second // seconds.denominator)

    def hours(self, ticks: int) -> Number:
        return divide(ticks, self.ticks_per_second * SECONDS_PER_HOUR)

    def _campaigns(
        self, machine: str, clock: WorkClock, batches: Sequence[Batch]
    ) -> Iterator[Campaign]:
        firsts = [i for i, batch in enumerate(batches) if not i or batch.mold_change is not None]
        for first, last in zip(firsts, [*firsts[1:], len(batches)], strict=True):
            tasks: list[Task] = []
            end = Lag(0, 0)
            for batch in batches[first:last]:
                together = self._tasks(batch, clock, end)
                end = reduce(Lag.later_of, (task.begins.plus(task.work) for task in together))
                tasks += together
            opening, mold_change = tasks[0], batches[first].mold_change
            latest = min(
                limit - task.begins.work if limit >= task.begins.floor else -1
                for task in tasks
                for limit in [clock.worked(task.closes) - task.work]
            )
            yield Campaign(
                machine,
                batches[first].mold,
                clock,
                tuple(tasks),
                follows=first > 0,
                stays_on=mold_change is None and bool(self.plant.machines[machine].initial_mold),
                earliest=0 if opening.changeover else opening.begins.floor,
                latest=latest,
                setter_work=opening.changeover if mold_change else 0,
                end=end,
            )

    def _tasks(self, batch: Batch, clock: WorkClock, free: Lag) -> list[Task]:
        """Each product's runs follow one another, from one beginning."""
        changeover, tasks = self.ticks(batch.changeover), []
        leading = {run.product: run for run in reversed(batch.runs)}.values()
        beginning = free.plus(changeover).later_of(
            Lag(0, clock.worked(max(map(self._opens, leading))))
        )
        lanes: dict[str, Lag] = {}
        for run in batch.runs:
            opens, work = self._opens(run), self.ticks(self._seconds[run.name])
            begins = beginning
            if run.product in lanes:
                begins = lanes[run.product].later_of(Lag(0, clock.worked(opens)))
            lanes[run.product] = begins.plus(work)
            typed_end, closes = None if run.end is None else self.ticks(run.end), self.horizon
            if typed_end is not None and self._slip is not None:
                closes = min(closes, typed_end + self.ticks(self._slip))
            what = run.name, run.order, run.product, run.quantity
            tasks.append(Task(*what, begins, work, free, changeover, opens, typed_end, closes))
            changeover = 0
        return tasks

    def _opens(self, run: FullRun) -> int:
        release = self.plant.orders[run.order].release if run.order else 1
        days = max(self.plant.instance.material_lead_days, release - 1)
        return max(days * self.day, self.ticks(run.start or 0))

    def _resources(self) -> Iterator[Resource]:
        changes, users = [], defaultdict(list)
        for index, campaign in enumerate(self.campaigns):
            users[campaign.mold].append(Holder(index, campaign.end))
            if campaign.setter_work:
                changes.append(Holder(index, Lag(campaign.setter_work, 0)))

        def contested(capacity: int, holders: list[Holder]) -> bool:
            return len({self.campaigns[holder.campaign].machine for holder in holders}) > capacity

        for mold, holders in users.items():
            if (copies := self.plant.copies[mold]) is not None and contested(copies, holders):
                yield Resource("mold", copies, tuple(holders))
        if (setters := self.plant.instance.setters) is not None and contested(setters, changes):
            yield Resource("setter", setters, tuple(changes))
