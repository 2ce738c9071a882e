"""Directions in which a case is thin, found by lattice reduction.

On a tight day with large quantities, a branch on one column only moves the fraction to another.
A branch across a thin direction, such as 5a + 6b − c, leaves few cases.
"""

import math

import numpy as np

from refinecheck.refine.integer.facts import Form
from refinecheck.refine.integer.problem import Case
from refinecheck.refine.integer.relaxation import Relaxation
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import Floats

MAX_COLUMNS = 120
_THINNEST = 1e-6
_WIDEST = 1e6
_MAX_SWAPS = 100_000


def with_thin_directions(case: Case, deadline: Deadline) -> tuple[Case, range]:
    """The case with further forms, thinnest first, that are all whole only at whole points."""
    problem = case.problem
    relaxation = Relaxation(case)
    shape = np.zeros((len(problem.forms), problem.width))
    for form, terms in enumerate(problem.forms):
        shape[form, list(terms)] = [c / relaxation.scales[form] for c in terms.values()]
    spans = np.array([relaxation.span(case, row, deadline) for row in shape])
    # The case is about the ellipsoid in which no form moves by more than its span.
    triangle = _triangle(shape / np.clip(spans, _THINNEST, _WIDEST)[:, None])
    directions = _reduced_basis(np.linalg.inv(triangle).astype(np.float64), deadline)
    first = len(problem.forms)
    return case.extended(directions), range(first, first + len(directions))


def _triangle(matrix: Floats) -> Floats:
    """The columns turned, with their lengths and angles kept, until they form an upper triangle."""
    return np.asarray(np.linalg.qr(matrix, mode="r"))


def _reduced_basis(vectors: Floats, deadline: Deadline) -> list[Form]:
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
    return [{column: c for column, c in enumerate(row) if c} for row in combinations.tolist()]
