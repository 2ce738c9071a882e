"""Narrows a system that spans days down to the earliest and smallest conflict in it."""

from refinecheck.auditing.evidence import Conflict
from refinecheck.rules.linear import Row, System, Values
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.outcome import TOO_LARGE, Refuted, Undecided
from refinecheck.solvers.exact.proof_size import can_be_checked
from refinecheck.solvers.exact.proofs import Proof, cited_rows
from refinecheck.solvers.exact.settling import settle
from refinecheck.solvers.exact.shrinking import shrink


def settle_or_isolate(system: System, deadline: Deadline) -> Values | Conflict | Undecided:
    """Values for the whole system, or a minimal conflict. A row's day is last in its name."""
    if system.holds({}):
        return {}
    outcome = settle(system, deadline)
    if not isinstance(outcome, Refuted):
        return outcome
    deadline = deadline.share(0.8)
    rows, proof = shrink(
        system.rows,
        _earliest(system, outcome.proof, deadline),
        lambda row, cited: row.name in cited,
        lambda rows: settle(system.only(rows), deadline),
        deadline,
    )
    conflict = Conflict(system.only(rows), proof)
    return conflict if can_be_checked(proof, lambda: conflict.system) else TOO_LARGE


def _earliest(system: System, proof: Proof, deadline: Deadline) -> Proof:
    """Bisect for the first day by which the plan cannot be met."""
    # Only a day with a commitment can be that day: on the others, doing nothing will do.
    days = sorted({_day(row) for row in system.rows if row.miss({})})
    last = max(int(name[-1]) for name in cited_rows(proof))
    days = [day for day in days if day <= last]
    while days and not deadline.passed:
        middle = days[len(days) // 2]
        outcome = settle(system.only(row for row in system.rows if _day(row) <= middle), deadline)
        if isinstance(outcome, Refuted):
            proof, days = outcome.proof, [day for day in days if day < middle]
        else:
            days = [day for day in days if day > middle]
    return proof


def _day(row: Row) -> int:
    return int(row.name[-1])
