"""The evidence in words."""

from typing import NamedTuple

from refinecheck.auditing.evidence import Evidence
from refinecheck.auditing.explain.conflict_sentences import conflict_cause
from refinecheck.auditing.explain.day_facts import DayFacts
from refinecheck.auditing.explain.explained_days import MOST_SECONDS_TO_EXPLAIN, explain_days
from refinecheck.auditing.explain.explanation import Cause, Explanation
from refinecheck.refine.days.optimum import least_let_off
from refinecheck.rules.validity import RULES
from refinecheck.solvers.deadline import Deadline, Progress


class Account(NamedTuple):
    messages: tuple[str, ...]
    """One for each violation."""
    conflict: Cause | None
    days: dict[int, Explanation]


def give_account(evidence: Evidence, deadline: Deadline, progress: Progress) -> Account:
    facts, conflict = DayFacts(evidence), evidence.conflict
    cause = None
    if conflict:
        share = deadline.share(0.5, at_most=MOST_SECONDS_TO_EXPLAIN)
        short = least_let_off(conflict.system, conflict.last_day, share)
        cause = conflict_cause(conflict.system, short, facts)
    return Account(
        tuple(RULES[broken.rule].describe(broken, facts) for broken in evidence.violations),
        cause,
        explain_days(facts, deadline, progress),
    )
