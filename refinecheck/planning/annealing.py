"""Improving timelines by simulated annealing, in the time that the windows leave."""

import math
from collections.abc import Iterator
from random import Random

from refinecheck.planning.estimate import Estimate
from refinecheck.planning.moves import Moves
from refinecheck.planning.problem import Problem, Timelines
from refinecheck.planning.timelines import copied
from refinecheck.solvers.deadline import Deadline

_MOVES_PER_STAGE = 50
# Temperatures, as shares of what a machine gains in a day.
HOT, WARM, _COLD = 0.1, 0.02, 0.004
_CHANGEOVER_COST = 2  # in temperatures: enough to keep needless changeovers from piling up


class Annealer:
    def __init__(self, problem: Problem, timelines: Timelines, chance: Random) -> None:
        self.best = copied(timelines)
        """The most gain so far, then the fewest changeovers. Valid at every moment."""
        self._problem = problem
        self._chance = chance
        self._estimate = Estimate(problem, timelines)
        self._moves = Moves(self._estimate, chance)
        self._tie_break = problem.tie_break()
        self._best_score = self._score(self._tie_break)

    def run(self, moves: int, heat: float, deadline: Deadline, enough: float) -> Iterator[float]:
        """Cool over so many moves, or faster if time is short, yielding the share that is done.

        Stops early once the gain is `enough`.
        """
        seconds = deadline.seconds_left
        stages = math.ceil(moves / _MOVES_PER_STAGE)
        first_temperature = heat * self._problem.day_gain()
        for stage in range(stages):
            if deadline.passed:
                return
            # The clock lags a little, so that a run with time to spare does not depend on it.
            done = max(stage / stages, 1 - 1.1 * deadline.seconds_left / seconds)
            for _ in range(_MOVES_PER_STAGE):
                self._try_move(first_temperature * (_COLD / heat) ** done)
                if self._estimate.gain >= enough:
                    self.best = copied(self._estimate.timelines)
                    return
            yield done

    def _try_move(self, temperature: float) -> None:
        estimate, change_cost = self._estimate, _CHANGEOVER_COST * temperature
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
