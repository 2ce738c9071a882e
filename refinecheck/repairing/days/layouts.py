"""Which molds a repair may choose among, and a first choice that breaks no rule."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from refinecheck.auditing.explain.wording import runs
from refinecheck.model.numbers import Number
from refinecheck.model.plant import Plant
from refinecheck.model.tooling import Tooling
from refinecheck.repairing.days.draft import Layout
from refinecheck.repairing.days.opening_molds import opening_molds
from refinecheck.repairing.days.repair_task import RepairTask, Slot

_MOST_DAYS_EARLY = 7


@dataclass(frozen=True)
class SearchScope:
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
        held = {m: mold for m in task.plant.machines if (mold := mold_before(task, layout, m, day))}
        # A machine with no time to take its mold off is sure of one before any other is served.
        chosen = {m: mold for m, mold in held.items() if not task.can_change(m, day, mold, None)}
        chosen = (opening_molds(task) or {}) if day == 1 else chosen
        requests, served = list(_requests(task, held, day)), set()
        while request := next(
            (r for r in requests if _can_have(task, day, held, chosen, *r)), None
        ):
            chosen[request[0]] = request[1]
            served.add(request[0])
            requests = [other for other in requests if other[0] not in served]
        layout |= {(machine, day): mold for machine, mold in chosen.items()}
    return layout


def _can_have(
    task: RepairTask,
    day: int,
    held: dict[str, str],
    chosen: dict[str, str],
    machine: str,
    mold: str,
) -> bool:
    if (machine, mold) not in task.plant.fits:
        return False
    copies = task.plant.copies[mold]
    is_spare = copies is None or sum(k == mold and m != machine for m, k in chosen.items()) < copies
    return is_spare and task.can_change(machine, day, held.get(machine), mold)


def longest_change(plant: Plant, machine: str, molds: Iterable[str]) -> Number:
    """Among those of the molds that fit the machine, its initial mold, and none."""
    fitting = (mold for mold in molds if (machine, mold) in plant.fits)
    states = {None, plant.machines[machine].initial_mold, *fitting}
    return max(plant.mold_change_seconds(machine, old, new) for old in states for new in states)


def mold_before(task: RepairTask, layout: Layout, machine: str, day: int) -> str | None:
    return layout.get((machine, day - 1)) if day > 1 else task.plant.machines[machine].initial_mold


def _requests(task: RepairTask, held: dict[str, str], day: int) -> Iterator[tuple[str, str]]:
    """Machines and the molds that they would take, the strongest request first."""

    def strength(request: tuple[str, str]) -> tuple[Number, bool]:
        machine, mold = request
        products = task.plant.makes(machine, mold)
        quotas = sum(task.stated.get(("quota", machine, product, day), 0) for product in products)
        return quotas, held.get(machine) == mold

    stated = [
        (name, mold)
        for name in task.plant.machines
        if (name, day) not in task.blank_days
        for mold in task.stated_molds(name, day)
    ]
    yield from sorted(stated, key=strength, reverse=True)
    for name in sorted(held, key=lambda name: held[name] not in task.stated_molds(name, day)):
        is_stuck = not task.can_change(name, day, held[name], None)
        if task.options.keep_molds or task.stated_molds(name, day) or is_stuck:
            yield name, held[name]


def forced_scope(task: RepairTask, layout: Layout) -> SearchScope:
    """Molds are open only where a mold rule or a changeover that does not fit forces a change."""
    holders = Counter((mold, day) for (_, day), molds in task.molds.items() for mold in molds)

    def is_troubled(machine: str, day: int) -> bool:
        stated, held = task.stated_molds(machine, day), layout.get((machine, day))
        copies = ((task.plant.copies[mold], holders[mold, day]) for mold in stated)
        overbooked = any(most is not None and count > most for most, count in copies)
        return overbooked or stated != ((held,) if held else ())

    given = Tooling(task.plant, task.envelope.installed + task.kept)
    troubled = {m: {d for d in task.free_days if is_troubled(m, d)} for m in task.plant.machines}
    early: dict[Slot, tuple[str, ...]] = {}
    unprotected: set[Slot] = set(task.blank_days)
    for machine in task.plant.machines:
        for day_before, closed in _changeovers_that_do_not_fit(task, given, machine):
            days = [day for day in (day_before, *closed) if day in task.free_days]
            troubled[machine].update(days)
            unprotected.update((machine, day) for day in days)
            early.setdefault((machine, day_before), ())
            for slot, molds in _ways_off_a_kept_machine(task, machine, day_before):
                troubled[slot[0]].add(slot[1])
                early[slot] = (*early.get(slot, ()), *molds)
    choices: dict[Slot, tuple[str, ...]] = {}
    for machine, days_in_trouble in troubled.items():
        for first, last in runs(_with_dependent_days(task, machine, days_in_trouble)):
            slots = [(machine, day) for day in range(first, last + 1)]
            more = (mold for slot in slots for mold in early.get(slot, ()))
            choices |= dict.fromkeys(slots, _molds_nearby(task, layout, slots, more))
    in_scope = frozenset(choices)
    return SearchScope(task.free_days, choices, in_scope - early.keys(), in_scope - unprotected)


def _changeovers_that_do_not_fit(
    task: RepairTask, given: Tooling, machine: str
) -> Iterator[tuple[int, range]]:
    """Each run of days that are too short for a changeover stated in it, and the day before."""
    days = task.free_days
    for day in (day for day in days if given.at(machine, day).seconds < 0):
        needed, first, last = given.at(machine, day).changeover, day, day
        while first - 1 in days and task.plant.seconds(machine, first - 1) < needed:
            first -= 1
        while last + 1 in days and task.plant.seconds(machine, last + 1) < needed:
            last += 1
        yield first - 1, range(first, last + 1)


def _ways_off_a_kept_machine(
    task: RepairTask, machine: str, day: int
) -> Iterator[tuple[Slot, tuple[str, ...]]]:
    """Under `--keep-molds` a scarce mold comes off only for another, or to go on elsewhere.

    These are the blank days up to `day` on which that could happen, with the molds for them.
    """
    plant = task.plant
    scarce = tuple(k for k in task.stated_molds(machine, day) if plant.copies[k] is not None)
    for other in plant.machines if scarce else ():
        molds = tuple(plant.molds) if other == machine else scarce
        if other == machine or any((other, mold) in plant.fits for mold in scarce):
            for earlier in range(day, max(task.from_day - 1, day - _MOST_DAYS_EARLY), -1):
                if (other, earlier) not in task.blank_days:
                    break
                yield (other, earlier), molds


def _with_dependent_days(task: RepairTask, machine: str, troubled: set[int]) -> set[int]:
    """Add the days whose mold follows from that of the day before."""
    days = set(troubled)
    if days:
        used = {mold for day in task.plant.days for mold in task.stated_molds(machine, day)}
        longest = longest_change(task.plant, machine, used)
        for day in task.free_days:
            follows = (machine, day) in task.blank_days or task.plant.seconds(
                machine, day
            ) < longest
            if follows and day - 1 in days:
                days.add(day)
    return days


def _molds_nearby(
    task: RepairTask, layout: Layout, slots: list[Slot], more: Iterable[str]
) -> tuple[str, ...]:
    machine, first = slots[0]
    stated = (mold for slot in slots for mold in task.stated_molds(*slot))
    held = (mold_before(task, layout, machine, first), *stated, *map(layout.get, slots), *more)
    return tuple(k for k in dict.fromkeys(held) if k and (machine, k) in task.plant.fits)
