"""An audit's questions and proofs, in formats that other solvers and checkers read."""

from pathlib import Path

from refinecheck.auditing.evidence import Evidence
from refinecheck.files.writing.atomic import SIGNATURE, export_files
from refinecheck.files.writing.vipr import vipr_text
from refinecheck.rules.evaluation import Evaluation
from refinecheck.rules.linear import System
from refinecheck.rules.open_tables import open_rules
from refinecheck.solvers.smtlib import readable_query


def write_smt(folder: Path, evidence: Evidence) -> None:
    tooling, envelope = evidence.tooling, evidence.envelope
    open_values = System(())
    if envelope.open_tables and tooling.plant.part_of and not evidence.violations:
        open_values = open_rules(tooling, envelope)
    title = f"{SIGNATURE}. sat means that the envelope is valid."
    queries = {"validity": readable_query(title, open_values, *Evaluation.of(tooling, envelope))}
    for day in evidence.days:
        title = f"{SIGNATURE}. sat means that day {day.day} has a schedule."
        queries[f"day-{day.day}"] = readable_query(title, day.system)
    export_files(folder, "*.smt2", {f"{name}.smt2": text for name, text in queries.items()})


def write_vipr(folder: Path, evidence: Evidence) -> None:
    proofs = {f"day-{day.day}": (day.system, day.proof) for day in evidence.days if day.proof}
    if evidence.conflict:
        proofs["open-tables"] = evidence.conflict
    texts = {name: f"% {SIGNATURE}.\n{vipr_text(*proof)}" for name, proof in proofs.items()}
    export_files(folder, "*.vipr", {f"{name}.vipr": text for name, text in texts.items()})
