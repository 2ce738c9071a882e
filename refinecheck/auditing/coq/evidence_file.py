"""`Evidence.v`: a bundle's claims, as the record `claims` of `proofs/Checker.v`.

Nothing here is trusted: the checker refuses evidence that is copied wrongly.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from refinecheck.auditing.coq.certificates import proof_steps
from refinecheck.auditing.coq.coverage import RULES, NotCovered, timetable_terms
from refinecheck.auditing.coq.syntax import Numbering, listing, optional
from refinecheck.kernel.bundle import parse


class CoqEvidence:
    """The text that defines `claims`, and what had to be left out of it.

    Attributes:
        verdict: The strongest verdict that what is covered can bear out.
        gaps: The claims that the checker has no rule for.
    """

    def __init__(
        self, documents: dict[str, Any], files: Mapping[str, bytes], name: Numbering
    ) -> None:
        self._documents, self._files, self._name = documents, files, name
        self._definitions: list[str] = []
        self.gaps: list[str] = []
        summary = documents["summary.json"]
        broken = dict.fromkeys(v["rule"] for v in summary["violations"] if "certificate" not in v)
        if unknown := [rule for rule in broken if rule not in RULES]:
            raise NotCovered(f"the rule {unknown[0]}")
        conflict = self._conflict(summary["violations"])
        days = self._days(summary["days"])
        self.verdict: str = summary["verdict"]
        refuted = any("NoSchedule" in day for day in days)
        if self.gaps and not (broken or conflict or refuted):
            if self.verdict == "executable":
                raise NotCovered(self.gaps[0])
            self.verdict = "undecided"
        elif terms := list(timetable_terms(documents)):
            self.gaps, self.verdict = terms, "executable"  # day by day, that is
        chosen = documents["chosen.json"] if self.verdict == "executable" else {}
        fields = {
            "verdict_of": self.verdict.title(),
            "broken": listing(RULES[rule] for rule in broken),
            "chosen_quotas": name.table(
                chosen.get("production", ()), "machine product day", "quantity"
            ),
            "chosen_produced": name.table(chosen.get("accessories", ()), "product day", "produced"),
            "conflict": optional(conflict),
            "day_claims": listing(days, "\n  "),
        }
        record = ";\n".join(f"{field} := {text}" for field, text in fields.items())
        self.text = f"{''.join(self._definitions)}\nDefinition claims := {{|\n{record} |}}.\n"

    def _define(self, title: str, kind: str, items: Iterable[str]) -> str:
        body = listing(items, "\n  ")
        self._definitions.append(f"Definition {title} : {kind} :=\n  {body}.\n")
        return title

    def _conflict(self, violations: list[Any]) -> str | None:
        for claim in (v for v in violations if "certificate" in v):
            try:
                return self._define("conflict_proof", "open_certificate", self._proof(claim, None))
            except NotCovered as gap:
                self.gaps.append(f"{gap} (open tables)")
        return None

    def _days(self, claims: list[Any]) -> list[str]:
        traces, schedules = defaultdict(list), defaultdict(list)
        for step in self._documents["trace.jsonl"]:
            kind = "order" if "order" in step else "accessory"
            traces[step["day"]].append(
                self._name.give(kind, step[kind], step["machine"], step["amount"])
            )
        for title, kind, column in (
            ("allocations", "order", "order"),
            ("accessory_allocations", "accessory", "product"),
        ):
            for row in self._documents["schedule.json"][title]:
                schedules[row["day"]].append(
                    self._name.give(kind, row[column], row["machine"], row["quantity"])
                )
        days = []
        for claim in claims:
            day = claim["day"]
            trace = self._define(f"trace_{day:d}", "list allocation", traces[day])
            try:
                same = sorted(schedules[day]) == sorted(traces[day])
                status = self._status(claim, trace if same else listing(schedules[day]))
            except NotCovered as gap:
                self.gaps.append(f"{gap} (day {day})")
                status = "NoClaim"
            days.append(f"on_day {day:d} {trace} {status}")
        return days

    def _status(self, claim: Any, schedule: str) -> str:
        day, status = claim["day"], claim["status"]
        if claim.get("linked"):
            raise NotCovered("linked days")
        if status in ("greedy", "exact"):
            return f"(By{status.title()} {schedule})"
        if status == "infeasible":
            proof = self._define(f"proof_{day:d}", "day_certificate", self._proof(claim, day))
            return f"(NoSchedule {proof})"
        if status != "undecided":
            raise NotCovered(f"the status {status}")
        return "NoClaim"

    def _proof(self, claim: Any, day: int | None) -> list[str]:
        certificate = parse(claim["certificate"], self._files[claim["certificate"]])
        if certificate["format"] != "refinecheck-certificate/1":
            raise NotCovered(f"the format {certificate['format']}")
        return proof_steps(certificate["proof"], self._name, day)
