"""One call on HiGHS, to make one goal smaller, with its answer made exact."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from refinecheck.repairing.days.exact_values import exact_values
from refinecheck.repairing.days.goals import Goal, measure
from refinecheck.repairing.days.repair_task import RepairTask
from refinecheck.repairing.days.subproblems import Subproblem
from refinecheck.rules.linear import Key, Row, Values
from refinecheck.solvers import highs
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.program import Program

_MOLDS = ("installed", "changeover", "long-changeover")
_YES_OR_NO = (*_MOLDS, "pick", "changed", "fraction")
_NEARLY_WHOLE = 1e-6
_MOST_UNITS_ROUNDED = 20
_EXCESS: Key = ("excess",)
_SHORT_SEARCH: dict[str, float | str] = {"mip_max_nodes": 50, "mip_rel_gap": 1e-6}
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
    by_rounding: bool = True,
) -> GoalStep:
    """Make the goal as small as HiGHS can, while no earlier goal grows.

    `by_rounding` solves with fractions first, and then looks for whole quantities close by. That
    is many times faster, and the solution is then a bound, which the values may fall short of.
    """
    if deadline.passed:
        return GoalStep(None, highs.Solution("stopped"))
    program, integers = _program(task, subproblem, goal, earlier)
    rounded = [v for v in integers if by_rounding and task.must_be_whole(v)]
    gains = {_EXCESS: 1} if goal.allowed else goal.terms
    for variable in rounded:
        program.variable(variable, gain=-gains.get(variable, 0))
    values = subproblem.values | {_EXCESS: goal.value(task, subproblem.values)}
    start = {variable: measure(task, variable, values) for variable in program.columns}
    until = deadline.share(0.7 if rounded else 0.85) if integers else deadline
    options = {} if goal.needs_proof else _SHORT_SEARCH
    solution = highs.solve(program, until, start=start, options=options)
    if solution.status in ("infeasible", "failed"):  # the start shows that it is not
        solution = highs.solve(program, until, start=start, options=options | {"presolve": "off"})
    if (floats := solution.values) is None or matches(task, subproblem, goal, solution):
        return GoalStep(None, solution)
    if any(abs(floats[v] - round(floats[v])) > _NEARLY_WHOLE for v in rounded):
        for variable in integers:
            near, gain = round(floats[variable]), -gains.get(variable, 0)
            if variable[0] in _MOLDS or task.must_be_whole(variable):
                reach = 0 if variable[0] in _MOLDS else _MOST_UNITS_ROUNDED
                low, high = max(0, near - reach), near + reach
                program.variable(variable, low=low, high=high, integer=True, gain=gain)
        floats = highs.solve(program, deadline.share(0.8), options=_SHORT_SEARCH).values
        if floats is None:
            return GoalStep(None, solution)
    if integers:
        # Solving again with the integers fixed gives a corner, and stops leaks through them.
        for variable in integers:
            program.variable(variable, low=round(floats[variable]), high=round(floats[variable]))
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
        Row((held.name,), held.terms, "<=", held.value(task, subproblem.values) + held.allowed)
        for held in earlier
        if held.terms
    )
    objective = goal.terms
    if goal.allowed:
        program.row(_EXCESS, {**goal.terms, _EXCESS: -1}, "<=", goal.allowed)
        objective = {_EXCESS: 1}
    integers = []
    for variable in list(program.columns):
        is_yes_or_no = variable[0] in _YES_OR_NO
        integer = is_yes_or_no or variable[0] == "whole" or variable in subproblem.system.integers
        gain = -objective.get(variable, 0)
        program.variable(variable, high=1 if is_yes_or_no else math.inf, integer=integer, gain=gain)
        integers += [variable] * integer
    return program, integers
