"""The paper's Algorithm 1: its MILP, window after window, with nothing before or after."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from refinecheck.planning.milp.formulation import OutOfTimeError
from refinecheck.planning.milp.literal_model import Boundary, LiteralModel
from refinecheck.planning.milp.rolling import SearchSettings, windows
from refinecheck.planning.search_plant import PlannedLot, SearchPlant, Timelines
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import Solution, solve

_GAP = 1e-4  # what MILP solvers call optimal by default


class SolvedWindow(NamedTuple):
    """One window of the paper's algorithm.

    Attributes:
        first: Its first day.
        last: Its last day.
        last_fixed: The last day that it decided.
        outcome: "optimal"; "timed out", where the best solution so far was taken; or
            "no solution", where none was found in time and the machines stay idle.
    """

    first: int
    last: int
    last_fixed: int
    outcome: Literal["optimal", "timed out", "no solution"]


def roll_literal(
    plant: SearchPlant,
    timelines: Timelines,
    settings: SearchSettings,
    deadline: Deadline,
    solver: Any,
) -> Iterator[tuple[SolvedWindow, list[PlannedLot]]]:
    """Plan into `timelines`, which start idle, by HiGHS or else by the user's PuLP `solver`."""
    boundary = Boundary.opening(plant, timelines)
    for days, last_fixed, share in windows(plant.horizon, settings, deadline):
        window = SolvedWindow(days[0], days[-1], last_fixed, "no solution")
        try:
            model = LiteralModel(plant, days, boundary, share if solver is None else deadline)
        except OutOfTimeError:
            yield window, []
            continue
        solution: Solution
        if solver is None:
            solution = solve(
                model.program, share, hard_stop=deadline, seed=settings.seed, relative_gap=_GAP
            )
        else:
            from refinecheck.solvers.pulp_model import solve_with  # PuLP is slow to import

            solution = solve_with(solver, model.program)
        if solution.values is None:
            yield window, []
        else:
            lots = model.fix(solution.values, range(days.start, last_fixed + 1))
            is_optimal = solution.status == "optimal"
            yield window._replace(outcome="optimal" if is_optimal else "timed out"), lots
