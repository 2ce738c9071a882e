"""An infeasible day, with all that must run before a change can be called enough for it."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

from refinecheck.auditing.explain.day_facts import DayFacts
from refinecheck.auditing.explain.explanation import Suggestion
from refinecheck.auditing.open_stock import OpenStock, has_open_stock
from refinecheck.model.day import Day, Job
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number
from refinecheck.refine.days.optimum import units_short
from refinecheck.refine.days.statuses import DayResult
from refinecheck.refine.days.trial import Shares, Trial, changed
from refinecheck.rules.open_tables import open_jobs

_SECONDS_PER_DAY = 24 * SECONDS_PER_HOUR


class Failure:
    def __init__(
        self, result: DayResult, jobs: Sequence[Job], shares: Shares, facts: DayFacts
    ) -> None:
        """`jobs` are at fault, and `shares` is the fullest schedule for the day's stated work."""
        self.day, self.jobs, self.shares, self.facts = result.problem, jobs, shares, facts
        short = (job for job in self.day.jobs if units_short(self.day, [job], shares))
        self._unfinished = {*jobs, *short}

    @cached_property
    def earlier_failures(self) -> list[DayResult]:
        days = self.facts.evidence.days
        return [day for day in days if day.proof and day.day < self.day.number]

    @cached_property
    def may_end_valid(self) -> bool:
        """Whether a change to this day could leave no rule broken."""
        number = self.day.number
        return all(
            broken.place.get("day", number) == number
            and broken.rule not in ("material-lead", "nonnegative")
            for broken in self.facts.evidence.violations
        )

    @cached_property
    def open_stock(self) -> OpenStock | None:
        """The audit turns to open accessories once nothing else fails, so they count from then."""
        counts = has_open_stock(self.facts.evidence) and self.may_end_valid
        return self.facts.open_stock if counts and not self.earlier_failures else None

    def at_fault(self, day: Day) -> Day:
        """The parts of a day that hold unfinished or open jobs."""
        kept = (
            part
            for part in day.components()
            if not self._unfinished.isdisjoint(part.jobs) or any(not j.quantity for j in part.jobs)
        )
        return day.only(job for part in kept for job in part.jobs)

    def trial(self, day: Day, short: Collection[Job] = ()) -> Trial:
        """`day` is this day, with a change."""
        if self.open_stock is None:
            return Trial((self.at_fault(day),), short=short)
        return replace(self.with_accessories(day, self.open_stock), short=short)

    def with_accessories(self, day: Day, open_stock: OpenStock) -> Trial:
        unscheduled = {one.day for one in self.facts.evidence.days if not one.refined}
        before = (
            open_stock.days[number] if number in unscheduled else part
            for number, part in open_stock.accessory_parts.items()
            if number < day.number
        )
        whole = open_stock.days[day.number]
        last = replace(
            day, jobs=(*day.jobs, *open_jobs(whole)), routes={**whole.routes, **day.routes}
        )
        return Trial((*before, self.at_fault(last)), open_stock.stock_up_to(day.number))

    def most_seconds(self, machine: str) -> Number:
        """The time for work, were the machine to run all day."""
        number, facts = self.day.number, self.facts
        stopped = _SECONDS_PER_DAY - facts.running_seconds(machine, number)
        return max(0, facts.work_seconds[machine][number] + stopped)

    def evidence(self, shares: Shares) -> Shares:
        """A trial's schedule, completed, as it differs from the audit's own."""
        return changed(self.shares | shares, self.facts.shares)

    def offer(self, suggestion: Suggestion, shares: Shares, trial: Trial) -> Suggestion:
        suggestion = suggestion._replace(shares=self.evidence(shares))
        if trial.stock or not has_open_stock(self.facts.evidence):
            return suggestion
        text = f"{suggestion.text}, before accessories"
        return suggestion._replace(text=text, before_accessories=True)
