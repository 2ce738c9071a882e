"""Which mold is on which machine, day by day."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import groupby

from refinecheck.planning.problem import Fleet, Problem, Timelines
from refinecheck.text import counted, listed

Molds = list[str | None]


class NoPlanError(Exception):
    """No envelope is valid for this plant. The command line exits 1."""


def idle_timelines(problem: Problem) -> Timelines:
    """Every initial mold stays on, unless it does not fit or has no copy left."""
    plant = problem.plant
    kept: dict[str, list[str]] = {mold: [] for mold in problem.copies}
    timelines: Timelines = {machine: [] for machine in plant.machines}
    # Machines with no time for a changeover on day 1 have the first claim on a copy.
    for machine in sorted(plant.machines, key=lambda name: problem.presses[name].can_change[1]):
        mold = initial = plant.machines[machine].initial_mold
        if mold is not None:
            if (machine, mold) in plant.fits and len(kept[mold]) < problem.copies[mold]:
                kept[mold].append(machine)
            elif problem.presses[machine].can_change[1]:
                mold = None
            else:
                raise NoPlanError(_why_stuck(problem, machine, mold, kept[mold]))
        timelines[machine] = [initial, *[mold] * problem.horizon]
    return timelines


def _why_stuck(problem: Problem, machine: str, mold: str, others: list[str]) -> str:
    if (machine, mold) not in problem.plant.fits:
        fault = "does not fit it"
    else:
        fault = f"has {counted(len(others), 'copy', 'copies')}"
        fault += f", stuck on {listed(others, most=5)}" if others else ""
    return (
        f"machine {machine} starts with mold {mold}, which {fault}, "
        "and day 1 is too short for the changeover that would take it off"
    )


def copied(timelines: Timelines) -> Timelines:
    return {machine: molds.copy() for machine, molds in timelines.items()}


def hold_after(timelines: Timelines, day: int) -> None:
    """Every machine keeps that day's mold to the end."""
    for molds in timelines.values():
        molds[day:] = [molds[day]] * (len(molds) - day)


def count_changes(problem: Problem, machine: str, molds: Molds) -> int:
    first = 2 if problem.presses[machine].starts_free else 1
    return sum(molds[day] != molds[day - 1] for day in range(first, len(molds)))


def install(timelines: Timelines, fleet: Fleet, day: int, counts: Mapping[str, int]) -> None:
    """Put each mold on so many of the fleet's machines, with as few changeovers as there can be."""
    wanted = Counter(counts)
    spare = []
    for machine in fleet.machines:
        mold = timelines[machine][day - 1]
        if mold is not None and wanted[mold] > 0:
            wanted[mold] -= 1
            timelines[machine][day] = mold
        else:
            timelines[machine][day] = None if fleet.press.can_change[day] else mold
            spare.append(machine)
    for mold in wanted.elements():
        machine = max(spare, key=lambda name: _last_mold(timelines[name], day) == mold)
        spare.remove(machine)
        timelines[machine][day] = mold


def _last_mold(molds: Molds, day: int) -> str | None:
    return next(filter(None, reversed(molds[:day])), None)


def tidied(problem: Problem, timelines: Timelines, working: set[tuple[str, int]]) -> Timelines:
    """Drop the changeovers that no work needs. No working machine-day loses any time."""
    timelines = copied(timelines)
    in_use = Counter(pair for molds in timelines.values() for pair in enumerate(molds))
    changed = True
    while changed:  # a copy that one machine gives up may spare another a changeover
        changed = False
        for machine, molds in timelines.items():
            for days in list(_idle_stretches(molds, machine, working)):
                before = molds[days.start : days.stop]
                in_use.subtract(zip(days, before, strict=True))
                after = _best_filling(problem, machine, molds, days, in_use)
                in_use.update(zip(days, after, strict=True))
                molds[days.start : days.stop] = after
                changed |= after != before
    return timelines


def _idle_stretches(molds: Molds, machine: str, working: set[tuple[str, int]]) -> Iterator[range]:
    """The days between the runs that have work. A run is the time that one mold stays on."""
    runs = (list(days) for _, days in groupby(range(1, len(molds)), molds.__getitem__))
    for has_work, group in groupby(runs, lambda run: any((machine, d) in working for d in run)):
        if not has_work:
            stretch = list(group)
            yield range(stretch[0][0], stretch[-1][-1] + 1)


def _best_filling(
    problem: Problem,
    machine: str,
    molds: Molds,
    days: range,
    in_use: Counter[tuple[int, str | None]],
) -> Molds:
    """The last mold stays on, then comes the next one or none, unless that gains nothing."""
    press = problem.presses[machine]
    last, coming = molds[days.start - 1], molds[days.stop : days.stop + 1]
    free_day = 1 if press.starts_free else 0

    def is_taken(day: int, mold: str | None) -> bool:
        if mold is None:
            return False
        return (machine, mold) not in problem.plant.fits or in_use[day, mold] >= problem.copies[
            mold
        ]

    def rank(filling: Molds) -> tuple[float, int]:
        held = [last, *filling, *coming]
        changes = [
            d
            for d, old, new in zip(range(days.start, len(molds)), held, held[1:], strict=False)
            if old != new
        ]
        if any(map(is_taken, days, filling)) or not all(press.can_change[d] for d in changes):
            return float("inf"), 0
        strangers = sum(mold not in (last, *coming, None) for mold in filling)
        return sum(day != free_day for day in changes), strangers

    stays_until = next((day for day in days if is_taken(day, last)), days.stop)
    while days.start < stays_until < days.stop and not press.can_change[stays_until]:
        stays_until -= 1
    fillings = [molds[days.start : days.stop]]
    for switch in (stays_until, days.start):
        for mold in (*coming, None):
            fillings.append([last if day < switch else mold for day in days])
    return min(fillings, key=rank)
