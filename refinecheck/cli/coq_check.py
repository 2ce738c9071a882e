"""What `audit --emit-coq` and `verify --coq` do and say. Import it inside the command."""

from collections.abc import Mapping
from pathlib import Path

import typer

from refinecheck.auditing.coq.building import coq_faults
from refinecheck.auditing.coq.development import Development, development_of
from refinecheck.cli.console import ExitCode, complain, progress, say
from refinecheck.kernel.bundle import read_folder
from refinecheck.text import listed

_MOST_NAMED = 4
_STATEMENTS = {
    "executable": "the plan as audited is valid, and every day has a schedule",
    "invalid": "the plan as audited is invalid",
    "infeasible": "the plan as audited cannot be run, though its stated values break no rule",
    "undecided": "the stated values break no rule, which leaves open whether the plan can be run",
}


def emit_coq(folder: Path, files: Mapping[str, bytes]) -> None:
    development = development_of(files)
    development.write(folder)
    if development.gaps:
        complain(f"warning: {folder} is no proof of the whole verdict. {_not_covered(development)}")


def prove_in_coq(bundle: Path) -> Development:
    """For a bundle that the kernel has accepted. Exits 1 if the proved checker refuses a claim."""
    development = development_of(read_folder(bundle))
    if development.verdict:
        with progress() as show:
            faults = coq_faults(development, show)
        if faults:
            say(f"REFUSED by Coq: {listed(faults, _MOST_NAMED)}.", "red")
            say("The Python kernel accepted this bundle, so one of the two has a fault.")
            raise typer.Exit(ExitCode.FAILED)
    if development.gaps:
        say(f"NOT PROVED IN COQ. {_not_covered(development)}", "yellow")
    if development.verdict:
        statement = _STATEMENTS[development.verdict]
        if development.gaps:
            say(f"Apart from that, Coq proved that {statement}.")
        else:
            say(f"PROVED in Coq, with no axioms: {statement}.", "green")
    if development.side_claims:
        say(f"Outside the theorem: {'; '.join(development.side_claims)}.")
    say()
    return development


def _not_covered(development: Development) -> str:
    return f"The Coq checker does not cover {listed(development.gaps, _MOST_NAMED)}."
