"""Which mold is on which machine, day by day."""

from refinecheck.planning.search_plant import SearchPlant, Timelines
from refinecheck.text import counted, listed

Molds = list[str | None]


class NoPlanError(Exception):
    """No envelope is valid for this plant. The command line exits 1."""


def idle_timelines(plant: SearchPlant) -> Timelines:
    """Every initial mold stays on, unless it does not fit or has no copy left."""
    initial = {name: row.initial_mold for name, row in plant.exact.machines.items()}
    holders: dict[str, list[str]] = {mold: [] for mold in plant.copies}

    def can_hold(machine: str, mold: str | None) -> bool:
        fits = mold is None or (machine, mold) in plant.exact.fits
        return fits and plant.presses[machine].change(initial[machine], mold).fits[1]

    def give_a_mold(machine: str, tried: set[str]) -> bool:
        """If need be, another machine makes way by taking another mold."""
        for mold in filter(None, (initial[machine], *plant.presses[machine].molds)):
            if mold not in tried and can_hold(machine, mold):
                tried.add(mold)
                if len(holders[mold]) >= plant.copies[mold]:
                    moved = next((m for m in holders[mold] if give_a_mold(m, tried)), None)
                    if moved is None:
                        continue
                    holders[mold].remove(moved)
                holders[mold].append(machine)
                return True
        return False

    # Machines with no time to take their mold off on day 1 have the first claim on a copy.
    for machine in sorted(initial, key=lambda name: can_hold(name, None)):
        if (mold := initial[machine]) is None:
            continue
        if not can_hold(machine, None):
            if not give_a_mold(machine, set()):
                raise NoPlanError(_why_stuck(plant, machine, mold, holders[mold]))
        elif can_hold(machine, mold) and len(holders[mold]) < plant.copies[mold]:
            holders[mold].append(machine)
    held = {machine: mold for mold, machines in holders.items() for machine in machines}
    return {name: [mold, *[held.get(name)] * plant.horizon] for name, mold in initial.items()}


def _why_stuck(plant: SearchPlant, machine: str, mold: str, others: list[str]) -> str:
    if (machine, mold) not in plant.exact.fits:
        fault = "does not fit it"
    else:
        fault = f"has {counted(len(others), 'copy', 'copies')}"
        fault += f", stuck on {listed(others, most=5)}" if others else ""
    return (
        f"machine {machine} starts with mold {mold}, which {fault}, and "
        f"{plant.exact.instance.date_of(1) or 'day 1'} is too short for the changeover that "
        "would take it off"
    )


def copied(timelines: Timelines) -> Timelines:
    return {machine: molds.copy() for machine, molds in timelines.items()}


def hold_after(timelines: Timelines, day: int) -> None:
    """Every machine keeps that day's mold to the end."""
    for molds in timelines.values():
        molds[day:] = [molds[day]] * (len(molds) - day)


def count_changeovers(plant: SearchPlant, timelines: Timelines) -> int:
    return sum(
        molds[day] != molds[day - 1]
        for machine, molds in timelines.items()
        for day in range(2 if plant.presses[machine].starts_free else 1, len(molds))
    )
