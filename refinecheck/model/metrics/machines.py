"""How machines spend their hours: utilization, LoadSigma, changeovers and COR."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from refinecheck.model.activity import Activity, machine_groups
from refinecheck.model.metrics.ratios import mean, ratio
from refinecheck.model.numbers import Number, divide
from refinecheck.model.plant import Plant


class Load(NamedTuple):
    """A machine over the whole horizon. Times are in seconds."""

    open: Number
    working: Number
    changing: Number
    changeovers: int


def loads(plant: Plant, timetable: Activity) -> dict[str, Load]:
    working = _working_seconds(plant, timetable)
    counts = Counter(change.machine for change in timetable.changeovers)
    return {
        machine: Load(
            open=sum(plant.seconds(machine, day) for day in plant.days),
            working=working[machine],
            changing=counts[machine] * plant.changeover_seconds(machine),
            changeovers=counts[machine],
        )
        for machine in plant.machines
    }


def utilization(machines: Iterable[Load]) -> Number | None:
    """The mean, over machines, of work as a share of the time that changeovers leave."""
    return mean(ratio(load.working, load.open - load.changing) for load in machines)


def load_sigma(groups: Iterable[Sequence[Load]]) -> float | None:
    """The standard deviation of the groups' utilizations."""
    shares = [share for group in groups if (share := utilization(group)) is not None]
    middle = mean(shares) or 0
    variance = mean((share - middle) ** 2 for share in shares)
    return None if variance is None else math.sqrt(variance)


def changeover_ratio(machines: Sequence[Load]) -> Number | None:
    return ratio(sum(load.changing for load in machines), sum(load.open for load in machines))


def _working_seconds(plant: Plant, timetable: Activity) -> defaultdict[str, Number]:
    working: defaultdict[str, Number] = defaultdict(int)
    if not timetable.by_group:
        for run in timetable.runs:
            working[run.machine] += run.end - run.start
        return working
    daily: defaultdict[tuple[str, int], Number] = defaultdict(int)
    for run in timetable.runs:
        daily[run.machine, run.day] += run.end - run.start
    groups = machine_groups(plant)
    for (group, day), seconds in daily.items():
        hours = {machine: plant.seconds(machine, day) for machine in groups[group]}
        share = divide(seconds, max(hours.values()))
        for machine, open_seconds in hours.items():
            working[machine] += share * open_seconds
    return working
