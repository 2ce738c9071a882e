"""Re-derives every claim in a bundle. `specs/bundle.md` says the same in words."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from .basics import Key, Refused, Unreadable, gap, number, require
from .bundle import FILES, FORMATS, check_manifest, parse
from .changes import undo_kept_molds, undo_moves
from .day_margins import DayMargins
from .day_work import Allocations, Day, Ledger, check_schedule, check_trace, jobs_by_day
from .doubts import adds_up_a_family, due_to_family, needs_timetable
from .envelope_rules import late_orders, place_of, violations
from .envelope_runs import check_timed_schedule, quotas_as_runs, unsnapped
from .explanations import EXPLAINING, Findings, check_explanations
from .margins import check_margins
from .plan import Cells, Plan
from .proof import check_proof
from .run_audit import check_run_audit
from .run_margins import RunMargins
from .run_plan import RunPlan
from .systems import day_rows, linked_rows, open_rows
from .tables import check_range

_CERTIFICATE = "refinecheck-certificate/1"


def verify(
    files: Mapping[str, bytes], instance: bytes | None = None, envelope: bytes | None = None
) -> str:
    """Return the bundle's verdict, or raise `Refused` or `Unreadable`.

    Given an instance or an envelope, as JSON, also confirm that the bundle is about it.
    """
    parsed = {name: parse(name, content) for name, content in files.items() if name in FILES}
    manifest = parsed.get("manifest.json")
    if type(manifest) is not dict or manifest.get("format") not in FORMATS:
        raise Unreadable(f"manifest.json does not say {' or '.join(FORMATS)}")
    certificates = {name: content for name, content in files.items() if name not in FILES}
    verdict = check_documents(parsed, certificates, instance, envelope)
    if manifest["format"] != FORMATS[0] and "explanations.json" not in files:
        summary = parsed["summary.json"]
        explained = any(EXPLAINING & set(c) for c in (*summary["days"], *summary["violations"]))
        require(not explained, "the summary's amounts have no explanations.json")
    check_manifest(manifest, files)
    return verdict


def check_documents(
    parsed: dict[str, Any],
    certificates: dict[str, bytes],
    instance: bytes | None = None,
    envelope: bytes | None = None,
) -> str:
    """The same, for files that are already read. An audit checks its evidence this way."""
    margins = certificates.pop("margins.json", None)
    certificates.pop("downtime.csv", None)  # a copy for people, which only its hash covers
    try:
        audit = None
        if parsed["options.json"].get("as_runs") is True:
            parsed, envelope = _as_runs(parsed, envelope), None
        if "runs" in parsed["envelope.json"]:
            check_run_audit(parsed, certificates, instance, envelope)
        else:
            audit = _Audit(parsed, certificates)
            audit.check(instance, envelope)
        if margins is not None:
            plan = audit.margins() if audit else RunMargins(parsed)
            check_margins(parse("margins.json", margins), parsed, plan)
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError) as error:
        raise Refused(f"the evidence is malformed: {error!r:.200}") from error
    return str(parsed["summary.json"]["verdict"])


def _as_runs(parsed: dict[str, Any], envelope: bytes | None) -> dict[str, Any]:
    """The documents of the run list that `--as-runs` makes of the bundle's envelope."""
    plant, options = parsed["instance.json"], parsed["options.json"]
    runs = quotas_as_runs(plant, parsed["envelope.json"], options)
    given = unsnapped(parsed)
    if envelope is not None:
        same = parse("envelope", envelope)
        require("runs" not in same, "the bundle is about an envelope")
        one, other = (
            RunPlan(plant, quotas_as_runs(plant, e, options), options) for e in (same, given)
        )
        alike = (one.runs, one.shortfall) == (other.runs, other.shortfall)
        require(alike, "the bundle is about another envelope")
    return parsed | {
        "envelope.json": runs,
        "options.json": options | {"as_runs": False, "keep_molds": False},
        "changes.json": parsed["changes.json"] | {"moves": []},
        "summary.json": parsed["summary.json"] | {"snapped": 0, "largest_move": 0},
    }


