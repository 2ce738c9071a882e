"""Takes solver noise out of an envelope that is audited as runs: its quotas and its shortfall."""

from collections.abc import Callable
from dataclasses import replace

from refinecheck.auditing.runs.run_evidence import RunEvidence
from refinecheck.auditing.snap import moves_between, rounded_values
from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import Number
from refinecheck.rules.linear import Values
from refinecheck.rules.quantities import stated_values, with_values

_READ_AS_RUNS = ("quota", "outsourced", "unmet")


def snap_quotas(
    given: Envelope, found: RunEvidence, examined: Callable[[Envelope], RunEvidence]
) -> RunEvidence | None:
    """Round what is nearly whole, and let any sliver that an order still lacks go unmet.

    The result counts if it is valid, or executable where the given plan was valid already.
    """
    tolerance = found.options.tolerance
    if any(violation.amount > tolerance for violation in found.violations):
        return None
    stated = {cell: n for cell, n in stated_values(given).items() if cell[0] in _READ_AS_RUNS}
    values = rounded_values(stated, tolerance)
    evidence = examined(with_values(given, values)) if values else found
    if slivers := _slivers(evidence, tolerance):
        so_far = stated | values
        values |= {cell: so_far.get(cell, 0) + units for cell, units in slivers.items()}
        evidence = examined(with_values(given, values))
    moves = moves_between(given, evidence.envelope or given)
    if not moves or evidence.violations or any(move.size > tolerance for move in moves):
        return None
    is_better = found.violations or evidence.verdict == "executable"
    return replace(evidence, moves=moves) if is_better else None


def _slivers(evidence: RunEvidence, tolerance: Number) -> Values:
    """What each order lacks, if it is so little that noise may be the whole fault."""
    if evidence.verdict in ("executable", "undecided"):
        return {}
    lacking: Values = {
        ("unmet", violation.place["order"]): violation.amount
        for violation in evidence.violations
        if violation.rule == "demand"
    }
    for late in evidence.timing.late_orders:
        if 0 < late.late_units <= tolerance:
            cell = "unmet", late.order
            lacking[cell] = max(lacking.get(cell, 0), late.late_units)
    return lacking
