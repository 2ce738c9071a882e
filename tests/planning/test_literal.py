"""The paper's Algorithm 1, and its MILP as a PuLP model."""

import pulp
import pytest

from refinecheck import InputError, plan, planning_model
from refinecheck.planning.milp import literal
from refinecheck.report.terminal.plan_lines import plan_lines
from refinecheck.solvers.highs import Solution
from tests.planning.plants import AMPLE, orders, shop


def test_nothing_looks_beyond_a_window_or_improves_on_it():
    instance = shop(orders=orders(("dear", "blue", 10, 1, 3, 9, 8, 1), ("now", "red", 10, 1, 1)))
    result = plan(instance, formulation="literal", window=1, time_limit=AMPLE)
    assert (result.planned_by, result.on_time_orders) == ("Algorithm 1", 1)
    assert result.windows == tuple((day, day, day, "optimal") for day in (1, 2, 3))
    assert plan(instance, window=1, time_limit=AMPLE).on_time_orders == 2


def test_windows_that_ran_out_of_time_are_counted(monkeypatch):
    solve, calls = literal.solve, []

    def hurried(*arguments, **settings):
        calls.append(solution := solve(*arguments, **settings))
        return [solution, Solution("stopped"), Solution("stopped", solution.values)][len(calls) - 1]

    monkeypatch.setattr(literal, "solve", hurried)
    result = plan(shop(), formulation="literal", window=1, time_limit=AMPLE)
    assert [window.outcome for window in result.windows] == ["optimal", "no solution", "timed out"]
    assert result.short_orders[0].reason == "the search ended before it was planned"
    said = " ".join(line.text for line in plan_lines(result))
    assert "1 of 3 windows. Time ran out in 1" in said
    assert "No solution came in time in 1" in said


def test_the_windows_can_go_to_a_solver_of_the_users():
    result = plan(shop(), formulation="literal", solver=pulp.HiGHS(msg=False), time_limit=AMPLE)
    assert (result.profit, result.windows[0].outcome) == (140, "optimal")
    with pytest.raises(InputError, match="only for the literal"):
        plan(shop(), solver=pulp.HiGHS(msg=False))


def test_the_model_keeps_apart_names_that_read_the_same_and_counts_every_order():
    wanted = orders(("O+", "red", 10, 1, 1), ("O-", "blue", 18, 1, 3), ("O\n", "red", 5, 7, 9))
    model = planning_model(shop(orders=wanted))
    model.solve(pulp.HiGHS(msg=False))
    assert pulp.value(model.objective) == pytest.approx(140 + 5 * 2)
    assert "x_A_R_1" in {variable.name for variable in model.variables()}
