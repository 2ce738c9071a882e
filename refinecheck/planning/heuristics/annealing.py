"""Improving timelines by simulated annealing, in the time that the windows leave."""

import math
from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from refinecheck.planning.heuristics.estimate import Estimate
from refinecheck.planning.heuristics.moves import Moves
from refinecheck.planning.search_plant import SearchPlant, Timelines
from refinecheck.planning.timelines import copied
from refinecheck.solvers.deadline import Deadline

_MOVES_PER_STAGE = 50
_HOT, _COLD = 0.08, 0.005  # as shares of what a machine gains in a day
_SHARE_FOR_SETTLING = 0.07


class Climate(NamedTuple):
    temperature: float
    changeover_cost: float


def for_profit(problem: SearchPlant) -> Callable[[float], Climate]:
    """Changeovers cost enough not to pile up, until the end, when they may cost no profit."""
    hot, settled = _HOT * problem.day_gain(), for_fewer_changeovers(problem)(1)

    def climate(done: float) -> Climate:
        temperature = hot * (_COLD / _HOT) ** done
        return settled if done > 1 - _SHARE_FOR_SETTLING else Climate(temperature, 2 * temperature)

    return climate


def for_fewer_changeovers(problem: SearchPlant) -> Callable[[float], Climate]:
    """So cold that no unit is given up."""
    tie_break = problem.tie_break()
    return lambda done: Climate(tie_break / (3 + 5 * done), tie_break)


class Annealer:
    def __init__(self, problem: SearchPlant, timelines: Timelines, chance: Random) -> None:
        self.best = copied(timelines)
        """The most gain so far, then the fewest changeovers. Valid at every moment."""
        self._chance = chance
        self._estimate = Estimate(problem, timelines)
        self._moves = Moves(self._estimate, chance)
        self._tie_break = problem.tie_break()
        self._best_score = self._score(self._tie_break)

    def run(
        self, moves: int, schedule: Callable[[float], Climate], deadline: Deadline, enough: float
    ) -> Iterator[float]:
        """Cool over so many moves, or faster if time is short, yielding the share that is done.

        Stops early once the gain is `enough`.
        """
        seconds = deadline.seconds_left
        stages = math.ceil(moves / _MOVES_PER_STAGE)
        for stage in range(stages):
            if deadline.passed:
                return
            # The clock lags a little, so that a run with time to spare does not depend on it.
            done = max(stage / stages, 1 - 1.1 * deadline.seconds_left / seconds)
            climate = schedule(done)
            for _ in range(_MOVES_PER_STAGE):
                self._try_move(*climate)
                if self._estimate.gain >= enough:
                    self.best = copied(self._estimate.timelines)
                    return
            yield done

    def _try_move(self, temperature: float, change_cost: float) -> None:
        estimate = self._estimate
        least = self._score(change_cost) + temperature * math.log(1 - self._chance.random())
        if self._moves.make():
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
