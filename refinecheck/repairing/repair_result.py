"""What a repair returns."""

import json
from dataclasses import dataclass, field
from typing import Any, Literal

from refinecheck.auditing.result import AuditResult
from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import Number, simplify, to_json
from refinecheck.repairing.days.differences import Change, MoldChange

Status = Literal["unchanged", "repaired", "impossible", "undecided"]


@dataclass(frozen=True)
class RepairResult:
    status: Status
    envelope: Envelope | None = field(repr=False)
    """The plan that runs. `None` if the status is `impossible` or `undecided`."""
    audit: AuditResult = field(repr=False)
    """Of that plan; if there is none, of the plan or the frozen part that stood in the way."""
    from_day: int = field(default=1, repr=False)
    changes: tuple[Change, ...] = field(default=(), repr=False)
    mold_changes: tuple[MoldChange, ...] = field(default=(), repr=False)
    snapped: int = field(default=0, repr=False)
    """How many values lost their solver noise first. These are not among the changes."""
    least: tuple[str, ...] = field(default=(), repr=False)
    """Those of `profit_lost`, `units_moved` and `quotas_changed` that no repair can better.

    Each is given those before it. A figure above zero is least on the word of HiGHS.
    """
    reason: str | None = field(default=None, repr=False)
    """Why not all three are in `least`."""

    @property
    def profit_lost(self) -> Number:
        return simplify(sum(change.profit_lost for change in self.changes))

    @property
    def units_moved(self) -> Number:
        """The units of fulfillment that left their day, for another or for a shortfall."""
        deliveries = (change for change in self.changes if change.kind == "fulfillment")
        return simplify(sum(max(0, change.before - change.after) for change in deliveries))

    @property
    def quotas_changed(self) -> int:
        return sum(change.kind == "quota" for change in self.changes)

    def summary(self) -> dict[str, Any]:
        """What `refinecheck repair --json` prints, as plain data."""
        changes = [
            {"kind": kind, **place, "before": before, "after": after, "profit_lost": lost}
            for kind, place, before, after, lost in self.changes
        ]
        names = ("profit_lost", "units_moved", "quotas_changed", "least", "reason", "snapped")
        document = {
            "format": "refinecheck-repair/1",
            "status": self.status,
            **{name: getattr(self, name) for name in names},
            "changes": changes,
            "mold_changes": [change._asdict() for change in self.mold_changes],
        }
        summary: dict[str, Any] = json.loads(json.dumps(document, default=to_json))
        return summary | {"audit": self.audit.summary()}
