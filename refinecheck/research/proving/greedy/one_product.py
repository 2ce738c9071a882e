"""Theorem 6: with one product a machine, greedy finds a schedule whenever downtime leaves one.

A machine's time for work is any number here, so changeovers carried in from earlier days are
covered. The envelope need not be valid.
"""

from collections.abc import Iterator

from z3 import Implies, Not

from refinecheck.research.proving.greedy import any_day as day
from refinecheck.research.proving.greedy.any_day import (
    NAMES,
    any_job,
    any_machine,
    any_product,
    fact,
    j,
    m,
    p,
    rate,
)
from refinecheck.research.proving.greedy.completeness import JOB_IS_WORK, WORK_FALLS, work_for
from refinecheck.research.proving.greedy.invariants import NONE_NEGATIVE
from refinecheck.research.proving.greedy.live_step import (
    OPTIONS,
    OUTPUTS,
    LiveStep,
    amount,
    least,
    quotient,
)
from refinecheck.research.proving.greedy.run import (
    DONE,
    NEXT,
    NOW,
    STEP,
    STUCK,
    invariant,
    job,
    machine,
    product,
    section,
    staged,
)
from refinecheck.research.proving.logic import sums
from refinecheck.research.proving.logic.claims import Claim, ClaimGroup, without
from refinecheck.research.proving.logic.symbols import REAL, only_if

_NO_OPTIONS = day.hypothesis("no-options", "No option but downtime.", [], *map(Not, OPTIONS))
_speciality = NAMES.declare("speciality", "The product that a machine may make.", [m], p.sort())
_ONE_PRODUCT = day.hypothesis(
    "one-product",
    "A machine has a positive quota for one product at most.",
    [m, p],
    Implies(day.quota(m, p) > 0, p == _speciality(m)),
)

# Some schedule for the day, found in any way.
_other = NAMES.declare("other", "The allocations of some executable schedule.", [j, m], REAL)
_share = only_if(day.product_of(j) == p, _other(j, m))
_given = NAMES.sum("other-given", "Its allocations of a job.", [j], m, _other(j, m))
_given_of = NAMES.sum("other-given-of", "The same, if the job makes p.", [p, j], m, _share)
_made = NAMES.sum("other-made", "Its units of a product on a machine.", [m, p], j, _share)
_total = NAMES.sum("other-total", "Its units of a product.", [p], m, _made(m, p))
_spent = NAMES.sum("other-spent", "Its seconds on a product.", [m, p], j, rate(m, p) * _share)
_used = NAMES.sum(
    "other-used", "Its seconds on a machine.", [m], j, rate(m, day.product_of(j)) * _other(j, m)
)
_SCHEDULE_EXISTS = day.hypothesis(
    "schedule-exists",
    "That schedule is executable.",
    [j, m, p],
    _other(j, m) >= 0,
    Implies(_other(j, m) > 0, day.can_make(m, day.product_of(j))),
    _given(j) == day.size(j),
    _made(m, p) <= day.allowed(m, p),
    _used(m) <= day.available(m),
)

_room = staged(
    "room",
    "The units of a product that a machine could still make",
    [m, p],
    lambda s: only_if(day.route(m, p), least(s.quota(m, p), quotient(s.seconds(m), rate(m, p)))),
)
_room_for = staged("room-for", "The room for a product", [p], lambda s: _room.of(s)(m, p), over=m)
_ENOUGH_ROOM = invariant(
    "enough-room",
    "The room for a product covers the work left",
    [p],
    lambda s: work_for.of(s)(p) <= _room_for.of(s)(p),
)
_OTHER_IN_TIME = fact(
    "other-in-time",
    "That schedule has time for its units of any one product.",
    [m, p],
    rate(m, p) * _made(m, p) <= day.available(m),
)
_OTHER_IN_ROOM = fact(
    "other-in-room",
    "That schedule gives no machine more of a product than its room.",
    [m, p],
    _made(m, p) <= _room.start(m, p),
)
_OTHER_BY_JOB = fact(
    "other-by-job",
    "That schedule makes each job of a product in full.",
    [p, j],
    _given_of(p, j) == only_if(day.product_of(j) == p, day.size(j)),
)
_TIME_IS_ROOM = fact(
    "time-is-room",
    "A step takes from its machine's room what it takes from the job.",
    [],
    _room.now(machine, product) - _room.next(machine, product) == NOW.work(job) - NEXT.work(job),
)

CONCLUSIONS = (DONE,)


def sections(step: LiveStep) -> Iterator[ClaimGroup]:
    yield section("start", step, _at_the_start())
    room = _room_for.now.sum(any_product), _room_for.next.sum(any_product)
    every_step = [
        Claim(
            _TIME_IS_ROOM,
            [_NO_OPTIONS, day.RATES_POSITIVE, STEP],
            hiding=[amount],
            mutants=step.mutants("stale-work", "stale-quota", "stale-time"),
        ),
        Claim(
            _ENOUGH_ROOM.next,
            [_NO_OPTIONS, _ONE_PRODUCT, NONE_NEGATIVE.now, STEP, _TIME_IS_ROOM, _ENOUGH_ROOM.now],
            [WORK_FALLS, sums.update(*room, machine)],
            [without(_ONE_PRODUCT)],
            hiding=[quotient, *OUTPUTS],
        ),
    ]
    yield section("step", step, every_step)
    never_stuck = Claim(
        DONE,
        [_NO_OPTIONS, NONE_NEGATIVE.now, _ENOUGH_ROOM.now, STUCK],
        [JOB_IS_WORK, sums.nonpositive(_room_for.now.sum(product))],
        step.mutants("never-splits"),
        hiding=[quotient],
    )
    yield section("end", step, [never_stuck])


def _at_the_start() -> list[Claim]:
    made, spent = _made.sum(any_machine, any_product), _spent.sum(any_machine, any_product)
    given_of, total = _given_of.sum(any_product, any_job), _total.sum(any_product)
    by_job_and_machine = sums.swap(
        work_for.start.sum(any_product),
        lambda job: _given_of.sum(any_product, job),
        total,
        lambda machine: _made.sum(machine, any_product),
    )
    return [
        Claim(
            _OTHER_IN_TIME,
            [day.RATES_POSITIVE, _SCHEDULE_EXISTS],
            [
                sums.scale(made, spent, rate(any_machine, any_product)),
                sums.at_most(spent, _used.sum(any_machine)),
            ],
        ),
        Claim(
            _OTHER_IN_ROOM,
            [day.RATES_POSITIVE, _SCHEDULE_EXISTS, _OTHER_IN_TIME],
            [sums.zero(made)],
        ),
        Claim(
            _OTHER_BY_JOB,
            [_SCHEDULE_EXISTS],
            [sums.zero(given_of), sums.update(given_of, _given.sum(any_job), any_machine)],
        ),
        Claim(
            _ENOUGH_ROOM.start,
            [_OTHER_BY_JOB, _OTHER_IN_ROOM],
            [by_job_and_machine, sums.at_most(total, _room_for.start.sum(any_product))],
        ),
    ]
