import math
import random
import subprocess
import sys
import threading

import numpy as np
import pytest

from refinecheck.solvers.deadline import NEVER, Deadline
from refinecheck.solvers.highs import (
    Bounds,
    Effort,
    LinearProgram,
    Matrix,
    Program,
    find_integer_point,
)
from tests.support import ROOT

PLENTY = Effort(nodes=2**30, seed=0)


def bounds(*pairs):
    return Bounds(*(np.array(side, dtype=float) for side in zip(*pairs, strict=True)))


def two_rows(least, most):
    """The least x + 2y with x + y >= least and 2x <= most."""
    matrix = Matrix.of([{0: 1, 1: 1}, {0: 2}])
    rows = bounds((least, math.inf), (-math.inf, most))
    return Program(np.array([1.0, 2.0]), matrix, bounds((0, math.inf), (0, 3)), rows)


def market_split():
    """Far too hard to finish."""
    rng = random.Random(0)
    rows = [{column: rng.randrange(100) for column in range(60)} for _ in range(7)]
    halves = [(sum(row.values()) // 2,) * 2 for row in rows]
    return Program(np.zeros(60), Matrix.of(rows), bounds(*[(0, 1)] * 60), bounds(*halves))


def test_weights_are_positive_on_upper_bounds_in_duals_and_in_rays(capfd):
    program = LinearProgram(two_rows(4, 5))
    answer = program.solve(NEVER)
    assert answer.point == pytest.approx([2.5, 1.5])
    assert answer.weights == pytest.approx([-2, 0.5])
    program.set_bounds(*two_rows(6, 5)[2:])
    answer = program.solve(NEVER)
    assert answer.status == "infeasible"
    assert answer.weights / answer.weights[1] == pytest.approx([-2, 1])
    assert answer.weights[1] > 0
    assert capfd.readouterr() == ("", "")


def test_an_added_column_is_free_to_use():
    program = LinearProgram(two_rows(4, 5))
    program.solve(NEVER)
    program.add_columns([{0: 1.0, 1: 1.0}])
    assert program.solve(NEVER).point[:2] == pytest.approx([0, 0])


def test_integer_points():
    assert find_integer_point(two_rows(5, 5), [True] * 2, PLENTY, NEVER).point.tolist() == [2, 3]
    assert find_integer_point(two_rows(5.5, 5), [True] * 2, PLENTY, NEVER).status == "infeasible"


@pytest.mark.parametrize(("effort", "deadline"), [(Effort(5, 0), NEVER), (PLENTY, Deadline(0))])
def test_a_limit_is_not_an_answer(effort, deadline):
    assert find_integer_point(market_split(), [True] * 60, effort, deadline).status == "unknown"


def test_ctrl_c_stops_the_search():
    class Interrupted(Deadline):
        @property
        def passed(self):
            raise KeyboardInterrupt

    before = set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt):
        find_integer_point(market_split(), [True] * 60, PLENTY, Interrupted())
    for thread in set(threading.enumerate()) - before:
        thread.join(60)
        assert not thread.is_alive()


def test_works_after_the_caller_ran_highs_with_more_threads():
    script = """
import highspy
theirs = highspy.Highs()
theirs.silent()
theirs.setOptionValue("threads", 2)
theirs.minimize(theirs.addVariable())
from tests.solvers.test_highs import NEVER, LinearProgram, two_rows
assert LinearProgram(two_rows(4, 5)).solve(NEVER).status == "solved"
"""
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)
