"""The documents in a run list's bundle. `specs/bundle.md` describes each."""

import json
from collections.abc import Iterator
from typing import Any

from refinecheck.auditing.assumed import assumption_entries
from refinecheck.auditing.bundle.contents import move_entry, schedule_document, timetable_document
from refinecheck.auditing.runs.run_evidence import RunEvidence
from refinecheck.auditing.runs.run_violations import run_violation_message
from refinecheck.files.writing.json_text import json_line, plain_document
from refinecheck.refine.runs.timing import Timing

RUNS_CERTIFICATE = "certificates/runs.json"
_compact = json.JSONEncoder(separators=(",", ":"), ensure_ascii=False, check_circular=False).encode


def run_documents(evidence: RunEvidence) -> dict[str, Any]:
    """What the files hold, apart from the certificate and the manifest, as the kernel reads it."""
    timing = evidence.timing
    documents = {
        "instance.json": plain_document(evidence.plant.instance),
        "envelope.json": plain_document(evidence.envelope or evidence.run_list),
        "options.json": plain_document(evidence.given_options),
        "changes.json": {"moves": list(map(move_entry, evidence.moves)), "kept_molds": []},
        "chosen.json": {},
        "summary.json": run_summary(evidence),
        "schedule.json": schedule_document(()),
        "trace.jsonl": list(_trace_entries(timing)),
    }
    if timing.has_timetable:
        documents["timetable.json"] = timetable_document(timing.rows)
    return documents


def run_summary(evidence: RunEvidence) -> dict[str, Any]:
    timing, plant = evidence.timing, evidence.plant
    runs = {"status": str(timing.status)}
    if timing.refutation:
        runs["certificate"] = RUNS_CERTIFICATE
    elif not timing.has_timetable:
        runs["reason"] = timing.reason
    return {
        "format": "refinecheck-audit/1",
        "verdict": evidence.verdict,
        "snapped": len(evidence.moves),
        "largest_move": evidence.largest_move,
        **({"most_off_a_day": evidence.most_off_a_day} if evidence.moves else {}),
        "kept_molds": 0,
        "open_tables": [],
        **assumption_entries(evidence.assumed, evidence.failures),
        "violations": [
            {
                "rule": violation.rule,
                **violation.place,
                "left": violation.left,
                "right": violation.right,
                "amount": violation.amount,
                "message": run_violation_message(plant, violation),
            }
            for violation in evidence.violations
        ],
        "days": [],
        "runs": runs,
        "late_orders": [order._asdict() for order in timing.late_orders],
        "overruns": [overrun._asdict() for overrun in timing.overruns],
    }


def run_certificates(evidence: RunEvidence) -> dict[str, bytes]:
    """A step of the proof to a line."""
    if (proof := evidence.timing.refutation) is None:
        return {}
    lines = (
        '{\n "format": "refinecheck-run-certificate/1",',
        f' "ticks_per_second": {evidence.timing.workload.ticks_per_second},',
        f' "campaigns": {json_line(proof.campaigns)},',
        ' "proof": [\n  ' + ",\n  ".join(map(_compact, proof.steps)),
        " ]\n}\n",
    )
    return {RUNS_CERTIFICATE: "\n".join(lines).encode()}


def _trace_entries(timing: Timing) -> Iterator[dict[str, Any]]:
    workload = timing.workload
    for count, (index, start, waits_for, _) in enumerate(timing.trace, 1):
        campaign = workload.campaigns[index]
        since, until = (
            campaign.clock.resumes(start),
            campaign.clock.finishes(campaign.end.at(start)),
        )
        yield {
            "step": count,
            "machine": campaign.machine,
            "run": campaign.name,
            "start": workload.hours(since) if since < workload.reach else None,
            "end": workload.hours(until) if until <= workload.reach else None,
            "limit": waits_for,
        }
