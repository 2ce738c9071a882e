"""Makes each goal least in turn with HiGHS. Only exact values that are no worse are ever kept."""

from collections.abc import Sequence
from typing import NamedTuple

from refinecheck.refine.days import Progress
from refinecheck.repairing.draft import Draft, revise
from refinecheck.repairing.exact import exact_values
from refinecheck.repairing.formulation import Part, parts
from refinecheck.repairing.goals import (
    PROMISED,
    WHOLE_MEASURES,
    Goal,
    measure,
    ranked_goals,
    tidiness,
)
from refinecheck.repairing.layouts import Scope
from refinecheck.repairing.task import Task
from refinecheck.rules.linear import Key, Row, Values
from refinecheck.solvers import milp
from refinecheck.solvers.deadline import Deadline

_YES_OR_NO = ("installed", "changeover", "pick", "changed", "fraction")
# HiGHS cannot tell sums this close apart, so neither is counted the better.
_NEGLIGIBLE = 1e-5
_RELATIVE_ERROR = 1e-7
_MOST_SECONDS_TO_TIDY = 4
_EFFORT_TO_TIDY = 2

OUT_OF_TIME = "time ran out"
_UNCONFIRMED = "the solver's answer could not be confirmed in exact numbers"
_CELLS = ("quota", "fulfillment", "produced", "installed", "short")


class Shown(NamedTuple):
    """The goals that HiGHS found to be least, and why the next one is not among them."""

    goals: tuple[str, ...] = ()
    obstacle: str | None = None


class Step(NamedTuple):
    values: Values | None
    solution: milp.Solution


def improve(
    task: Task, scope: Scope, draft: Draft, deadline: Deadline, progress: Progress, last: str = ""
) -> Shown:
    """Revise the draft in place, by all the goals, or by those as far as the one called `last`."""
    if deadline.passed:
        return Shown((), OUT_OF_TIME)
    searches = [_Search(task, scope, part, last) for part in parts(task, scope, draft)]
    searches = sorted((s for s in searches if s.has_work), key=lambda search: search.size)
    waiting = searches
    for _ in range(2):  # the time that easy parts leave goes to the hard ones
        size = sum(search.size for search in waiting)
        for turn, search in enumerate(waiting, 1):
            progress(f"Looking for the least repair: part {turn} of {len(waiting)}")
            search.run(deadline.share(max(search.size / size, 0.1)))
            size -= search.size
            revise(draft, search.part.values)
        waiting = [search for search in waiting if search.obstacle == OUT_OF_TIME]
    goals = tuple(name for name in PROMISED if all(name in search.shown for search in searches))
    return Shown(goals, max((s.obstacle for s in searches if s.obstacle), default=None))


class _Search:
    def __init__(self, task: Task, scope: Scope, part: Part, last: str) -> None:
        self.task, self.part, self.last = task, part, last
        self.size = len(part.values)
        self.goals = list(ranked_goals(task, scope, part))
        if last:
            del self.goals[[goal.name for goal in self.goals].index(last) + 1 :]
        self.shown: list[str] = []
        """The goals that are least, given that those before them are."""
        self.obstacle: str | None = None

    @property
    def has_work(self) -> bool:
        cells = ((v, value) for v, value in self.part.values.items() if v[0] in _CELLS)
        return any(value != self.task.stated.get(cell, 0) for cell, value in cells)

    def run(self, deadline: Deadline) -> None:
        self.obstacle = None
        for rank in range(len(self.shown), len(self.goals)):
            goal = self.goals[rank]
            effort = sum(later.effort for later in self.goals[rank:] if later.terms)
            share = deadline.share(goal.effort / (effort + _EFFORT_TO_TIDY))
            obstacle = self._lower(goal, self.goals[:rank], share)
            self.obstacle = self.obstacle or obstacle
            if not self.obstacle:
                self.shown.append(goal.name)
        if self.has_work and not self.last:
            share = deadline.share(1, at_most=_MOST_SECONDS_TO_TIDY)
            self._lower(tidiness(self.task, self.part), self.goals, share)

    def _lower(self, goal: Goal, earlier: Sequence[Goal], deadline: Deadline) -> str | None:
        """Returns why the goal was not shown to be least, if it was not."""
        if not goal.value(self.task, self.part.values):
            return None
        values, solution = minimize(self.task, self.part, goal, earlier, deadline)
        if values and not is_better(self.task, [*earlier, goal], self.part.values, values):
            self.part = self.part._replace(values=values)
        if solution.status == "stopped":
            return OUT_OF_TIME
        reached = float(goal.value(self.task, self.part.values))
        agrees = abs(reached + solution.objective) <= _NEGLIGIBLE + _RELATIVE_ERROR * reached
        return None if solution.status == "optimal" and agrees else _UNCONFIRMED


def is_better(task: Task, goals: Sequence[Goal], values: Values, other: Values) -> bool:
    gains = (float(goal.value(task, other) - goal.value(task, values)) for goal in goals)
    return next((gain > 0 for gain in gains if abs(gain) > _NEGLIGIBLE), False)


def minimize(
    task: Task, part: Part, goal: Goal, earlier: Sequence[Goal], deadline: Deadline
) -> Step:
    """Exact values that make the goal as small as HiGHS can, with the earlier goals held."""
    if deadline.passed:
        return Step(None, milp.Solution("stopped"))
    program, integers = _program(task, part, goal, earlier)
    start = {variable: measure(task, variable, part.values) for variable in program.columns}
    search_until = deadline.share(0.85) if integers else deadline
    solution = milp.solve(program, search_until, start=start)
    if solution.status in ("infeasible", "failed"):  # the start shows that it is not
        solution = milp.solve(program, search_until, start=start, options={"presolve": "off"})
    if (floats := solution.values) is None:
        return Step(None, solution)
    if integers:
        # Solving again with the integers fixed gives a corner, and stops leaks through them.
        for variable in integers:
            program.variable(variable, low=floats[variable], high=floats[variable])
        floats = milp.solve(program, deadline).values or floats
    return Step(exact_values(part.system, floats, task.stated), solution)


def _program(
    task: Task, part: Part, goal: Goal, earlier: Sequence[Goal]
) -> tuple[milp.Program, list[Key]]:
    program = milp.Program()
    program.add(part.system.rows)
    program.add({row.name: row for one in (*earlier, goal) for row in one.rows(task)}.values())
    program.add(
        Row((held.name,), held.terms, "<=", held.value(task, part.values))
        for held in earlier
        if held.terms
    )
    integers = []
    for variable in list(program.columns):
        gain = -goal.terms.get(variable, 0)
        if variable in goal.pinned:
            program.variable(variable, low=goal.pinned[variable], high=goal.pinned[variable])
        elif variable in part.system.integers or variable[0] in WHOLE_MEASURES:
            high = 1 if variable[0] in _YES_OR_NO else float("inf")
            integers.append(program.variable(variable, high=high, integer=True, gain=gain))
        elif gain:
            program.variable(variable, gain=gain)
    return program, integers
