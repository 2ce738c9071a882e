"""A bounded check that the step gives the same results on exact numbers as on Z3 terms.

The proofs run the step with their own `least`, `divide` and `floor`. This is what would catch a
mistake in the scheduler's.
"""

from fractions import Fraction

import z3

from refinecheck.model.numbers import Number
from refinecheck.refine.days.step import StepRule
from refinecheck.research.proving.greedy import live_step
from refinecheck.research.proving.greedy.live_step import OUTPUTS, SETTINGS, LiveStep
from refinecheck.research.proving.logic import whole_numbers
from refinecheck.research.proving.logic.claims import Claim, ClaimGroup
from refinecheck.research.proving.logic.symbols import all_of

# Work, quota, seconds, and seconds a unit. Each limit binds alone, in a tie, and at less than one.
_SAMPLES: tuple[tuple[Number, ...], ...] = (
    (5, 9, 70, 7),
    (9, 5, 70, 7),
    (12, 11, 69, 7),
    (10, 10, 70, 7),
    (Fraction(11, 4), 9, 70, Fraction(144, 5)),
    (Fraction(11, 4), Fraction(23, 8), Fraction(701, 3), Fraction(25, 6)),
    (9, Fraction(7, 2), 70, Fraction(1, 3)),
    (Fraction(2, 3), 9, 70, 7),
    (9, Fraction(1, 10**12), 70, 7),
    (9, 9, 6, 7),
    (9, 0, 70, 7),
    (9, 9, 0, 7),
    (10**20, 10**20 - 1, 3 * 10**20 - 4, 3),
)


def section(step: LiveStep) -> ClaimGroup:
    names = live_step.NAMES.replacing([*step.symbols, *whole_numbers.DEFINITIONS])
    inputs = live_step.amount.parameters
    results = [z3.Const(output.name.removeprefix("step-"), output.sort) for output in OUTPUTS]
    same = (output(*inputs) == result for output, result in zip(OUTPUTS, results, strict=True))
    gives = names.fact("gives", "The step's results for some inputs.", [*inputs, *results], *same)
    cases = []
    for setting in SETTINGS:
        pooled, whole, unsplit = setting
        rule = StepRule(whole, unsplit)
        rows = (
            gives(*map(z3.RealVal, sample), *live_step.outputs(rule, pooled, sample))
            for sample in _SAMPLES
        )
        cases.append(z3.Implies(all_of(live_step.flags(setting)), all_of(rows)))
    words = "On these samples, the terms give what the scheduler computed on exact numbers."
    goal = names.fact("same-on-numbers", words, [], *cases)
    return ClaimGroup("samples", names, [Claim(goal)], kind="bounded")
