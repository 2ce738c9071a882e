import math
import random

import pytest

from refinecheck.errors import ToolError
from refinecheck.rules.linear import Row
from refinecheck.solvers import milp_pool
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.milp import Program, Solution, solve

PLUS, MINUS = ("x+",), ("x-",)


def small(integer):
    program = Program()
    program.variable(PLUS, integer=integer, gain=3)
    program.variable(MINUS, high=1, gain=1)
    program.add([Row(("room",), {PLUS: 2, MINUS: 1}, "<=", 5.5)])
    return program


def hidden_subset():
    """A market-split problem, far too hard to search, and the solution that it was built from."""
    chance = random.Random(1)
    program = Program()
    hidden = {program.variable(("x", i), high=1, integer=True, gain=1): i % 2 for i in range(60)}
    for row in range(7):
        terms = {key: chance.randrange(100) for key in hidden}
        program.row(("sum", row), terms, "=", sum(terms[key] * hidden[key] for key in hidden))
    return program, hidden


def test_integers_are_whole_and_names_that_pulp_would_merge_stay_apart():
    solution = solve(small(integer=True))
    assert solution.status == "optimal"
    assert solution.values == {PLUS: 2, MINUS: pytest.approx(1)}
    assert solution.objective == pytest.approx(7)


def test_a_linear_program_prices_its_rows():
    solution = solve(small(integer=False))
    assert solution.objective == pytest.approx(8.25)
    assert solution.prices == {("room",): pytest.approx(1.5)}


def test_a_variable_that_nothing_uses_still_has_a_value():
    program = Program()
    program.variable(("unused",), low=2, high=2)
    program.variable(("used",), high=4, gain=1)
    assert solve(program).values == {("unused",): 2, ("used",): 4}


def test_an_empty_program_is_solved():
    assert solve(Program()).values == {}


@pytest.mark.parametrize("terms", [{PLUS: 1}, {}])
def test_infeasible(terms):
    program = small(integer=True)
    program.row(("too much",), terms, ">=", 3)
    solution = solve(program)
    assert (solution.status, solution.values) == ("infeasible", None)


def test_a_row_that_highs_refuses_is_not_dropped():
    program = small(integer=False)
    program.row(("huge",), {PLUS: 1e30}, "<=", 1)
    assert solve(program).status == "failed"


def test_the_warm_start_loads_and_a_limit_is_not_called_optimal():
    program, hidden = hidden_subset()
    one_node = {"mip_max_nodes": 1}
    assert solve(program, options=one_node).values is None
    started = solve(program, start=hidden, options=one_node)
    assert (started.status, started.values) == ("stopped", hidden)


def test_a_deadline_that_has_passed_stops_at_once():
    assert solve(small(integer=True), Deadline.after(0)) == Solution("stopped")


def test_a_solver_that_overruns_is_killed_and_replaced(monkeypatch):
    solve(small(integer=True))
    monkeypatch.setattr(milp_pool, "_MOST_SECONDS_TO_ANSWER", -math.inf)
    assert solve(hidden_subset()[0], Deadline.after(0.2)).status == "stopped"
    monkeypatch.undo()
    assert solve(small(integer=True)).status == "optimal"


def cut_short_after_a_solution(monkeypatch, cut):
    """Wait for the worker as usual until it has reported a solution, and then call `cut`."""
    receive, answers = milp_pool._Worker._receive, []

    def receive_or_cut(worker, deadline):
        if answers and answers[-1].values is not None:
            return cut()
        answers.append(receive(worker, deadline))
        return answers[-1]

    monkeypatch.setattr(milp_pool._Worker, "_receive", receive_or_cut)


def test_a_solver_that_is_killed_leaves_its_best_solution_so_far(monkeypatch):
    cut_short_after_a_solution(monkeypatch, lambda: None)
    program, hidden = hidden_subset()
    solution = solve(program, start=hidden)
    assert (solution.status, solution.values) == ("stopped", hidden)


def test_a_solve_after_ctrl_c_gets_its_own_answer(monkeypatch):
    def press_ctrl_c():
        raise KeyboardInterrupt

    cut_short_after_a_solution(monkeypatch, press_ctrl_c)
    program, hidden = hidden_subset()
    with pytest.raises(KeyboardInterrupt):
        solve(program, start=hidden)
    monkeypatch.undo()
    assert solve(small(integer=True)).objective == pytest.approx(7)


def test_a_fault_in_the_worker_is_a_tool_error():
    with pytest.raises(ToolError, match="no_such_option"):
        solve(small(integer=True), options={"no_such_option": 1})
