"""Looks for an unsplit schedule by moving jobs off overfull machines, one or two at a time.

Each job starts where the relaxation finds it cheapest. A machine that stays overfull has its
overrun weighed ever more heavily, until a move pays.
"""

import random

import numpy as np
from numpy.typing import NDArray

from refinecheck.solvers.highs import Floats
from refinecheck.solvers.integer.bounded_forms import Case
from refinecheck.solvers.integer.float_relaxation import approximate
from refinecheck.solvers.integer.placement import JobPlacement, job_rows
from refinecheck.solvers.integer.tree import Found

Places = NDArray[np.intp]

_NOISE = 1e-9
_FIRST_MOVES = 24  # those that are also tried with a second move
_FIRST_WEIGHT, _LEAST_WEIGHT, _MOST_WEIGHT = 0.3, 0.02, 1e6
_GROWTH = 1.2
# What all the weights lose between them each time that one grows. No rate suits every day.
_DECAYS = (0.05, 0.1, 0.02)
_TURNS_PER_DECAY = 400


class LocalSearch:
    """A move is the column that a job switches to. A limit is a machine's time or a quota."""

    def __init__(self, case: Case, placement: JobPlacement, costs: Floats) -> None:
        self.work = 0
        self._case = case
        self._random = random.Random(0)
        self._read_limits(placement, case.problem.width)
        options = [list(case.problem.forms[row]) for row in job_rows(case)]
        self._job = np.zeros(case.problem.width, dtype=np.intp)
        for job, columns in enumerate(options):
            self._job[columns] = job
        self._costs = costs * (self._sizes.sum() / costs.sum()) if costs.any() else self._sizes
        self._chosen = np.array([min(columns, key=self._costs.item) for columns in options])
        self._weights = np.full(len(self._rooms), _FIRST_WEIGHT)
        self._barred_until = np.zeros(case.problem.width, dtype=np.intp)
        self._turn = 0

    def _read_limits(self, placement: JobPlacement, width: int) -> None:
        """Limit 0 stands for none. `_limits` has each column's machine, then its quota."""
        unit = max(max(knapsack.sizes.values()) for knapsack in placement.knapsacks)
        self._sizes, limits = np.zeros(width), np.zeros((2, width), dtype=np.intp)
        rooms = [np.inf]
        for knapsack in placement.knapsacks:
            places = {row: len(rooms) + 1 + at for at, row in enumerate(knapsack.quota_rooms)}
            for column, size in knapsack.sizes.items():
                self._sizes[column] = size / unit
                limits[:, column] = len(rooms), places.get(knapsack.quota_of.get(column, -1), 0)
            rooms += (approximate(r, unit) for r in (knapsack.room, *knapsack.quota_rooms.values()))
        self._rooms = np.array(rooms)
        self._limits = limits if limits[1].any() else limits[:1]

    def step(self) -> Found | None:
        self._turn += 1
        self.work += 100 * len(self._limits) + len(self._job) // 10
        overruns = -self._rooms
        for limit in self._limits:
            overruns += np.bincount(limit[self._chosen], self._sizes[self._chosen], len(overruns))
        overfull = np.flatnonzero(overruns > _NOISE).tolist()
        if not overfull:
            return self._check()
        limit = self._random.choice(overfull)
        moves = self._best_moves(limit, overruns)
        for column in moves:
            self._move(column)
        if not moves:
            self._weights[limit] *= _GROWTH
            decay = _DECAYS[self._turn // _TURNS_PER_DECAY % len(_DECAYS)]
            self._weights *= 1 - decay / len(self._weights)
            self._weights.clip(_LEAST_WEIGHT, _MOST_WEIGHT, out=self._weights)
        return None

    def _check(self) -> Found | None:
        point = np.bincount(self._chosen, minlength=len(self._job)).tolist()
        self.work += self._case.problem.size
        if self._case.admits(point):
            return Found(point)
        self._move(self._random.randrange(len(self._job)))  # it fits only in floats
        return None

    def _move(self, column: int) -> None:
        job = self._job[column]
        self._barred_until[self._chosen[job]] = self._turn + self._random.randint(1, 4)
        self._chosen[job] = column

    def _best_moves(self, limit: int, overruns: Floats) -> list[int]:
        """A move out of the limit, perhaps with one that makes room for it; none unless it pays."""
        left = self._chosen[self._job]
        allowed = (left != np.arange(len(left))) & (self._barred_until < self._turn)
        first = np.flatnonzero(allowed & (self._limits[:, left] == limit).any(axis=0))
        if not len(first):
            return []
        alone = self._costs[first] - self._costs[left[first]]
        hopeful = np.argsort(alone, kind="stable")[:_FIRST_MOVES]
        for of in self._limits:
            alone += self._penalty(of[first], overruns[of[first]], self._sizes[first])
            alone += self._penalty(
                of[left[first]], overruns[of[left[first]]], -self._sizes[left[first]]
            )
        machine = self._limits[0]
        pair, second = np.nonzero((machine[first[hopeful], None] == machine[left]) & allowed)
        pair = hopeful[pair]
        self.work += len(pair) // 10
        changes = np.append(alone, alone[pair] + self._after(first[pair], second, left, overruns))
        best = int(changes.argmin())
        if changes[best] > -_NOISE:
            return []
        best -= len(first)
        return [int(first[best])] if best < 0 else [int(first[pair[best]]), int(second[best])]

    def _after(self, first: Places, second: Places, left: Places, overruns: Floats) -> Floats:
        """The change that each second move makes, once its first move is made."""
        sizes, vacated = self._sizes, left[first]
        change = self._costs[second] - self._costs[left[second]]
        for of in self._limits:
            for columns, sign in ((second, 1), (left[second], -1)):
                limits = of[columns]
                taken = (limits == of[first]) * sizes[first]
                freed = (limits == of[vacated]) * sizes[vacated]
                overruns_then = overruns[limits] + (taken - freed)
                change += self._penalty(limits, overruns_then, sign * sizes[columns])
        return change

    def _penalty(self, limits: Places, overruns: Floats, added: Floats) -> Floats:
        penalty: Floats = np.maximum(overruns + added, 0) - np.maximum(overruns, 0)
        penalty *= self._weights[limits]
        return penalty
