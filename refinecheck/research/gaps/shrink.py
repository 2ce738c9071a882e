"""Shrinks a gap until no order and no machine can be taken away."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations, islice
from operator import itemgetter
from typing import NamedTuple

from refinecheck.model.day import Assignment, working_days
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, simplify
from refinecheck.model.plant import Plant
from refinecheck.model.tooling import Tooling
from refinecheck.refine.days.exact import solve_day
from refinecheck.refine.days.greedy import run_greedy
from refinecheck.research.gaps.classify import Classifier
from refinecheck.research.gaps.conditions import Condition
from refinecheck.research.gaps.lone_day import LoneDay, Press, plan_of
from refinecheck.solvers.deadline import Deadline

_MOST_GAPS_TO_SHRINK = 12


class _Gap(NamedTuple):
    case: LoneDay
    schedule: Assignment


class Shrinker(NamedTuple):
    condition: Condition
    seconds_per_day: float

    def smallest(self, cases: Iterable[LoneDay]) -> LoneDay | None:
        """The best minimal gap that the first few gaps among the cases shrink to."""
        gaps = filter(None, map(self._as_gap, cases))
        found = []
        for case in filter(self.is_minimal, map(self._shrunk, islice(gaps, _MOST_GAPS_TO_SHRINK))):
            machines, orders, idle = len(case.presses), len(case.lots), self._idle_options(case)
            if (machines, orders, idle) == (2, 2, 0):
                return case
            # A third order is a fair price for a gap that needs every option of its condition.
            found.append(((machines, max(orders, 3), idle, orders), case))
        return min(found, key=itemgetter(0))[1] if found else None

    def is_minimal(self, case: LoneDay) -> bool:
        """Whether the kernel confirms that, less any one order or machine, it is no gap."""
        for smaller in filter(_has_work, _removals(case)):
            instance, envelope, downtime = plan_of([smaller])
            classifier = Classifier(instance, envelope, self.seconds_per_day)
            (day,) = classifier.classify(self.condition.options(downtime), {})
            if day.day_class not in ("greedy", "infeasible"):
                return False
        return True

    def _idle_options(self, case: LoneDay) -> int:
        """How many of the condition's options the gap could do without. Fewer tell more."""
        options = (
            name for name in ("pool", "no_split", "downtime") if getattr(self.condition, name)
        )
        milder = (self.condition._replace(**{name: False}) for name in options)
        return sum(self._replace(condition=other)._as_gap(case) is not None for other in milder)

    def _shrunk(self, gap: _Gap) -> LoneDay:
        while smaller := next(filter(None, map(self._as_gap, _simpler(gap))), None):
            gap = smaller
        return gap.case

    def _as_gap(self, case: LoneDay) -> _Gap | None:
        """The case as a valid gap, if it is one, with new quotas where its own are invalid."""
        case = _tidied(case, self.condition)
        if not _has_work(case):
            return None
        instance, envelope, downtime = plan_of([case])
        tooling = Tooling(Plant(instance), envelope.installed)
        (day,) = working_days(tooling, envelope, self.condition.options(downtime))
        if not run_greedy(day).stranded:
            return None
        schedule = solve_day(day, Deadline.after(self.seconds_per_day))
        if not isinstance(schedule, dict):
            return None
        if _is_valid(case):
            return _Gap(case, schedule)
        return self._as_gap(_with_quotas_of(schedule, case))


def _has_work(case: LoneDay) -> bool:
    return bool(case.presses and case.lots)


def _is_valid(case: LoneDay) -> bool:
    """The two rules that a case can break. The audit of the final one checks them all."""
    short: dict[str, Number] = defaultdict(int)
    for lot in case.lots:
        short[lot.product] += lot.quantity
    for press in case.presses:
        seconds = sum(units * press.rates[product] for product, units in press.quotas.items())
        if seconds > press.hours * SECONDS_PER_HOUR:
            return False
        for product, units in press.quotas.items():
            short[product] -= units
    return all(units <= 0 for units in short.values())


def _with_quotas_of(schedule: Assignment, case: LoneDay) -> LoneDay:
    quotas: dict[str, dict[str, Number]] = {p.name: dict.fromkeys(p.rates, 0) for p in case.presses}
    for (job, machine), units in schedule.items():
        quotas[machine][job.product] = simplify(quotas[machine][job.product] + units)
    return case._replace(presses=tuple(p._replace(quotas=quotas[p.name]) for p in case.presses))


def _tidied(case: LoneDay, condition: Condition) -> LoneDay:
    """Without what cannot matter: empty orders, products that nobody wants, idle machines."""
    lots = tuple(lot for lot in case.lots if lot.quantity > 0)
    wanted = {lot.product for lot in lots}
    presses = []
    for press in case.presses:
        if rates := {product: rate for product, rate in press.rates.items() if product in wanted}:
            quotas = {p: units for p, units in press.quotas.items() if p in rates and units > 0}
            lost = press.lost_hours if condition.downtime else 0
            presses.append(press._replace(rates=rates, quotas=quotas, lost_hours=lost))
    return LoneDay(tuple(presses), lots)


def _removals(case: LoneDay) -> Iterator[LoneDay]:
    for press in case.presses:
        yield case._replace(presses=tuple(other for other in case.presses if other is not press))
    for lot in case.lots:
        yield case._replace(lots=tuple(other for other in case.lots if other is not lot))


def _simpler(gap: _Gap) -> Iterator[LoneDay]:
    """Cases one step smaller or plainer, the largest steps first."""
    case = gap.case
    for press in case.presses:
        yield _without_its_work(gap, press)
    yield from _removals(case)
    for first, second in combinations(case.lots, 2):
        if first.product == second.product:
            joined = first._replace(quantity=simplify(first.quantity + second.quantity))
            lots = (joined if lot is first else lot for lot in case.lots if lot is not second)
            yield case._replace(lots=tuple(lots))
    several_down = sum(press.lost_hours > 0 for press in case.presses) > 1
    for press in case.presses:
        for plainer in _plainer(press, several_down):
            yield case._replace(presses=tuple(plainer if p is press else p for p in case.presses))


def _without_its_work(gap: _Gap, press: Press) -> LoneDay:
    made = {
        job.name: units for (job, machine), units in gap.schedule.items() if machine == press.name
    }
    return LoneDay(
        tuple(other for other in gap.case.presses if other is not press),
        tuple(
            lot._replace(quantity=(lot.quantity - made[lot.name]) // 1) if lot.name in made else lot
            for lot in gap.case.lots
        ),
    )


def _plainer(press: Press, several_down: bool) -> Iterator[Press]:
    if press.stable:
        yield press._replace(stable=False)
    if press.lost_hours and several_down:
        yield press._replace(lost_hours=0)
    for product in press.rates:
        yield press._replace(rates={p: rate for p, rate in press.rates.items() if p != product})
