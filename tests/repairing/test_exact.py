from fractions import Fraction

from refinecheck.repairing.days.exact_values import exact_values
from refinecheck.rules.linear import Row, System

X, Y = ("x",), ("y",)


def test_tight_rows_give_the_corner_whatever_its_denominator():
    rate = Fraction(1_234_567, 100_003)
    rows = Row(("time",), {X: rate, Y: 7}, "<=", 86400), Row(("demand",), {X: 1, Y: 1}, "=", 9000)
    x = (86400 - 63000) / (rate - 7)
    assert exact_values(System(rows), {X: float(x), Y: float(9000 - x)}, {}) == {X: x, Y: 9000 - x}


def test_a_value_that_is_nearly_as_stated_stays_as_stated():
    system = System((Row(("time",), {X: 3}, "<=", 10),))
    stated = {X: Fraction("3.333333333")}
    assert exact_values(system, {X: 10 / 3}, stated) == stated


def test_a_row_comes_before_a_stated_value_that_breaks_it_by_a_hair():
    system = System((Row(("time",), {X: 3}, "<=", 10),))
    assert exact_values(system, {X: 10 / 3}, {X: Fraction("3.333333334")}) == {X: Fraction(10, 3)}


def test_integers_that_break_a_row_give_no_values():
    system = System((Row(("time",), {X: 1}, "<=", Fraction("2.9999999999")),), frozenset({X}))
    assert exact_values(system, {X: 3.0}, {}) is None
