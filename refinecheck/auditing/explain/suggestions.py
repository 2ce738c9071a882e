"""The single changes that would each make a day run. Each is tried before it is offered."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from refinecheck.auditing.explain.bottlenecks import Bottleneck
from refinecheck.auditing.explain.day_facts import DayFacts
from refinecheck.auditing.explain.explanation import Suggestion
from refinecheck.auditing.explain.wording import show_at_least
from refinecheck.model.day import Day, Job, Route
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide, show
from refinecheck.model.options import is_pooled
from refinecheck.refine.days.exact import solve_day
from refinecheck.refine.days.optimum import most_that_fits, optimum, unmade
from refinecheck.rules.executability import day_system
from refinecheck.rules.linear import Key, System
from refinecheck.solvers.deadline import Deadline

_SECONDS_PER_DAY = 24 * SECONDS_PER_HOUR


def suggest(
    day: Day, found: Sequence[Bottleneck], facts: DayFacts, deadline: Deadline
) -> tuple[Suggestion, ...]:
    adviser = _Adviser(day, [job for one in found for job in one.jobs], facts, deadline)
    # No one machine, order or quota can help two parts of the shop that share nothing.
    if len(adviser.at_fault(day).components()) != 1:
        return tuple(adviser.other_options([]))
    changes = [*adviser.more_hours(), *adviser.fewer_units()]
    raises = list(adviser.quota_raises())
    return (*changes, *adviser.more_quota(raises), *adviser.other_options(raises))


class _QuotaRaise(NamedTuple):
    product: str
    route: Route
    extra: Number


class _Adviser:
    def __init__(self, day: Day, jobs: list[Job], facts: DayFacts, deadline: Deadline) -> None:
        self.day, self.jobs, self.facts, self.deadline = day, jobs, facts, deadline

    def at_fault(self, day: Day) -> Day:
        """The parts of a day that hold the jobs at fault."""
        guilty = set(self.jobs)
        parts = (part for part in day.components() if not guilty.isdisjoint(part.jobs))
        return day.only(job for part in parts for job in part.jobs)

    def more_hours(self) -> Iterator[Suggestion]:
        day, facts = self.day, self.facts
        for machine in self.deadline.during(day.only(self.jobs).machines()):
            extra = self._least_raise(day, ("time", machine, day.number))
            if extra is None:
                continue
            seconds = day.seconds[machine] + extra
            # New hours first finish a changeover that is under way.
            added = seconds - facts.work_seconds[machine][day.number]
            fits = facts.running_seconds(machine, day.number) + added <= _SECONDS_PER_DAY
            if fits and self._runs(replace(day, seconds={**day.seconds, machine: seconds})):
                hours = divide(added, SECONDS_PER_HOUR)
                shown = show_at_least(hours)
                text = f"{shown} more {'hour' if shown == '1' else 'hours'} on {machine}"
                yield Suggestion(text, "more-hours", hours, machine=machine)

    def fewer_units(self) -> Iterator[Suggestion]:
        """Only of orders: making fewer accessories would move the trouble to a later day."""
        part = self.at_fault(self.day)
        for job in self.deadline.during(self.jobs):
            best = most_that_fits(part, (job,), self._share()) if job.kind == "order" else None
            if best is None:
                continue
            fewer = unmade(part, best)
            smaller = job._replace(quantity=job.quantity - fewer)
            jobs = (smaller if other == job else other for other in self.day.jobs)
            if self._runs(self.day.only(other for other in jobs if other.quantity)):
                text = f"{show_at_least(fewer)} fewer of {job.name}"
                if self.day.whole_units and fewer.denominator > 1:  # no rounded amount would do
                    text = f"{job.name} cut to {show(smaller.quantity)}"
                yield Suggestion(text, "fewer-units", fewer, order=job.name)

    def quota_raises(self) -> Iterator[_QuotaRaise]:
        """Each raise of one quota with which the day runs, whether or not the plan stays valid."""
        if self._pooled():
            return
        day = self.day
        for product in dict.fromkeys(job.product for job in self.jobs):
            quotas = {route.machine: route.quota for route in day.routes[product]}
            for route in self.deadline.during(self.facts.pooled_days[day.number].routes[product]):
                quota = quotas.get(route.machine) or 0
                row = ("quota", route.machine, product, day.number)
                extra = self._least_raise(self._with_quota(product, route, quota), row)
                if extra is None:
                    continue
                if self._runs(self._with_quota(product, route, quota + extra)):
                    yield _QuotaRaise(product, route, extra)

    def more_quota(self, raises: Sequence[_QuotaRaise]) -> Iterator[Suggestion]:
        """The raises that keep within `capacity`."""
        number, facts = self.day.number, self.facts
        for product, route, extra in raises:
            machine = route.machine
            planned = facts.quota_seconds[machine, number] + extra * route.seconds_per_unit
            if planned <= facts.tooling.at(machine, number).seconds:
                text = f"{show_at_least(extra)} more quota for {product} on {machine}"
                yield Suggestion(text, "more-quota", extra, machine=machine, product=product)

    def other_options(self, raises: Sequence[_QuotaRaise]) -> Iterator[Suggestion]:
        day = self.day
        if not self._pooled() and self._runs(self.facts.pooled_days[day.number]):
            text = "let any machine that can make the work take it (--pool)"
            if raises:
                text = f"let {raises[-1].route.machine} take {raises[-1].product} (--pool)"
            yield Suggestion(text, "option", option="--pool")
        if day.no_split and self._runs(replace(day, no_split=False)):
            text = "split orders between machines (drop --no-split)"
            yield Suggestion(text, "option", option="--no-split")
        if day.whole_units and self._runs(replace(day, whole_units=False)):
            text = "allow fractions of a unit (drop --whole-units)"
            yield Suggestion(text, "option", option="--whole-units")

    def _pooled(self) -> bool:
        evidence = self.facts.evidence
        return is_pooled(evidence.envelope, evidence.options)

    def _with_quota(self, product: str, route: Route, quota: Number) -> Day:
        others = (other for other in self.day.routes[product] if other.machine != route.machine)
        routes = (*others, route._replace(quota=quota))
        return replace(self.day, routes={**self.day.routes, product: routes})

    def _least_raise(self, day: Day, limit: Key) -> Number | None:
        """How much one limit must rise for the part at fault to run, if that can be enough."""
        system, extra = day_system(self.at_fault(day)), ("extra",)
        rows = (
            row._replace(terms={**row.terms, extra: -1}) if row.name == limit else row
            for row in system.rows
        )
        system = System(tuple(rows), system.integers)
        if extra not in system.variables() or day.unmakeable_fractions():
            return None
        values = optimum(system, {extra: -1}, self._share())
        return None if values is None else values[extra]

    def _runs(self, day: Day) -> bool:
        return isinstance(solve_day(day, self._share()), dict)

    def _share(self) -> Deadline:
        return self.deadline.share(0.5)
