"""The dispatching schemes: a shop that hands out jobs by rank, with no plan for its molds."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Literal, NamedTuple

from refinecheck.model.activity import Activity, Changeover, Stint, day_of, midnight
from refinecheck.model.numbers import Number
from refinecheck.research.compare.machine_hours import MachineHours
from refinecheck.research.compare.plant_facts import PlantFacts, Way
from refinecheck.research.compare.ranking import DispatchJob


class Habits(NamedTuple):
    """What a dispatching rule leaves open."""

    keeps: Literal["nothing", "job", "mold"]
    """What a machine stays with, though a job of higher rank waits."""
    takes: Literal["enough", "idle", "all"]
    """A job's machines: enough to be on time, those and the idle ones, or all that help."""
    overdue_last: bool


ALL_HABITS = tuple(
    Habits(keeps, takes, overdue_last)
    for keeps in ("nothing", "job", "mold")
    for takes in ("enough", "idle", "all")
    for overdue_last in (False, True)
)


def dispatch(
    facts: PlantFacts,
    jobs: Sequence[DispatchJob],
    outsourced: Mapping[str, Number],
    habits: Habits,
    *,
    looks_ahead: bool,
) -> Activity:
    """Run the jobs, given by rank. Where it `looks_ahead`, idle machines make parts early."""
    dispatcher = _Dispatcher(facts, jobs, habits, looks_ahead)
    for day in facts.plant.days[facts.first_day - 1 :]:
        dispatcher.work_through(day)
    return Activity(
        dispatcher.opening, tuple(dispatcher.changeovers), tuple(dispatcher.runs), outsourced
    )


@dataclass(eq=False)
class _Task:
    job: DispatchJob
    rank: int
    left: Number
    crew: dict["_Machine", Number] = field(default_factory=dict)
    """The machines that are on it now, and their rates."""


@dataclass(eq=False)
class _Machine:
    clock: MachineHours
    mold: str | None
    unused: bool
    """Whether it has never held a mold."""
    free_at: Number = 0
    task: _Task | None = None
    """What it worked on last."""


