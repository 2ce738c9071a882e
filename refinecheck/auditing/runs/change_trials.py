"""Audits each proposed change to a run list, and keeps those that make it executable."""

from collections.abc import Callable
from typing import NamedTuple

from refinecheck.auditing.runs.run_changes import ChangedPlan, Proposal, Proposals
from refinecheck.auditing.runs.run_evidence import RunEvidence
from refinecheck.solvers.deadline import Deadline

_MOST_SECONDS = 6
# Over all trials, so that the larger a list is, the fewer it gets.
_MOST_RUNS_TIMED = 15_000
_SAID_ONCE = ("allow-late", "more-setters", "slip")

Auditor = Callable[[ChangedPlan, Deadline], bool]
"""Whether a plan is executable, with the kernel's word for it."""


class ConfirmedChange(NamedTuple):
    kind: str
    plan: ChangedPlan


class TriedChanges(NamedTuple):
    enough: tuple[ConfirmedChange, ...] = ()
    cut_short: bool = False
    """Whether some proposals, or smaller amounts, were left untried."""


def try_changes(evidence: RunEvidence, passes: Auditor, seconds: float) -> TriedChanges:
    """Each proposal at its largest amount first. What time is left goes to making them smaller."""
    if evidence.verdict != "infeasible" or evidence.timing.chain is None:
        return TriedChanges()
    trials = _Trials(passes, Deadline.after(min(seconds, _MOST_SECONDS)), evidence)
    enough: list[Proposal] = []
    for proposal in Proposals(evidence, evidence.timing.chain):
        if proposal.kind in _SAID_ONCE and any(one.kind == proposal.kind for one in enough):
            continue
        if trials.are_spent():
            break
        if trials.is_enough(proposal, proposal.most):
            enough.append(proposal)
    confirmed = tuple(ConfirmedChange(one.kind, one.by(trials.smallest(one))) for one in enough)
    return TriedChanges(confirmed, trials.cut_short)


class _Trials:
    def __init__(self, passes: Auditor, deadline: Deadline, evidence: RunEvidence) -> None:
        self._passes, self._deadline = passes, deadline
        self._left = _MOST_RUNS_TIMED // max(1, len(evidence.run_list.runs))
        self.cut_short = False

    def are_spent(self) -> bool:
        """Ask only when there is more to try."""
        self.cut_short = self._left <= 0 or self._deadline.passed
        return self.cut_short

    def is_enough(self, proposal: Proposal, amount: int) -> bool:
        self._left -= 1
        return self._passes(proposal.by(amount), self._deadline.share(0.2))

    def smallest(self, proposal: Proposal) -> int:
        """By halving. Whatever it returns has passed."""
        least, enough = proposal.least, proposal.most
        while least < enough and not self.are_spent():
            amount = (least + enough) // 2
            if self.is_enough(proposal, amount):
                enough = amount
            else:
                least = amount + 1
        return enough
