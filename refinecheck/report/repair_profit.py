"""Why the profit in a repair's report has moved by other than its profit lost."""

from refinecheck.model import metrics
from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import show
from refinecheck.repairing.repair_result import RepairResult
from refinecheck.report.sections import Section


def profit_sections(given: Envelope, result: RepairResult) -> list[Section]:
    """Nothing where the two figures agree, or where the plan states no quotas to charge."""
    if result.status != "repaired" or result.envelope is None or given.production is None:
        return []
    before, after = (metrics.profit(result.audit.instance, p) for p in (given, result.envelope))
    if before - after == result.profit_lost:
        return []
    lines = [
        f"Profit was {show(before)} as the plan stood, and is now {show(after)}. That figure "
        "charges the unit cost of every quota, even one that no work uses, such as a quota left "
        "on a machine that is down.",
        f"Profit lost, {show(result.profit_lost)}, counts only the extra cost of the units "
        "that are newly outsourced or unmet.",
    ]
    return [Section("Profit and profit lost", lines)]
