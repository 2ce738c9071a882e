"""A schedule to the second: when each machine runs, and when it changes its mold.

A moment is the seconds since midnight before day 1. A machine's hours start at midnight.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, simplify
from refinecheck.model.plant import Plant
from refinecheck.model.schedule import Schedule
from refinecheck.model.tooling import Tooling

DAY = 24 * SECONDS_PER_HOUR


def day_of(moment: Number) -> int:
    return moment // DAY + 1


def midnight(day: int) -> int:
    """The moment at which the day begins."""
    return (day - 1) * DAY


class Work(NamedTuple):
    """What is made: a product for an `order`, or a part as the accessory of `parts_for`."""

    product: str
    order: str | None = None
    parts_for: str | None = None


class Stint(NamedTuple):
    """Unbroken work within one day."""

    machine: str
    start: Number
    end: Number
    mold: str
    work: Work
    quantity: Number

    @property
    def day(self) -> int:
        return day_of(self.start)


class Changeover(NamedTuple):
    """The old mold is free, and the new one taken, from `start`. It pauses outside the hours."""

    machine: str
    start: Number
    end: Number
    mold: str | None
    """`None` where the old mold is only removed."""


@dataclass(frozen=True)
class Activity:
    opening: Mapping[str, str | None]
    """The mold that each machine holds at the first moment."""
    changeovers: tuple[Changeover, ...]
    runs: tuple[Stint, ...]
    outsourced: Mapping[str, Number]
    by_group: bool = False
    """Whether each run names a group, all of whose machines share it, in place of a machine."""


def machine_groups(plant: Plant) -> dict[str, list[str]]:
    """Each group's machines. A machine with no group is a group of its own, under its own name."""
    stated = {row.group for row in plant.machines.values()}
    groups: dict[str, list[str]] = {}
    for machine, row in plant.machines.items():
        name = row.group or machine
        while row.group is None and (name in stated or name in groups):
            name += " (machine)"
        groups.setdefault(name, []).append(machine)
    return groups


def activity_of(plant: Plant, envelope: Envelope, schedule: Schedule) -> Activity:
    """A valid envelope's schedule, with each day's changeover first and then its allocations."""
    allocated = defaultdict(list)
    for machine, day, work, quantity in _allocations(plant, schedule):
        allocated[machine, day].append((work, quantity))
    opening, changeovers, runs = {}, [], []
    for machine, timeline in Tooling(plant, envelope.installed).timelines.items():
        opening[machine] = plant.opening_mold(machine, next(iter(timeline[1].molds), None))
        for day, state in timeline.items():
            now: Number = midnight(day)
            if state.changes_over:
                end = now + state.changeover
                changeovers.append(Changeover(machine, now, end, next(iter(state.molds), None)))
                now = end
            for work, quantity in allocated[machine, day]:
                end = simplify(now + quantity * state.rates[work.product])
                runs.append(Stint(machine, now, end, state.molds[0], work, quantity))
                now = end
    outsourced = {row.order: row.outsourced for row in envelope.shortfall if row.outsourced}
    return Activity(opening, tuple(changeovers), tuple(runs), outsourced)


def _allocations(plant: Plant, schedule: Schedule) -> Iterator[tuple[str, int, Work, Number]]:
    for row in schedule.allocations:
        work = Work(plant.orders[row.order].product, row.order)
        yield row.machine, row.day, work, row.quantity
    for parts in schedule.accessory_allocations:
        work = Work(plant.part_of[parts.product], parts_for=parts.product)
        yield parts.machine, parts.day, work, parts.quantity
