"""`Evidence.v`: a bundle's claims, as the record `claims` of `proofs/Checker.v`.

Nothing here is trusted: the checker refuses evidence that is copied wrongly.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from refinecheck.auditing.coq.coverage import RULES, NotCovered
from refinecheck.auditing.coq.syntax import Numbering, listing, optional, rational
from refinecheck.kernel.bundle import parse

# By the first item of its name, each row's and variable's constructor and what the others are.
_Shapes = Mapping[str, tuple[str, str]]
_DAY_NAMES: _Shapes = {
    "work": ("WorkRow", "job"),
    "no-extra": ("NoExtraRow", "job"),
    "quota": ("QuotaRow", "machine product"),
    "time": ("TimeRow", "machine"),
    "take": ("Take", "job machine"),
}
_OPEN_NAMES: _Shapes = {
    "capacity": ("CapacityRow", "machine day"),
    "production-cover": ("CoverRow", "product day"),
    "accessory-supply": ("SupplyRow", "product day"),
    "inventory": ("BalanceRow", "balance product day"),
}
_STEP_KEYS = {"farkas": {"weights"}, "round": {"weights"}, "branch": {"terms", "at"}}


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
        if self.verdict == "infeasible" and not refuted and summary.get("runs"):
            self.gaps.append("a certificate about timetables")
        if self.gaps and not broken and not refuted and not conflict:
            if self.verdict == "executable":
                raise NotCovered(self.gaps[0])
            self.verdict = "undecided"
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
                self.gaps.append(f"{gap}, in the conflict over open tables")
        return None

    def _days(self, claims: list[Any]) -> list[str]:
        traces, schedules = defaultdict(list), defaultdict(list)
        for step in self._documents["trace.jsonl"]:
            kind = "order" if "order" in step else "accessory"
            traces[step["day"]].append(
                self._give(kind, step[kind], step["machine"], step["amount"])
            )
        for title, kind, column in (
            ("allocations", "order", "order"),
            ("accessory_allocations", "accessory", "product"),
        ):
            for row in self._documents["schedule.json"][title]:
                schedules[row["day"]].append(
                    self._give(kind, row[column], row["machine"], row["quantity"])
                )
        days = []
        for claim in claims:
            day = claim["day"]
            trace = self._define(f"trace_{day:d}", "list allocation", traces[day])
            try:
                same = sorted(schedules[day]) == sorted(traces[day])
                status = self._status(claim, trace if same else listing(schedules[day]))
            except NotCovered as gap:
                self.gaps.append(f"{gap}, on day {day}")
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

    def _give(self, kind: str, job: str, machine: str, units: Any) -> str:
        return f"give {self._job(kind, job)} {self._name('machine', machine)} {rational(units)}"

    def _job(self, kind: str, job: str) -> str:
        if kind == "order":
            return f"(Order {self._name('order', job)})"
        return f"(Parts {self._name('product', job)})"

    def _proof(self, claim: Any, day: int | None) -> list[str]:
        """The steps of a day's certificate, or with no day, of the one over open tables."""
        certificate = parse(claim["certificate"], self._files[claim["certificate"]])
        if certificate["format"] != "refinecheck-certificate/1":
            raise NotCovered(f"the format {certificate['format']}")
        return [self._step(step, day) for step in certificate["proof"]]

    def _step(self, step: Any, day: int | None) -> str:
        rule = step["rule"]
        if rule not in _STEP_KEYS or set(step) != {"rule", *_STEP_KEYS[rule]}:
            raise NotCovered(f"the proof rule {rule}")
        if rule == "branch":
            terms = (f"({self._named(v, day)}, {rational(c)})" for v, c in step["terms"])
            return f"Branch {listing(terms)} {rational(step['at'])}"
        weights = (f"({self._cited(row, day)}, {rational(w)})" for row, w in step["weights"])
        return f"{rule.title()} {listing(weights)}"

    def _cited(self, row: Any, day: int | None) -> str:
        return f"Made {row}" if type(row) is int else f"Row ({self._named(row, day)})"

    def _named(self, name: list[Any], day: int | None) -> str:
        kind, *items = name
        shapes = _OPEN_NAMES if day is None else _DAY_NAMES
        if kind not in shapes or (day is not None and items.pop() != day):
            raise NotCovered(f"the row or variable {kind}")
        constructor, columns = shapes[kind]
        arguments = []
        for column in columns.split():
            item = items.pop(0)
            if column == "job":
                arguments.append(self._job(item, items.pop(0)))
            elif column != "balance":
                arguments.append(self._name(column, item))
        return " ".join([constructor, *arguments])
