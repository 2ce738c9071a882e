from fractions import Fraction

import pytest

from refinecheck.rules.linear import Row, System

X, Y, Z = ("x",), ("y",), ("z",)


@pytest.mark.parametrize(
    ("sense", "misses"), [("<=", [0, 0, 1]), (">=", [1, 0, 0]), ("=", [1, 0, 1])]
)
def test_a_row_misses_by_the_distance_to_its_bound(sense, misses):
    row = Row(("r",), {X: 2, Y: 5}, sense, 4)
    assert [row.miss({X: Fraction(x, 2)}) for x in (3, 4, 5)] == misses


def test_known_values_move_to_the_bound():
    assert Row(("r",), {X: 2, Y: 5}, "<=", 4).given({X: 3}) == Row(("r",), {Y: 5}, "<=", -2)


@pytest.mark.parametrize(
    ("values", "holds"),
    [
        ({}, True),
        ({X: 0, Y: Fraction(1, 2)}, True),
        ({X: 1}, True),
        ({X: 2}, False),
        ({X: Fraction(1, 2)}, False),
        ({Y: Fraction(-1, 2)}, False),
    ],
)
def test_a_solution_is_nonnegative_whole_where_asked_and_within_every_row(values, holds):
    system = System((Row(("r",), {X: 1, Y: 1}, "<=", 1),), frozenset([X]))
    assert system.holds(values) is holds


def test_a_subsystem_keeps_only_its_own_integers():
    first, second = Row(("a",), {X: 1, Y: 1}, "<=", 1), Row(("b",), {Z: 1}, "<=", 1)
    assert System((first, second), frozenset([X, Z])).only([first]) == System(
        (first,), frozenset([X])
    )


@pytest.mark.parametrize(
    ("sense", "turned"), [(">=", ({X: -2}, "<=", -4)), ("<=", ({X: 2}, "<=", 4))]
)
def test_an_inequality_is_turned_to_read_at_most(sense, turned):
    assert Row(("r",), {X: 2}, sense, 4).as_at_most() == (("r",), *turned)
