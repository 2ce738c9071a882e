"""Shrinks a gap until no order and no machine can be taken away."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from copy import deepcopy
from itertools import combinations, islice
from operator import itemgetter
from typing import NamedTuple

from refinecheck.errors import InputError
from refinecheck.model.day import Assignment, Day, working_days
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, simplify
from refinecheck.model.plant import Plant
from refinecheck.model.tooling import Tooling
from refinecheck.refine.days.exact import solve_day
from refinecheck.refine.days.greedy import PAPER_POLICY, Policy
from refinecheck.research.gaps.classify import Classified, Classifier
from refinecheck.research.gaps.conditions import Condition
from refinecheck.research.gaps.day_plan import day_plan
from refinecheck.research.gaps.lone_day import DayMachine, LoneDay
from refinecheck.research.gaps.referee import refereed_run
from refinecheck.solvers.deadline import Deadline

_MOST_GAPS_TO_SHRINK = 12
_NAME = "shrunk"


class _Gap(NamedTuple):
    day: LoneDay
    schedule: Assignment


class Shrinker(NamedTuple):
    condition: Condition
    seconds_per_day: float
    policy: Policy = PAPER_POLICY

    def shrunk(self, day: LoneDay) -> LoneDay | None:
        """A valid gap that no simpler one comes from, if the day is a gap. The kernel checks it."""
        gap = self._as_gap(day)
        if gap is None:
            return None
        day = self._shrunk(gap)
        is_valid, found = self._classified(day)
        if not (is_valid and found.stranded[_NAME] and found.day_class in ("greedy", "gap")):
            raise InputError("the policy does not make the same choices each time it sees a day")
        return day

    def smallest(self, days: Iterable[LoneDay]) -> LoneDay | None:
        """The best minimal gap that the first few gaps among the days shrink to."""
        gaps = filter(None, map(self._as_gap, days))
        found = []
        for day in filter(self.is_minimal, map(self._shrunk, islice(gaps, _MOST_GAPS_TO_SHRINK))):
            machines, orders, idle = len(day.machines), len(day.orders), self._idle_options(day)
            if (machines, orders, idle) == (2, 2, 0):
                return day
            # A third order is a fair price for a gap that needs every option of its condition.
            found.append(((machines, max(orders, 3), idle, orders), day))
        return min(found, key=itemgetter(0))[1] if found else None

    def is_minimal(self, day: LoneDay) -> bool:
        """Whether the kernel confirms that, less any one order or machine, it is no gap."""
        smaller = (self._classified(one)[1] for one in filter(_has_work, _removals(day)))
        return all(not one.stranded[_NAME] or one.day_class == "infeasible" for one in smaller)

    def fails_on(self, day: Day) -> bool:
        """Each run has a fresh copy of the policy, so that none depends on the last."""
        who = f"the policy, on day {day.number} of a plan"
        return bool(refereed_run(deepcopy(self.policy), day, who).stranded)

    def _classified(self, day: LoneDay) -> tuple[bool, Classified]:
        """Whether the day is valid, and its class."""
        instance, envelope, options = day_plan(day, self.condition)
        classifier = Classifier(instance, envelope, self.seconds_per_day)
        (found,) = classifier.classify(options, {_NAME: self.policy})
        return not classifier.violations, found

    def _idle_options(self, day: LoneDay) -> int:
        """How many of the condition's options the gap could do without. Fewer tell more."""
        options = (
            name for name in ("pool", "no_split", "downtime") if getattr(self.condition, name)
        )
        milder = (self.condition._replace(**{name: False}) for name in options)
        return sum(self._replace(condition=other)._as_gap(day) is not None for other in milder)

    def _shrunk(self, gap: _Gap) -> LoneDay:
        while smaller := next(filter(None, map(self._as_gap, _simpler(gap))), None):
            gap = smaller
        return gap.day

    def _as_gap(self, day: LoneDay) -> _Gap | None:
        """The day as a valid gap, if it is one, with new quotas where its own are invalid."""
        day = _tidied(day, self.condition)
        if not _has_work(day):
            return None
        instance, envelope, options = day_plan(day, self.condition)
        (problem,) = working_days(Tooling(Plant(instance), envelope.installed), envelope, options)
        if not self.fails_on(problem):
            return None
        schedule = solve_day(problem, Deadline.after(self.seconds_per_day))
        if not isinstance(schedule, dict):
            return None
        if _is_valid(day):
            return _Gap(day, schedule)
        return self._as_gap(_with_quotas_of(schedule, day))


