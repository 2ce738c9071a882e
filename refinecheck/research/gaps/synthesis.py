"""Has Z3 find a smallest true gap, or a worst one, or show that there is none."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

import z3

from refinecheck.auditing.result import AuditResult
from refinecheck.errors import ToolError
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide, exact, simplify
from refinecheck.research.gaps.conditions import Condition
from refinecheck.research.gaps.day_plan import audited_gap
from refinecheck.research.gaps.lone_day import DayMachine, DayOrder, LoneDay
from refinecheck.research.gaps.unknown_day import Extent, UnknownDay
from refinecheck.research.proving.logic.symbols import Term, total
from refinecheck.research.proving.sharpness.small_day import Size
from refinecheck.solvers.deadline import Deadline, Progress

_LONGEST_TIMEOUT = 2**32 - 1
_CLOCK_ERROR = 0.05  # seconds by which the timer of Z3 may run ahead of ours


class TrueGap(NamedTuple):
    """A valid day that the paper's rule fails on although it has a schedule."""

    size: Size
    audit: AuditResult
    stranded: Number
    units: Number

    @property
    def share(self) -> Fraction:
        return Fraction(self.stranded, self.units)


class Synthesis(NamedTuple):
    gap: TrueGap | None
    unsettled: Size | None = None
    """The size at which Z3 gave no answer, so that the gap, or its absence, is not proved best."""


class _NoAnswerError(Exception):
    """Z3 ran out of time, or gave up."""


_PLAIN = Extent(ratio=1, units=4, plain=True)


def smallest_gap(
    condition: Condition, most: int, deadline: Deadline, progress: Progress
) -> Synthesis:
    """Each size before the gap's is ruled out for any rates, hours, quantities and policy."""
    for size in _sizes(most):
        progress(f"Trying {size.in_words}")
        day = UnknownDay(size, condition)
        try:
            stuck = day.strands_under_some_policy()
            if _model([*day.facts, stuck], deadline) is None:
                continue
            if found := _DaySearch(size, condition, _PLAIN, deadline).stranding_over(0):
                return Synthesis(found)
        except _NoAnswerError:
            pass
        return Synthesis(None, size)
    return Synthesis(None)


def worst_gap(
    condition: Condition, most: int, extent: Extent, deadline: Deadline, progress: Progress
) -> Synthesis:
    """The first, by size, to strand the largest share.

    Each round finds the day that exceeds the last share by most (Dinkelbach's method).
    """
    worst: TrueGap | None = None
    for size in _sizes(most):
        progress(f"Trying {size.in_words}")
        search = _DaySearch(size, condition, extent, deadline)
        try:
            while worse := search.stranding_over(worst.share if worst else 0, by_most=True):
                worst = worse
        except _NoAnswerError:
            return Synthesis(worst, size)
    return Synthesis(worst)


def _sizes(most: int) -> Iterator[Size]:
    """Smallest first. A product that no order wants changes nothing, so none is added."""
    sizes = (Size(*counts) for counts in product(range(1, most + 1), repeat=3))
    return (size for size in sorted(sizes, key=sum) if size.products <= size.jobs)


class _DaySearch:
    """Runs of the paper's rule on the days of one size."""

    def __init__(
        self, size: Size, condition: Condition, extent: Extent, deadline: Deadline
    ) -> None:
        self._size, self._deadline = size, deadline
        day = self._day = UnknownDay(size, condition, extent)
        self._stranded, self._units = day.stranded_by_the_papers_rule(), total(day.units)
        if condition.downtime:  # any day can have that: add an hour, and lose it
            day.facts.append(total(day.lost) >= 1)

    def stranding_over(self, share: Number, by_most: bool = False) -> TrueGap | None:
        excess = self._stranded * share.denominator - self._units * share.numerator
        facts = [*self._day.facts, excess > 0]
        model = _model(facts, self._deadline)
        if model is None:
            return None
        if by_most:
            model = _model(facts, self._deadline, excess) or model
        audit = audited_gap(_lone_day(self._day, model), self._day.condition)
        stranded = simplify(sum(audit.days[0].trace.stranded.values()))
        if stranded != _value(model, self._stranded):
            raise ToolError("Z3 and the scheduler disagree on what the greedy rule strands")
        return TrueGap(self._size, audit, stranded, _value(model, self._units))


def _model(facts: list[Term], deadline: Deadline, goal: Term = None) -> Any:
    """One with the largest `goal`, if that is given. `None` if there is none."""
    if deadline.passed:
        raise _NoAnswerError
    context = z3.Context()  # so that earlier questions do not steer this one
    solver = (z3.SimpleSolver if goal is None else z3.Optimize)(ctx=context)
    solver.set(timeout=math.ceil(min(deadline.seconds_left * 1000 + 1, _LONGEST_TIMEOUT)))
    solver.add(z3.And(facts).translate(context))
    if goal is not None:
        solver.maximize(goal.translate(context))
    answer = str(solver.check())
    if answer == "unknown":
        reason = solver.reason_unknown()  # Z3 catches Ctrl-C, and may report it as a timeout
        early = "canceled" in reason and deadline.seconds_left > _CLOCK_ERROR
        raise KeyboardInterrupt if early or "keyboard" in reason else _NoAnswerError
    return solver.model().translate(z3.main_ctx()) if answer == "sat" else None


def _value(model: Any, term: Term) -> Number:
    value = model.eval(term, model_completion=True)
    return int(z3.is_true(value)) if z3.is_bool(value) else exact(value.as_string())


def _lone_day(day: UnknownDay, model: Any) -> LoneDay:
    """Z3's unit of time is an hour if every machine's day then fits into 24, or else less."""
    longest = max(_value(model, time) for time in day.time)
    fitting = divide(24 * SECONDS_PER_HOUR, longest)
    tick = next((s for s in (SECONDS_PER_HOUR, 360, 36, 9, 1) if s <= fitting), fitting)

    def machine(m: int) -> DayMachine:
        hours, lost = (
            divide(_value(model, time[m]) * tick, SECONDS_PER_HOUR) for time in (day.time, day.lost)
        )
        made = {f"P{p + 1}": (m, p) for p in day.products if _value(model, day.can_make[m, p])}
        rates = {name: simplify(_value(model, day.rate[at]) * tick) for name, at in made.items()}
        quotas = {name: _value(model, day.quota[at]) for name, at in made.items()}
        return DayMachine(f"M{m + 1}", f"K{m + 1}", hours, lost, False, rates, quotas)

    orders = (
        DayOrder(f"O{j + 1}", f"P{p + 1}", _value(model, day.units[j]))
        for j, p in product(day.orders, day.products)
        if _value(model, day.wants[j][p])
    )
    return LoneDay(tuple(map(machine, day.machines)), tuple(orders))
