"""Re-derives every claim in a run list's bundle. `specs/bundle.md` says the same in words."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from .basics import Number, gap, number, ratio, require
from .bundle import parse
from .run_greedy import replay
from .run_plan import RunPlan
from .run_proof import check_run_proof
from .run_steps import Campaign, Steps
from .run_timetable import check_timetable

_CERTIFICATE = "certificates/runs.json"
_NUMBERS = {"start", "end", "hours", "late_units", "left", "right", "amount"}
_FOR_ENVELOPES = {"snapped": 0, "largest_move": 0, "kept_molds": 0, "open_tables": [], "days": []}
_EMPTY = {
    "changes.json": {"moves": [], "kept_molds": []},
    "chosen.json": {},
    "schedule.json": {
        "format": "refinecheck-schedule/1",
        "allocations": [],
        "accessory_allocations": [],
    },
}


def check_run_audit(
    parsed: dict[str, Any],
    certificates: dict[str, bytes],
    instance: bytes | None,
    run_list: bytes | None,
) -> None:
    summary, options = parsed["summary.json"], parsed["options.json"]
    plan = RunPlan(parsed["instance.json"], parsed["envelope.json"], options)
    known = {"tolerance", "downtime", "allow_late", "slip"}
    require(not any(options[name] for name in set(options) - known), "an option is for an envelope")
    require(summary["format"] == "refinecheck-audit/1", "the summary's format is unknown")
    for found, expected in ((summary, _FOR_ENVELOPES), (parsed, _EMPTY)):
        for name, empty in expected.items():
            require(found[name] == empty, f"{name} is not empty, as it is for a run list")
    if instance is not None:
        given = parse("instance", instance)  # a plan reads its numbers, in place
        RunPlan(given, {"format": "refinecheck-runs/1", "runs": []}, options | {"downtime": []})
        require(given == parsed["instance.json"], "the bundle is about another instance")
    if run_list is not None:
        other = parse("run list", run_list)
        require("runs" in other, "the bundle is about a run list")
        other = RunPlan(parsed["instance.json"], other, options)
        same = (other.runs, other.shortfall) == (plan.runs, plan.shortfall)
        require(same, "the bundle is about another run list")
    found = [
        {"rule": rule, **place, "left": left, "right": right, "amount": gap(left, right)}
        for rule, place, left, right in plan.violations()
    ]
    listed = ({k: v for k, v in entry.items() if k != "message"} for entry in summary["violations"])
    claimed, derived = (Counter(frozenset(e.items()) for e in _exact(v)) for v in (listed, found))
    require(claimed == derived, "the summary does not list the violations that there are")
    status = check_timing(plan, summary, parsed, certificates)
    verdict = "invalid" if found else "executable" if status in ("greedy", "exact") else status
    require(summary["verdict"] == verdict, f"the evidence gives the verdict {verdict}")


def check_timing(
    plan: RunPlan, claims: Any, parsed: dict[str, Any], certificates: dict[str, bytes]
) -> str:
    """Checks `runs`, `late_orders` and `overruns` of the claims. Returns the status."""
    if "timetable.json" in certificates:
        parsed["timetable.json"] = parse("timetable.json", certificates.pop("timetable.json"))
    steps, starts, trace = replay(plan)
    require(_exact(parsed["trace.jsonl"]) == trace, "the trace is not the greedy rule's")
    status, begins = claims["runs"]["status"], steps.begins(starts)
    require(status in ("greedy", "exact", "infeasible", "undecided"), "the status is unknown")
    timed = status in ("greedy", "exact")
    require(timed == ("timetable.json" in parsed), f"a timetable and the status {status} disagree")
    if status in ("exact", "undecided"):
        require(_misses(steps, starts, begins), "the greedy rule misses nothing")
    if timed:
        by_rule, begins = begins, check_timetable(steps, parsed["timetable.json"]["timetable"])
        require(status == "exact" or begins == by_rule, "the timetable is not the trace's")
    proofs = [_CERTIFICATE] if status == "infeasible" else []
    named = [claims["runs"]["certificate"]] if "certificate" in claims["runs"] else []
    require(
        list(certificates) == named == proofs, f"a certificate and the status {status} disagree"
    )
    for name in proofs:
        certificate = parse(name, certificates[name])
        known = certificate["format"] == "refinecheck-run-certificate/1"
        require(
            known and certificate["ticks_per_second"] == steps.second, f"{name} is in other terms"
        )
        check_run_proof(steps, certificate["campaigns"], certificate["proof"])
    outputs = steps.outputs(begins)
    require(not timed or not steps.is_short(outputs), "the timetable leaves an order short")
    late = plan.orders.late(outputs, forecast=not timed)
    require(_exact(claims["late_orders"]) == late, "the late orders are not those that are listed")
    require(
        _exact(claims["overruns"]) == _overruns(steps, begins), "the overruns are not as listed"
    )
    return str(status)


def _misses(steps: Steps, starts: Mapping[Campaign, int], begins: Mapping[str, Number]) -> bool:
    mounted = Counter(campaign.mold for campaign in starts if campaign.stays_on)
    copies = ((steps.capacity("mold", mold), count) for mold, count in mounted.items())
    return (
        any(start > campaign.latest for campaign, start in starts.items())
        or any(capacity is not None and count > capacity for capacity, count in copies)
        or steps.is_short(steps.outputs(begins))
    )


def _overruns(steps: Steps, begins: Mapping[str, Any]) -> list[dict[str, Any]]:
    found = []
    for machine, batches in steps.plan.batches.items():
        for run in (run for batch in batches for run in batch.runs):
            end = steps.clocks[machine].finishes(begins[run.name] + steps.work[run.name])
            if run.end is not None and steps.ticks(run.end) < end <= steps.reach:
                hours = ratio(end - steps.ticks(run.end), steps.hour)
                found.append({"run": run.name, "hours": hours})
    return found


def _exact(rows: Any) -> list[dict[str, Any]]:
    return [
        {k: number(v) if k in _NUMBERS and v is not None else v for k, v in row.items()}
        for row in rows
    ]
