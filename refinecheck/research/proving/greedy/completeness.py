"""Theorem 4: on a valid envelope that states its quotas, the greedy rule leaves no residual."""

from collections.abc import Iterator

from z3 import And, Implies, Not

from refinecheck.research.proving.greedy import any_day as day
from refinecheck.research.proving.greedy.any_day import (
    any_job,
    any_machine,
    any_product,
    fact,
    j,
    m,
    p,
)
from refinecheck.research.proving.greedy.invariants import (
    NONE_NEGATIVE,
    SUBTRACTS,
    TAKES_WHOLE,
)
from refinecheck.research.proving.greedy.live_step import (
    OUTPUTS,
    LiveStep,
    amount,
    no_split,
    pool,
    quotient,
    whole_units,
)
from refinecheck.research.proving.greedy.run import (
    DONE,
    NOW,
    PLAIN,
    STEP,
    STUCK,
    WHOLE_UNITS,
    invariant,
    job,
    machine,
    product,
    section,
    staged,
    taken,
)
from refinecheck.research.proving.greedy.soundness import CAPACITY_NONNEGATIVE
from refinecheck.research.proving.greedy.termination import CANDIDATES
from refinecheck.research.proving.logic import sums, whole_numbers
from refinecheck.research.proving.logic.claims import Claim, ClaimGroup, without
from refinecheck.research.proving.logic.symbols import only_if
from refinecheck.research.proving.logic.whole_numbers import is_whole

_OPTIONS = day.hypothesis(
    "quotas-stated", "Neither --pool nor --no-split.", [], Not(pool), Not(no_split)
)
_NO_DOWNTIME = day.hypothesis("no-downtime", "No time is lost.", [m], day.lost(m) == 0)
_WHOLE_PLAN = day.hypothesis(
    "whole-plan",
    "Under --whole-units, jobs and quotas are whole.",
    [j, m, p],
    Implies(whole_units, And(is_whole(day.planned(j)), is_whole(day.quota(m, p)))),
)
_NO_CARRY, _NO_CARRY_ON_DAY_1, _NO_CARRY_TOMORROW = day.carry_facts(
    "no-carry", "No changeover is carried", lambda seconds: seconds == 0
)
_FULL_TIME = fact(
    "full-time",
    "A machine's time for work is its effective capacity.",
    [m],
    day.available(m) == day.capacity(m),
)

work_for = staged(
    "work-for",
    "The work left for a product",
    [p],
    lambda s: only_if(day.product_of(j) == p, s.work(j)),
    over=j,
)
_quota_for = staged("quota-for", "A product's quotas left", [p], lambda s: s.quota(m, p), over=m)
_booked = staged(
    "booked",
    "The seconds that a machine's residual quotas would take",
    [m],
    lambda s: s.quota(m, p) * day.rate(m, p),
    over=p,
)
_FITS = invariant(
    "fits",
    "Every machine has time for all its residual quotas",
    [m],
    lambda s: _booked.of(s)(m) <= s.seconds(m),
)
_COVERED = invariant(
    "covered",
    "Residual quotas cover the work left",
    [p],
    lambda s: work_for.of(s)(p) <= _quota_for.of(s)(p),
)
_USABLE = invariant(
    "usable",
    "Every residual quota is on a route",
    [m, p],
    lambda s: Implies(s.quota(m, p) > 0, day.route(m, p)),
)
_WHOLE_LEFT = invariant(
    "whole-left",
    "Under --whole-units, residual work and quotas are whole",
    [j, m, p],
    lambda s: Implies(whole_units, And(is_whole(s.work(j)), is_whole(s.quota(m, p)))),
)
_A_UNIT_LEFT = fact(
    "a-unit-left",
    "Under --whole-units, any residual work or quota is at least one unit.",
    [j, m, p],
    *(Implies(And(whole_units, left > 0), left >= 1) for left in (NOW.work(j), NOW.quota(m, p))),
)
_QUOTA_BINDS = fact(
    "quota-binds",
    "Capacity never binds before a quota does.",
    [m, p],
    NOW.quota(m, p) <= quotient(NOW.seconds(m), day.rate(m, p)),
)

