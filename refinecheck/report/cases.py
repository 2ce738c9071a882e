"""What the findings are made of: each violation, and each cause on a single day, with its words."""

from collections.abc import Iterator
from typing import NamedTuple

from refinecheck.auditing.explain.explanation import Cause
from refinecheck.auditing.result import AuditResult
from refinecheck.refine.days.statuses import Status
from refinecheck.rules.evaluation import Violation


class RuleCase(NamedTuple):
    rule: str
    day: int | None
    text: str
    source: Violation | Cause
    """A cause, where no values for the open tables satisfy the rule."""


def rule_cases(result: AuditResult) -> Iterator[RuleCase]:
    for violation, message in zip(result.violations, result.account.messages, strict=True):
        yield RuleCase(violation.rule, violation.place.get("day"), message, violation)
    if (conflict := result.evidence.conflict) and (cause := result.account.conflict):
        yield RuleCase(conflict.rule, conflict.last_day, cause.text, cause)


def day_causes(result: AuditResult, status: Status) -> Iterator[tuple[int, Cause]]:
    """Each cause of the `infeasible` or of the `exact` days, after its day."""
    for day in result.days:
        if day.status == status:
            yield from ((day.day, cause) for cause in result.account.days[day.day].causes)