def _has_work(day: LoneDay) -> bool:
    return bool(day.machines and day.orders)


def _is_valid(day: LoneDay) -> bool:
    """The two rules that a lone day can break. The audit of the final one checks them all."""
    short: dict[str, Number] = defaultdict(int)
    for order in day.orders:
        short[order.product] += order.quantity
    for machine in day.machines:
        seconds = sum(units * machine.rates[product] for product, units in machine.quotas.items())
        if seconds > machine.hours * SECONDS_PER_HOUR:
            return False
        for product, units in machine.quotas.items():
            short[product] -= units
    return all(units <= 0 for units in short.values())


def _with_quotas_of(schedule: Assignment, day: LoneDay) -> LoneDay:
    quotas: dict[str, dict[str, Number]] = {m.name: dict.fromkeys(m.rates, 0) for m in day.machines}
    for (job, machine), units in schedule.items():
        quotas[machine][job.product] = simplify(quotas[machine][job.product] + units)
    return day._replace(machines=tuple(m._replace(quotas=quotas[m.name]) for m in day.machines))


def _tidied(day: LoneDay, condition: Condition) -> LoneDay:
    """Without what cannot matter: empty orders, products that nobody wants, idle machines."""
    orders = tuple(order for order in day.orders if order.quantity > 0)
    wanted = {order.product for order in orders}
    machines = []
    for machine in day.machines:
        if rates := {product: rate for product, rate in machine.rates.items() if product in wanted}:
            quotas = {p: units for p, units in machine.quotas.items() if p in rates and units > 0}
            lost = machine.lost_hours if condition.downtime else 0
            machines.append(machine._replace(rates=rates, quotas=quotas, lost_hours=lost))
    return LoneDay(tuple(machines), orders)


def _removals(day: LoneDay) -> Iterator[LoneDay]:
    for machine in day.machines:
        yield day._replace(machines=tuple(other for other in day.machines if other is not machine))
    for order in day.orders:
        yield day._replace(orders=tuple(other for other in day.orders if other is not order))


def _simpler(gap: _Gap) -> Iterator[LoneDay]:
    """Days one step smaller or plainer, the largest steps first."""
    day = gap.day
    for machine in day.machines:
        yield _without_its_work(gap, machine)
    yield from _removals(day)
    for first, second in combinations(day.orders, 2):
        if first.product == second.product:
            joined = first._replace(quantity=simplify(first.quantity + second.quantity))
            orders = (
                joined if order is first else order for order in day.orders if order is not second
            )
            yield day._replace(orders=tuple(orders))
    several_down = sum(machine.lost_hours > 0 for machine in day.machines) > 1
    for machine in day.machines:
        for plainer in _plainer(machine, several_down):
            yield day._replace(machines=tuple(plainer if m is machine else m for m in day.machines))


def _without_its_work(gap: _Gap, machine: DayMachine) -> LoneDay:
    made = {job.name: units for (job, name), units in gap.schedule.items() if name == machine.name}
    return LoneDay(
        tuple(other for other in gap.day.machines if other is not machine),
        tuple(
            order._replace(quantity=(order.quantity - made[order.name]) // 1)
            if order.name in made
            else order
            for order in gap.day.orders
        ),
    )


def _plainer(machine: DayMachine, several_down: bool) -> Iterator[DayMachine]:
    if machine.stable:
        yield machine._replace(stable=False)
    if machine.lost_hours and several_down:
        yield machine._replace(lost_hours=0)
    for product in machine.rates:
        yield machine._replace(rates={p: rate for p, rate in machine.rates.items() if p != product})
