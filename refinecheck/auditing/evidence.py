"""Everything that an audit establishes, before anyone puts it into words."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from refinecheck.auditing.assumed import ranked
from refinecheck.model.assumptions import Assumption
from refinecheck.model.envelope import Envelope, Installed
from refinecheck.model.numbers import Number
from refinecheck.model.options import Options
from refinecheck.model.run_list import RunList
from refinecheck.model.timetable_row import TimetableRow
from refinecheck.model.tooling import Tooling
from refinecheck.refine.days.statuses import DayResult
from refinecheck.rules.evaluation import Violation
from refinecheck.rules.linear import Key, System
from refinecheck.solvers.exact.proofs import Proof

Verdict = Literal["invalid", "infeasible", "undecided", "executable"]


class Move(NamedTuple):
    """A value that snapping changed."""

    variable: Key
    before: Number
    after: Number

    @property
    def size(self) -> Number:
        return max(self.after - self.before, self.before - self.after)


class Conflict(NamedTuple):
    """Rows that no values for the open tables satisfy, though any fewer of them can be."""

    system: System
    proof: Proof

    @property
    def last_day(self) -> int:
        return max(int(row.name[-1]) for row in self.system.rows)

    @property
    def rule(self) -> str:
        """The rule behind the commitment that cannot be met."""
        rules = {row.name[0] for row in self.system.rows}
        return next(r for r in ("inventory", "accessory-supply", "production-cover") if r in rules)


class Doubt(NamedTuple):
    """Something that days cannot show, and that keeps the verdict from being a pass."""

    kind: Literal["family", "timetable"]
    message: str
    machines: tuple[str, ...] = ()
    day: int | None = None


class TimedSchedule(NamedTuple):
    """The schedule as runs, each within its day, and their times."""

    runs: RunList
    rows: tuple[TimetableRow, ...]


@dataclass(frozen=True)
class Evidence:
    tooling: Tooling = field(repr=False)
    envelope: Envelope = field(repr=False)
    """As audited: with kept molds, and after snapping."""
    options: Options
    violations: tuple[Violation, ...]
    days: tuple[DayResult, ...]
    conflict: Conflict | None = None
    completed: Envelope | None = field(default=None, repr=False)
    """The envelope with valid values in its open tables, where the audit found some."""
    moves: tuple[Move, ...] = ()
    kept_molds: tuple[Installed, ...] = ()
    assumed: tuple[Assumption, ...] = ()
    """In any order, and with those that the user settled."""
    doubts: tuple[Doubt, ...] = ()
    timetable: TimedSchedule | None = field(default=None, repr=False)

    @property
    def passes_on_days(self) -> bool:
        """Whether it is valid and every day has a schedule. It may still need a timetable."""
        overloaded = any(doubt.kind == "family" for doubt in self.doubts)
        valid = not (self.violations or self.conflict or overloaded)
        return valid and all(day.refined for day in self.days)

    @property
    def failures(self) -> set[str]:
        """The rules that are broken, and `infeasible` if some day is."""
        failures = {violation.rule for violation in self.violations}
        failures.update(day.status for day in self.days if day.status == "infeasible")
        return failures | {self.conflict.rule} if self.conflict else failures

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        return ranked(self.assumed, self.failures)

    @property
    def verdict(self) -> Verdict:
        statuses = {day.status for day in self.days}
        if self.violations or self.conflict:
            return "invalid"
        if "infeasible" in statuses:
            return "infeasible"
        return "undecided" if "undecided" in statuses or self.doubts else "executable"

    @property
    def largest_move(self) -> Number:
        return max((move.size for move in self.moves), default=0)

    @property
    def most_off_a_day(self) -> Number:
        """The most units that snapping took off the jobs of any one day."""
        taken: dict[object, Number] = defaultdict(int)
        for (kind, name, *place), before, after in self.moves:
            if kind == "fulfillment" or (kind == "produced" and name in self.tooling.plant.part_of):
                taken[place[0]] += max(0, before - max(0, after))
        return max(taken.values(), default=0)
