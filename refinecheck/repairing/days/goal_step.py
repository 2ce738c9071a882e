"""One call on HiGHS, to make one goal smaller, with its answer made exact."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from refinecheck.repairing.days.exact_values import exact_values
from refinecheck.repairing.days.goals import Goal, measure
from refinecheck.repairing.days.subproblems import Subproblem
from refinecheck.repairing.days.task import RepairTask
from refinecheck.rules.linear import Key, Row, Values
from refinecheck.solvers import highs
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.program import Program

_YES_OR_NO = ("installed", "changeover", "pick", "changed", "fraction")
_SHORT_SEARCH: dict[str, int | str] = {"mip_max_nodes": 50}
# HiGHS cannot tell sums this close apart, so neither is counted the better.
_NEGLIGIBLE = 1e-5
_RELATIVE_ERROR = 1e-9


class GoalStep(NamedTuple):
    values: Values | None
    """Exact, where HiGHS found any that are better."""
    solution: highs.Solution


def minimize(
    task: RepairTask,
    subproblem: Subproblem,
    goal: Goal,
    earlier: Sequence[Goal],
    deadline: Deadline,
) -> GoalStep:
    """Make the goal as small as HiGHS can, while no earlier goal grows."""
    if deadline.passed:
        return GoalStep(None, highs.Solution("stopped"))
    program, integers = _program(task, subproblem, goal, earlier)
    start = {variable: measure(task, variable, subproblem.values) for variable in program.columns}
    until = deadline.share(0.85) if integers else deadline
    options = {} if goal.needs_proof else _SHORT_SEARCH
    solution = highs.solve(program, until, start=start, options=options)
    if solution.status in ("infeasible", "failed"):  # the start shows that it is not
        solution = highs.solve(program, until, start=start, options=options | {"presolve": "off"})
    if (floats := solution.values) is None or matches(task, subproblem, goal, solution):
        return GoalStep(None, solution)
    if integers:
        # Solving again with the integers fixed gives a corner, and stops leaks through them.
        for variable in integers:
            program.variable(variable, low=floats[variable], high=floats[variable])
        floats = highs.solve(program, deadline).values or floats
    return GoalStep(exact_values(subproblem.system, floats, task.stated), solution)


def matches(task: RepairTask, subproblem: Subproblem, goal: Goal, solution: highs.Solution) -> bool:
    """Whether the subproblem's exact values do as well as the solution."""
    reached = float(goal.value(task, subproblem.values))
    return math.isclose(reached, -solution.objective, rel_tol=_RELATIVE_ERROR, abs_tol=_NEGLIGIBLE)


def is_better(task: RepairTask, goals: Sequence[Goal], values: Values, other: Values) -> bool:
    gains = (float(goal.value(task, other) - goal.value(task, values)) for goal in goals)
    return next((gain > 0 for gain in gains if abs(gain) > _NEGLIGIBLE), False)


def _program(
    task: RepairTask, subproblem: Subproblem, goal: Goal, earlier: Sequence[Goal]
) -> tuple[Program, list[Key]]:
    program = Program()
    program.add(subproblem.system.rows)
    program.add({row.name: row for one in (*earlier, goal) for row in one.rows(task)}.values())
    program.add(
        Row((held.name,), held.terms, "<=", held.value(task, subproblem.values))
        for held in earlier
        if held.terms
    )
    integers = []
    for variable in list(program.columns):
        is_yes_or_no = variable[0] in _YES_OR_NO
        integer = is_yes_or_no or variable[0] == "whole" or variable in subproblem.system.integers
        gain = -goal.terms.get(variable, 0)
        program.variable(variable, high=1 if is_yes_or_no else math.inf, integer=integer, gain=gain)
        integers += [variable] * integer
    return program, integers
