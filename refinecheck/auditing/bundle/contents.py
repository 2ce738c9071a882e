"""The files of a bundle, byte for byte. `specs/bundle.md` describes each."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from refinecheck.auditing.bundle.amounts import explanations_document
from refinecheck.auditing.bundle.summary import CONFLICT_CERTIFICATE, certificate_name, summary_of
from refinecheck.auditing.evidence import Evidence, Move
from refinecheck.auditing.explain.account import Account
from refinecheck.errors import InputError, ToolError
from refinecheck.files.writing.json_text import json_lines, json_text, plain_document, plain_rows
from refinecheck.kernel.basics import Refused, TooLarge, Unreadable
from refinecheck.kernel.bundle import EXTRAS, FORMATS
from refinecheck.kernel.verify import check_documents
from refinecheck.model.timetable_row import TimetableRow
from refinecheck.refine.days.greedy import Step
from refinecheck.refine.days.statuses import DayResult
from refinecheck.rules.quantities import CELLS
from refinecheck.solvers.exact.proofs import proof_to_json

_COLUMNS = TimetableRow._fields[: TimetableRow._fields.index("changeover_end") + 1]


def bundle_documents(evidence: Evidence, account: Account) -> dict[str, Any]:
    """What the files hold, apart from the certificates and the manifest, as the kernel reads it."""
    completed, days = evidence.completed, evidence.days
    chosen = evidence.envelope.open_tables if completed else ()
    return {
        "instance.json": plain_document(evidence.tooling.plant.instance),
        "envelope.json": plain_document(evidence.envelope),
        "options.json": plain_document(evidence.options),
        "changes.json": {
            "moves": list(map(move_entry, evidence.moves)),
            "kept_molds": plain_rows(evidence.kept_molds),
        },
        "chosen.json": {table: plain_rows(getattr(completed, table)) for table in chosen},
        "summary.json": summary_of(evidence, account),
        "schedule.json": schedule_document(days),
        "trace.jsonl": [step for day in days for step in trace_entries(day.day, day.trace.steps)],
    }


def certificate_files(evidence: Evidence) -> dict[str, bytes]:
    proofs = {certificate_name(day.day): (day.day, day.proof) for day in evidence.days if day.proof}
    if evidence.conflict:
        proofs[CONFLICT_CERTIFICATE] = evidence.conflict.last_day, evidence.conflict.proof
    return {
        name: json_text(
            {"format": "refinecheck-certificate/1", "day": day, "proof": proof_to_json(proof)}
        ).encode()
        for name, (day, proof) in proofs.items()
    }


def evidence_files(evidence: Evidence, account: Account) -> dict[str, bytes]:
    """The files that the kernel parses only when a claim rests on them."""
    files = certificate_files(evidence)
    if account.days or account.conflict:
        files["explanations.json"] = json_text(explanations_document(account)).encode()
    if evidence.timetable:
        files["schedule_runs.json"] = json_text(evidence.timetable.runs).encode()
        files["timetable.json"] = json_text(timetable_document(evidence.timetable.rows)).encode()
    return files


def check_with_kernel(evidence: Evidence, account: Account) -> dict[str, Any]:
    """Raise `ToolError` unless the kernel confirms every claim. Returns what it was given."""
    documents = bundle_documents(evidence, account)
    ask_kernel(documents, evidence_files(evidence, account))
    return documents


def ask_kernel(documents: dict[str, Any], files: dict[str, bytes]) -> None:
    try:
        check_documents(documents, files)
    except TooLarge as error:
        raise InputError(f"the plan cannot be checked: {error}") from error
    except (Refused, Unreadable) as error:
        raise ToolError(f"the kernel refused the audit's own evidence: {error}") from error


def bundle_files(evidence: Evidence, account: Account) -> dict[str, bytes]:
    return sealed(encoded(bundle_documents(evidence, account)) | evidence_files(evidence, account))


def encoded(documents: Mapping[str, Any]) -> dict[str, bytes]:
    return {
        name: (json_lines if name.endswith(".jsonl") else json_text)(document).encode()
        for name, document in documents.items()
    }


def sealed(files: dict[str, bytes], of_runs: bool = False) -> dict[str, bytes]:
    """The files with their manifest. It is of version 1 wherever that version can hold them."""
    names = (name for name in files if name != "manifest.json")
    digests = {name: hashlib.sha256(files[name]).hexdigest() for name in names}
    is_newer = of_runs or any(name in files for name in EXTRAS)
    manifest = {"format": FORMATS[is_newer], "sha256": digests}
    return files | {"manifest.json": json_text(manifest).encode()}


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


def timetable_document(rows: Iterable[TimetableRow]) -> dict[str, Any]:
    columns = _COLUMNS, _COLUMNS[:-2]
    table = [dict(zip(columns[row.changeover_end is None], row, strict=False)) for row in rows]
    return {"timetable": table}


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


def move_entry(move: Move) -> dict[str, Any]:
    kind, *place = move.variable
    where = dict(zip(CELLS[str(kind)][2], place, strict=True))
    return {"what": kind, **where, "from": move.before, "to": move.after}
