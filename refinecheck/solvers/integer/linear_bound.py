"""Examines a case by its linear relaxation."""

import math
from collections.abc import Sequence

import numpy as np

from refinecheck.model.numbers import Number
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.outcome import NO_CERTIFICATE, OUT_OF_TIME
from refinecheck.solvers.highs import Floats
from refinecheck.solvers.integer.bounded_forms import Bound, Case
from refinecheck.solvers.integer.exact_bound import exact_conflict, exact_point
from refinecheck.solvers.integer.facts import Contradiction
from refinecheck.solvers.integer.float_relaxation import Relaxation, Relaxed
from refinecheck.solvers.integer.propagation import propagate, refute, tighten
from refinecheck.solvers.integer.tree import Found, Split, Verdict

TOLERANCE = 1e-6
_EXACT_WORK = 20  # Z3 against HiGHS, on one case


class LinearBound:
    """Splits on the first of `directions` that is fractional; without any, on a column."""

    def __init__(self, root: Case, deadline: Deadline, directions: Sequence[int] = ()) -> None:
        self.problem, self.deadline, self.directions = root.problem, deadline, directions
        self.relaxation = Relaxation(root)
        self._own_work = 0
        self._work_per_solve = 150 + self.problem.size
        self._weights = np.zeros(len(self.problem.rows))
        self._integer = np.array(self.problem.integer, dtype=bool)

    @property
    def work(self) -> int:
        return self._own_work + self.relaxation.work

    def capacity_costs(self) -> Floats:
        """What a unit of each column uses up, at the prices of the case examined last."""
        return self.relaxation.capacity_costs(self._weights)

    def examine(self, case: Case) -> Verdict | Split:
        while not self.deadline.passed:
            before = case.copy()
            relaxed = self.narrow(case)
            if isinstance(relaxed, Contradiction):
                return relaxed
            if relaxed and (finding := self._follow(case, relaxed)):
                return finding
            # If the case has narrowed, its point is merely out of date.
            if (case.lower, case.upper) == (before.lower, before.upper):
                return self._examine_exactly(case, relaxed)
        return OUT_OF_TIME

    def narrow(self, case: Case) -> Contradiction | Relaxed | None:
        """Solve the relaxation, and rule out the values that its duals price too high."""
        self._own_work += self._work_per_solve
        relaxed = self.relaxation.solve(case, self.deadline)
        if relaxed is None:
            return None
        self._weights = relaxed.weights
        surrogate = self.relaxation.surrogate(case, relaxed.weights)
        if not self._integer.all():
            return refute(case, surrogate) or relaxed
        changed = tighten(case, surrogate)
        return (
            changed if isinstance(changed, Contradiction) else propagate(case, changed) or relaxed
        )

    def complete(self, case: Case, point: Floats) -> Found | None:
        """An exact solution with the integers of this point, rounded."""
        whole = [max(0, round(value)) for value in point.tolist()]
        if case.admits(whole):
            return Found(whole)
        if self._integer.all():
            return None
        # Z3 is far quicker without the columns that the point leaves at zero.
        for held in (self._integer | (point <= 0), self._integer):
            self._own_work += _EXACT_WORK * self._work_per_solve
            fixed = {column: whole[column] for column in np.flatnonzero(held).tolist()}
            if exact := exact_point(case, fixed, self.deadline):
                return Found(exact)
        return None

    def dive(self, case: Case) -> Found | None:
        """Round one value after another and never turn back: enough where there is room."""
        guess = case.copy()
        for _ in range(len(self.problem.forms)):
            self._own_work += self._work_per_solve
            relaxed = self.relaxation.solve(guess, self.deadline)
            if relaxed is None or relaxed.point is None or relaxed.overrun > TOLERANCE:
                break
            split = self._split(guess, relaxed.point)
            if split is None:
                return self.complete(case, relaxed.point)
            guess.lower[split.form] = guess.upper[split.form] = Bound(split.sign * split.at, None)
        return None

    def _follow(self, case: Case, relaxed: Relaxed) -> Found | Split | None:
        # Only across thin directions are there few enough cases to afford Z3 for each blurred one.
        if relaxed.point is None or (self.directions and self.relaxation.is_blurred(relaxed)):
            return None
        split = self._split(case, relaxed.point)
        if relaxed.overrun < TOLERANCE and (split is None or self._integer.all()):
            return self.complete(case, relaxed.point) or split
        return split

    def _split(self, case: Case, point: Floats) -> Split | None:
        off = np.abs(point - np.round(point)) * self._integer
        columns = np.argsort(-off, kind="stable")[: np.count_nonzero(off > TOLERANCE)]
        values = point.tolist()
        for form in (*self.directions, *columns.tolist()) if len(columns) else ():
            value = sum(c * values[column] for column, c in self.problem.forms[form].items())
            below = math.floor(value)
            if TOLERANCE < value - below < 1 - TOLERANCE and case.can_split(form, below):
                return Split.between(form, below, upwards=value - below > 0.5 or value < 1)
        return None

    def _examine_exactly(self, case: Case, relaxed: Relaxed | None) -> Verdict | Split:
        self._own_work += _EXACT_WORK * self._work_per_solve
        if relaxed and relaxed.overrun > -TOLERANCE:
            priced = self.relaxation.priced_rows(relaxed)
            if conflict := exact_conflict(case, priced, self.deadline):
                return conflict
        point = exact_point(case, {}, self.deadline)
        if point is None:
            return exact_conflict(case, self.problem.rows, self.deadline) or NO_CERTIFICATE
        return self._split_exactly(point) or Found(point)

    def _split_exactly(self, point: Sequence[Number]) -> Split | None:
        for form in (*self.directions, *np.flatnonzero(self._integer).tolist()):
            value = sum(c * point[column] for column, c in self.problem.forms[form].items())
            if value.denominator > 1:
                return Split.between(form, value // 1, upwards=round(value) > value)
        return None
