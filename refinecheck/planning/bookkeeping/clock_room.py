"""The time that setters and product changes leave for work, which days alone cannot show.

The work is laid out on the clock in one particular way. If it fits, it has a timetable.
"""

import heapq
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from refinecheck.model.clock import SECONDS_PER_DAY
from refinecheck.model.numbers import Number
from refinecheck.planning.bookkeeping.machine_time import MachineTime, Slot
from refinecheck.planning.search_plant import SearchPlant, Timelines


class DayRun(NamedTuple):
    day: int
    product: str
    units: Number


class _MoldChange(NamedTuple):
    """In the order in which setters take them."""

    day: int
    first_working_day: int
    rank: int
    machine: str
    seconds: Number
    needs_setter: bool


def in_turn(plant: SearchPlant, machine: str, time: MachineTime) -> Iterator[DayRun]:
    """A machine's quotas in running order: a day begins with the product that was being made."""
    days = [day for day in plant.exact.days if (machine, day) in time.quotas]
    last = None
    for day, following in zip(days, [*days[1:], 0], strict=False):
        waiting = dict(time.quotas[machine, day])
        goes_on = time.quotas.get((machine, following), ())
        while waiting:
            change = plant.exact.product_change_seconds
            ranks = {f: (f != last, f in goes_on, change(machine, last, f)) for f in waiting}
            last = min(ranks, key=ranks.__getitem__)
            yield DayRun(day, last, waiting.pop(last))


def clock_room(plant: SearchPlant, timelines: Timelines, time: MachineTime) -> dict[Slot, Number]:
    """The seconds for work on each machine-day, with these molds and products in turn."""
    runs = {machine: list(in_turn(plant, machine, time)) for machine in timelines}
    changes = [
        change
        for rank, machine in enumerate(timelines)
        for change in _mold_changes(plant, rank, machine, timelines[machine], runs[machine])
    ]
    setters = plant.exact.instance.setters
    free_at: list[Number] = [0] * min(len(changes), len(changes) if setters is None else setters)
    never = (plant.horizon + 1) * SECONDS_PER_DAY
    room: dict[Slot, Number] = {}
    ready: dict[Slot, Number] = {}
    for change in sorted(changes):
        clock = plant.working_time(change.machine)
        start: Number = _dawn(change.day)
        if change.needs_setter:
            start = max(start, free_at[0] if free_at else never)
        end = clock.end_of(start, change.seconds)
        end = never if end is None else end
        if change.needs_setter and free_at and end <= _dawn(plant.horizon + 1):
            heapq.heapreplace(free_at, end)
        ready[change.machine, change.first_working_day] = end
        day = change.day
        while day <= plant.horizon and _dawn(day) < end:
            room[change.machine, day] = clock.between(end, _dawn(day + 1))
            day += 1
    for machine in timelines:
        room |= _room_between_changes(plant, machine, runs[machine], ready, time)
    return room


def _mold_changes(
    plant: SearchPlant, rank: int, machine: str, molds: list[str | None], runs: list[DayRun]
) -> Iterator[_MoldChange]:
    """Only those before work, since molds that do none are in no timetable."""
    exact = plant.exact
    before = DayRun(0, "", 0)
    for run in runs:
        mold, day = molds[run.day], run.day
        while day > before.day and molds[day - 1] == mold:
            day -= 1
        if day > before.day and not exact.changes_freely(machine, day):
            seconds = exact.mold_change_seconds(machine, molds[day - 1], mold)
            product = exact.product_change_seconds(machine, before.product or None, run.product)
            yield _MoldChange(day, run.day, rank, machine, max(seconds, product), seconds > 0)
        before = run


def _room_between_changes(
    plant: SearchPlant,
    machine: str,
    runs: list[DayRun],
    ready: dict[Slot, Number],
    time: MachineTime,
) -> dict[Slot, Number]:
    clock = plant.working_time(machine)
    room = {}
    worked: Number = 0  # the machine's working seconds, busy or idle, until it is free
    last = None
    for day, group in groupby(runs, lambda run: run.day):
        opens, closes = clock.worked_by(_dawn(day)), clock.worked_by(_dawn(day + 1))
        changing: Number = 0
        load: Number = 0
        for index, (_, product, units) in enumerate(group):
            change = plant.exact.product_change_seconds(machine, last, product)
            if index:
                changing += change
            elif (machine, day) in ready:
                opens = max(opens, worked, clock.worked_by(ready[machine, day]))
            else:  # it may use the end of an earlier day
                opens = max(opens, worked + change)
            load += units * time.rates[machine, day][product]
            last = product
        room[machine, day] = max(0, closes - opens - changing)
        worked = max(opens, min(closes, opens + changing + load))
    return room


def _dawn(day: int) -> int:
    return (day - 1) * SECONDS_PER_DAY
