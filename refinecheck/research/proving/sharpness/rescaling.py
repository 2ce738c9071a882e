"""That a step does the same in any units, which lets theorem 5 set most rates to 1."""

from collections.abc import Sequence

from z3 import Not

from refinecheck.research.proving.greedy import live_step
from refinecheck.research.proving.greedy.live_step import LiveStep, amount, quotient
from refinecheck.research.proving.logic.claims import Claim, ClaimGroup
from refinecheck.research.proving.logic.symbols import REAL, Term, Vocabulary

_NAMES = Vocabulary(live_step.NAMES)
_work, _quota, _seconds, _rate, _factor = (
    _NAMES.constant(name, "", REAL) for name in ("work", "quota", "seconds", "rate", "factor")
)
_DIVISIBLE = _NAMES.hypothesis(
    "divisible",
    "Units can be divided, and the rate and the factor are positive.",
    [],
    Not(live_step.whole_units),
    _rate > 0,
    _factor > 0,
)


def _same_step(
    unit: str, old: Sequence[Term], new: Sequence[Term], work_by: Term, time_by: Term
) -> list[Claim]:
    """The step on the `new` inputs is the step on the `old` ones, with work and time scaled."""
    room = _NAMES.fact(
        f"any-unit-of-{unit}.room",
        f"What a machine has time for is the same in any unit of {unit}.",
        [],
        quotient(*new[2:]) == work_by * quotient(*old[2:]),
    )
    choice = _NAMES.fact(
        f"any-unit-of-{unit}.amount",
        f"Candidates and amounts are the same in any unit of {unit}.",
        [],
        live_step.candidate(*new) == live_step.candidate(*old),
        amount(*new) == work_by * amount(*old),
    )
    residuals = _NAMES.fact(
        f"any-unit-of-{unit}.residuals",
        f"Residuals are the same in any unit of {unit}.",
        [],
        live_step.work_after(*new) == work_by * live_step.work_after(*old),
        live_step.quota_after(*new) == work_by * live_step.quota_after(*old),
        live_step.seconds_after(*new) == time_by * live_step.seconds_after(*old),
    )
    return [
        Claim(room, [_DIVISIBLE]),
        Claim(choice, [_DIVISIBLE, room], hiding=[quotient]),
        Claim(residuals, [choice], hiding=[amount, live_step.candidate]),
    ]


_CLAIMS = (
    *_same_step(
        "time",
        old=(_work, _quota, _seconds, _rate),
        new=(_work, _quota, _factor * _seconds, _factor * _rate),
        work_by=1,
        time_by=_factor,
    ),
    *_same_step(
        "work",
        old=(_work, _quota, _seconds, _factor * _rate),
        new=(_factor * _work, _factor * _quota, _seconds, _rate),
        work_by=_factor,
        time_by=1,
    ),
)


def section(step: LiveStep) -> ClaimGroup:
    fixed = [_NAMES["rate"].defined_as(3), _NAMES["factor"].defined_as(2)]
    return ClaimGroup("any-unit", _NAMES.replacing(step.symbols), _CLAIMS, fixed)
