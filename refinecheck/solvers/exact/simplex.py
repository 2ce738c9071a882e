"""The least value of one variable in a small linear system, with prices, in exact arithmetic.

This is the dual simplex method. Margins ask tens of thousands of questions of a few rows each,
which take less time to answer here than to hand to a solver.
"""

import copy
import math
from collections.abc import Iterable
from typing import NamedTuple

from refinecheck.model.numbers import Number, divide
from refinecheck.rules.linear import Key, Row, Values
from refinecheck.solvers.deadline import Deadline

Equation = dict[int, int]
"""Whole coefficients by column, which are many times faster than fractions."""

_CONSTANT, _OBJECTIVE = -1, -2


class Priced(NamedTuple):
    least: Number | None
    """`None` where the rows have no solution at all."""
    values: Values
    """Without the zeros."""
    weights: Values
    """By row. Their sum shows that no value is less, or that there is no solution."""


class Tableau:
    def __init__(self, rows: Iterable[Row], minimized: Key) -> None:
        """Every row reads `terms <= bound`, and no variable is negative."""
        self.work = 0
        """Coefficients touched, which is the same on every run."""
        self._minimized = minimized
        self._columns: dict[Key, int] = {minimized: 0}
        self._slacks: dict[int, tuple[Key, int]] = {}  # a row's name, and what it was scaled by
        self._equations: dict[int, Equation] = {}  # by basic column
        self._costs: Equation = {0: 1, _OBJECTIVE: -1}
        for row in rows:
            self._add(row)

    def with_row(self, row: Row) -> "Tableau":
        """A copy with one more row, which goes on from this one's solution."""
        more = copy.copy(self)
        more._columns, more._slacks = dict(self._columns), dict(self._slacks)
        more._equations, more.work = dict(self._equations), len(self._equations)
        more._add(row)
        return more

    def solve(self, deadline: Deadline) -> Priced | None:
        """`None` if time runs out. Taking the lowest column at each choice rules out cycling."""
        equations = self._equations
        while broken := [basic for basic, row in equations.items() if row.get(_CONSTANT, 0) < 0]:
            if deadline.passed:
                return None
            leaving = min(broken)
            entering = self._cheapest(equations[leaving])
            if entering is None:
                return Priced(None, {}, self._weights(equations[leaving], 1))
            pivot = {column: -c for column, c in equations.pop(leaving).items()}
            for basic, row in equations.items():
                if entering in row:
                    equations[basic] = self._without(row, entering, pivot)
            if entering in self._costs:
                self._costs = self._without(self._costs, entering, pivot)
            equations[entering] = pivot
        values = {
            variable: divide(row[_CONSTANT], row[column])
            for variable, column in self._columns.items()
            if _CONSTANT in (row := equations.get(column, {}))
        }
        weights = self._weights(self._costs, -self._costs[_OBJECTIVE])
        return Priced(values.get(self._minimized, 0), values, weights)

    def _add(self, row: Row) -> None:
        scale = math.lcm(row.bound.denominator, *(c.denominator for c in row.terms.values()))
        equation = {_CONSTANT: int(row.bound * scale)} if row.bound else {}
        for variable, c in row.terms.items():
            column = self._columns.setdefault(variable, len(self._columns) + len(self._slacks))
            if c:
                equation[column] = c.numerator * scale // c.denominator
        slack = len(self._columns) + len(self._slacks)
        equation[slack], self._slacks[slack] = 1, (row.name, scale)
        for basic in [column for column in equation if column in self._equations]:
            equation = self._without(equation, basic, self._equations[basic])
        self._equations[slack] = equation

    def _cheapest(self, row: Equation) -> int | None:
        """The column that mends a broken row at the least cost."""
        best, cost, gain = None, 1, 0
        for column in sorted(column for column, c in row.items() if c < 0 <= column):
            if self._costs.get(column, 0) * gain < cost * -row[column]:
                best, cost, gain = column, self._costs.get(column, 0), -row[column]
        return best

    def _without(self, row: Equation, column: int, pivot: Equation) -> Equation:
        scale, factor = pivot[column], row[column]
        sums = {other: c * scale for other, c in row.items()}
        for other, c in pivot.items():
            sums[other] = sums.get(other, 0) - c * factor
        self.work += len(sums)
        divisor = math.gcd(*sums.values())
        return {other: c // divisor for other, c in sums.items() if c}

    def _weights(self, row: Equation, divisor: int) -> Values:
        slacks = ((*self._slacks[column], c) for column, c in row.items() if column in self._slacks)
        return {name: divide(c * scale, divisor) for name, scale, c in slacks}
