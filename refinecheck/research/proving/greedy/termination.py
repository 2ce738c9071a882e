"""Theorem 3: a day takes no more steps than it has jobs and routes."""

from collections.abc import Iterator

import z3
from z3 import And, If, Implies, Not, Or

from refinecheck.research.proving.greedy import any_day as day
from refinecheck.research.proving.greedy.any_day import NAMES, any_machine, fact, j, m, p, rate
from refinecheck.research.proving.greedy.invariants import ROUNDED, SUBTRACTS, most
from refinecheck.research.proving.greedy.live_step import (
    OUTPUTS,
    LiveStep,
    amount,
    no_split,
    pool,
    quotient,
    seconds_after,
    whole_units,
)
from refinecheck.research.proving.greedy.run import (
    EVERY_SETTING,
    NEXT,
    NOW,
    STEP,
    State,
    is_candidate,
    job,
    machine,
    product,
    section,
    staged,
    taken,
)
from refinecheck.research.proving.logic import sums
from refinecheck.research.proving.logic.claims import Claim, Section
from refinecheck.research.proving.logic.symbols import Term, only_if
from refinecheck.research.proving.logic.whole_numbers import rounds_down


def _some_left(units: Term) -> Term:
    return If(whole_units, units >= 1, units > 0)


def _has_room(state: State) -> Term:
    quota_left = Or(pool, _some_left(state.quota(m, p)))
    return And(day.route(m, p), quota_left, _some_left(quotient(state.seconds(m), rate(m, p))))


job_open = staged(
    "job-open",
    "Whether a job has work left (a whole unit, under --whole-units)",
    [j],
    lambda s: _some_left(s.work(j)),
)
_route_open = staged("route-open", "Whether a route has quota and time left", [m, p], _has_room)
_open_jobs = staged("open-jobs", "Open jobs", [], lambda s: only_if(job_open.of(s)(j), 1), over=j)
_open_on = staged(
    "open-on", "A machine's open routes", [m], lambda s: only_if(_route_open.of(s)(m, p), 1), over=p
)
_open_routes = staged("open-routes", "Open routes", [], lambda s: _open_on.of(s)(m), over=m)
_jobs = NAMES.sum("jobs", "The number of jobs.", [], j, z3.RealVal(1))
_routes_on = NAMES.sum("routes-on", "A machine's routes.", [m], p, only_if(day.route(m, p), 1))
_routes = NAMES.sum("routes", "The number of routes.", [], m, _routes_on(m))

_ROOM_FOR_ALL = And(
    Or(pool, NOW.quota(m, product) >= NOW.work(job)),
    quotient(NOW.seconds(m), rate(m, product)) >= NOW.work(job),
)
CANDIDATES = fact(
    "candidates",
    "A machine is a candidate exactly when job and route are open and, under --no-split, it has "
    "room for all of the job.",
    [m],
    is_candidate(m)
    == And(job_open.now(job), _route_open.now(m, product), Implies(no_split, _ROOM_FOR_ALL)),
)
_EXHAUSTS = fact(
    "exhausts",
    "A step exhausts its job, or its route's quota or time. Under --whole-units, it leaves one of "
    "them less than a unit.",
    [],
    Or(Not(job_open.next(job)), Not(_route_open.next(machine, product))),
)
_TAKES_SOME = fact("takes-some", "A step assigns a positive amount.", [], taken > 0)
NOTHING_GROWS = fact(
    "nothing-grows",
    "No step raises a residual, so what is exhausted stays so.",
    [j, m, p],
    NEXT.work(j) <= NOW.work(j),
    NEXT.quota(m, p) <= NOW.quota(m, p),
    quotient(NEXT.seconds(m), rate(m, p)) <= quotient(NOW.seconds(m), rate(m, p)),
)
_closes = And(_route_open.now(m, product), Not(_route_open.next(m, product)))
_ROUTES_CLOSE = fact(
    "routes-close",
    "A machine's open routes never grow in number, and fall when one closes.",
    [m],
    _open_on.next(m) + only_if(_closes, 1) <= _open_on.now(m),
)
_ROUTES_COUNTED = staged(
    "routes-counted",
    "A machine has between none and all of its routes open",
    [m],
    lambda s: And(_open_on.of(s)(m) >= 0, _open_on.of(s)(m) <= _routes_on(m)),
)
_BUDGET = staged(
    "budget",
    "Steps taken, open jobs and open routes add up to no more than jobs and routes",
    [],
    lambda s: s.steps() + _open_jobs.of(s)() + _open_routes.of(s)() <= _jobs() + _routes(),
)
_BOUND = fact(
    "step-bound",
    "There are no more steps than jobs and routes.",
    [],
    NOW.steps() <= _jobs() + _routes(),
)


def sections(step: LiveStep) -> Iterator[Section]:
    # The proof takes `subtracts` as given, which a stale residual would contradict.
    stale = step.mutants("stale-work", "stale-quota", "stale-time")
    wrong = [*step.mutants("halved"), *(mutant.without(SUBTRACTS) for mutant in stale)]
    one_step = [
        Claim(
            CANDIDATES,
            uses=[rounds_down(most(any_machine))],
            mutants=step.mutants("no-quota-limit", "no-time-limit"),
            hiding=[quotient],
        ),
        Claim(_EXHAUSTS, [STEP, SUBTRACTS], [ROUNDED], wrong, hiding=[quotient, seconds_after]),
        Claim(_TAKES_SOME, [STEP], hiding=[quotient]),
        Claim(NOTHING_GROWS, [day.RATES_POSITIVE, _TAKES_SOME], hiding=[amount]),
    ]
    yield section("step", step, one_step, EVERY_SETTING)
    yield section("count", step, _counting())


def _counting() -> list[Claim]:
    now, after = _open_on.now.sum(any_machine), _open_on.next.sum(any_machine)
    in_range = [
        Claim(
            counted,
            uses=[sums.nonnegative(count), sums.at_most(count, _routes_on.sum(any_machine))],
        )
        for counted, count in [
            (_ROUTES_COUNTED.start, _open_on.start.sum(any_machine)),
            (_ROUTES_COUNTED.now, now),
        ]
    ]
    at_start = [
        sums.at_most(_open_jobs.start.sum(), _jobs.sum()),
        sums.at_most(_open_routes.start.sum(), _routes.sum()),
    ]
    fewer = [
        sums.gap(_open_jobs.next.sum(), _open_jobs.now.sum(), job),
        sums.gap(_open_routes.next.sum(), _open_routes.now.sum(), machine),
    ]
    left = [sums.nonnegative(_open_jobs.now.sum()), sums.nonnegative(_open_routes.now.sum())]
    about_the_step = [STEP, CANDIDATES, _EXHAUSTS, NOTHING_GROWS, _ROUTES_CLOSE]
    claims = [
        *in_range,
        Claim(_ROUTES_CLOSE, [NOTHING_GROWS], [sums.gap(after, now, product)]),
        Claim(_BUDGET.start, [_ROUTES_COUNTED.start], at_start),
        Claim(_BUDGET.next, [*about_the_step, _BUDGET.now], fewer),
        Claim(_BOUND, [_BUDGET.now, _ROUTES_COUNTED.now], left),
    ]
    return [claim._replace(hiding=[quotient, *OUTPUTS]) for claim in claims]
