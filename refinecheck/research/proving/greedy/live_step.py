"""The scheduler's own step, run on Z3 terms."""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import z3

from refinecheck.refine.days.step import Residuals, StepRule, Value
from refinecheck.research.proving.greedy.wrong_steps import WRONG_STEPS
from refinecheck.research.proving.logic import whole_numbers
from refinecheck.research.proving.logic.claims import Mutant
from refinecheck.research.proving.logic.symbols import BOOL, REAL, Symbol, Term, Vocabulary, smaller

NAMES = Vocabulary(whole_numbers.NAMES)
pool, whole_units, no_split = OPTIONS = tuple(
    NAMES.constant(name, f"Whether --{name} is on.", BOOL)
    for name in ("pool", "whole-units", "no-split")
)
SETTINGS = tuple(product((False, True), repeat=len(OPTIONS)))
"""Every way to set the options."""

_INPUTS = z3.Reals("w q s t")
_a, _b = z3.Reals("a b")
least = NAMES.define("least", "The smaller of two numbers.", [_a, _b], smaller(_a, _b))
quotient = NAMES.define("quotient", "Exact division.", [_a, _b], _a / _b)
amount = NAMES.declare(
    "step-amount",
    "From refine/days/step.py: the units that a step assigns, given the work w, quota q and "
    "seconds s that are left, at t seconds a unit.",
    _INPUTS,
    REAL,
)
candidate = NAMES.declare("step-candidate", "Whether the machine is a candidate.", _INPUTS, BOOL)
work_after = NAMES.declare("step-work", "The work left after the step.", _INPUTS, REAL)
quota_after = NAMES.declare("step-quota", "The quota left after the step.", _INPUTS, REAL)
seconds_after = NAMES.declare("step-seconds", "The seconds left after the step.", _INPUTS, REAL)
OUTPUTS = (amount, candidate, work_after, quota_after, seconds_after)


def flags(setting: Sequence[bool]) -> list[Term]:
    """What holds of each option under one of `SETTINGS`."""
    return [option if on else z3.Not(option) for option, on in zip(OPTIONS, setting, strict=True)]


def _lifted(operation: Callable[..., Term]) -> Callable[..., "_Opaque"]:
    return lambda *values: _Opaque(operation(*map(_term, values)))


def _reflected(operation: Callable[..., Term]) -> Callable[..., "_Opaque"]:
    return _lifted(lambda right, left: operation(left, right))


class _Opaque:
    """A Z3 term that refuses to be branched on. Z3 itself would answer `if x == 0` with False."""

    def __init__(self, term: Term) -> None:
        self.term = term

    def __bool__(self) -> bool:
        raise TypeError("it branches on a value")

    __add__, __radd__ = _lifted(operator.add), _reflected(operator.add)
    __sub__, __rsub__ = _lifted(operator.sub), _reflected(operator.sub)
    __mul__, __rmul__ = _lifted(operator.mul), _reflected(operator.mul)
    __lt__, __le__ = _lifted(operator.lt), _lifted(operator.le)
    __gt__, __ge__ = _lifted(operator.gt), _lifted(operator.ge)
    __eq__, __ne__ = _lifted(operator.eq), _lifted(operator.ne)  # type: ignore[assignment]
    __and__, __or__ = _lifted(z3.And), _lifted(z3.Or)
    __neg__ = _lifted(operator.neg)


def _term(value: Value) -> Term:
    if isinstance(value, _Opaque):
        return value.term
    if isinstance(value, int | Fraction):
        return z3.BoolVal(value) if isinstance(value, bool) else z3.RealVal(str(value))
    raise TypeError(f"it computes with {value!r}, which is no exact number")


class _TermArithmetic:
    def least(self, left: Value, right: Value) -> Value:
        return _Opaque(least(_term(left), _term(right)))

    def divide(self, dividend: Value, divisor: Value) -> Value:
        return _Opaque(quotient(_term(dividend), _term(divisor)))

    def floor(self, value: Value) -> Value:
        return _Opaque(whole_numbers.floor(_term(value)))


def outputs(rule: StepRule, pooled: bool, inputs: Sequence[Value]) -> list[Term]:
    """The rule's value for each of `OUTPUTS`, called as the scheduler calls it."""
    work, quota, seconds, rate = inputs
    left = Residuals(work, None if pooled else quota, seconds)
    taken, after = rule.step(left, rate)
    if (after.quota is None) != pooled:
        raise TypeError("it must return a quota exactly when it is given one")
    quota = quota if pooled else after.quota
    values = (taken, rule.is_candidate(left, rate), after.work, quota, after.seconds)
    return [_term(value) for value in values]


def definitions(rule: type[StepRule] = StepRule) -> list[Symbol]:
    """`OUTPUTS`, defined by running the rule under every setting of the options."""
    inputs = [_Opaque(term) for term in _INPUTS]
    by_setting = []
    for pooled, whole, unsplit in SETTINGS:
        taken, *others = outputs(rule(whole, unsplit, _TermArithmetic()), pooled, inputs)
        named = (taken, amount(*_INPUTS))  # the same value, and easier to read
        by_setting.append([taken, *(z3.substitute(term, named) for term in others)])
    columns = zip(OUTPUTS, zip(*by_setting, strict=True), strict=True)
    return [symbol.defined_as(_by_option(OPTIONS, terms)) for symbol, terms in columns]


def _by_option(options: Sequence[Term], terms: Sequence[Term]) -> Term:
    if not options:
        return terms[0]
    half = len(terms) // 2
    off, on = _by_option(options[1:], terms[:half]), _by_option(options[1:], terms[half:])
    return on if on.eq(off) else z3.If(options[0], on, off)


class LiveStep(NamedTuple):
    """The step as `refine/days/step.py` has it now."""

    symbols: list[Symbol]
    wrong: dict[str, Mutant]

    @classmethod
    def read(cls) -> "LiveStep":
        wrong = {
            name: Mutant(name, words, definitions(rule))
            for name, (words, rule) in WRONG_STEPS.items()
        }
        return cls(definitions(), wrong)

    def mutants(self, *names: str) -> list[Mutant]:
        return [self.wrong[name] for name in names]
