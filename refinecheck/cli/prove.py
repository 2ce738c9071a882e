"""`refinecheck prove`"""

import json
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from refinecheck.cli.arguments import AsJson
from refinecheck.cli.console import ExitCode, emit, notice, say
from refinecheck.text import counted, listed

if TYPE_CHECKING:
    from refinecheck.research.proving.check import Result


def prove(
    as_json: AsJson = False,
    emit_to: Annotated[
        Path | None,
        typer.Option("--emit", metavar="DIR", help="Write every obligation as an SMT-LIB file."),
    ] = None,
) -> None:
    """Check the theorems about the greedy rule's step, with Z3 and cvc5."""
    from refinecheck.research.proving import provers
    from refinecheck.research.proving.check import check_all
    from refinecheck.research.proving.proof_summary import summary

    if emit_to:
        _write_obligations(emit_to)
    installed = provers.installed()
    if len(installed) == 1:
        notice("Z3 checks alone. For a second prover: pip install 'refinecheck[cvc5]'")
    names = listed(prover.name for prover in installed)
    results = []
    for result in check_all(installed):
        results.append(result)
        if not as_json:
            _show(result, names)
    if not as_json:
        _show_scope()
    failed = [result.theorem.name for result in results if not result.proved]
    if as_json:
        emit(json.dumps(summary(results, installed), indent=1) + "\n")
    elif failed:
        say(f"Not proved: {listed(failed)}.", "red")
    else:
        total = counted(sum(len(result.answers) for result in results), "obligation")
        versions = listed(f"{prover.name} {prover.version}" for prover in installed)
        say(f"All proved: {total}, checked by {versions}.", "green")
    if emit_to and not as_json:
        say(f"Wrote {emit_to}")
    raise typer.Exit(ExitCode.FAILED if failed else ExitCode.OK)


def _write_obligations(folder: Path) -> None:
    from refinecheck.files.writing.atomic import export_files
    from refinecheck.files.writing.places import check_can_be_folder, checking
    from refinecheck.research.proving.theorems import files

    with checking(folder):
        check_can_be_folder(folder)
        export_files(folder, "[0-9]-*/*.smt2", files())


def _show_scope() -> None:
    from refinecheck.research.proving.theorems import COVERS, LEFT_TO_COQ

    for paragraph in (
        f"This covers {COVERS}.",
        f"It does not cover {LEFT_TO_COQ}, so it says nothing of the Python kernel. The Coq"
        " development in proofs/ proves its own loop and checker, and `refinecheck verify DIR"
        " --coq` runs them on a bundle.",
    ):
        say()
        for line in textwrap.wrap(paragraph, 96):
            say(line)
    say()


def _show(result: "Result", provers: str) -> None:
    verdict = "proved" if result.proved else "FAILED"
    count = counted(len(result.answers), "obligation")
    line = f"{result.theorem.title:<24} {verdict}  {count:>14}  {provers}"
    say(f"{line}  {result.seconds:4.1f} s", None if result.proved else "red")
    say(f"    {result.theorem.statement}")
    for failure in result.failures:
        say(f"    {failure}", "red")
