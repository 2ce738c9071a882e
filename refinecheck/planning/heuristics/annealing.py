"""Improving timelines by simulated annealing, in the time that the windows leave."""

import math
from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from refinecheck.planning.heuristics.estimate import Estimate
from refinecheck.planning.heuristics.timeline_edits import TimelineEdits
from refinecheck.planning.search_plant import DUST, SearchPlant
from refinecheck.planning.timelines import copied
from refinecheck.solvers.deadline import Deadline

_MOVES_PER_STAGE = 50
_HOT, _COLD = 0.08, 0.005  # as shares of what is at stake in a machine's day
_SHARE_FOR_SETTLING = 0.07


class Acceptance(NamedTuple):
    temperature: float
    changeover_cost: float


Cooling = Callable[[float], Acceptance]
"""From the share of the moves that is done."""


def for_gain(plant: SearchPlant, at_stake: float) -> Cooling:
    """Changeovers cost enough not to pile up, until the end, when they may cost no gain."""
    hot, settled = _HOT * at_stake, for_fewer_changeovers(plant)(1)

    def acceptance(done: float) -> Acceptance:
        temperature = hot * (_COLD / _HOT) ** done
        return (
            settled if done > 1 - _SHARE_FOR_SETTLING else Acceptance(temperature, 2 * temperature)
        )

    return acceptance


def for_fewer_changeovers(plant: SearchPlant) -> Cooling:
    """So cold that no unit is given up."""
    tie_break = plant.tie_break()
    return lambda done: Acceptance(tie_break / (3 + 5 * done), tie_break)


class Annealer:
    def __init__(self, estimate: Estimate, chance: Random) -> None:
        self.best = copied(estimate.timelines)
        """The most gain so far, then the fewest changeovers. Valid at every moment."""
        self._chance = chance
        self._estimate = estimate
        self._moves = TimelineEdits(estimate, chance)
        self._tie_break = estimate.plant.tie_break()
        self._best_score = self._score(self._tie_break)
        needs = (need for cluster in estimate.shares for need in cluster.by_due)
        self._everything = sum(need.gain * need.quantity for need in needs)

    def run(
        self, moves: int, cooling: Cooling, deadline: Deadline, *, until_all_is_made: bool = False
    ) -> Iterator[float]:
        """Cool over so many moves, or faster if time is short, yielding the share that is done."""
        estimate, seconds = self._estimate, deadline.seconds_left
        enough = self._everything * (1 - 1e-12) - DUST if until_all_is_made else math.inf
        stages = math.ceil(moves / _MOVES_PER_STAGE)
        for stage in range(stages):
            if deadline.passed:
                return
            # The clock lags a little, so that a run with time to spare does not depend on it.
            done = max(stage / stages, 1 - 1.1 * deadline.seconds_left / seconds)
            acceptance = cooling(done)
            for _ in range(_MOVES_PER_STAGE):
                if estimate.gain >= enough:
                    self.best = copied(estimate.timelines)
                    return
                self._try_move(*acceptance)
            yield done

    def _try_move(self, temperature: float, change_cost: float) -> None:
        estimate = self._estimate
        least = self._score(change_cost) + temperature * math.log(1 - self._chance.random())
        if self._moves.make() and self._everything + DUST - change_cost * estimate.changes >= least:
            estimate.revalue()
            if self._score(change_cost) >= least:
                estimate.keep()
                if self._score(self._tie_break) > self._best_score + self._tie_break / 2:
                    self._best_score = self._score(self._tie_break)
                    self.best = copied(estimate.timelines)
                return
        estimate.undo()

    def _score(self, change_cost: float) -> float:
        return self._estimate.gain - change_cost * self._estimate.changes
