"""The rolling horizon: solve a window, fix its first days, move on."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass

from refinecheck.planning.fleets import Fleet, group_machines
from refinecheck.planning.heuristics.constructive import construct
from refinecheck.planning.milp.formulation import CompactModel, OutOfTimeError
from refinecheck.planning.milp.mold_counts import MoldCounts
from refinecheck.planning.milp.relaxation import relax
from refinecheck.planning.position import Position
from refinecheck.planning.search_plant import PlannedLot, SearchPlant, Timelines
from refinecheck.planning.timelines import hold_after
from refinecheck.solvers.deadline import Deadline, Progress
from refinecheck.solvers.highs import solve

_LOOK_AHEAD_PERIODS = (2, 3, 3, 4, 5, 6, 8, 10)
_LOOK_AHEAD_SHARE = 0.92  # changeovers will take the rest
_DELAY_COST = 5e-4
_SETUP_COST = 0.03  # this and the gap are shares of what a machine gains in a day
_GAP = 0.05


@dataclass(frozen=True)
class SearchSettings:
    window: int
    step: int
    seed: int
    progress: Progress


def windows(
    horizon: int, settings: SearchSettings, deadline: Deadline
) -> Iterator[tuple[range, int, Deadline]]:
    """Each window's days, the last day that it fixes, and its share of the time."""
    count = 1 + max(0, math.ceil((horizon - settings.window) / settings.step))
    for number in range(count):
        first = 1 + number * settings.step
        days = range(first, min(first + settings.window, horizon + 1))
        settings.progress(f"window {number + 1} of {count}: days {first} to {days[-1]}")
        last_fixed = horizon if number == count - 1 else first + settings.step - 1
        yield days, last_fixed, deadline.share(1 / (count - number))


def roll(
    plant: SearchPlant,
    fleets: list[Fleet],
    timelines: Timelines,
    position: Position,
    settings: SearchSettings,
    deadline: Deadline,
) -> None:
    """Plan the horizon into `timelines`, which start idle. Days not reached keep their molds."""
    for days, last_fixed, share in windows(plant.horizon, settings, deadline):
        lots = construct(plant, timelines, position, days, deadline)
        with contextlib.suppress(OutOfTimeError):
            model = CompactModel(plant, fleets, position, share, delay_cost=_DELAY_COST)
            counts = MoldCounts(model, timelines, days, _SETUP_COST * plant.day_gain())
            for period in _look_ahead(days.stop, plant.horizon):
                relax(model, period, _LOOK_AHEAD_SHARE)
            values = solve(
                model.close(),
                share,
                hard_stop=deadline,
                start=counts.start(timelines),
                seed=settings.seed,
                absolute_gap=_GAP * plant.day_gain(),
            ).values
            if values is not None:
                counts.write(values, timelines)
                lots = model.lots(values)
        position.book(lots, last_fixed)
        hold_after(timelines, last_fixed)


def solve_whole(
    plant: SearchPlant, timelines: Timelines, seed: int, deadline: Deadline
) -> tuple[list[PlannedLot], bool]:
    """Improve `timelines` in one window of whole units.

    Returns the work, and whether the solver holds it to be optimal.
    """
    try:
        singles = group_machines(plant, merged=False)
        model = CompactModel(plant, singles, Position.opening(plant), deadline, whole_units=True)
        counts = MoldCounts(model, timelines, plant.exact.days, plant.tie_break())
    except OutOfTimeError:
        return [], False
    solution = solve(model.close(), deadline, start=counts.start(timelines), seed=seed)
    if solution.values is None:
        return [], False
    counts.write(solution.values, timelines)
    return model.lots(solution.values), solution.status == "optimal"


def _look_ahead(first: int, horizon: int) -> Iterator[range]:
    for length in _LOOK_AHEAD_PERIODS:
        if first <= horizon:
            yield range(first, min(first + length, horizon + 1))
        first += length
