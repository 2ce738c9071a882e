import random
import sys
from collections import Counter
from fractions import Fraction

import pytest

from refinecheck.rules.linear import Row, System
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import NEVER
from refinecheck.solvers.exact.outcome import Refuted
from refinecheck.solvers.integer.integer_search import settle_system
from tests.refine.integer.days import check, random_system

X, Y = ("x",), ("y",)


def is_feasible(system):
    outcome = settle_system(system, NEVER)
    if isinstance(outcome, Refuted):
        check(system, outcome.proof)
        return False
    assert isinstance(outcome, dict), outcome
    assert system.holds(outcome)
    return True


def system_of(*rows, integers=()):
    return System(tuple(Row((n,), *row) for n, row in enumerate(rows)), frozenset(integers))


@pytest.mark.parametrize("continuous", [0, 1, 2, 4])
def test_agrees_with_z3(continuous):
    rng = random.Random(continuous)
    answers = Counter()
    for _ in range(80):
        system = random_system(rng, continuous)
        answers[feasible := is_feasible(system)] += 1
        assert feasible == (smt.solve(system) != "unsat")
    assert min(answers[True], answers[False]) > 10


@pytest.mark.parametrize(
    ("system", "feasible"),
    [
        (system_of(), True),
        (system_of(({}, "<=", 0)), True),
        (system_of(({X: 0}, ">=", 1)), False),
        (system_of(({X: 1}, "<=", -1)), False),
        (system_of(({X: 3}, ">=", 1), ({X: 3}, "<=", 2)), True),
        (system_of(({X: 3}, ">=", 1), ({X: 3}, "<=", 2), integers=[X]), False),
        (system_of(({X: 2, Y: -2}, ">=", 1), ({X: 2, Y: -2}, "<=", 1), integers=[X, Y]), False),
        (system_of(({X: 7, Y: -5}, ">=", 1), ({X: 7, Y: -5}, "<=", 1), integers=[X, Y]), True),
    ],
)
def test_edges(system, feasible):
    assert is_feasible(system) == feasible


def test_an_equation_is_refused():
    with pytest.raises(ValueError, match="two inequalities"):
        settle_system(system_of(({X: 1}, "=", 1)), NEVER)


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize(("short", "feasible"), [(0, True), (Fraction(1, 10**15), False)])
def test_stock_carried_over_a_long_horizon(whole, short, feasible):
    days, rows = range(1, 301), []
    for day in days:
        balance = {("stock", day - 1): 1, ("made", day): 1, ("stock", day): -1}
        used = 0 if day % 50 else 150
        rows += [(balance, ">=", used), (balance, "<=", used)]
        rows.append(({("made", day): Fraction(25, 6)}, "<=", Fraction(25, 2) - short * (day == 7)))
    rows.append(({("stock", 0): 1}, "<=", 0))
    integers = [("made", day) for day in days if whole]
    assert is_feasible(system_of(*rows, integers=integers)) == feasible


def test_a_proof_may_be_longer_than_the_stack_is_deep():
    # Each of these steps is half a unit, which only rounding one after another makes whole.
    length = sys.getrecursionlimit() + 100
    steps = [({("x", n + 1): 2, ("x", n): -2}, ">=", 1) for n in range(length)]
    last = ({("x", length): 1}, "<=", length - 1)
    assert not is_feasible(system_of(*steps, last, integers=[("x", n) for n in range(length + 1)]))
