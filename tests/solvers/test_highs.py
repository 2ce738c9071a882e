import math
import random
import threading

import numpy as np
import pytest

from refinecheck import ToolError
from refinecheck.rules.linear import Row
from refinecheck.solvers import highs
from refinecheck.solvers.deadline import NEVER, Deadline
from refinecheck.solvers.highs import Bounds, LinearProgram, Solution, solve
from refinecheck.solvers.program import Program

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


def test_integers_are_whole():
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


def wait_for_highs():
    for thread in threading.enumerate():
        if thread.name == "HiGHS":
            thread.join(60)
    assert not highs.is_still_running()


def test_a_solver_that_overruns_is_left_behind_with_its_best_solution_so_far(monkeypatch):
    listen, has_solution, released = highs._Run.listen, threading.Event(), threading.Event()

    class Stuck(list):
        def __setitem__(self, where, solution):
            super().__setitem__(where, solution)
            has_solution.set()
            released.wait(60)

    class OnceStuck(Deadline):
        passed = property(lambda _: has_solution.is_set())

    monkeypatch.setattr(
        highs._Run, "listen", lambda run: setattr(run, "best", Stuck()) or listen(run)
    )
    program, hidden = hidden_subset()
    solution = solve(program, start=hidden, hard_stop=OnceStuck())
    assert (solution.status, solution.values) == ("stopped", hidden)
    assert highs.is_still_running()
    released.set()
    wait_for_highs()


def test_ctrl_c_stops_the_search():
    class Interrupted(Deadline):
        @property
        def passed(self):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve(hidden_subset()[0], hard_stop=Interrupted())
    wait_for_highs()


def test_an_option_that_highs_refuses_is_a_tool_error():
    with pytest.raises(ToolError, match="no_such_option"):
        solve(small(integer=True), options={"no_such_option": 1})


def two_rows():
    """The least x + 2y with x + y >= 4 and 2x <= 5."""
    program = Program()
    x, y = program.variable(("x",), gain=-1), program.variable(("y",), high=3, gain=-2)
    program.row(("least",), {x: 1, y: 1}, ">=", 4)
    program.row(("most",), {x: 2}, "<=", 5)
    return LinearProgram(program)


def bounds(*pairs):
    return Bounds(*(np.array(side, dtype=float) for side in zip(*pairs, strict=True)))


def test_weights_are_positive_on_upper_bounds_in_duals_and_in_rays(capfd):
    program = two_rows()
    answer = program.solve(NEVER)
    assert answer.point == pytest.approx([2.5, 1.5])
    assert answer.weights == pytest.approx([-2, 0.5])
    program.set_bounds(bounds((0, math.inf), (0, 3)), bounds((6, math.inf), (-math.inf, 5)))
    answer = program.solve(NEVER)
    assert answer.status == "infeasible"
    assert answer.weights / answer.weights[1] == pytest.approx([-2, 1])
    assert answer.weights[1] > 0
    assert capfd.readouterr() == ("", "")


def test_an_added_column_is_free_to_use():
    program = two_rows()
    program.solve(NEVER)
    program.add_columns([{0: 1.0, 1: 1.0}])
    assert program.solve(NEVER).point[:2] == pytest.approx([0, 0])


def test_what_is_left_of_a_program_counts_the_given_values_in_its_rows():
    program = Program()
    for name in "xyz":
        program.variable((name,), high=10, gain=1)
    program.row(("both",), {("x",): 2, ("y",): 1}, "<=", 9)
    program.row(("exactly",), {("x",): 1, ("z",): 1}, "=", 4)
    program.row(("given alone",), {("x",): 1}, "<=", 3)
    assert solve(program.given({("x",): 3})).values == {("y",): 3, ("z",): 1}
