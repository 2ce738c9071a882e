"""Theorem 3: a step closes its job or its route, and nothing opens again.

`proofs/Greedy.v` counts them: a day takes no more steps than it has jobs and routes.
"""

from collections.abc import Iterator

from z3 import And, If, Implies, Not, Or

from refinecheck.research.proving.greedy import any_day as day
from refinecheck.research.proving.greedy.any_day import any_machine, fact, j, m, p, rate
from refinecheck.research.proving.greedy.invariants import ROUNDED, SUBTRACTS, most
from refinecheck.research.proving.greedy.live_step import (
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
from refinecheck.research.proving.logic.claims import Claim, ClaimGroup
from refinecheck.research.proving.logic.symbols import Term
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
_NOTHING_GROWS = fact(
    "nothing-grows",
    "No step raises a residual, so what is exhausted stays so.",
    [j, m, p],
    NEXT.work(j) <= NOW.work(j),
    NEXT.quota(m, p) <= NOW.quota(m, p),
    quotient(NEXT.seconds(m), rate(m, p)) <= quotient(NOW.seconds(m), rate(m, p)),
)

CONCLUSIONS = (CANDIDATES, _EXHAUSTS, _NOTHING_GROWS)


def sections(step: LiveStep) -> Iterator[ClaimGroup]:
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
        Claim(_NOTHING_GROWS, [day.RATES_POSITIVE, _TAKES_SOME], hiding=[amount]),
    ]
    yield section("step", step, one_step, EVERY_SETTING)
