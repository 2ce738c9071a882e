"""The greedy rule (the paper's Algorithm 2), with a trace of every step."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from refinecheck.model.day import Assignment, Day, Job, Route
from refinecheck.model.numbers import Number, within_limit
from refinecheck.refine.days.step import Residuals, StepRule

Limit = Literal["order", "quota", "capacity"]


class Candidate(NamedTuple):
    route: Route
    left: Residuals


class Step(NamedTuple):
    job: Job
    machine: str
    amount: Number
    limit: Limit
    left: Residuals


class Trace(NamedTuple):
    steps: tuple[Step, ...]
    stranded: dict[Job, Number]
    """The residual of each job that the rule could not finish."""

    def assignment(self) -> Assignment:
        # A step exhausts its job or its machine, so no pair comes twice.
        return {(step.job, step.machine): step.amount for step in self.steps}


class Policy:
    """The two choices in the greedy rule, made as the paper makes them. Subclass to vary them."""

    def sequence(self, day: Day) -> Sequence[Job]:
        """The day's jobs, in the order to take them.

        Args:
            day: Its `jobs` come in the paper's order.
        """
        return day.jobs

    def choose(self, day: Day, job: Job, candidates: Sequence[Candidate]) -> Candidate:
        """The machine for the next step: one of the candidates.

        Args:
            day: The day that is being refined.
            job: The job that still has work left.
            candidates: The machines that can take some of it, in the order that they are listed.
        """
        return max(candidates, key=lambda c: (c.route.stable, c.left.seconds))


PAPER_POLICY = Policy()


def run_greedy(day: Day, policy: Policy = PAPER_POLICY) -> Trace:
    rule = StepRule(day.whole_units, day.no_split)
    seconds = dict(day.seconds)
    quotas: dict[tuple[str, str], Number | None] = {}
    steps = []
    stranded = {}
    for job in policy.sequence(day):
        work = job.quantity
        while work > 0:
            candidates = []
            for route in day.routes[job.product]:
                quota = quotas.get((route.machine, job.product), route.quota)
                if quota == 0:  # the commonest reason to be no candidate, and the cheapest to see
                    continue
                left = Residuals(work, quota, seconds[route.machine])
                if rule.is_candidate(left, route.seconds_per_unit):
                    candidates.append(Candidate(route, left))
            if not candidates:
                stranded[job] = work
                break
            route, before = policy.choose(day, job, candidates)
            amount, after = rule.step(before, route.seconds_per_unit)
            limit = _limit(rule, before, after, route)
            steps.append(Step(job, route.machine, amount, limit, after))
            work = within_limit(after.work)
            quotas[route.machine, job.product] = after.quota
            seconds[route.machine] = within_limit(after.seconds)
    return Trace(tuple(steps), stranded)


def _limit(rule: StepRule, before: Residuals, after: Residuals, route: Route) -> Limit:
    if not rule.whole_units:  # the limit is then the one that the step used up
        return "order" if after.work == 0 else "quota" if after.quota == 0 else "capacity"
    room = rule.room(before, route.seconds_per_unit)
    if before.work <= room:
        return "order"
    return "quota" if before.quota == room else "capacity"
