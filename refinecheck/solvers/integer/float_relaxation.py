"""The linear relaxation of a case in floats, and its duals turned into an exact inequality."""

import math
import operator
from collections.abc import Sequence
from itertools import compress, count, repeat
from typing import NamedTuple

import numpy as np

from refinecheck.model.numbers import Number
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import Bounds, Floats, LinearProgram, Matrix
from refinecheck.solvers.integer.bounded_forms import Bound, Case, Inequality
from refinecheck.solvers.program import Program, Variable

_HUGE = 10**18
_DUAL_BITS = 44
_NOISE = 1e-12
_GRACE = 1e-6
_BLUR = 1e-9
# Duals lean this much towards upper bounds, so that rounding leaves no coefficient just below 0.
_LEAN = 1e-11


def approximate(value: Number, scale: int = 1) -> float:
    """`value / scale` as a float that a solver takes for finite, however long the numbers are."""
    numerator, denominator = value.numerator, value.denominator * scale
    if abs(numerator) > _HUGE * denominator:
        return _HUGE if numerator > 0 else -_HUGE
    return numerator / denominator


class Relaxed(NamedTuple):
    overrun: float
    """How far the fullest capacity is exceeded, in units of its largest term; below 0 with room."""
    point: Floats | None
    weights: Floats


class _Side:
    """The lower or the upper bounds in floats. Few of them change from one case to the next."""

    def __init__(self, scales: Sequence[int], absent: float) -> None:
        self._scales, self._absent = scales, absent
        self._bounds: list[Bound | None] = [None] * len(scales)
        self._values = np.full(len(scales), absent)

    def update(self, bounds: Sequence[Bound | None]) -> Floats:
        for form in compress(count(), map(operator.is_not, bounds, self._bounds)):
            bound = self._bounds[form] = bounds[form]
            scale = self._scales[form]
            self._values[form] = approximate(bound.value, scale) if bound else self._absent
        return self._values.copy()


class Relaxation:
    """Makes the fullest capacity as empty as it can be.

    So even a case that fits yields duals, and a point with room for rounding where there is any.
    """

    def __init__(self, root: Case) -> None:
        problem = self.problem = root.problem
        self.scales = [max(map(abs, form.values())) for form in problem.forms]
        self._lower, self._upper = _Side(self.scales, -math.inf), _Side(self.scales, math.inf)
        self.rows = [
            {column: c / self.scales[row] for column, c in problem.forms[row].items()}
            for row in problem.rows
        ]
        self.matrix = Matrix.of(self.rows)
        self._row_of = np.repeat(np.arange(len(self.rows)), np.diff(self.matrix.starts))
        is_capacity = [root.is_capacity(row) for row in problem.rows]
        self._is_capacity = np.array(is_capacity, dtype=bool)
        elastic = [
            row | {problem.width: -1.0} if capacity else row
            for row, capacity in zip(self.rows, is_capacity, strict=True)
        ]
        self._costs = np.append(np.zeros(problem.width), 1.0)
        columns, limits = self._elastic_bounds(root)
        variables = map(Variable, *columns, repeat(False), -self._costs)
        self._program = LinearProgram(Program.numbered(variables, elastic, *limits))

    @property
    def work(self) -> int:
        return self._program.work

    def bounds(self, case: Case) -> tuple[Bounds, Bounds]:
        """The bounds of the columns and of the scaled rows."""
        lower, upper = self._lower.update(case.lower), self._upper.update(case.upper)
        width = self.problem.width
        return Bounds(lower[:width], upper[:width]), Bounds(lower[width:], upper[width:])

    def solve(self, case: Case, deadline: Deadline) -> Relaxed | None:
        self._program.set_bounds(*self._elastic_bounds(case))
        answer = self._program.solve(deadline)
        if answer.status == "solved":
            return Relaxed(float(answer.point[-1]), answer.point[:-1], answer.weights)
        return Relaxed(math.inf, None, answer.weights) if answer.status == "infeasible" else None

    def is_blurred(self, relaxed: Relaxed) -> bool:
        """Whether the case is so full that digits which floats lose decide if it fits."""
        return abs(relaxed.overrun) < _BLUR and max(self.scales, default=1) > 1 / _BLUR

    def priced_rows(self, relaxed: Relaxed) -> list[int]:
        return [self.problem.width + row for row in np.flatnonzero(relaxed.weights).tolist()]

    def extremes(self, case: Case, direction: Floats, deadline: Deadline) -> list[Floats]:
        """The points within capacity where a weighted sum is least and greatest, if any."""
        columns, rows = self._elastic_bounds(case)
        columns.lower[-1] = columns.upper[-1] = _GRACE
        self._program.set_bounds(columns, rows)
        ends = []
        for sign in (1, -1):
            self._program.set_costs(np.append(sign * direction, 0))
            answer = self._program.solve(deadline)
            if answer.status == "solved":
                ends.append(answer.point[:-1])
        self._program.set_costs(self._costs)
        return ends

    def totals(self, point: Floats) -> Floats:
        """The value of each scaled row at a point."""
        terms = self.matrix.values * point[self.matrix.columns]
        return np.bincount(self._row_of, terms, len(self.rows)).astype(np.float64)

    def capacity_costs(self, weights: Floats) -> Floats:
        """What a unit of each column uses up against the average, with capacities priced so."""
        prices = np.maximum(weights, 0) * self._is_capacity
        terms = self.matrix.values * prices[self._row_of]
        costs = np.bincount(self.matrix.columns, terms, self.problem.width).astype(np.float64)
        return costs / costs.mean() if costs.any() else costs

    def surrogate(self, case: Case, weights: Floats) -> Inequality:
        """The rows summed by whole weights close to these. It holds whatever the floats were."""
        sizes = np.abs(np.nan_to_num(weights))
        used = np.flatnonzero(sizes > _NOISE * sizes.max(initial=0))
        if not len(used):
            return Inequality({}, 0, {})
        leaning = (weights[used] + _LEAN * sizes[used]) * (2.0**_DUAL_BITS / sizes.max())
        rows = (used + self.problem.width).tolist()
        # Enough further bits that the smallest weight survives its row's scale.
        shift = max(self.scales[row] for row in rows).bit_length() + int(
            math.log2(sizes.max() / sizes[used].min())
        )
        return case.combine(
            (row, int(math.ldexp(weight, 40)) * (1 << shift) // (self.scales[row] << 40))
            for row, weight in zip(rows, leaning.tolist(), strict=True)
        )

    def _elastic_bounds(self, case: Case) -> tuple[Bounds, Bounds]:
        columns, rows = self.bounds(case)
        # A capacity that can no longer be exceeded would hide how much room the others have.
        most = self.totals(np.minimum(columns.upper, 1e30))
        rows.upper[self._is_capacity & (most <= rows.upper)] = math.inf
        least_overrun = -1e4 if self._is_capacity.any() else 0.0
        return (
            Bounds(np.append(columns.lower, least_overrun), np.append(columns.upper, math.inf)),
            rows,
        )
