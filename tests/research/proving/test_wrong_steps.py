"""A wrong change to the scheduler's step must fail the proofs, and must not crash them."""

import pytest

from refinecheck.refine.days.step import ExactArithmetic, StepRule
from refinecheck.research.proving import provers
from refinecheck.research.proving.check import check, check_all
from refinecheck.research.proving.provers import Prover
from refinecheck.research.proving.theorems import theorems

Z3 = provers.installed()[:1]
REAL_STEP, REAL_AMOUNT = StepRule.step, StepRule.amount


def charges_a_second_a_unit(self, left, rate):
    amount, after = REAL_STEP(self, left, rate)
    return amount, after._replace(seconds=left.seconds - amount)


def wants_room_to_spare(self, left, rate):
    moves_work = self.amount(left, rate) > 0
    return moves_work & (self.room(left, rate) > left.work) if self.no_split else moves_work


def stops_at_a_million(self, left, rate):
    return self.arithmetic.least(REAL_AMOUNT(self, left, rate), 10**6)


def branches_on_a_value(self, left, rate):
    return 0 if left.work == 12345 else REAL_AMOUNT(self, left, rate)


def allows_a_tolerance(self, left, rate):
    return self.amount(left, rate) > 1e-9


def ignores_quotas(self, left, rate):
    return self.arithmetic.divide(left.seconds, rate)


@pytest.mark.parametrize(
    ("owner", "method", "wrong", "theorem", "failure"),
    [
        (StepRule, "room", ignores_quotas, 1, "none-negative-after-step.smt2: expected unsat"),
        (StepRule, "step", charges_a_second_a_unit, 1, "time-balance-after-step.smt2"),
        (StepRule, "is_candidate", wants_room_to_spare, 3, "candidates.smt2"),
        (StepRule, "amount", stops_at_a_million, 3, "exhausts.smt2"),
        (StepRule, "amount", branches_on_a_value, 1, "branches on a value"),
        (StepRule, "is_candidate", allows_a_tolerance, 1, "no exact number"),
        (StepRule, "step", lambda self, left, rate: None, 1, "could not be run"),
        (ExactArithmetic, "floor", lambda self, value: round(value), 1, "same-on-numbers.smt2"),
        (ExactArithmetic, "divide", lambda self, a, b: a // b, 1, "same-on-numbers.smt2"),
        (ExactArithmetic, "divide", lambda self, a, b: a / b, 1, "could not be run"),
    ],
)
def test_a_wrong_step_fails_its_theorem(monkeypatch, owner, method, wrong, theorem, failure):
    monkeypatch.setattr(owner, method, wrong)
    result = check(theorems()[theorem], Z3, [])
    assert not result.proved
    assert failure in "\n".join(result.failures)


@pytest.mark.parametrize("answer", ["unknown", "error: it broke"])
def test_anything_but_the_stated_status_fails(answer):
    result = check(theorems()[0], [*Z3, Prover("other", "1", lambda script: answer)], [])
    assert len(result.failures) == len(result.answers) > 0
    assert all(f"other says {answer}" in failure for failure in result.failures)


def test_a_theorem_falls_with_one_that_it_rests_on():
    def doubts_termination(script):
        if script.startswith("; Claim exhausts:"):
            return "unknown"
        return "unsat" if ":status unsat" in script else "sat"

    results = check_all([Prover("other", "1", doubts_termination)])
    assert [result.theorem.number for result in results if not result.proved] == [3, 4, 5, 6]
