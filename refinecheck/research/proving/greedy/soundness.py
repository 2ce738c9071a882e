"""Theorem 2: on a valid envelope, a run with no residual is executable, under any options."""

from collections.abc import Iterator

from z3 import And, Implies, Not, Or

from refinecheck.research.proving.greedy import any_day as day
from refinecheck.research.proving.greedy.any_day import any_job, any_machine, fact, j, m, p
from refinecheck.research.proving.greedy.invariants import (
    NONE_NEGATIVE,
    QUOTA_BALANCE,
    ROUNDED,
    TAKES_WHOLE,
    TIME_BALANCE,
    TIME_IN_RANGE,
    WORK_BALANCE,
    given,
    made,
    used,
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
    EVERY_SETTING,
    NOW,
    STEP,
    invariant,
    job,
    machine,
    section,
    taken,
)
from refinecheck.research.proving.greedy.termination import job_open
from refinecheck.research.proving.logic import sums, whole_numbers
from refinecheck.research.proving.logic.claims import Claim, ClaimGroup, without
from refinecheck.research.proving.logic.whole_numbers import is_whole

FINISHED = day.hypothesis(
    "finished", "No job has a residual.", [j], NOW.work(j) == 0, momentary=True
)
CAPACITY_NONNEGATIVE = fact(
    "capacity-nonnegative", "Every changeover fits its day.", [m], day.capacity(m) >= 0
)

_COMPATIBLE = invariant(
    "compatible",
    "Every machine can make what it was given",
    [j, m],
    lambda s: Implies(s.allocated(j, m) > 0, day.can_make(m, day.product_of(j))),
)
_WHOLE = invariant(
    "whole",
    "Under --whole-units every allocation is whole",
    [j, m],
    lambda s: Implies(whole_units, is_whole(s.allocated(j, m))),
)
_ONE_STEP_A_JOB = invariant(
    "one-step-a-job",
    "Under --no-split a job is untouched, or one machine has all of it that can be placed",
    [j, m],
    lambda s: Implies(
        no_split,
        And(
            Implies(job_open.of(s)(j), And(s.work(j) == day.size(j), s.allocated(j, m) == 0)),
            Or(s.allocated(j, m) == 0, s.allocated(j, m) + s.work(j) == day.size(j)),
        ),
    ),
)
_WITHIN_QUOTA = fact(
    "within-quota",
    "Unless work is pooled, no quota is exceeded.",
    [m, p],
    Implies(Not(pool), made.now(m, p) <= day.quota(m, p)),
)
_WITHIN_TIME = fact(
    "within-time",
    "No machine works beyond its effective capacity, or beyond what downtime leaves of it.",
    [m],
    used.now(m) <= day.available(m),
    used.now(m) <= day.capacity(m),
)
_FULFILLED = fact(
    "fulfilled", "Each job's allocations add up to the plan.", [j], given.now(j) == day.planned(j)
)
_ON_TIME = fact(
    "on-time",
    "No order is made outside its window.",
    [j, m],
    Implies(And(day.is_order(j), NOW.allocated(j, m) > 0), day.in_window(j)),
)
_UNSPLIT = fact(
    "unsplit",
    "Under --no-split a machine has all of a job, or none of it.",
    [j, m],
    Implies(no_split, Or(NOW.allocated(j, m) == 0, NOW.allocated(j, m) == day.planned(j))),
)

CONCLUSIONS = (
    _FULFILLED,
    _WITHIN_QUOTA,
    _WITHIN_TIME,
    _COMPATIBLE.now,
    _ON_TIME,
    _WHOLE.now,
    _UNSPLIT,
)


def sections(step: LiveStep) -> Iterator[ClaimGroup]:
    yield section("step", step, _every_step(step), EVERY_SETTING)
    yield section("end", step, _at_the_end(), EVERY_SETTING)


def _every_step(step: LiveStep) -> list[Claim]:
    return [
        Claim(_COMPATIBLE.start),
        Claim(_COMPATIBLE.next, [STEP, _COMPATIBLE.now], hiding=OUTPUTS),
        Claim(_WHOLE.start, uses=[whole_numbers.zero()]),
        Claim(
            _WHOLE.next,
            [TAKES_WHOLE, _WHOLE.now],
            [whole_numbers.plus(NOW.allocated(job, machine), taken)],
            [step.wrong["never-rounds"].without(TAKES_WHOLE)],
            hiding=[amount],
        ),
        Claim(_ONE_STEP_A_JOB.start),
        Claim(
            _ONE_STEP_A_JOB.next,
            [STEP, _ONE_STEP_A_JOB.now],
            [ROUNDED],
            step.mutants("always-splits", "stale-work"),
            hiding=[quotient],
        ),
    ]


def _at_the_end() -> list[Claim]:
    return [
        Claim(
            CAPACITY_NONNEGATIVE,
            [day.RATES_POSITIVE, day.NONNEGATIVE, day.CAPACITY],
            [sums.nonnegative(day.load.sum(any_machine))],
        ),
        Claim(_FULFILLED, [day.NONNEGATIVE, WORK_BALANCE.now, FINISHED], (), [without(FINISHED)]),
        Claim(_WITHIN_QUOTA, [day.NONNEGATIVE, NONE_NEGATIVE.now, QUOTA_BALANCE.now]),
        Claim(
            _WITHIN_TIME,
            [CAPACITY_NONNEGATIVE, TIME_IN_RANGE, NONE_NEGATIVE.now, TIME_BALANCE.now],
        ),
        Claim(
            _ON_TIME,
            [day.WINDOW, NONE_NEGATIVE.now, _FULFILLED],
            [sums.member(given.now.sum(any_job), any_machine)],
            [without(day.WINDOW)],
        ),
        Claim(_UNSPLIT, [day.NONNEGATIVE, _ONE_STEP_A_JOB.now, FINISHED]),
    ]
