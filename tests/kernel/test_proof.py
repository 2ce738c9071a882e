"""The accept and reject table of the three proof rules."""

from fractions import Fraction

import pytest
from hypothesis import given

from refinecheck.kernel.basics import Refused
from refinecheck.kernel.proof import _Rows, check_proof
from tests.plants import rngs

X, Y, Z = ("x",), ("y",), ("z",)  # z is continuous
ROWS = {
    ("x low",): ({X: -2}, -1),  # 2x >= 1
    ("x high",): ({X: 2}, 1),  # 2x <= 1
    ("x tiny",): ({X: 4}, 1),
    ("x two",): ({X: -1}, -2),
    ("x five",): ({X: 2}, 5),
    ("y low",): ({Y: -1}, -1),
    ("both",): ({X: Fraction(1, 2), Y: Fraction(3, 2)}, 1),
    ("z low",): ({Z: -2}, -1),
    ("z high",): ({Z: 2}, 1),
}


def weighed(rule, **weights):
    """Rows by name, with `_` for a space, and earlier steps as `step0`."""
    names = {
        name: int(name[4:]) if name.startswith("step") else [name.replace("_", " ")]
        for name in weights
    }
    return {"rule": rule, "weights": [[names[name], weight] for name, weight in weights.items()]}


def farkas(**weights):
    return weighed("farkas", **weights)


def rounding(**weights):
    return weighed("round", **weights)


def branch(variable, at, coefficient=1):
    return {"rule": "branch", "terms": [[[variable], coefficient]], "at": at}


BELOW, ABOVE = farkas(step0=2, x_low=1), farkas(step0=2, x_high=1)

ACCEPTED = {
    "a combination": [farkas(x_low=2, x_tiny=1)],
    "a weight of zero": [farkas(x_low=2, x_tiny=1, both=0)],
    "fractional weights": [farkas(x_low="2/7", x_tiny="1/7")],
    "a positive coefficient left over": [farkas(y_low="3/2", both=1)],
    "a rounding": [rounding(x_high="1/2"), BELOW],
    "a rounding of a negative bound": [rounding(x_low="1/2"), ABOVE],
    "a rounding of coefficients": [rounding(both="3/4"), farkas(step0=1, y_low=1)],
    "a rounding in which a continuous variable cancels": [
        rounding(x_high="1/2", z_low=1, z_high=1),
        BELOW,
    ],
    "a branch": [branch("x", 0), BELOW, ABOVE],
    "a branch above zero": [branch("x", 1), farkas(step0=1, x_two=1), farkas(step0=2, x_high=1)],
    "a second case with nothing to spare": [
        branch("x", 2),
        farkas(x_low=2, x_tiny=1),
        farkas(step0=2, x_five=1),
    ],
    "an outer case in both inner ones": [branch("x", 0), branch("y", 3), BELOW, BELOW, ABOVE],
    "a row from before a branch": [rounding(x_high="1/2"), branch("y", 0), BELOW, BELOW],
}

REJECTED = {
    "no steps": ([], "leaves a case out"),
    "a sum that is just satisfiable": ([farkas(x_low=1, x_high=1)], "no contradiction"),
    "a sum with one to spare": ([farkas(x_high=1)], "1 to spare"),
    "a variable that nothing limits": ([farkas(x_low="5/2", x_tiny=1)], "nothing limits"),
    "a negative weight": ([farkas(x_high="-1/2", x_tiny="1/4")], "negative weight"),
    "a row that is not in the model": ([farkas(invented=1)], "no row of the model"),
    "a step that is yet to come": ([farkas(step1=1)], "no row of the model"),
    "a step that cites itself": ([rounding(step0=1)], "no row of the model"),
    "a name that is no list": ([{"rule": "farkas", "weights": [["x", 1]]}], "not the name"),
    "an unknown rule": ([weighed("trust-me", x_low=2, x_tiny=1)], "unknown rule"),
    "a step after the end": ([*ACCEPTED["a combination"] * 2], "after the last case"),
    "a rounding that ends the proof": ([rounding(x_low=2, x_tiny=1)], "leaves a case out"),
    "rounding a continuous variable": ([rounding(z_high="1/2")], "rounds a continuous"),
    "rounding one continuous of two": ([rounding(z_high=1, x_high=1)], "rounds a continuous"),
    "a bound rounded too far": ([rounding(x_five="1/2"), farkas(step0=1, x_two=1)], "0 to spare"),
    "a coefficient not rounded": ([rounding(both=1), farkas(step0=2, y_low=3)], "nothing limits"),
    "a coefficient rounded up": ([rounding(x_high="1/4"), BELOW], "nothing limits"),
    "branching on a continuous variable": ([branch("z", 0)], "branches on a continuous"),
    "branching on one continuous of two": (
        [{"rule": "branch", "terms": [[["x"], 1], [["z"], 1]], "at": 0}],
        "branches on a continuous",
    ),
    "a branch with one case": ([branch("x", 0), BELOW], "leaves a case out"),
    "a branch between fractions": ([branch("x", "1/4"), BELOW, ABOVE], "not all whole"),
    "a branch on a fractional sum": ([branch("x", 0, "1/2"), BELOW, ABOVE], "not all whole"),
    "the first case used for the second": ([branch("x", 0), BELOW, BELOW], "nothing limits"),
    "a second case that starts too high": (
        [branch("y", 0), farkas(step0=1, y_low=1), farkas(step0=1, both="2/3", x_low=0), ABOVE],
        "after the last case",
    ),
    "a second case that is only just open": (
        [branch("x", 0), BELOW, farkas(step0=1, x_high="1/2", z_high="1/2")],
        "no contradiction",
    ),
    "a row from a closed case": (
        [branch("x", 0), rounding(step0=1), BELOW, farkas(step1=2, x_low=1)],
        "no row of the model or this case",
    ),
}


@pytest.mark.parametrize("name", ACCEPTED)
def test_accepts(name):
    assert check_proof(ACCEPTED[name], ROWS, {X, Y}) <= set(ROWS)


@pytest.mark.parametrize("name", REJECTED)
def test_rejects(name):
    proof, reason = REJECTED[name]
    with pytest.raises(Refused, match=reason):
        check_proof(proof, ROWS, {X, Y})


def test_it_returns_the_rows_cited():
    assert check_proof(ACCEPTED["a branch"], ROWS, {X}) == {("x low",), ("x high",)}


def test_deep_branching_needs_no_stack():
    depth = 2_000
    proof = [branch("y", 0)] * depth + [farkas(x_low=2, x_tiny=1)] * (depth + 1)
    assert check_proof(proof, ROWS, {Y}) == {("x low",), ("x tiny",)}


@given(rngs)
def test_a_sum_in_whole_numbers_is_the_sum_in_fractions(rng):
    def some(least):
        return Fraction(rng.randint(least, 9), rng.randint(1, 9))

    rows = {(n,): ({v: some(-9) for v in rng.sample([X, Y, Z], 2)}, some(-9)) for n in "abc"}
    weights = [(rng.choice(list(rows)), some(0)) for _ in range(5)]
    terms, bound, divisor = _Rows(rows).combine([(list(n), w) for n, w in weights], "")
    assert Fraction(bound, divisor) == sum(w * rows[n][1] for n, w in weights)
    for v in (X, Y, Z):
        assert Fraction(terms.get(v, 0), divisor) == sum(
            w * rows[n][0].get(v, 0) for n, w in weights
        )
