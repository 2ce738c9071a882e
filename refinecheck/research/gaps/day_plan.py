"""A lone day as a plan of its own, to audit or to save."""

from typing import NamedTuple

from refinecheck.auditing.auditor import audit
from refinecheck.auditing.result import AuditResult
from refinecheck.errors import ToolError
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.options import Options
from refinecheck.research.gaps.conditions import Condition
from refinecheck.research.gaps.lone_day import LoneDay, plan_of


class DayPlan(NamedTuple):
    """A plan with one working day. `audit(*plan)` audits it.

    Attributes:
        instance: The day's machines and orders.
        envelope: Its molds, quotas and work.
        options: The condition that it is refined under, with its downtime.
    """

    instance: Instance
    envelope: Envelope
    options: Options


def day_plan(lone_day: LoneDay, condition: Condition) -> DayPlan:
    instance, envelope, downtime = plan_of([lone_day])
    return DayPlan(instance, envelope, condition.options(downtime))


def audited_gap(lone_day: LoneDay, condition: Condition) -> AuditResult:
    """The audit of a day that was found to be a true gap of the paper's rule."""
    result = audit(*day_plan(lone_day, condition))
    if result.verdict != "executable" or [day.status for day in result.days] != ["exact"]:
        raise ToolError(f"the counterexample for {condition.name} does not audit as a gap")
    return result
