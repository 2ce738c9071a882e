"""Which mold is on which machine, day by day."""

from collections import Counter
from collections.abc import Mapping

from refinecheck.planning.fleets import Fleet
from refinecheck.planning.search_plant import SearchPlant, Timelines
from refinecheck.text import counted, listed

Molds = list[str | None]


class NoPlanError(Exception):
    """No envelope is valid for this plant. The command line exits 1."""


def idle_timelines(problem: SearchPlant) -> Timelines:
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


def _why_stuck(problem: SearchPlant, machine: str, mold: str, others: list[str]) -> str:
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


def count_changeovers(problem: SearchPlant, timelines: Timelines) -> int:
    return sum(
        molds[day] != molds[day - 1]
        for machine, molds in timelines.items()
        for day in range(2 if problem.presses[machine].starts_free else 1, len(molds))
    )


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
