"""The evidence in words."""

from typing import NamedTuple

from refinecheck.auditing.evidence import Evidence
from refinecheck.explain.conflicts import conflict_cause
from refinecheck.explain.days import MOST_SECONDS_TO_EXPLAIN, explain_days
from refinecheck.explain.explanation import Cause, Explanation
from refinecheck.explain.setting import Setting
from refinecheck.explain.violations import describe_violation
from refinecheck.progress import Progress
from refinecheck.solvers.deadline import Deadline


class Account(NamedTuple):
    messages: tuple[str, ...]
    """One for each violation."""
    conflict: Cause | None
    days: dict[int, Explanation]


def give_account(evidence: Evidence, deadline: Deadline, progress: Progress) -> Account:
    setting, conflict = Setting(evidence), evidence.conflict
    share = deadline.share(0.5, at_most=MOST_SECONDS_TO_EXPLAIN)
    return Account(
        tuple(describe_violation(violation, setting) for violation in evidence.violations),
        None if conflict is None else conflict_cause(conflict.system, setting, share),
        explain_days(setting, deadline, progress),
    )
