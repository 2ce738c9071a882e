"""What the audit of a run list returns."""

import json
from collections.abc import Callable
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

from refinecheck.auditing.assumed import ranked
from refinecheck.auditing.bundle.contents import encoded, sealed
from refinecheck.auditing.bundle.storing import write_bundle
from refinecheck.auditing.evidence import Verdict
from refinecheck.auditing.explain.findings import Finding
from refinecheck.auditing.reportable import Gating
from refinecheck.auditing.runs.change_trials import TriedChanges
from refinecheck.auditing.runs.run_bundle import run_certificates, run_documents, run_summary
from refinecheck.auditing.runs.run_evidence import RunEvidence
from refinecheck.auditing.runs.run_findings import (
    RunAccount,
    account_entries,
    give_run_account,
    run_findings,
)
from refinecheck.auditing.timetabling import with_clock_times
from refinecheck.files.writing.json_text import json_text
from refinecheck.model.assumptions import Assumption
from refinecheck.model.input_files import InputFiles
from refinecheck.model.instance import Instance
from refinecheck.model.run_list import RunList
from refinecheck.model.timetable_row import TimetableRow
from refinecheck.refine.runs.chain import CriticalChain
from refinecheck.refine.runs.deliveries import LateOrder
from refinecheck.refine.runs.timing import Overrun, RunStatus
from refinecheck.rules.evaluation import Violation


class RunListResult(Gating):
    """A verdict on a run list, with its evidence. `evidence`, `account` and `files` are internal.

    Changes are tried when `findings`, a summary, a bundle or a report first needs them, within
    the time that the audit had left.
    """

    days: tuple[()] = ()
    """A run list is not refined by the day."""

    files_read = InputFiles()

    def __init__(
        self, evidence: RunEvidence, try_changes: Callable[[], TriedChanges] = TriedChanges
    ) -> None:
        self.evidence = evidence
        self._try_changes = try_changes

    def __repr__(self) -> str:
        return f"<RunListResult {self.verdict}>"

    @property
    def verdict(self) -> Verdict:
        return self.evidence.verdict

    @property
    def status(self) -> RunStatus:
        """How the timing came out. An invalid list is timed too, as far as it can be."""
        return self.evidence.timing.status

    @property
    def instance(self) -> Instance:
        return self.evidence.plant.instance

    @property
    def run_list(self) -> RunList:
        return self.evidence.run_list

    @property
    def violations(self) -> tuple[Violation, ...]:
        return self.evidence.violations

    @property
    def timetable(self) -> tuple[TimetableRow, ...] | None:
        """A row for each run, by machine and in order; `None` unless the status gives one."""
        return self.evidence.timing.rows if self.evidence.timing.has_timetable else None

    @property
    def forecast(self) -> tuple[TimetableRow, ...] | None:
        """With no timetable, the greedy rule's times, ends and deadlines aside."""
        return None if self.evidence.timing.has_timetable else self.evidence.timing.rows

    @property
    def late_orders(self) -> tuple[LateOrder, ...]:
        """Read from the timetable, or else from the forecast."""
        return self.evidence.timing.late_orders

    @property
    def overruns(self) -> tuple[Overrun, ...]:
        """The runs that end after their typed end, in the timetable or else the forecast."""
        return self.evidence.timing.overruns

    @property
    def chain(self) -> CriticalChain | None:
        """With no timetable, the first limit that is missed and the steps that lead to it."""
        return self.evidence.timing.chain

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        """What the verdict depends on and the user did not state, the weightiest first."""
        return ranked(self.evidence.assumed, self.evidence.failures)

    @cached_property
    def account(self) -> RunAccount:
        return give_run_account(self.evidence, self._try_changes())

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """In words: each broken rule, each `late` order, and why there is no timetable."""
        return tuple(run_findings(self.evidence, self.account))

    @cached_property
    def files(self) -> dict[str, bytes]:
        documents = run_documents(self.evidence)
        documents["summary.json"] |= account_entries(self.evidence, self.account)
        files = encoded(documents) | run_certificates(self.evidence)
        return sealed(files, of_runs=True)

    def timed_runs(self) -> RunList | None:
        """The runs with the timetable's clock times; `None` unless the list is executable."""
        if self.verdict != "executable":
            return None
        return with_clock_times(self.evidence.plant, self.run_list, self.evidence.timing.rows)

    def summary(self) -> dict[str, Any]:
        """What `refinecheck audit --json` prints, as plain data."""
        entries = run_summary(self.evidence) | account_entries(self.evidence, self.account)
        summary: dict[str, Any] = json.loads(json_text(entries))
        return summary

    def save(self, folder: str | PathLike[str]) -> None:
        """Write the bundle to `folder`. An earlier bundle is replaced; any other is refused."""
        write_bundle(Path(folder), self.files)
