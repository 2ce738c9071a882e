"""The changes that would each make a day run, with the schedule that shows it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple, TypeVar

from refinecheck.auditing.explain.change_sentences import fewer_units, more_hours, more_quota
from refinecheck.auditing.explain.change_sets import change_sets
from refinecheck.auditing.explain.explanation import Suggestion
from refinecheck.auditing.explain.failure import Failure
from refinecheck.auditing.open_stock import OpenStock, has_open_stock
from refinecheck.model.day import Day, Route
from refinecheck.model.numbers import Number
from refinecheck.model.options import is_pooled
from refinecheck.refine.days.exact import solve_day
from refinecheck.refine.days.trial import Amount, Trial
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.outcome import Refuted

Item = TypeVar("Item")

_MOST_TRIED = 12  # of each kind of change
_MOST_SECONDS_FOR_A_HARD_OPTION = 1


def suggest(failure: Failure, deadline: Deadline) -> tuple[Suggestion, ...]:
    if deadline.passed:
        return ()
    adviser, day = _Adviser(failure, deadline.share(0.7)), failure.day
    changes: list[Suggestion] = []
    raises: list[_QuotaRaise] = []
    # No one machine, order or quota can help two parts of the shop that share nothing.
    trial = failure.trial(day)
    if trial.stock or (len(trial.days[-1].components()) == 1 and not trial.is_hard):
        changes = [*adviser.more_hours(trial.days[-1]), *adviser.fewer_units()]
        raises = list(adviser.quota_raises())
        changes += (one.suggestion for one in raises if one.keeps_capacity)
    changes = changes or list(change_sets(failure, deadline.share(0.7)))
    return (*changes, *_Adviser(failure, deadline).other_options(raises))


class _QuotaRaise(NamedTuple):
    suggestion: Suggestion
    keeps_capacity: bool


class _Adviser:
    def __init__(self, failure: Failure, deadline: Deadline) -> None:
        self.failure, self.deadline = failure, deadline
        self.day, self.facts = failure.day, failure.facts

    def more_hours(self, at_fault: Day) -> Iterator[Suggestion]:
        day, failure = self.day, self.failure
        jobs = [*failure.jobs, *(job for job in at_fault.jobs if not job.quantity)]
        longer = (
            m for m in at_fault.only(jobs).machines() if failure.most_seconds(m) > day.seconds[m]
        )
        for machine in self._first(longer):
            most = failure.most_seconds(machine)
            trial = failure.trial(replace(day, seconds={**day.seconds, machine: most}))
            needed = trial.least_needed({("time", machine, day.number): 1}, self._share())
            if needed.shares and needed.at_most and day.seconds[machine] < needed.at_most <= most:
                lower = more_hours(day, machine, needed.at_least, self.facts).amount
                bound = lower if needed.at_least > day.seconds[machine] else 0
                change = more_hours(day, machine, needed.at_most, self.facts)
                yield self._offer(change, needed._replace(at_least=bound or 0), trial)

    def fewer_units(self) -> Iterator[Suggestion]:
        """Only of orders: making fewer accessories would move the trouble to a later day."""
        orders = (job for job in self.failure.jobs if job.kind == "order")
        for job in self._first(orders):
            trial = self.failure.trial(self.day, short=[job])
            cut = trial.least_more([trial.short_row], self._share())
            if cut.at_most:
                yield self._offer(fewer_units(self.day, job, cut.at_most), cut, trial)

    def quota_raises(self) -> Iterator[_QuotaRaise]:
        """Each raise of one quota with which the day runs, whether or not the plan stays valid."""
        if self._pooled():
            return
        day, facts = self.day, self.facts
        pooled = facts.pooled_days[day.number].routes
        products = dict.fromkeys(job.product for job in self.failure.jobs)
        for product, route in self._first((p, route) for p in products for route in pooled[p]):
            machine = route.machine
            quota = facts.quotas.get((machine, product, day.number), 0)
            if quota < 0:
                continue
            trial = self.failure.trial(self._with_quota(product, route, quota))
            rows = (
                ("quota", machine, product, day.number),
                ("accessory-supply", product, day.number),
            )
            more = trial.least_more(rows, self._share())
            if more.at_most:
                planned = (
                    facts.quota_seconds[machine, day.number] + more.at_most * route.seconds_per_unit
                )
                fits = planned <= facts.tooling.at(machine, day.number).seconds
                yield _QuotaRaise(
                    self._offer(more_quota(machine, product, more.at_most), more, trial), fits
                )

    def other_options(self, raises: Sequence[_QuotaRaise]) -> Iterator[Suggestion]:
        if not self._pooled():
            text = "let any machine that can make the work take it (--pool)"
            if raises:
                last = raises[-1].suggestion
                text = f"let {last.machine} take {last.product} (--pool)"
            yield from self._option("pool", text)
        if self.day.no_split:
            yield from self._option("no_split", "split orders between machines (drop --no-split)")
        if self.day.whole_units:
            yield from self._option("whole_units", "allow fractions of a unit (drop --whole-units)")

    def _option(self, flag: str, text: str) -> Iterator[Suggestion]:
        """An option changes every day, so it may mend the earlier ones and bring accessories in."""
        failure, evidence = self.failure, self.facts.evidence

        def switched(day: Day) -> Day:
            if flag == "pool":
                return self.facts.pooled_days[day.number]
            return (
                replace(day, no_split=False)
                if flag == "no_split"
                else replace(day, whole_units=False)
            )

        trial = Trial((failure.at_fault(switched(self.day)),))
        shares = trial.run(self._option_share(trial))
        if isinstance(shares, dict) and has_open_stock(evidence) and failure.may_end_valid:
            earlier = (
                solve_day(switched(d.problem), self._share()) for d in failure.earlier_failures
            )
            if not any(isinstance(outcome, Refuted) for outcome in earlier):
                options = evidence.options.model_copy(update={flag: flag == "pool"})
                trial = failure.with_accessories(switched(self.day), OpenStock(evidence, options))
                shares = trial.run(self._option_share(trial))
        if isinstance(shares, dict):
            option = f"--{flag.replace('_', '-')}"
            yield failure.offer(Suggestion(text, "option", option=option), shares, trial)

    def _offer(self, change: Suggestion, found: Amount, trial: Trial) -> Suggestion:
        if found.at_least:
            change = change._replace(at_least=found.at_least, proof=found.proof)
        return self.failure.offer(change, found.shares or {}, trial)

    def _pooled(self) -> bool:
        evidence = self.facts.evidence
        return is_pooled(evidence.envelope, evidence.options)

    def _with_quota(self, product: str, route: Route, quota: Number) -> Day:
        others = (other for other in self.day.routes[product] if other.machine != route.machine)
        routes = (*others, route._replace(quota=quota))
        return replace(self.day, routes={**self.day.routes, product: routes})

    def _first(self, candidates: Iterable[Item]) -> Iterator[Item]:
        return self.deadline.during(islice(candidates, _MOST_TRIED))

    def _share(self) -> Deadline:
        return self.deadline.share(0.5)

    def _option_share(self, trial: Trial) -> Deadline:
        if trial.days[-1].divisible or not trial.is_hard:
            return self._share()
        return self.deadline.share(0.5, at_most=_MOST_SECONDS_FOR_A_HARD_OPTION)