WORK_FALLS = sums.update(work_for.now.sum(any_product), work_for.next.sum(any_product), job)
JOB_IS_WORK = sums.member(work_for.now.sum(product), job)

CONCLUSIONS = (DONE,)


def sections(step: LiveStep) -> Iterator[ClaimGroup]:
    cases = (PLAIN, WHOLE_UNITS)
    yield section("start", step, _at_the_start(), cases)
    yield section("step", step, _every_step(step), cases)
    invariants = [NONE_NEGATIVE.now, _COVERED.now, _USABLE.now, _QUOTA_BINDS]
    never_stuck = Claim(
        DONE,
        [_OPTIONS, *invariants, _A_UNIT_LEFT, CANDIDATES, STUCK],
        [JOB_IS_WORK, sums.nonpositive(_quota_for.now.sum(product))],
        [without(_OPTIONS), without(_A_UNIT_LEFT)],
        hiding=[quotient, *OUTPUTS],
    )
    yield section("end", step, [never_stuck], cases)


def _at_the_start() -> list[Claim]:
    calm = [day.CALENDAR, _NO_DOWNTIME, CAPACITY_NONNEGATIVE, _NO_CARRY]
    ordered, parts = day.ordered.sum(any_product), day.parts.sum(any_product)
    return [
        Claim(_NO_CARRY_ON_DAY_1, [day.FIRST_DAY]),
        Claim(_NO_CARRY_TOMORROW, calm, mutants=[without(CAPACITY_NONNEGATIVE)]),
        Claim(_FULL_TIME, calm),
        Claim(
            _FITS.start,
            [day.NONNEGATIVE, day.CAPACITY, _FULL_TIME],
            [sums.at_most(_booked.start.sum(any_machine), day.load.sum(any_machine))],
        ),
        Claim(
            _COVERED.start,
            [
                day.NONNEGATIVE,
                day.PRODUCTION_COVER,
                day.ACCESSORY_SUPPLY,
                day.ACCESSORIES_ARE_PARTS,
            ],
            [
                sums.add(ordered, parts, work_for.start.sum(any_product)),
                sums.zero(parts),
                sums.at_most(day.supply.sum(any_product), _quota_for.start.sum(any_product)),
            ],
        ),
        Claim(_USABLE.start, [day.COMPATIBILITY]),
        Claim(_WHOLE_LEFT.start, [day.NONNEGATIVE, _WHOLE_PLAN]),
    ]


def _every_step(step: LiveStep) -> list[Claim]:
    booked = _booked.now.sum(any_machine)
    quotas = _quota_for.now.sum(any_product), _quota_for.next.sum(any_product)
    return [
        Claim(
            _FITS.next,
            [_OPTIONS, _FITS.now],
            [sums.update(booked, _booked.next.sum(any_machine), product)],
            step.mutants("stale-quota"),
            hiding=[amount],
        ),
        Claim(
            _COVERED.next,
            [_OPTIONS, _COVERED.now],
            [WORK_FALLS, sums.update(*quotas, machine)],
            step.mutants("stale-work"),
            hiding=[amount],
        ),
        Claim(_USABLE.next, [STEP, _USABLE.now], hiding=OUTPUTS),
        Claim(
            _WHOLE_LEFT.next,
            [_OPTIONS, SUBTRACTS, TAKES_WHOLE, _WHOLE_LEFT.now],
            [
                whole_numbers.minus(NOW.work(job), taken),
                whole_numbers.minus(NOW.quota(machine, product), taken),
            ],
            hiding=[quotient, *OUTPUTS],
        ),
        Claim(
            _A_UNIT_LEFT,
            [_WHOLE_LEFT.now],
            [
                whole_numbers.zero(),
                whole_numbers.apart(0, NOW.work(any_job)),
                whole_numbers.apart(0, NOW.quota(any_machine, any_product)),
            ],
        ),
        Claim(
            _QUOTA_BINDS,
            [day.RATES_POSITIVE, NONE_NEGATIVE.now, _FITS.now],
            [sums.member(booked, any_product)],
        ),
    ]
