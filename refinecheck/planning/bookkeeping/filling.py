"""From molds, and perhaps some lots, to a ledger that is executable by the clock too."""

from collections.abc import Callable, Mapping
from itertools import count

from refinecheck.model.numbers import Number
from refinecheck.planning.bookkeeping.clock_room import clock_room
from refinecheck.planning.bookkeeping.ledger import Ledger
from refinecheck.planning.bookkeeping.lengthening import lengthen
from refinecheck.planning.bookkeeping.machine_time import Slot
from refinecheck.planning.search_plant import PlannedLot, SearchPlant, Timelines

# Work that is moved may cause new waits, so later rounds only cut, and the last empty a day.
_ROUNDS_OF_MOVING, _ROUNDS_OF_CUTTING = 5, 10


def filled(
    plant: SearchPlant, timelines: Timelines, lots: list[PlannedLot] | None = None
) -> Ledger:
    """Make the lots, then whatever else fits, earliest due first. This needs no solver."""
    return _fitted_to_the_clock(plant, timelines, lots or [], (Ledger.top_up, Ledger.tidy))


def followed(plant: SearchPlant, timelines: Timelines, lots: list[PlannedLot]) -> Ledger:
    """Make the lots and nothing more, and leave every mold where it is."""
    return _fitted_to_the_clock(plant, timelines, lots, ())


def lengthened(ledger: Ledger) -> Ledger:
    """A ledger with the same work, in fewer runs."""
    return _fitted_to_the_clock(
        ledger.plant, ledger.timelines, ledger.lots(), (lengthen, Ledger.tidy)
    )


def _fitted_to_the_clock(
    plant: SearchPlant,
    timelines: Timelines,
    lots: list[PlannedLot],
    steps: tuple[Callable[[Ledger], None], ...],
) -> Ledger:
    limits: dict[Slot, Number] = {}
    for done in count(1):
        ledger = Ledger(plant, timelines, limits)
        ledger.follow(lots)
        for step in steps:
            step(ledger)
        if not plant.needs_timetable:
            break
        room = clock_room(plant, ledger.timelines, ledger.time)
        if not (overrun := _overrun(ledger, room)):
            break
        if done >= _ROUNDS_OF_MOVING:
            timelines, lots, steps = ledger.timelines, ledger.lots(), ()
        room |= dict.fromkeys(overrun if done >= _ROUNDS_OF_CUTTING else (), 0)
        limits = limits | {slot: min(s, limits.get(slot, s)) for slot, s in room.items()}
    return ledger


def _overrun(ledger: Ledger, room: Mapping[Slot, Number]) -> list[Slot]:
    rates = ledger.time.rates
    return [
        slot
        for slot, quotas in ledger.time.quotas.items()
        if sum(units * rates[slot][product] for product, units in quotas.items()) > room[slot]
    ]
