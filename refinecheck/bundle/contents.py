"""The files of a bundle, byte for byte. `specs/bundle.md` describes each."""

import hashlib
from collections.abc import Iterator, Sequence
from typing import Any

from refinecheck.auditing.evidence import Evidence, Move
from refinecheck.bundle.summary import CONFLICT_CERTIFICATE, certificate_name, summary_of
from refinecheck.explain.account import Account
from refinecheck.files.json_text import json_lines, json_text
from refinecheck.refine.days import DayResult
from refinecheck.refine.greedy import Step
from refinecheck.refine.proof import Proof, proof_to_json
from refinecheck.rules.quantities import CELLS


def bundle_files(evidence: Evidence, account: Account) -> dict[str, bytes]:
    completed = evidence.completed
    documents: dict[str, Any] = {
        "instance.json": evidence.shop.plant.instance,
        "envelope.json": evidence.envelope,
        "options.json": evidence.options,
        "changes.json": {
            "moves": list(map(_move, evidence.moves)),
            "kept_molds": evidence.kept_molds,
        },
        "chosen.json": {
            table: getattr(completed, table) for table in evidence.envelope.open_tables if completed
        },
        "summary.json": summary_of(evidence, account),
        "schedule.json": schedule_document(evidence.days),
        **dict(_certificates(evidence)),
    }
    files = {name: json_text(document).encode() for name, document in documents.items()}
    steps = [step for day in evidence.days for step in trace_entries(day.day, day.trace.steps)]
    files["trace.jsonl"] = json_lines(steps).encode()
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    files["manifest.json"] = json_text(
        {"format": "refinecheck-bundle/1", "sha256": digests}
    ).encode()
    return files


def schedule_document(days: Sequence[DayResult]) -> dict[str, Any]:
    tables: dict[str, list[dict[str, Any]]] = {"order": [], "accessory": []}
    for day in days:
        for (job, machine), units in day.assignment.items():
            column = "order" if job.kind == "order" else "product"
            row = {column: job.name, "machine": machine, "day": day.day, "quantity": units}
            tables[job.kind].append(row)
    return {
        "format": "refinecheck-schedule/1",
        "allocations": tables["order"],
        "accessory_allocations": tables["accessory"],
    }


def trace_entries(day: int, steps: Sequence[Step]) -> Iterator[dict[str, Any]]:
    for count, (job, machine, amount, limit, left) in enumerate(steps, 1):
        yield {
            "day": day,
            "step": count,
            job.kind: job.name,
            "machine": machine,
            "amount": amount,
            "limit": limit,
            "residual": {"fulfillment": left.work, "quota": left.quota, "capacity": left.seconds},
        }


def _certificates(evidence: Evidence) -> Iterator[tuple[str, dict[str, Any]]]:
    if evidence.conflict:
        yield (
            CONFLICT_CERTIFICATE,
            _certificate(evidence.conflict.last_day, evidence.conflict.proof),
        )
    for day in evidence.days:
        if day.proof:
            yield certificate_name(day.day), _certificate(day.day, day.proof)


def _certificate(day: int, proof: Proof) -> dict[str, Any]:
    return {"format": "refinecheck-certificate/1", "day": day, "proof": proof_to_json(proof)}


def _move(move: Move) -> dict[str, Any]:
    kind, *place = move.variable
    where = dict(zip(CELLS[str(kind)][2], place, strict=True))
    return {"what": kind, **where, "from": move.before, "to": move.after}
