"""Lemmas about whole numbers.

Provers can search without end when integers and reals are mixed. So only these lemmas mix them:
every other proof applies the lemmas, and leaves `is_whole` and `floor` undefined.
"""

from collections.abc import Iterator
from dataclasses import replace

import z3
from z3 import And, Or

from refinecheck.research.proving.logic.claims import Claim, ClaimGroup, Use, lemma
from refinecheck.research.proving.logic.symbols import (
    BOOL,
    INT,
    REAL,
    ByCases,
    Term,
    Vocabulary,
    any_of,
)

_r = z3.Real("r")
_TABULATED = range(-2, 6)


def _floor_by_cases() -> Term:
    result = z3.RealVal(_TABULATED[-1])
    for whole in reversed(_TABULATED[:-1]):
        result = z3.If(_r < whole + 1, z3.RealVal(whole), result)
    return result


NAMES = Vocabulary()
_in_range = NAMES.define(
    "tabulated",
    "Where floor and is-whole are written out.",
    [_r],
    And(_r >= _TABULATED.start, _r < _TABULATED.stop),
)
is_whole = replace(
    NAMES.declare("is-whole", "Whether a number is an integer.", [_r], BOOL),
    table=ByCases(any_of(_r == whole for whole in _TABULATED), _in_range),
)
floor = replace(
    NAMES.declare("floor", "A number, rounded down.", [_r], REAL),
    table=ByCases(_floor_by_cases(), _in_range),
)
NAMES = NAMES.replacing([is_whole, floor])
DEFINITIONS = (is_whole.defined_as(z3.IsInt(_r)), floor.defined_as(z3.ToReal(z3.ToInt(_r))))


@lemma
def zero() -> Use:
    """Zero is whole."""
    return Use("whole-zero", (), lambda: z3.BoolVal(True), is_whole(0))


@lemma
def plus(a: Term, b: Term) -> Use:
    """The sum of whole numbers is whole."""
    return Use("whole-plus", (), lambda: And(is_whole(a), is_whole(b)), is_whole(a + b))


@lemma
def minus(a: Term, b: Term) -> Use:
    """The difference of whole numbers is whole."""
    return Use("whole-minus", (), lambda: And(is_whole(a), is_whole(b)), is_whole(a - b))


@lemma
def apart(a: Term, b: Term) -> Use:
    """Different whole numbers lie at least one apart."""
    a = REAL.cast(a)
    return Use("whole-apart", (), lambda: And(is_whole(a), is_whole(b), a < b), a + 1 <= b)


@lemma
def rounds_down(value: Term) -> Use:
    """Rounding down gives a whole number, and takes away less than one."""
    down = floor(value)
    no_fraction = Or(down <= -1, down == 0, down >= 1)
    conclusion = And(is_whole(down), no_fraction, down <= value, value < down + 1)
    return Use("whole-floor", (), lambda: z3.BoolVal(True), conclusion)


def sections() -> Iterator[ClaimGroup]:
    names = NAMES.replacing(DEFINITIONS)
    # A lemma's premise is false unless its whole numbers are integers, so only those are tried.
    i, k = (z3.ToReal(names.constant(name, "Any integer.", INT)) for name in "ik")
    x = names.constant("x", "Any number.", REAL)
    instances = {zero: (), plus: (i, k), minus: (i, k), apart: (i, i + k), rounds_down: (x,)}
    lemmas = []
    for state, arguments in instances.items():
        use = state(*arguments)
        lemmas.append((names.fact(use.lemma, state.__doc__ or "", [], use.statement()), state))
    yield ClaimGroup("whole", names, [Claim(fact) for fact, _ in lemmas], lemmas=lemmas)
