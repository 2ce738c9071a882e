"""A run of the greedy rule: its state, one step, and induction over steps.

A step gives any job to any candidate, so what is proved holds for every order of jobs and machines.
"""

from collections.abc import Callable, Sequence
from itertools import compress
from typing import NamedTuple

import z3
from z3 import And, If, Not

from refinecheck.research.proving.greedy import any_day as day
from refinecheck.research.proving.greedy import live_step
from refinecheck.research.proving.greedy.any_day import NAMES, j, m, p, product_of, rate
from refinecheck.research.proving.greedy.live_step import LiveStep
from refinecheck.research.proving.logic.claims import Claim, ClaimGroup
from refinecheck.research.proving.logic.symbols import REAL, Induction, Symbol, Term, only_if


class State(NamedTuple):
    suffix: str
    when: str
    work: Symbol
    quota: Symbol
    seconds: Symbol
    allocated: Symbol
    steps: Symbol


def _state(suffix: str, when: str, bodies: Sequence[Term] = ()) -> State:
    fields = [
        ("work-left", "A job's residual", [j]),
        ("quota-left", "The residual quota", [m, p]),
        ("seconds-left", "A machine's residual time", [m]),
        ("allocated", "The units of a job that a machine was given", [j, m]),
        ("steps", "The number of steps taken", []),
    ]
    symbols = [
        NAMES.define(name + suffix, f"{words}, {when}.", parameters, bodies[index])
        if bodies
        else NAMES.declare(name + suffix, f"{words}, {when}.", parameters, REAL)
        for index, (name, words, parameters) in enumerate(fields)
    ]
    return State(suffix, when, *symbols)


_ZERO = z3.RealVal(0)
START = _state(
    "-at-start",
    "at the start of the day",
    [day.size(j), day.allowed(m, p), day.available(m), _ZERO, _ZERO],
)
NOW = _state("", "so far")

job = NAMES.constant("job", "The job in hand.", j.sort())
machine = NAMES.constant("machine", "The machine that the step chooses.", m.sort())
product = NAMES.define("product", "The product in hand.", [], product_of(job))()


def inputs(machine: Term) -> tuple[Term, ...]:
    """What the scheduler passes to the step, for the job in hand."""
    return NOW.work(job), NOW.quota(machine, product), NOW.seconds(machine), rate(machine, product)


is_candidate = NAMES.define(
    "is-candidate",
    "Whether a machine may take the job in hand.",
    [m],
    And(day.route(m, product), live_step.candidate(*inputs(m))),
)
_chosen = inputs(machine)
taken = NAMES.define("taken", "The units that the step assigns.", [], live_step.amount(*_chosen))()
NEXT = _state(
    "-after-step",
    "after the step",
    [
        If(j == job, live_step.work_after(*_chosen), NOW.work(j)),
        If(And(m == machine, p == product), live_step.quota_after(*_chosen), NOW.quota(m, p)),
        If(m == machine, live_step.seconds_after(*_chosen), NOW.seconds(m)),
        NOW.allocated(j, m) + only_if(And(j == job, m == machine), taken),
        NOW.steps() + 1,
    ],
)
STEP = NAMES.hypothesis(
    "step-taken",
    "The job has work left, and the machine is a candidate.",
    [],
    NOW.work(job) > 0,
    is_candidate(machine),
    momentary=True,
)
STUCK = NAMES.hypothesis(
    "stuck", "No machine is a candidate.", [m], Not(is_candidate(m)), momentary=True
)
DONE = NAMES.fact("done", "The job in hand has no residual.", [], NOW.work(job) == 0)


class Staged(NamedTuple):
    """The same sum, definition or fact, in each of the three states."""

    start: Symbol
    now: Symbol
    next: Symbol

    def of(self, state: State) -> Symbol:
        return self.start if state is START else self.now if state is NOW else self.next


def staged(
    name: str,
    words: str,
    parameters: Sequence[Term],
    body: Callable[[State], Term],
    over: Term | None = None,
) -> Staged:
    def make(state: State) -> Symbol:
        label = (name + state.suffix, f"{words}, {state.when}.")
        if over is None:
            return NAMES.define(*label, parameters, body(state))
        return NAMES.sum(*label, parameters, over, body(state))

    return Staged(*map(make, (START, NOW, NEXT)))


def invariant(
    name: str, words: str, parameters: Sequence[Term], body: Callable[[State], Term]
) -> Staged:
    """A fact that holds in every state, once it is proved at the start and after a step."""
    start, now, after = staged(name, words, parameters, body)
    return Staged(start, NAMES.by_induction(now, Induction(start, after, at_step=STEP)), after)


def _case(setting: Sequence[bool]) -> Symbol:
    name = "+".join(map(str, compress(live_step.OPTIONS, setting))) or "plain"
    words = "One setting of the options, on a day with work."
    return NAMES.fact(f"under-{name}", words, [j], *live_step.flags(setting), day.planned(j) > 0)


EVERY_SETTING = tuple(map(_case, live_step.SETTINGS))
PLAIN = EVERY_SETTING[0]
WHOLE_UNITS = NAMES["under-whole-units"]


def section(
    name: str, step: LiveStep, claims: Sequence[Claim], cases: Sequence[Symbol] = (PLAIN,)
) -> ClaimGroup:
    return ClaimGroup(name, NAMES.replacing(step.symbols), claims, [rate.defined_as(2)], cases)
