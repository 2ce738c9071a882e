"""Theorem 1: the residual invariants and nonnegativity hold at the start and survive every step."""

from collections.abc import Iterator

from z3 import And, If, Implies, Not

from refinecheck.research.proving.greedy import any_day as day
from refinecheck.research.proving.greedy.any_day import (
    any_job,
    any_machine,
    any_product,
    j,
    m,
    p,
    product_of,
)
from refinecheck.research.proving.greedy.live_step import (
    LiveStep,
    amount,
    least,
    pool,
    quotient,
    whole_units,
)
from refinecheck.research.proving.greedy.run import (
    EVERY_SETTING,
    NEXT,
    NOW,
    STEP,
    invariant,
    job,
    machine,
    product,
    section,
    staged,
    taken,
)
from refinecheck.research.proving.logic import sums
from refinecheck.research.proving.logic.claims import Claim, ClaimGroup
from refinecheck.research.proving.logic.symbols import at_least_zero, only_if
from refinecheck.research.proving.logic.whole_numbers import floor, is_whole, rounds_down

given = staged("given", "A job's allocations", [j], lambda s: s.allocated(j, m), over=m)
made = staged(
    "made",
    "A machine's allocations of a product",
    [m, p],
    lambda s: only_if(product_of(j) == p, s.allocated(j, m)),
    over=j,
)
used = staged(
    "used",
    "The seconds that a machine's allocations take",
    [m],
    lambda s: s.allocated(j, m) * day.rate(m, product_of(j)),
    over=j,
)

WORK_BALANCE = invariant(
    "work-balance",
    "Residual and allocations add up to the job",
    [j],
    lambda s: s.work(j) + given.of(s)(j) == day.size(j),
)
QUOTA_BALANCE = invariant(
    "quota-balance",
    "Unless work is pooled, residual and allocations add up to the quota",
    [m, p],
    lambda s: Implies(Not(pool), s.quota(m, p) + made.of(s)(m, p) == day.allowed(m, p)),
)
TIME_BALANCE = invariant(
    "time-balance",
    "Residual and allocations add up to the machine's time",
    [m],
    lambda s: s.seconds(m) + used.of(s)(m) == day.available(m),
)
NONE_NEGATIVE = invariant(
    "none-negative",
    "No residual or allocation is below zero",
    [j, m, p],
    lambda s: And(s.work(j) >= 0, s.quota(m, p) >= 0, s.seconds(m) >= 0, s.allocated(j, m) >= 0),
)

_DEBT, _DEBT_ON_DAY_1, _DEBT_TOMORROW = day.carry_facts(
    "carry-nonnegative", "No negative time is carried", lambda seconds: seconds >= 0
)
TIME_IN_RANGE = day.fact(
    "time-in-range",
    "Downtime and carried changeovers never add time, and never leave less than none.",
    [m],
    day.available(m) >= 0,
    day.available(m) <= at_least_zero(day.capacity(m)),
)

_rate = day.rate(machine, product)
SUBTRACTS = day.fact(
    "subtracts",
    "A step takes the same units from the job, the quota and what the machine has time for.",
    [],
    NEXT.work(job) == NOW.work(job) - taken,
    Implies(Not(pool), NEXT.quota(machine, product) == NOW.quota(machine, product) - taken),
    quotient(NEXT.seconds(machine), _rate) == quotient(NOW.seconds(machine), _rate) - taken,
)
_by_time = quotient(NOW.seconds(m), day.rate(m, product))
most = day.define(
    "most",
    "The least of the work left, the quota left unless pooled, and what there is time for.",
    [m],
    least(NOW.work(job), If(pool, _by_time, least(NOW.quota(m, product), _by_time))),
)
ROUNDED = rounds_down(most(machine))
_TAKES_MOST = day.fact(
    "takes-most",
    "A step assigns the most that it can, rounded down under --whole-units.",
    [],
    taken == If(whole_units, floor(most(machine)), most(machine)),
)
TAKES_WHOLE = day.fact(
    "takes-whole",
    "Under --whole-units a step assigns a whole number.",
    [],
    Implies(whole_units, is_whole(taken)),
)

_STEPPING = (day.RATES_POSITIVE, NONE_NEGATIVE.now, STEP)
"""What every claim about a step may take as given."""

_MADE_GROWS = sums.update(
    made.now.sum(any_machine, any_product), made.next.sum(any_machine, any_product), job
)
_USED_GROWS = sums.update(used.now.sum(any_machine), used.next.sum(any_machine), job)

CONCLUSIONS = (WORK_BALANCE.now, QUOTA_BALANCE.now, TIME_BALANCE.now, NONE_NEGATIVE.now)


def sections(step: LiveStep) -> Iterator[ClaimGroup]:
    start = [
        Claim(_DEBT_ON_DAY_1, [day.FIRST_DAY]),
        Claim(_DEBT_TOMORROW, [day.CALENDAR, _DEBT]),
        Claim(TIME_IN_RANGE, [day.CALENDAR, _DEBT]),
        Claim(WORK_BALANCE.start, uses=[sums.zero(given.start.sum(any_job))]),
        Claim(QUOTA_BALANCE.start, uses=[sums.zero(made.start.sum(any_machine, any_product))]),
        Claim(TIME_BALANCE.start, uses=[sums.zero(used.start.sum(any_machine))]),
        Claim(NONE_NEGATIVE.start, [TIME_IN_RANGE]),
    ]
    yield section("start", step, start)
    given_grows = sums.update(given.now.sum(any_job), given.next.sum(any_job), machine)
    limits = step.mutants("no-work-limit", "no-quota-limit", "no-time-limit")
    kept = [
        Claim(balance.next, [balance.now], [grows], step.mutants(mutant), [amount])
        for balance, grows, mutant in [
            (WORK_BALANCE, given_grows, "stale-work"),
            (QUOTA_BALANCE, _MADE_GROWS, "stale-quota"),
            (TIME_BALANCE, _USED_GROWS, "stale-time"),
        ]
    ]
    kept += [
        Claim(NONE_NEGATIVE.next, _STEPPING, [ROUNDED], limits),
        Claim(SUBTRACTS, [day.RATES_POSITIVE], hiding=[amount]),
        Claim(_TAKES_MOST, mutants=step.mutants("never-rounds"), hiding=[quotient]),
        Claim(TAKES_WHOLE, uses=[ROUNDED], hiding=[quotient]),
    ]
    yield section("step", step, kept, EVERY_SETTING)