class _Audit:
    def __init__(self, parsed: dict[str, Any], certificates: dict[str, bytes]) -> None:
        self.parsed, self.summary = parsed, parsed["summary.json"]
        options, flags = parsed["options.json"], ("pool", "whole_units", "no_split", "keep_molds")
        known = {*flags, "tolerance", "downtime", "allow_late", "slip"}
        require(set(options) <= known, "an option is unknown")
        require(all(type(options[f]) is bool for f in flags), "a flag is neither true nor false")
        check_range("options.json", "tolerance", [number(options["tolerance"])])
        self.plan = Plan(parsed["instance.json"], parsed["envelope.json"], options)
        self.unused = certificates
        self.ledgers: dict[int, Ledger] = {}
        self.cited: dict[str, set[Key]] = {}
        self.statuses = [claim["status"] for claim in self.summary["days"]]
        self.timed: dict[
            str, Any
        ] = {}  # the documents of the schedule as a run list, if it is timed
        self.overstated = False  # whether a day is overloaded by a family mold's parts alone

    def check(self, instance: bytes | None, envelope: bytes | None) -> None:
        require(self.summary["format"] == "refinecheck-audit/1", "the summary's format is unknown")
        runs = not self.summary["violations"] and {"greedy", "exact"}.issuperset(self.statuses)
        self.check_inputs(instance, envelope, runs)
        self.check_violations()
        passes_on_days = runs and not self.overstated
        completed = self.check_chosen(passes_on_days)
        refined = self.refined = completed if passes_on_days else self.plan
        schedules = self.schedules = self.check_days(refined)
        self.check_late_orders()
        verdict = "infeasible" if "infeasible" in self.statuses else "undecided"
        verdict = "invalid" if self.summary["violations"] else verdict
        timed = passes_on_days and "timetable.json" in self.unused
        if timed:
            self.timed = self.parsed | {
                "options.json": self.parsed["options.json"] | {"slip": 0},
                "envelope.json": self.take("schedule_runs.json"),
                "timetable.json": self.take("timetable.json"),
            }
            runs_of = RunPlan(
                *(self.timed[f"{n}.json"] for n in ("instance", "envelope", "options"))
            )
            rows = self.timed["timetable.json"]["timetable"]
            check_timed_schedule(self.plan, runs_of, rows, schedules)
        if timed or (passes_on_days and not needs_timetable(self.plan)):
            verdict = "executable"
        require(self.summary["verdict"] == verdict, f"the evidence gives the verdict {verdict}")
        if "explanations.json" in self.unused:
            found = Findings(schedules, self.ledgers, self.cited)
            check_explanations(refined, self.summary, self.take("explanations.json"), found)
        require(not self.unused, f"no claim rests on {sorted(self.unused)[:1]}")

    def margins(self) -> DayMargins:
        clock = RunMargins(self.timed, covers_orders=False) if self.timed else None
        return DayMargins(self.plan, self.refined, self.schedules, clock)

    def check_inputs(self, instance: bytes | None, envelope: bytes | None, passes: bool) -> None:
        plan, options, changes = self.plan, self.parsed["options.json"], self.parsed["changes.json"]
        cells = undo_moves(
            plan, changes["moves"], number(options["tolerance"]), self.summary, passes
        )
        kept = changes["kept_molds"]
        installed = undo_kept_molds(plan.with_cells(cells, plan.open), kept, options["keep_molds"])
        require(self.summary["kept_molds"] == len(kept), "the count of kept molds is wrong")
        require(self.summary["open_tables"] == plan.open, "the summary names the wrong open tables")
        if instance is not None:
            given = parse("instance", instance)  # a Plan reads its numbers, in place
            Plan(given, {"format": "refinecheck-envelope/1"}, options | {"downtime": []})
            require(given == self.parsed["instance.json"], "the bundle is about another instance")
        if envelope is not None:
            molds, values, left_open = plan.read_envelope(parse("envelope", envelope))
            same = (molds, _nonzero(values), left_open) == (installed, _nonzero(cells), plan.open)
            require(same, "the bundle is about another envelope")

    def check_violations(self) -> None:
        plan, listed = self.plan, self.summary["violations"]
        every = violations(plan)
        found = Counter[Key]((*b, gap(*b[2:])) for b in every if not due_to_family(plan, b))
        self.overstated = found.total() < len(every)
        claimed = Counter[Key](
            (v["rule"], place_of(v), *(number(v[side]) for side in ("left", "right", "amount")))
            for v in listed
            if "certificate" not in v
        )
        for problem, entries in (("leaves out", found - claimed), ("invents", claimed - found)):
            require(not entries, f"the summary {problem} a violation: {_first(entries)}")
        require(not (every and self.summary["snapped"]), "the snapped envelope is not valid")
        for conflict in (v for v in listed if "certificate" in v):
            require(plan.open and plan.part_of, "there are no open values to conflict")
            require(len(listed) == 1, "a conflict must be the only violation")
            cited = self.check_certificate(conflict, open_rows(plan), set())
            require(conflict["rule"] in {n[0] for n in cited}, "the conflict names the wrong rule")

    def check_chosen(self, passes: bool) -> Plan:
        """Returns the plan with the values that the audit chose for its open tables, if any."""
        plan, chosen, verdict = self.plan, self.parsed["chosen.json"], self.summary["verdict"]
        if not chosen:
            # Too much work, or a family mold's, may leave no values though no rule is broken.
            families = any(mold.get("family") for mold in plan.molds.values())
            linked = any(claim.get("linked") for claim in self.summary["days"])
            by_day = not plan.part_of or (not linked and ("production" in plan.open or families))
            excused = (
                (by_day and not passes) or verdict == "invalid" or "undecided" in self.statuses
            )
            require(not plan.open or excused, "the open tables have no values")
            return plan
        require(set(chosen) == set(plan.open), "values are chosen for other than the open tables")
        _, cells, _ = plan.read_envelope(self.parsed["envelope.json"] | chosen)
        completed = plan.with_cells(cells, [])
        broken = violations(completed)
        require(not broken, f"the values chosen for the open tables break {_first(broken)}")
        return completed

    def check_late_orders(self) -> None:
        entries = self.summary.get("late_orders", [])
        claimed = [(e["order"], e["due"], e["finish"], number(e["late_units"])) for e in entries]
        require(claimed == late_orders(self.plan), "the late orders are wrong")

    def check_days(self, plan: Plan) -> dict[int, Allocations]:
        jobs, claims = jobs_by_day(plan), self.summary["days"]
        days = [claim["day"] for claim in claims]
        stray = set(days) ^ set(jobs)
        require(not stray, f"day {min(stray, default=0)} has work or a status, but not both")
        require(days == list(jobs), "the days are repeated or out of order")
        traces, schedule = defaultdict(list), self.read_schedule()
        for step in self.parsed["trace.jsonl"]:
            traces[step["day"]].append(step)
        require({*traces, *schedule} <= {*jobs}, "the trace or the schedule has a day without work")
        for claim, (day, work) in zip(claims, jobs.items(), strict=True):
            try:
                self.check_day(Day(plan, day, work), claim, traces[day], schedule[day])
            except Refused as refusal:
                raise Refused(f"day {day}: {refusal}") from None
        return schedule

    def check_day(self, day: Day, claim: Any, trace: list[Any], schedule: Allocations) -> None:
        ledger, status, plan = check_trace(day, trace), claim["status"], day.plan
        residual = any(ledger.work.values())
        if status != "greedy":
            self.ledgers[day.day] = ledger
        if status == "greedy":
            require(not residual, "the greedy rule leaves a residual")
            if schedule != ledger.allocations:  # the trace's may leave the setters no time
                is_timed = self.summary["verdict"] == "executable" and needs_timetable(plan)
                require(is_timed, "the schedule is not the trace's")
                check_schedule(day, schedule)
        elif status == "exact":
            require(residual, "the greedy rule leaves no residual")
            check_schedule(day, schedule)
        elif status == "undecided":
            require(residual or (plan.open and plan.part_of), "the greedy rule leaves no residual")
        elif status == "infeasible" and claim.get("linked"):
            valid = not self.summary["violations"]
            require(valid and "accessories" in plan.open, "no open stock links it to other days")
            # Or else one day's fault would do as the proof for every day after it.
            failing = sum(other not in ("greedy", "exact") for other in self.statuses)
            require(failing == 1, "it is linked, yet another day has no schedule")
            self.check_certificate(claim, *linked_rows(plan, jobs_by_day(plan), day.day))
        else:
            require(status == "infeasible", f"the status {status!r} is unknown")
            self.check_certificate(claim, *day_rows(day))
        require(status in ("greedy", "exact") or not schedule, f"it is {status}, yet is scheduled")

    def check_certificate(self, claim: Any, rows: Any, integers: set[Key]) -> set[Key]:
        name = claim["certificate"]
        require(name in self.unused, f"{name!r} is not a certificate of its own inside the bundle")
        certificate = self.take(name)
        require(certificate["format"] == _CERTIFICATE, f"{name} has an unknown format")
        require(certificate["day"] == claim["day"], f"{name} is another day's certificate")
        cited = self.cited[name] = check_proof(certificate["proof"], rows, integers)
        require(max(row[-1] for row in cited) == claim["day"], f"{name} ends on another day")
        require(not adds_up_a_family(self.plan, cited), f"{name} adds up the parts of one shot")
        return cited

    def take(self, name: str) -> Any:
        return parse(name, self.unused.pop(name))

    def read_schedule(self) -> dict[int, Allocations]:
        document, days = self.parsed["schedule.json"], defaultdict[int, Allocations](dict)
        require(document["format"] == "refinecheck-schedule/1", "the schedule's format is unknown")
        for kind, table in (("order", "allocations"), ("accessory", "accessory_allocations")):
            for (name, machine, day), row in self.plan.reader.table(table, document[table]).items():
                days[day][(kind, name), machine] = row["quantity"]
        return days


def _first(broken: Iterable[Key]) -> str:
    return min((f"{rule} at {place}" for rule, place, *_ in broken), default="")


def _nonzero(cells: Cells) -> Cells:
    """A missing row is zero, but an inventory or a `from_stock` of zero is a statement."""
    return {
        k: {p: n for p, n in values.items() if n or k in ("inventory", "from_stock")}
        for k, values in cells.items()
    }
