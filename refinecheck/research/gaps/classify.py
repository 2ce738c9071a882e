"""Gives each working day of a plan its class, on evidence that the kernel has checked."""

from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from typing import NamedTuple

from refinecheck.auditing.bundle.contents import check_with_kernel
from refinecheck.auditing.completion import complete
from refinecheck.auditing.evidence import Evidence
from refinecheck.auditing.examine import check_rules
from refinecheck.auditing.explain.account import Account
from refinecheck.auditing.explain.explanation import Cause
from refinecheck.kernel import day_work as kernel
from refinecheck.kernel.plan import Plan as KernelPlan
from refinecheck.model.day import Day, working_days
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import Number, simplify
from refinecheck.model.options import Options
from refinecheck.model.plant import Plant
from refinecheck.model.tooling import Tooling
from refinecheck.refine.days.exact import solve_day
from refinecheck.refine.days.greedy import PAPER_POLICY, Policy
from refinecheck.refine.days.statuses import DayResult, refine_greedily
from refinecheck.research.gaps.gap_bound import time_ratio
from refinecheck.research.gaps.referee import stranded_by
from refinecheck.research.gaps.tally import DayClass, DayFields, DaySetting, StoredDay
from refinecheck.solvers.deadline import Deadline


class Classified(NamedTuple):
    day: int
    day_class: DayClass
    jobs: int
    units: Number
    stranded: dict[str, Number]
    """The units that each policy leaves unmade."""
    ratio: Number

    def as_row(self, condition: str, day: int, setting: DaySetting) -> StoredDay:
        """`day` is its number in the census, which for a generated day is not that in the plan."""
        return DayFields(condition, day, setting, *self[1:-1]), self.ratio


class Classifier:
    """The audit's steps and checks, less what only serves people: small certificates, and words.

    Validity does not depend on the options, so it is decided once.
    """

    def __init__(self, instance: Instance, envelope: Envelope, seconds_per_day: float) -> None:
        self.tooling = Tooling(Plant(instance), envelope.installed)
        self.envelope, self.seconds_per_day = envelope, seconds_per_day
        self.violations = check_rules(self.tooling, envelope)

    def classify(
        self,
        options: Options,
        policies: Mapping[str, Policy],
        place: Callable[[int], str] = "day {}".format,
    ) -> Iterator[Classified]:
        """`place` names a day of the plan in an error."""
        evidence = self._evidence(options)
        plan = _verified(evidence)
        jobs = kernel.jobs_by_day(plan)
        # Fresh copies, so that a policy with a memory gives the same rows wherever it runs.
        policies = {n: p if p is PAPER_POLICY else deepcopy(p) for n, p in policies.items()}
        for result in evidence.days:
            day = kernel.Day(plan, result.day, jobs[result.day])
            stranded = stranded_by(policies, result, day, place(result.day))
            day_class = _class_of(result, any(units == 0 for units in stranded.values()))
            units = simplify(sum(day.jobs.values()))
            yield Classified(
                result.day, day_class, len(day.jobs), units, stranded, time_ratio(result.problem)
            )

    def _evidence(self, options: Options) -> Evidence:
        days = tuple(map(self._settled, working_days(self.tooling, self.envelope, options)))
        evidence = Evidence(self.tooling, self.envelope, options, self.violations, days)
        if self.envelope.open_tables and not self.violations:
            return complete(evidence, Deadline.after(self.seconds_per_day * len(days)))
        return evidence

    def _settled(self, day: Day) -> DayResult:
        result = refine_greedily(day)
        if result.refined:
            return result
        return result.settled_as(solve_day(day, Deadline.after(self.seconds_per_day)))


def _verified(evidence: Evidence) -> KernelPlan:
    """Have the kernel check every claim. Returns the plan as the kernel reads it."""
    no_words = Account(("",) * len(evidence.violations), _unworded(evidence), {})
    documents = check_with_kernel(evidence, no_words)
    instance, envelope, options, chosen = (
        documents[f"{name}.json"] for name in ("instance", "envelope", "options", "chosen")
    )
    plan = KernelPlan(instance, envelope, options)
    if chosen and evidence.verdict == "executable":
        return plan.with_cells(plan.read_envelope(envelope | chosen)[1], [])
    return plan


def _unworded(evidence: Evidence) -> Cause | None:
    return Cause("", (), (), (), (), None, ()) if evidence.conflict else None


def _class_of(result: DayResult, a_policy_finishes: bool) -> DayClass:
    if result.status == "exact":
        return "gap"
    if result.status == "undecided" and result.trace.stranded and a_policy_finishes:
        return "gap"  # the policy's checked trace is the schedule that the solver did not find
    return result.status
