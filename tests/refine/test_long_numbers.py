"""Divisible days whose rates have many digits, as a spreadsheet's formulas give them."""

import random
from fractions import Fraction

import pytest

from refinecheck.refine.days.cut import cut_proof
from refinecheck.refine.days.exact import solve_day
from refinecheck.refine.days.optimum import least_shortfall
from refinecheck.rules.executability import day_system
from refinecheck.solvers.deadline import NEVER
from refinecheck.solvers.exact import settling as search
from refinecheck.solvers.exact.outcome import NO_ANSWER
from refinecheck.solvers.exact.proof_size import can_be_checked
from tests.refine.integer.days import check, day_of, is_schedule

SECONDS, UNITS = 72_000, 2_397


def long_rate(rng, digits):
    return 30 + Fraction(rng.randrange(10 ** (digits - 1)), 10**digits)


def chain(products, digits, extra):
    """Product n runs on machines n and n + 1. The first has `extra` units beyond all that fit."""
    rng = random.Random(1)
    pairs = [(long_rate(rng, digits), long_rate(rng, digits)) for _ in range(products)]
    free = SECONDS
    for own, following in reversed(pairs[1:]):
        free = SECONDS - max(0, UNITS - free / following) * own
    most = int(SECONDS / pairs[0][0] + free / pairs[0][1])
    jobs = [*((product, UNITS) for product in range(products - 1, 0, -1)), (0, most + extra)]
    rates = [[None] * product + list(pair) for product, pair in enumerate(pairs)]
    return day_of(jobs, rates, [SECONDS] * (products + 1))


def test_a_long_chain_gets_its_certificate_without_asking_z3_for_the_weights(monkeypatch):
    monkeypatch.setattr(search, "farkas_weights", lambda *_: pytest.fail("this takes minutes"))
    full, overfull = chain(40, 14, extra=0), chain(40, 14, extra=1)
    assert is_schedule(full, solve_day(full, NEVER))
    check(day_system(overfull), solve_day(overfull, NEVER).proof)


def test_a_schedule_too_long_to_write_down_is_undecided():
    assert solve_day(chain(14, 400, extra=0), NEVER) == NO_ANSWER


def test_an_optimum_too_long_to_write_down_is_unknown():
    rng = random.Random(1)
    rates = [[long_rate(rng, 400) for _ in range(12)]]
    assert least_shortfall(day_of([(0, 10**6)], rates, [SECONDS] * 12), NEVER).at_most is None


def test_a_cut_with_weights_too_long_to_write_down_cannot_be_checked():
    rng = random.Random(1)
    rates = [long_rate(rng, 400) for _ in range(12)]
    for machines, fits in ((2, True), (12, False)):
        day = day_of([(0, 10**6)], [rates[:machines]], [SECONDS] * machines)
        assert can_be_checked(cut_proof(day), pytest.fail) == fits
