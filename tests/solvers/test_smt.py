from fractions import Fraction

import pytest

from refinecheck import ToolError
from refinecheck.rules.linear import Row, System
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import Deadline

X, Y = ("x",), ("y",)
SYSTEM = System(
    (Row(("a",), {X: 3, Y: Fraction(7, 3)}, "<=", 100), Row(("b",), {X: 1}, ">=", Fraction(1, 7))),
    frozenset([Y]),
)


def test_a_solution_is_exact_and_respects_integers():
    enough = Row(("c",), {X: 1, Y: 1}, ">=", Fraction(128, 3))
    assert smt.solve(SYSTEM.only([*SYSTEM.rows, enough])) == {X: Fraction(2, 3), Y: 42}


def test_no_variable_may_be_negative():
    assert smt.solve(System((Row(("a",), {X: 1}, "<=", -1),))) == "unsat"


def test_no_time_gives_no_answer():
    assert smt.solve(SYSTEM, Deadline.after(0)) == "unknown"


def test_an_error_voids_the_answer_and_the_next_query_still_works(monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(ToolError, match="Z3 failed"):
        patch.setattr(smt, "formula", lambda *_: "(undeclared 1)")
        smt.solve(SYSTEM)
    assert SYSTEM.holds(smt.solve(SYSTEM))
