"""Optima that are too hard for Z3 alone: HiGHS points the way, and Z3 makes the answer exact."""

import numpy as np

from refinecheck.rules.linear import Key, Row, System, Terms, Values
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.duality import is_best
from refinecheck.solvers.highs import Bounds, LinearProgram, Matrix, Program, find_best_point


def guided_optimum(system: System, objective: Terms, deadline: Deadline) -> Values | None:
    """The values are an exact solution. With integers, that none is better is HiGHS's word."""
    rows, variables = [row.as_at_most() for row in system.rows], system.variables()
    program = _program(rows, variables, objective)
    if system.integers:
        answer = find_best_point(program, [v in system.integers for v in variables], deadline)
    else:
        answer = LinearProgram(program).solve(deadline)
    if answer.status != "solved":
        return None
    point = dict(zip(variables, answer.point.tolist(), strict=True))
    fixed: Values = {v: round(x) for v, x in point.items() if x <= 0 or v in system.integers}
    gains = {variable: gain for variable, gain in objective.items() if variable not in fixed}
    rest = smt.maximize(System(tuple(row.given(fixed) for row in rows)), gains, deadline)
    if not isinstance(rest, dict):
        return None
    values = fixed | rest
    if system.integers:
        return values
    priced = [row for row, price in zip(rows, answer.weights, strict=True) if price > 0]
    return values if is_best(values, objective, priced, deadline) else None


def _program(rows: list[Row], variables: list[Key], objective: Terms) -> Program:
    column = {variable: index for index, variable in enumerate(variables)}
    return Program(
        np.array([-float(objective.get(variable, 0)) for variable in variables]),
        Matrix.of([{column[v]: float(c) for v, c in row.terms.items()} for row in rows]),
        Bounds(np.zeros(len(variables)), np.full(len(variables), np.inf)),
        Bounds(np.full(len(rows), -np.inf), np.array([float(row.bound) for row in rows])),
    )
