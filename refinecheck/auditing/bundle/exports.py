"""An audit's questions and proofs, in formats that other solvers and checkers read."""

from collections.abc import Mapping
from pathlib import Path

from refinecheck.auditing.evidence import Evidence
from refinecheck.errors import InputError, Problem
from refinecheck.files.writing.atomic import write_file
from refinecheck.files.writing.places import starts_as
from refinecheck.files.writing.vipr import vipr_text
from refinecheck.rules.evaluation import Evaluation
from refinecheck.rules.linear import System
from refinecheck.rules.open_tables import open_rules
from refinecheck.solvers.smtlib import readable_query

_SIGNATURE = "Written by refinecheck"


def write_smt(folder: Path, evidence: Evidence) -> None:
    tooling, envelope = evidence.tooling, evidence.envelope
    open_values = System(())
    if envelope.open_tables and tooling.plant.part_of and not evidence.violations:
        open_values = open_rules(tooling, envelope)
    title = f"{_SIGNATURE}. sat means that the envelope is valid."
    queries = {"validity": readable_query(title, open_values, *Evaluation.of(tooling, envelope))}
    for day in evidence.days:
        title = f"{_SIGNATURE}. sat means that day {day.day} has a schedule."
        queries[f"day-{day.day}"] = readable_query(title, day.system)
    _replace_files(folder, ".smt2", queries)


def write_vipr(folder: Path, evidence: Evidence) -> None:
    proofs = {f"day-{day.day}": (day.system, day.proof) for day in evidence.days if day.proof}
    if evidence.conflict:
        proofs["open-tables"] = evidence.conflict
    texts = {name: f"% {_SIGNATURE}.\n{vipr_text(*proof)}" for name, proof in proofs.items()}
    _replace_files(folder, ".vipr", texts)


def _replace_files(folder: Path, suffix: str, texts: Mapping[str, str]) -> None:
    """Write these files and remove an earlier run's, leaving everything else alone."""
    earlier = {path for path in folder.glob(f"*{suffix}") if starts_as(path, _SIGNATURE.encode())}
    files = {folder / f"{name}{suffix}": text for name, text in texts.items()}
    if foreign := [path for path in files if path.exists() and path not in earlier]:
        message = "was not written by refinecheck and would be replaced; name another folder"
        raise InputError(Problem(message, str(path)) for path in foreign)
    folder.mkdir(parents=True, exist_ok=True)
    for path, text in files.items():
        write_file(path, text)
    for path in earlier - set(files):
        path.unlink()
