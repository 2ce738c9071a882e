"""What an audit returns."""

import json
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

from refinecheck.auditing.bundle.contents import bundle_files, check_with_kernel, schedule_document
from refinecheck.auditing.bundle.storing import write_bundle
from refinecheck.auditing.bundle.summary import summary_of
from refinecheck.auditing.evidence import Evidence, Verdict
from refinecheck.auditing.explain.account import Account
from refinecheck.auditing.explain.findings import Finding, findings
from refinecheck.auditing.explain.orders_at_risk import Risk, risk_of
from refinecheck.auditing.reportable import Gating
from refinecheck.errors import ToolError
from refinecheck.files.writing.json_text import json_text
from refinecheck.model.assumptions import Assumption
from refinecheck.model.envelope import Envelope
from refinecheck.model.input_files import InputFiles
from refinecheck.model.instance import Instance
from refinecheck.model.late_orders import LateOrder, late_orders
from refinecheck.model.run_list import RunList
from refinecheck.model.schedule import Schedule
from refinecheck.refine.days.statuses import DayResult
from refinecheck.rules.evaluation import Violation
from refinecheck.solvers.deadline import Deadline


class AuditResult(Gating):
    """A verdict with its evidence. `evidence`, `account` and `files` are internal."""

    files_read = InputFiles()

    def __init__(self, evidence: Evidence, account: Account) -> None:
        self.evidence = evidence
        self.account = account

    def __repr__(self) -> str:
        return f"<AuditResult {self.verdict}>"

    @property
    def verdict(self) -> Verdict:
        return self.evidence.verdict

    @property
    def instance(self) -> Instance:
        return self.evidence.tooling.plant.instance

    @property
    def envelope(self) -> Envelope:
        """The envelope as audited: with kept molds, and after snapping."""
        return self.evidence.envelope

    @property
    def violations(self) -> tuple[Violation, ...]:
        """The rules that stated values break. A conflict over open tables is in `findings`."""
        return self.evidence.violations

    @property
    def days(self) -> tuple[DayResult, ...]:
        """Each day that has work, with its `day` and `status`."""
        return self.evidence.days

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        """What the verdict depends on and the user did not state, the weightiest first."""
        return self.evidence.assumptions

    @cached_property
    def late_orders(self) -> tuple[LateOrder, ...]:
        """The orders that are made after their due day, and may be."""
        return late_orders(self.evidence.tooling.plant, self.envelope)

    @cached_property
    def at_risk(self) -> Risk | None:
        """The orders that a failure touches, and the total shortfall. `None` if nothing fails."""
        return risk_of(self.evidence, self.account)

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """What was found, in words, grouped by cause."""
        return tuple(findings(self.evidence, self.account))

    @cached_property
    def schedule(self) -> Schedule:
        """The allocations of the days that refined."""
        return Schedule.model_validate(schedule_document(self.days))

    @cached_property
    def files(self) -> dict[str, bytes]:
        return bundle_files(self.evidence, self.account)

    def timed_runs(self, time_limit: float = 60) -> RunList | None:
        """The schedule as a run list with clock times; `None` unless the plan is executable.

        Args:
            time_limit: Seconds to find the timetable, where the verdict did not need one.

        Raises:
            ToolError: If that time runs out.
        """
        from refinecheck.auditing.timetabling import with_clock_times, with_timetable

        evidence = self.evidence
        if self.verdict == "executable" and not evidence.timetable:
            evidence = with_timetable(evidence, Deadline.after(time_limit))
            if not evidence.timetable:
                raise ToolError(f"no timetable was found. {evidence.doubts[0].message}")
            check_with_kernel(evidence, self.account)
        timed = evidence.timetable
        return with_clock_times(evidence.tooling.plant, *timed) if timed else None

    def summary(self) -> dict[str, Any]:
        """What `refinecheck audit --json` prints, as plain data."""
        summary: dict[str, Any] = json.loads(json_text(summary_of(self.evidence, self.account)))
        return summary

    def save(self, folder: str | PathLike[str]) -> None:
        """Write the bundle.

        Args:
            folder: A new or empty folder, or an earlier bundle, which is replaced.
        """
        write_bundle(Path(folder), self.files)
