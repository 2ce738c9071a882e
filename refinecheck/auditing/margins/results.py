"""What `margins` and its gate return. Neither exists until the kernel has checked its claims."""

import json
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from refinecheck.auditing.bundle.amounts import two_sided
from refinecheck.auditing.bundle.contents import ask_kernel, sealed, timetable_document
from refinecheck.auditing.bundle.storing import write_bundle
from refinecheck.auditing.margins.outages import Group, Outage
from refinecheck.auditing.margins.rows import DayMargin, MachineMargin, RunMargin, Shown
from refinecheck.auditing.margins.run_outages import Retimed
from refinecheck.auditing.reportable import Gating, Reportable
from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.files.writing.export import csv_text, plan_tables
from refinecheck.files.writing.json_text import json_text
from refinecheck.kernel.bundle import FILES, parse
from refinecheck.model.numbers import Number
from refinecheck.model.options import Downtime
from refinecheck.solvers.exact.outcome import Undecided

_FORMAT = {"format": "refinecheck-margins/1"}
_FROM_THE_AUDIT = ("assumptions", "snapped", "largest_move", "most_off_a_day", "open_tables")


class _CheckedClaims:
    """An audit, and further claims in its bundle."""

    def __init__(
        self, audit: AuditResult | RunListResult, claims: dict[str, Any], extras: dict[str, bytes]
    ) -> None:
        self.audit = audit
        self._claims = claims
        self.files = sealed(audit.files | extras) if extras else None
        if self.files:
            documents = {name: parse(name, self.files[name]) for name in FILES}
            ask_kernel(
                documents, {n: content for n, content in self.files.items() if n not in FILES}
            )

    def summary(self) -> dict[str, Any]:
        """What `refinecheck margins --json` prints, as plain data.

        It is the audit's own summary if the plan was not executable to begin with.
        """
        audited = self.audit.summary()
        if not self.files:
            return audited
        conditions = {name: audited[name] for name in _FROM_THE_AUDIT if name in audited}
        summary: dict[str, Any] = json.loads(json_text(_FORMAT | self._claims | conditions))
        return summary

    def save(self, folder: str | PathLike[str]) -> None:
        """Write the bundle.

        Args:
            folder: A new or empty folder, or an earlier bundle, which is replaced.
        """
        write_bundle(Path(folder), self.files or self.audit.files)


class Margins(_CheckedClaims, Reportable):
    """How much a plan is proved to survive. The tables are empty unless it is executable.

    Attributes:
        audit: The plan's own audit.
        machines: For an envelope, each `machine` and `day` with the `hours` that it can lose.
        days: For an envelope, each working `day` with the `growth` that it can take.
        runs: For a run list, each `run` with its `float`.
    """

    audit: AuditResult | RunListResult
    machines: tuple[MachineMargin, ...]
    days: tuple[DayMargin, ...]
    runs: tuple[RunMargin, ...]

    def __init__(
        self,
        audit: AuditResult | RunListResult,
        machines: Sequence[Shown[MachineMargin]] = (),
        days: Sequence[Shown[DayMargin]] = (),
        runs: Sequence[Shown[RunMargin]] = (),
    ) -> None:
        self.machines = tuple(one.margin for one in machines)
        self.days = tuple(one.margin for one in days)
        self.runs = tuple(one.margin for one in runs)
        tables: dict[str, Sequence[Shown[Any]]] = {"machines": machines, "days": days, "runs": runs}
        claims = {name: [_row(one.margin) for one in rows] for name, rows in tables.items()}
        document = {
            name: [row | _evidence(one) for row, one in zip(claims[name], rows, strict=True)]
            for name, rows in tables.items()
        }
        extras = {"margins.json": json_text(_FORMAT | document).encode()}
        executable = audit.verdict == "executable"
        super().__init__(audit, {"verdict": audit.verdict} | claims, extras if executable else {})

    def __repr__(self) -> str:
        return f"<Margins {self.verdict}>"

    @property
    def verdict(self) -> str:
        """The audit's."""
        return self.audit.verdict


class Survival(_CheckedClaims, Gating):
    """The gate's answer. It is true only if the plan is proved to survive.

    Attributes:
        verdict: `survives`, `breaks` or `undecided`. A plan that fails its audit breaks.
        audit: The plan's own audit, or if an outage breaks it, the audit with that outage.
        machines: How many machines were to lose hours.
        hours: What each was to lose.
        downtime: The outage that breaks the plan, if one does.
        reason: Why the answer is undecided.
    """

    verdict: Literal["survives", "breaks", "undecided"] = "undecided"
    audit: AuditResult | RunListResult
    machines: int
    hours: Number
    downtime: tuple[Downtime, ...] = ()
    reason: str | None

    def __init__(
        self,
        audit: AuditResult | RunListResult,
        machines: int,
        hours: Number,
        found: list[Group] | list[Retimed] | Outage | Undecided | None = None,
    ) -> None:
        self.machines, self.hours = machines, hours
        self.reason = found.reason if isinstance(found, Undecided) else None
        claims: dict[str, Any] = {}
        evidence: dict[str, Any] = {}
        extras = {}
        if isinstance(found, list):
            self.verdict = "survives"
            evidence["groups"] = [_group(one) for one in found if isinstance(one, Group)]
            evidence["cases"] = [_case(one) for one in found if isinstance(one, Retimed)]
        elif isinstance(found, Outage):
            everything = audit.evidence.options.downtime
            self.verdict, self.downtime = "breaks", everything[-len(found.machines) :]
            evidence = found._asdict()
            claims = {"downtime": self.downtime, "certificate": _certificate(audit)}
            (rows,) = plan_tables(None, None, everything)
            extras["downtime.csv"] = csv_text(rows.columns, rows.rows).encode()
        elif self.reason:
            claims = {"reason": self.reason}
        elif audit.verdict != "undecided":
            self.verdict = "breaks"
        asked = {"verdict": self.verdict, "any": machines, "hours": hours}
        if found is not None:
            extras["margins.json"] = json_text(_FORMAT | asked | evidence).encode()
        super().__init__(audit, asked | claims, extras)

    def __repr__(self) -> str:
        return f"<Survival {self.verdict}>"

    def __bool__(self) -> bool:
        return self.verdict == "survives"


def _row(margin: MachineMargin | DayMargin | RunMargin) -> dict[str, Any]:
    return {name: value for name, value in margin._asdict().items() if value != ()}


def _evidence(shown: Shown[Any]) -> dict[str, Any]:
    timed = {} if shown.timetable is None else timetable_document(shown.timetable)
    return two_sided(shown.shares or None, shown.proof) | timed


def _group(group: Group) -> dict[str, Any]:
    cases = [{"lost": lost} | two_sided(shares, ()) for lost, shares in group.cases.items()]
    return {"day": group.day, "machines": group.machines, "cases": cases}


def _case(case: Retimed) -> dict[str, Any]:
    return {"day": case.outage.day, "lost": case.outage.machines} | timetable_document(case.rows)


def _certificate(audit: AuditResult | RunListResult) -> str:
    return min(name for name in audit.files if name.startswith("certificates/"))
