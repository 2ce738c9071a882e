"""Makes each goal least in turn, in each subproblem. Only exact values that are better are kept."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from refinecheck.repairing.days.draft import Draft, revise
from refinecheck.repairing.days.goal_step import is_better, matches, minimize
from refinecheck.repairing.days.goals import (
    Goal,
    ranked_goals,
    tidiness,
    weighted_sum,
)
from refinecheck.repairing.days.layouts import SearchScope
from refinecheck.repairing.days.repair_task import RepairTask
from refinecheck.repairing.days.subproblems import Subproblem, differs_from_plan, subproblems
from refinecheck.repairing.repair_result import OUT_OF_TIME, goals_of
from refinecheck.rules.linear import Values
from refinecheck.solvers.deadline import Deadline, Progress

_UNCONFIRMED = "the solver's answer could not be confirmed in exact numbers"

# A tidier plan is worth a look, but no long search: among many cells it touches only what changed.
_MOST_CELLS_TO_TIDY_FREELY = 100
_MOST_SECONDS_TO_TIDY = 4
_EFFORT_TO_TIDY = 1
_LEAST_SHARE = 0.1


class SearchReport(NamedTuple):
    """The goals that HiGHS found to be least, and why the next one is not among them."""

    goals: tuple[str, ...] = ()
    obstacle: str | None = None


def improve(
    task: RepairTask,
    scope: SearchScope,
    draft: Draft,
    deadline: Deadline,
    progress: Progress,
    roughly: bool = False,
) -> SearchReport:
    """Revise the draft in place. `roughly` stops at a good draft, and shows nothing to be least."""
    if deadline.passed or (found := subproblems(task, scope, draft, deadline)) is None:
        return SearchReport((), OUT_OF_TIME)
    searches = [_GoalSearch(task, scope, subproblem) for subproblem in found]
    waiting = sorted(searches, key=lambda search: search.size)
    # Each comes close to its best before any is made least, and hard ones get a second turn.
    _take_turns(
        _GoalSearch.come_close, waiting, draft, deadline.share(1 if roughly else 0.5), progress
    )
    for _ in range(0 if roughly else 2):
        _take_turns(_GoalSearch.make_least, waiting, draft, deadline, progress)
        waiting = [search for search in waiting if search.obstacle == OUT_OF_TIME]
    reported = goals_of(task.plant, of_runs=False)
    goals = tuple(name for name in reported if all(name in search.shown for search in searches))
    return SearchReport(goals, max((s.obstacle for s in searches if s.obstacle), default=None))


class _GoalSearch:
    def __init__(self, task: RepairTask, scope: SearchScope, subproblem: Subproblem) -> None:
        self.task, self.scope, self.subproblem = task, scope, subproblem
        self.size = len(subproblem.values)
        self.goals = list(ranked_goals(task, scope, subproblem))
        self.shown: list[str] = []
        """The goals that are least, given that those before them are."""
        self.obstacle: str | None = OUT_OF_TIME

    def come_close(self, deadline: Deadline) -> None:
        forced = self.goals[0]
        if not self._lower(forced, (), deadline.share(0.3)):
            self.shown.append(forced.name)
        values, _ = minimize(
            self.task, self.subproblem, weighted_sum(self.task, self.subproblem), [forced], deadline
        )
        self._keep_if_better(values, self.goals)

    def make_least(self, deadline: Deadline) -> None:
        self.obstacle = None
        for rank in range(len(self.shown), len(self.goals)):
            goal = self.goals[rank]
            effort = sum(later.effort for later in self.goals[rank:] if later.terms)
            share = deadline.share(goal.effort / (effort + _EFFORT_TO_TIDY))
            obstacle = self._lower(goal, self.goals[:rank], share)
            self.obstacle = self.obstacle or obstacle
            if not self.obstacle:
                self.shown.append(goal.name)
        self._tidy(deadline.share(1, at_most=_MOST_SECONDS_TO_TIDY))

    def _lower(self, goal: Goal, earlier: Sequence[Goal], deadline: Deadline) -> str | None:
        """Returns why the goal was not shown to be least, if it was not."""
        if not goal.value(self.task, self.subproblem.values):
            return None
        task, subproblem = self.task, self.subproblem
        for by_rounding in (True, False):
            values, solution = minimize(task, subproblem, goal, earlier, deadline, by_rounding)
            self._keep_if_better(values, [*earlier, goal])
            if solution.status == "optimal" and matches(task, subproblem, goal, solution):
                return None
            if solution.status == "stopped" or deadline.passed:
                return OUT_OF_TIME
        return _UNCONFIRMED

    def _keep_if_better(self, values: Values | None, goals: Sequence[Goal]) -> None:
        if values and is_better(self.task, goals, values, self.subproblem.values):
            self.subproblem.values.update(values)

    def _tidy(self, deadline: Deadline) -> None:
        task = self.task
        if deadline.passed or task.leeway.only_loss:
            return
        pieces = [
            piece
            for piece in self.subproblem.split(self._left_alone())
            if differs_from_plan(task, piece)
        ]
        for turn, piece in enumerate(pieces):
            held, goal = list(ranked_goals(task, self.scope, piece)), tidiness(task, piece)
            share = deadline.share(max(1 / (len(pieces) - turn), 0.5))
            if goal.value(task, piece.values):
                values, _ = minimize(task, piece, goal, held, share, by_rounding=False)
                if values and is_better(task, [*held, goal], values, piece.values):
                    self.subproblem.values.update(values)

    def _left_alone(self) -> Values:
        subproblem, stated = self.subproblem, self.task.stated
        cells = subproblem.of_kind("fulfillment", "quota", "produced")
        if len(cells) <= _MOST_CELLS_TO_TIDY_FREELY:
            return {}
        unchanged = [cell for cell in cells if subproblem.values[cell] == stated.get(cell, 0)]
        return {
            v: subproblem.values[v]
            for v in unchanged + subproblem.of_kind("installed", "changeover", "long-changeover")
        }


def _take_turns(
    work: Callable[[_GoalSearch, Deadline], None],
    searches: list[_GoalSearch],
    draft: Draft,
    deadline: Deadline,
    progress: Progress,
) -> None:
    """Each search has a share of the time that is left, by its size."""
    size = sum(search.size for search in searches)
    for turn, search in enumerate(searches, 1):
        if deadline.passed:
            return
        progress(f"Looking for the least repair: piece {turn} of {len(searches)}")
        work(search, deadline.share(max(search.size / size, _LEAST_SHARE)))
        revise(draft, search.subproblem.values)
        size -= search.size
