"""Theorem 6: the rules of `kernel/proof.py` keep every solution, and close only empty cases."""

from collections.abc import Iterator
from fractions import Fraction

import z3
from z3 import Implies, Not, Or

from refinecheck.research.proving.logic import sums, whole_numbers
from refinecheck.research.proving.logic.claims import Claim, Mutant, Section, element, without
from refinecheck.research.proving.logic.symbols import BOOL, REAL, Vocabulary
from refinecheck.research.proving.logic.whole_numbers import floor, is_whole

_NAMES = Vocabulary(whole_numbers.NAMES)
_fact = _NAMES.fact
v, any_variable = element(_NAMES, "Variable", "v")

_x = _NAMES.declare("x", "Any solution of the system.", [v], REAL)
_integer = _NAMES.declare("integer", "Whether a variable must be whole.", [v], BOOL)
_a = _NAMES.declare("a", "A row's coefficients.", [v], REAL)
_b = _NAMES.declare("b", "Another row's coefficients.", [v], REAL)
_a_bound = _NAMES.constant("a-bound", "Row a reads a.x <= a-bound.", REAL)
_b_bound = _NAMES.constant("b-bound", "Row b reads b.x <= b-bound.", REAL)
_weight = _NAMES.constant("weight", "The weight on row b.", REAL)
_ax = _NAMES.sum("a.x", "", [], v, _a(v) * _x(v))
_bx = _NAMES.sum("b.x", "", [], v, _b(v) * _x(v))

_NONNEGATIVE = _fact("x-nonnegative", "No variable is negative.", [v], _x(v) >= 0)
_INTEGRAL = _fact("x-integral", "Integers are whole.", [v], Implies(_integer(v), is_whole(_x(v))))
_A_HOLDS = _fact("a-holds", "The solution satisfies row a.", [], _ax() <= _a_bound)
_B_HOLDS = _fact("b-holds", "The solution satisfies row b.", [], _bx() <= _b_bound)
_ON_INTEGERS = _fact(
    "on-integers", "Row a has integer variables only.", [v], Or(_a(v) == 0, _integer(v))
)


def _combination() -> Section:
    empty = _NAMES.sum("empty.x", "", [], v, 0 * _x(v))
    weighted = _NAMES.sum("weighted.x", "", [], v, _weight * (_b(v) * _x(v)))
    combined = _NAMES.sum("combined.x", "", [], v, (_a(v) + _weight * _b(v)) * _x(v))
    weight = _fact("weight-nonnegative", "The weight is not negative.", [], _weight >= 0)
    base = _fact("combination-base", "The sum of no rows, 0 <= 0, holds.", [], empty() <= 0)
    step = _fact(
        "combination-step",
        "A combination still holds with one more weighted row in it.",
        [],
        combined() <= _a_bound + _weight * _b_bound,
    )
    negative = Mutant(
        "negative-weight",
        "a weight may be negative",
        [weight.defined_as(True), _NAMES["weight"].defined_as(-1)],
    )
    uses = [
        sums.scale(_bx.sum(), weighted.sum(), _weight),
        sums.add(_ax.sum(), weighted.sum(), combined.sum()),
    ]
    claims = [
        Claim(base, uses=[sums.zero(empty.sum())]),
        Claim(step, [_A_HOLDS, _B_HOLDS, weight], uses, [negative]),
    ]
    fixed = [_a.defined_as(1), _b.defined_as(-2), _NAMES["weight"].defined_as(3)]
    return Section("combination", _NAMES, claims, fixed)


def _contradiction() -> Section:
    signs = _fact("no-negative-coefficient", "No coefficient is negative.", [v], _a(v) >= 0)
    bound = _fact("bound-below-zero", "The bound is below zero.", [], _a_bound < 0)
    goal = _fact("farkas", "No solution satisfies such a row.", [], Not(_A_HOLDS()))
    mutants = [
        Mutant(
            "negative-coefficient", "any sign passes", [signs.defined_as(True), _a.defined_as(-1)]
        ),
        Mutant("zero-bound", "a bound of zero passes", [bound.defined_as(_a_bound <= 0)]),
        without(_NONNEGATIVE),
    ]
    claim = Claim(goal, [_NONNEGATIVE, signs, bound], [sums.nonnegative(_ax.sum())], mutants)
    return Section("farkas", _NAMES, [claim], [_a.defined_as(1)])


def _rounding() -> Section:
    down = _NAMES.define("rounded", "A coefficient, rounded down.", [v], floor(_a(v)))
    rounded = _NAMES.sum("rounded.x", "", [], v, down(v) * _x(v))
    whole = _fact(
        "rounded-terms-whole", "Each term is whole.", [v], is_whole(rounded.sum().term(v))
    )
    goal = _fact(
        "rounding",
        "The row holds with every number rounded down.",
        [],
        rounded() <= floor(_a_bound),
    )
    lower = _fact(
        "rounded-terms-lower",
        "Rounding a coefficient down lowers its term, because no variable is negative.",
        [v],
        down(v) * _x(v) <= _a(v) * _x(v),
    )
    upward = Mutant("rounds-up", "coefficients are rounded up", [down.defined_as(-floor(-_a(v)))])
    claims = [
        Claim(
            whole,
            [_INTEGRAL, _ON_INTEGERS],
            [
                whole_numbers.zero(),
                whole_numbers.rounds_down(_a(any_variable)),
                whole_numbers.times(down(any_variable), _x(any_variable)),
            ],
            [without(_ON_INTEGERS)],
        ),
        Claim(
            lower,
            [_NONNEGATIVE],
            [whole_numbers.rounds_down(_a(any_variable))],
            [upward, without(_NONNEGATIVE)],
        ),
        Claim(
            goal,
            [_A_HOLDS, whole, lower],
            [
                sums.at_most(rounded.sum(), _ax.sum()),
                sums.whole(rounded.sum()),
                whole_numbers.rounds_down(_a_bound),
                whole_numbers.apart(floor(_a_bound), rounded()),
            ],
        ),
    ]
    return Section("rounding", _NAMES, claims, [_a.defined_as(z3.RealVal(Fraction(3, 2)))])


def _branching() -> Section:
    negated = _NAMES.sum("negated.x", "", [], v, -_a(v) * _x(v))
    numbers = _fact(
        "whole-numbers", "The branch's numbers are whole.", [v], is_whole(_a(v)), is_whole(_a_bound)
    )
    whole = _fact("branch-terms-whole", "Each term is whole.", [v], is_whole(_ax.sum().term(v)))
    goal = _fact(
        "branching",
        "Every solution lies in one of a branch's two cases.",
        [],
        Or(_A_HOLDS(), negated() <= -_a_bound - 1),
    )
    claims = [
        Claim(
            whole,
            [_INTEGRAL, _ON_INTEGERS, numbers],
            [whole_numbers.zero(), whole_numbers.times(_a(any_variable), _x(any_variable))],
            [without(_ON_INTEGERS)],
        ),
        Claim(
            goal,
            [numbers, whole],
            [
                sums.whole(_ax.sum()),
                sums.scale(_ax.sum(), negated.sum(), -1),
                whole_numbers.apart(_a_bound, _ax()),
            ],
            [without(numbers)],
        ),
    ]
    return Section("branching", _NAMES, claims, [_a.defined_as(1)])


_SECTIONS = (_combination(), _contradiction(), _rounding(), _branching())


def sections() -> Iterator[Section]:
    yield from _SECTIONS
