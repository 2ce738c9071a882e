"""Examines a case by its linear relaxation."""

import math

import numpy as np

from refinecheck.refine.integer.facts import Conflict
from refinecheck.refine.integer.problem import Case
from refinecheck.refine.integer.propagation import propagate, refute, tighten
from refinecheck.refine.integer.relaxation import Relaxation
from refinecheck.refine.integer.tree import Found, Split, Verdict
from refinecheck.refine.outcome import NO_CERTIFICATE
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import Floats

WHOLE_ENOUGH = 1e-6


class LinearBound:
    def __init__(self, relaxation: Relaxation, deadline: Deadline) -> None:
        self.relaxation, self.deadline = relaxation, deadline

    def __call__(self, case: Case) -> Verdict | Split:
        for _ in range(3):
            relaxed = self.relaxation.solve(case, self.deadline)
            if relaxed is None:
                return NO_CERTIFICATE
            surrogate = self.relaxation.surrogate(case, relaxed.weights)
            if conflict := refute(case, surrogate):
                return conflict
            if relaxed.point is None:
                return NO_CERTIFICATE
            point = [max(0, round(value)) for value in relaxed.point.tolist()]
            if case.admits(point):
                return Found(point)
            if not all(case.problem.integer):
                break
            changed = tighten(case, surrogate)
            if isinstance(changed, Conflict):
                return changed
            if conflict := propagate(case, changed):
                return conflict
            if not changed:
                break
        return self._split(case, relaxed.point)

    def _split(self, case: Case, point: Floats) -> Split | Verdict:
        off = np.abs(point - np.round(point)) * np.array(case.problem.integer)
        for column in np.argsort(-off, kind="stable").tolist():
            upper = case.upper[column]
            below = math.floor(point[column])
            if off[column] > WHOLE_ENOUGH and case.floor(column) <= below < (
                upper.value if upper else math.inf
            ):
                return Split(column, -1, -below - 1)
        for column in range(case.problem.width):
            if case.problem.integer[column] and not case.is_fixed(column):
                return Split(column, 1, int(case.floor(column)))
        return self(case) if all(case.problem.integer) else NO_CERTIFICATE
