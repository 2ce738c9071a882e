"""Directions in which a case is thin, found by lattice reduction.

On a tight day with large quantities, a branch on one column only moves the fraction to another.
A branch across a thin direction, such as 5a + 6b − c, leaves few cases.
"""

import math
import random
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import Floats
from refinecheck.solvers.integer.bounded_forms import Case
from refinecheck.solvers.integer.facts import Form
from refinecheck.solvers.integer.float_relaxation import Relaxation

MAX_COLUMNS = 120
_THINNEST = 1e-6
_WIDEST = 1e6
_MAX_SWAPS = 100_000


class Lattice:
    """The integer lattice, with a basis reduced (LLL) against an ellipsoid around the case."""

    def __init__(self, case: Case, deadline: Deadline) -> None:
        problem, relaxation = case.problem, Relaxation(case)
        shape = np.zeros((len(problem.forms), problem.width))
        for form, terms in enumerate(problem.forms):
            shape[form, list(terms)] = [c / relaxation.scales[form] for c in terms.values()]
        ends = [relaxation.extremes(case, row, deadline) for row in shape]
        spans = [
            float(row @ (pair[1] - pair[0])) if len(pair) == 2 else math.inf
            for row, pair in zip(shape, ends, strict=True)
        ]
        self._corners = np.array([point for pair in ends for point in pair])
        # The case is about the ellipsoid in which no form moves by more than its span.
        squeeze = _triangle(shape / np.clip(spans, _THINNEST, _WIDEST)[:, None])
        self._stretch = np.linalg.inv(squeeze).astype(np.float64)
        self._basis = _reduced_basis(self._stretch, deadline)

    def directions(self) -> list[Form]:
        """Forms, the thinnest first, that are all whole only at whole points."""
        return [{column: c for column, c in enumerate(row) if c} for row in self._basis.tolist()]

    def guesses(self, count: int) -> Iterator[list[int]]:
        """Whole points close to points deep inside the case, rounded one direction at a time."""
        basis = self._basis.astype(np.float64)
        turn, triangle = np.linalg.qr((basis @ self._stretch).T)
        chance = random.Random(0)
        for _ in range(count if len(self._corners) and triangle.diagonal().all() else 0):
            pull = np.array([chance.expovariate(1) ** 2 for _ in self._corners])
            inside = pull @ self._corners / pull.sum()
            start = np.round(inside)
            values, moves = basis @ (inside - start), np.zeros(len(basis))
            for at, row in enumerate(triangle):
                moves[at] = (round(values[at]) - values[at]) / row[at]
                values += moves[at] * row
            yield [round(value) for value in (inside + self._stretch @ (turn @ moves)).tolist()]


def _triangle(matrix: Floats) -> Floats:
    """The columns turned, with their lengths and angles kept, until they form an upper triangle."""
    return np.asarray(np.linalg.qr(matrix, mode="r"))


def _reduced_basis(vectors: Floats, deadline: Deadline) -> NDArray[np.object_]:
    """Whole combinations of the rows of `vectors` that are short (Lenstra, Lenstra and Lovász)."""
    count = len(vectors)
    triangle = _triangle(vectors.T)  # a column for each vector
    combinations = np.identity(count, dtype=object)
    at = 1
    for _ in range(_MAX_SWAPS):
        if at >= count or deadline.passed:
            break
        for earlier in range(at - 1, -1, -1):
            if times := round(triangle[earlier, at] / triangle[earlier, earlier]):
                triangle[:, at] -= times * triangle[:, earlier]
                combinations[at] -= times * combinations[earlier]
        above, diagonal = triangle[at - 1, at], triangle[at, at]
        length = math.hypot(above, diagonal)
        if length >= 0.99 * abs(triangle[at - 1, at - 1]):
            at += 1
            continue
        pair = [at - 1, at]
        triangle[:, pair] = triangle[:, pair[::-1]]
        combinations[pair] = combinations[pair[::-1]]
        triangle[pair] = np.array([[above, diagonal], [-diagonal, above]]) / length @ triangle[pair]
        triangle[at, at - 1] = 0
        at = max(1, at - 1)
    return combinations
