"""Optima that are too hard for Z3 alone: HiGHS points the way, and Z3 makes the answer exact."""

from refinecheck.rules.linear import System, Terms, Values
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.duality import is_best
from refinecheck.solvers.highs import solve
from refinecheck.solvers.program import Program


def guided_optimum(system: System, objective: Terms, deadline: Deadline) -> Values | None:
    """The values are an exact solution. With integers, that none is better is HiGHS's word."""
    rows, program = [row.as_at_most() for row in system.rows], Program()
    for variable in system.variables():
        gain = objective.get(variable, 0)
        program.variable(variable, integer=variable in system.integers, gain=gain)
    program.add(rows)
    solution = solve(program, deadline)
    if solution.status != "optimal" or (point := solution.values) is None:
        return None
    fixed: Values = {v: round(x) for v, x in point.items() if x <= 0 or v in system.integers}
    gains = {variable: gain for variable, gain in objective.items() if variable not in fixed}
    rest = smt.maximize(System(tuple(row.given(fixed) for row in rows)), gains, deadline)
    if not isinstance(rest, dict):
        return None
    values = fixed | rest
    if system.integers:
        return values
    priced = [row for row in rows if solution.prices.get(row.name, 0) > 0]
    return values if is_best(values, objective, priced, deadline) else None