class _Dispatcher:
    def __init__(
        self, facts: PlantFacts, jobs: Sequence[DispatchJob], habits: Habits, ahead: bool
    ) -> None:
        self._facts, self._habits, self._looks_ahead = facts, habits, ahead
        self._tasks = [_Task(job, rank, job.quantity) for rank, job in enumerate(jobs)]
        self.opening = {name: row.initial_mold for name, row in facts.plant.machines.items()}
        self.changeovers: list[Changeover] = []
        self.runs: list[Stint] = []
        self._machines = {
            name: _Machine(facts.clocks[name], mold, mold is None)
            for name, mold in self.opening.items()
        }
        self._spare = dict(facts.copies)
        self._once_removed: set[str] = set()
        self._now: Number = 0
        self._free: dict[str, _Machine] = {}
        self._on_free_machines: Counter[str | None] = Counter()
        self._molds = {product: {way.mold for way in ways} for product, ways in facts.ways.items()}
        # A machine that is closed on day 1 has the first claim on its initial mold.
        for name, machine in sorted(self._machines.items(), key=lambda m: m[1].clock.closing(1)):
            if machine.mold is not None:
                self._spare[machine.mold] -= 1
                if self._spare[machine.mold] < 0 or (name, machine.mold) not in facts.plant.fits:
                    self._change(machine, None)

    def work_through(self, day: int) -> None:
        """Hand out work at midnight, and again whenever a machine comes free."""
        self._tasks = [task for task in self._tasks if task.left]
        released = [task for task in self._tasks if task.job.release <= day]
        if self._habits.overdue_last:
            released.sort(key=lambda task: task.job.due < day)
        early = []
        if self._looks_ahead:
            early = [t for t in self._tasks if t.job.release > day and t.job.work.parts_for]
            early.sort(key=lambda task: task.job.release)
        self._now = midnight(day)
        while self._now < midnight(day + 1):
            self._hand_out(day, released, early)
            later = (m.free_at for m in self._machines.values() if m.free_at > self._now)
            self._now = min(later, default=midnight(day + 1))

    def _hand_out(self, day: int, released: list[_Task], early: list[_Task]) -> None:
        self._free = {
            name: machine
            for name, machine in self._machines.items()
            if machine.free_at <= self._now < machine.clock.closing(day)
        }
        self._on_free_machines = Counter(machine.mold for machine in self._free.values())
        for machine in self._machines.values():
            if machine.task and machine.free_at <= self._now:
                machine.task.crew.pop(machine, None)
        if self._habits.keeps != "nothing":
            for task in self._while_free(released):
                self._staff(task, staying=True)
        for task in self._while_free(released):
            self._staff(task, until_on_time=self._habits.takes != "all")
        for task in self._while_free([*released, *early]):
            self._staff(task, until_on_time=self._habits.takes == "enough")

    def _while_free(self, tasks: list[_Task]) -> Iterator[_Task]:
        return takewhile(lambda _: self._free, tasks)

    def _staff(self, task: _Task, staying: bool = False, until_on_time: bool = False) -> None:
        """Put free machines on the task, for as long as another one helps."""

        def wants_more() -> bool:
            if not (self._free and task.left and self._has_mold(task, staying)):
                return False
            return not (until_on_time and self._done_by(task, midnight(task.job.due + 1)))

        if not wants_more():
            return
        for way in sorted(self._ways(task, staying), key=lambda way: self._effort(task, way)):
            machine = self._free.get(way.machine)
            held = machine.mold if machine else None
            if machine and self._mount(machine, way.mold, task):
                self._on_free_machines[held] -= 1
                self._run(machine, way, task)
                if not wants_more():
                    return

    def _has_mold(self, task: _Task, mounted: bool) -> bool:
        """Whether a mold for the task is on a free machine or, unless `mounted`, on the shelf."""
        return any(
            self._on_free_machines[mold] or (self._spare[mold] and not mounted)
            for mold in self._molds[task.job.work.product]
        )

    def _ways(self, task: _Task, staying: bool) -> Iterator[Way]:
        for way in self._facts.ways[task.job.work.product]:
            machine = self._free.get(way.machine)
            if not machine or min(1, task.left) * way.seconds_per_unit > machine.clock.longest_day:
                continue
            keeps_it = self._habits.keeps == "mold" or machine.task is task
            if not staying or (keeps_it and machine.mold == way.mold):
                yield way

    def _effort(self, task: _Task, way: Way) -> tuple[bool, bool, float]:
        """Prefer the mold in place, then the task in hand, then breaking off the least task."""
        machine = self._machines[way.machine]
        broken_off = machine.task if machine.task and machine.task.left else None
        urgency = -broken_off.rank if broken_off else -math.inf
        return machine.mold != way.mold, machine.task is not task, urgency

    def _done_by(self, task: _Task, moment: Number) -> bool:
        crew = task.crew.items()
        return task.left <= sum(m.clock.between(m.free_at, moment) // rate for m, rate in crew)

    def _mount(self, machine: _Machine, mold: str, task: _Task) -> bool:
        """Put the mold on, unless no copy can be had or the others would finish the task first."""
        if machine.mold == mold:
            return True
        first_moment = not machine.clock.between(midnight(self._facts.first_day), self._now)
        if machine.unused and first_moment and self._spare[mold] and mold not in self._once_removed:
            self.opening[machine.clock.machine] = machine.mold = mold
            machine.unused = False
            self._spare[mold] -= 1
            return True
        ready = machine.clock.changeover_end(self._now)
        if ready is None or self._done_by(task, ready + machine.clock.changeover):
            return False
        if not self._spare[mold]:
            holders = (other for other in self._free.values() if other.mold == mold)
            holder = next((h for h in holders if h.clock.changeover_end(self._now)), None)
            if holder is None:
                return False
            self._on_free_machines[mold] -= 1
            self._change(holder, None)
            del self._free[holder.clock.machine]
        self._change(machine, mold)
        return True

    def _change(self, machine: _Machine, mold: str | None) -> None:
        if machine.mold is not None:
            self._spare[machine.mold] += 1
            self._once_removed.add(machine.mold)
        if mold is not None:
            self._spare[mold] -= 1
        machine.mold, machine.unused = mold, False
        machine.free_at = machine.clock.changeover_end(self._now) or self._now
        self.changeovers.append(Changeover(machine.clock.machine, self._now, machine.free_at, mold))

    def _run(self, machine: _Machine, way: Way, task: _Task) -> None:
        """Book the machine until the task or its day ends."""
        start = machine.free_at = max(self._now, machine.free_at)
        closing = machine.clock.closing(day_of(self._now))
        for run in machine.clock.runs(task.job.work, way.mold, task.left, start, closing):
            self.runs.append(run)
            task.left -= run.quantity
            machine.free_at = run.end
        if task.left:
            machine.free_at = max(machine.free_at, closing)
        machine.task, task.crew[machine] = task, way.seconds_per_unit
        del self._free[way.machine]
