"""Theorem 5: drop a rule of theorem 4, or allow an option, and greedy can leave a residual."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

import z3

from refinecheck.research.proving.greedy import live_step
from refinecheck.research.proving.greedy.live_step import LiveStep
from refinecheck.research.proving.logic.claims import Claim, ClaimGroup, Obligation
from refinecheck.research.proving.logic.symbols import Symbol, Term, any_of
from refinecheck.research.proving.sharpness import rescaling
from refinecheck.research.proving.sharpness.replay import replay
from refinecheck.research.proving.sharpness.small_day import Size, SmallDay

_QUANTITIES = (0, 1, 2, 3, -1)


class Weakening(NamedTuple):
    name: str
    """The rule that is dropped, or the option that is on."""
    size: Size
    quantities: tuple[int | Fraction, ...] = _QUANTITIES
    """What the search for a counterexample may use. The proof that it is smallest has no limit."""
    has_schedule: bool = False
    """Whether the residual must be a true gap."""


CASES = (
    Weakening("nonnegative", Size(2, 1, 1)),
    Weakening("capacity", Size(1, 1, 1)),
    Weakening("production-cover", Size(1, 1, 1)),
    Weakening("compatibility", Size(1, 1, 1)),
    Weakening("accessory-supply", Size(1, 1, 1)),
    Weakening("downtime", Size(2, 2, 2), has_schedule=True),
    Weakening("pool", Size(2, 2, 2), has_schedule=True),
    Weakening("no-split", Size(2, 2, 1), has_schedule=True),
    # It has no true gap: time never binds on a valid envelope, so no schedule does any better.
    Weakening("whole-units", Size(1, 1, 1), (0, 1, Fraction(1, 2))),
)

_small_day = cache(SmallDay)


def sections(step: LiveStep) -> Iterator[ClaimGroup]:
    """That no day smaller than a case's counterexample leaves a residual."""
    yield rescaling.section(step)
    for case in CASES:
        for size in case.size.smaller():
            section = _section(case, size, step)
            mutants = step.mutants("stale-work")
            yield section._replace(claims=[section.claims[0]._replace(mutants=mutants)])


def counterexamples(step: LiveStep) -> Iterator[Obligation]:
    for case in CASES:
        section, day = _section(case, case.size, step), _small_day(case.size)
        numbers = (*day.planned.values(), *day.quota.values(), *day.hours.values())
        easy = section.vocabulary.fact(
            "easy-to-follow",
            "Small numbers, and orders alone unless the case is about accessories.",
            [],
            *(() if case.name == "accessory-supply" else day.is_order.values()),
            *(any_of(n == z3.RealVal(q) for q in case.quantities) for n in numbers),
            *(any_of([lost == 0, lost == 1]) for lost in day.lost.values()),
        )
        claim = section.claims[0]
        claim = claim._replace(given=[*claim.given, day.paper_choices, easy])
        dropped = {case.name} & set(day.rules)
        found = section.counterexample(f"{case.name}.counterexample", claim)
        yield found._replace(
            replay=partial(replay, case.name, case.size, dropped, has_schedule=case.has_schedule)
        )


def _section(case: Weakening, size: Size, step: LiveStep) -> ClaimGroup:
    day = _small_day(size)
    options = [live_step.NAMES[str(option)] for option in live_step.OPTIONS]
    settings = [option.defined_as(option.name == case.name) for option in options]
    if case.name != "downtime":
        settings += _set_to(0, day, day.lost.values())
    # Each machine's unit of time and each product's unit can be chosen to make these rates 1.
    settings += _set_to(1, day, (rate for place, rate in day.rate.items() if 1 in place))
    names = day.names.replacing([*step.symbols, *settings])
    change = f"Without the rule {case.name}" if case.name in day.rules else f"With --{case.name}"
    goal = names.fact(
        f"{case.name}.no-residual-at-{size}",
        f"{change}, a day with jobs x machines x products = {size} leaves no residual"
        + (" if it has a schedule." if case.has_schedule else "."),
        [],
        *(residual <= 0 for residual in day.residuals),
    )
    rules = [fact for rule, fact in day.rules.items() if rule != case.name]
    claim = Claim(goal, [day.plant, *rules, day.choices, *[day.schedule] * case.has_schedule])
    return ClaimGroup(goal.name, names, [claim], _set_to(1, day, day.rate.values()), kind="bounded")


def _set_to(value: int, day: SmallDay, unknowns: Iterable[Term]) -> list[Symbol]:
    return [day.names[str(term)].defined_as(value) for term in unknowns]
