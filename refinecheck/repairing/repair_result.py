"""What a repair returns."""

import json
from dataclasses import dataclass, field, replace
from itertools import takewhile
from os import PathLike
from pathlib import Path
from typing import Any, Literal, NamedTuple, Self

from refinecheck.auditing.reportable import Reportable
from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.model.clock import Moment
from refinecheck.model.envelope import Envelope
from refinecheck.model.late_orders import LateOrder
from refinecheck.model.numbers import Number, simplify, to_json
from refinecheck.model.plant import Plant
from refinecheck.model.run_list import RunList
from refinecheck.planning.bookkeeping.economics import Economics
from refinecheck.repairing.change_list import Change, MoldChange, RunChange
from refinecheck.repairing.short_orders import NewShortfall

Status = Literal["unchanged", "repaired", "impossible", "undecided"]

OUT_OF_TIME = "time ran out"


class Alternative(NamedTuple):
    """What a repair that passed its audit comes to, with an `option` that was not given."""

    option: str
    profit_lost: Number | None
    units_lost: Number
    late_units: Number


def goals_of(plant: Plant, of_runs: bool) -> tuple[str, ...]:
    """The figures that a repair makes least, each only breaking the ties of those before it."""
    loss = "profit_lost" if Economics(plant).is_priced else "units_lost"
    lateness = ("lateness",) if any(map(plant.may_be_late, plant.orders)) else ()
    return loss, *lateness, *(("runs_changed",) if of_runs else ("units_moved", "quotas_changed"))


@dataclass(frozen=True)
class RepairResult(Reportable):
    """A plan that runs and how it differs from the given one, or why there is none.

    Attributes:
        status: `unchanged`, `repaired`, `impossible` or `undecided`.
        envelope: The plan that runs, of the kind that was given. `None` if there is none.
        audit: Of that plan; if there is none, of the plan or the frozen part that is in the way.
        from_day: The first day that is not wholly frozen.
        changes: Each value that differs, outside `installed` and `runs`.
        mold_changes: Each machine-day of an envelope whose mold differs.
        snapped: How many values lost their solver noise first. These are not among the changes.
        least: Those of the `goals` in which no repair that these options allow is better, given
            the ones before. Beyond `proved_least`, that is the word of HiGHS.
        reason: Why not all the goals are in `least`, or why there is no plan.
        goals: The names of the figures that the repair tried to make least, in order.
        run_changes: Each run of a run list that differs.
        units_lost: The units that are newly outsourced or unmet.
        lateness: Units times days late, beyond what the given plan had.
        late_cost: What that costs by the orders' `late_penalty`.
        short_orders: Each order with units that are newly outsourced or unmet, and the reason.
        late_orders: Each order that the new plan completes after its due day.
        alternatives: The options that were not given, and would lose clearly less.
        warnings: Sentences that a planner should read before acting on the repair.
        frozen_until: For a run list, the moment before which nothing was changed.
    """

    status: Status
    envelope: Envelope | RunList | None = field(repr=False)
    audit: AuditResult | RunListResult = field(repr=False)
    from_day: int = field(default=1, repr=False)
    changes: tuple[Change, ...] = field(default=(), repr=False)
    mold_changes: tuple[MoldChange, ...] = field(default=(), repr=False)
    snapped: int = field(default=0, repr=False)
    least: tuple[str, ...] = field(default=(), repr=False)
    reason: str | None = field(default=None, repr=False)
    goals: tuple[str, ...] = field(default=(), repr=False)
    run_changes: tuple[RunChange, ...] = field(default=(), repr=False)
    units_lost: Number = field(default=0, repr=False)
    lateness: Number = field(default=0, repr=False)
    late_cost: Number = field(default=0, repr=False)
    short_orders: tuple[NewShortfall, ...] = field(default=(), repr=False)
    late_orders: tuple[LateOrder, ...] = field(default=(), repr=False)
    alternatives: tuple[Alternative, ...] = field(default=(), repr=False)
    warnings: tuple[str, ...] = field(default=(), repr=False)
    frozen_until: Moment | None = field(default=None, repr=False)

    @property
    def profit_lost(self) -> Number | None:
        """The cost of the new shortfall and lateness. `None` without prices."""
        if "units_lost" in self.goals:
            return None
        return simplify(sum(change.profit_lost for change in self.changes) + self.late_cost)

    @property
    def loss(self) -> Number:
        """The first goal: profit lost, or without prices, units lost."""
        return self.units_lost if self.profit_lost is None else self.profit_lost

    @property
    def units_moved(self) -> Number:
        """The units of fulfillment that left their day, for another or for a shortfall."""
        deliveries = (change for change in self.changes if change.kind == "fulfillment")
        return simplify(sum(max(0, change.before - change.after) for change in deliveries))

    @property
    def quotas_changed(self) -> int:
        return sum(change.kind == "quota" for change in self.changes)

    @property
    def runs_changed(self) -> int:
        return len(self.run_changes)

    @property
    def proved_least(self) -> tuple[str, ...]:
        """The first goals, as far as they are zero. That they are least rests on no solver."""
        return tuple(takewhile(lambda goal: not getattr(self, goal), self.least))

    def least_in(self, goals: tuple[str, ...], obstacle: str | None) -> Self:
        """With these goals as least, and any that is zero.

        Args:
            goals: Those that the search showed to be least.
            obstacle: What stood in the others' way.
        """
        least = tuple(takewhile(lambda goal: goal in goals or not getattr(self, goal), self.goals))
        return replace(self, least=least, reason=None if least == self.goals else obstacle)

    def write_plan(self, path: str | PathLike[str]) -> list[str]:
        """Write what `--out` does, and return what the user should be told about that file.

        Args:
            path: As for `save`. A plan that was read from an `.xlsx` workbook is written to one
                as a copy of it, with the changes made and marked.
        """
        return Reportable.presenter().write_plan(self, Path(path))

    def summary(self) -> dict[str, Any]:
        """What `refinecheck repair --json` prints, as plain data."""
        changes = [
            {"kind": kind, **place, "before": before, "after": after, "profit_lost": lost}
            for kind, place, before, after, lost in self.changes
        ]
        goals = ("profit_lost", "units_lost", "lateness", "units_moved", "quotas_changed")
        names = ("status", "goals", *goals, "runs_changed", "least", "proved_least", "reason")
        tables = ("mold_changes", "run_changes", "short_orders", "late_orders", "alternatives")
        document = {
            "format": "refinecheck-repair/1",
            **{name: getattr(self, name) for name in (*names, "snapped", "warnings")},
            "changes": changes,
            **{name: [row._asdict() for row in getattr(self, name)] for name in tables},
        }
        summary: dict[str, Any] = json.loads(json.dumps(document, default=_plain))
        return summary | {"audit": self.audit.summary()}


def _plain(value: Number | Moment) -> object:
    return str(value) if isinstance(value, Moment) else to_json(value)
