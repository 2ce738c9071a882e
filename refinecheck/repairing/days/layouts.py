"""Which molds a repair may choose among, and a first choice that breaks no rule."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby

from refinecheck.auditing.explain.wording import runs
from refinecheck.model.numbers import Number
from refinecheck.repairing.days.draft import Layout
from refinecheck.repairing.days.task import RepairTask, Slot


@dataclass(frozen=True)
class Scope:
    """What one search may change: the work on these days, and the molds on some machine-days."""

    days: range
    molds: Mapping[Slot, tuple[str, ...]] = field(default_factory=dict)
    """The molds to choose among. No mold is always a choice too."""
    only_staying: frozenset[Slot] = frozenset()
    """Where a mold that the plan does not state can only stay on from the day before."""
    protected: frozenset[Slot] = frozenset()
    """Where keeping to the plan's molds comes before profit."""

    @property
    def choices(self) -> int:
        return sum(map(len, self.molds.values()))


def first_layout(task: RepairTask) -> Layout:
    """The plan's molds wherever the rules allow, with changeovers put off until they fit."""
    layout = {place: molds[0] for place, molds in task.molds.items() if place[1] < task.from_day}
    for day in task.free_days:
        in_use: Counter[str] = Counter()
        for machine, mold in _requests(task, layout, day):
            copies = task.plant.copies[mold]
            available = copies is None or in_use[mold] < copies
            if available and (machine, day) not in layout and (machine, mold) in task.plant.fits:
                layout[machine, day] = mold
                in_use[mold] += 1
    return layout


def mold_before(task: RepairTask, layout: Layout, machine: str, day: int) -> str | None:
    return layout.get((machine, day - 1)) if day > 1 else task.plant.machines[machine].initial_mold


def _requests(task: RepairTask, layout: Layout, day: int) -> Iterator[tuple[str, str]]:
    """Machines and the molds that they would take, strongest claim first."""
    machines = task.plant.machines
    held = {name: mold for name in machines if (mold := mold_before(task, layout, name, day))}
    changeable = [name for name in machines if task.can_change_over(name, day)]
    yield from (claim for claim in held.items() if not task.can_change_over(claim[0], day))

    def strength(claim: tuple[str, str]) -> tuple[Number, bool]:
        machine, mold = claim
        products = task.plant.makes(machine, mold)
        quotas = sum(task.stated.get(("quota", machine, product, day), 0) for product in products)
        return quotas, held.get(machine) == mold

    stated = [
        (name, mold)
        for name in changeable
        if (name, day) not in task.blank_days
        for mold in task.stated_molds(name, day)
    ]
    yield from sorted(stated, key=strength, reverse=True)
    for name in changeable:
        if name in held and (task.options.keep_molds or task.stated_molds(name, day)):
            yield name, held[name]


def forced_scope(task: RepairTask, layout: Layout) -> Scope:
    """Molds are open only where a mold rule or a changeover that does not fit forces a change."""
    holders = Counter((mold, day) for (_, day), molds in task.molds.items() for mold in molds)

    def is_troubled(machine: str, day: int) -> bool:
        stated, held = task.stated_molds(machine, day), layout.get((machine, day))
        copies = ((task.plant.copies[mold], holders[mold, day]) for mold in stated)
        overbooked = any(most is not None and count > most for most, count in copies)
        return overbooked or stated != ((held,) if held else ())

    molds: dict[Slot, tuple[str, ...]] = {}
    early: set[Slot] = set()
    unprotected: set[Slot] = set(task.blank_days)
    for machine in task.plant.machines:
        troubled = {day for day in task.free_days if is_troubled(machine, day)}
        for day_before, closed in _changeovers_that_do_not_fit(task, machine):
            days = [day for day in (day_before, *closed) if day in task.free_days]
            troubled.update(days)
            unprotected.update((machine, day) for day in days)
            early.add((machine, day_before))
        for first, last in runs(_with_dependent_days(task, machine, troubled)):
            nearby = _molds_nearby(task, layout, machine, first, last)
            molds |= {(machine, day): nearby for day in range(first, last + 1)}
    return Scope(task.free_days, molds, frozenset(molds) - early, frozenset(molds) - unprotected)


def _changeovers_that_do_not_fit(task: RepairTask, machine: str) -> Iterator[tuple[int, list[int]]]:
    """Each run of days that are too short for the changeover stated in it, and the day before."""
    initial = task.plant.machines[machine].initial_mold
    for fits, run in groupby(task.free_days, lambda day: task.can_change_over(machine, day)):
        days = list(run)
        before = task.stated_molds(machine, days[0] - 1) if days[0] > 1 else (initial,)
        if not fits and any(set(task.stated_molds(machine, day)) != set(before) for day in days):
            yield days[0] - 1, days


def _with_dependent_days(task: RepairTask, machine: str, troubled: set[int]) -> set[int]:
    """Add the days whose mold follows from that of the day before."""
    days = set(troubled)
    for day in task.free_days:
        follows = (machine, day) in task.blank_days or not task.can_change_over(machine, day)
        if follows and day - 1 in days:
            days.add(day)
    return days


def _molds_nearby(
    task: RepairTask, layout: Layout, machine: str, first: int, last: int
) -> tuple[str, ...]:
    stated = (mold for day in range(first, last + 1) for mold in task.stated_molds(machine, day))
    molds = dict.fromkeys((mold_before(task, layout, machine, first), *stated))
    return tuple(mold for mold in molds if mold and (machine, mold) in task.plant.fits)
