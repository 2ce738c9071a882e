"""`refinecheck verify`"""

from pathlib import Path
from typing import Annotated

import typer

from refinecheck.cli.console import ExitCode, say
from refinecheck.cli.reading_flags import reads_files
from refinecheck.files.reading.choices import Reading


@reads_files
def verify(
    bundle: Annotated[
        Path, typer.Argument(metavar="DIR", help="A folder that `audit --out` wrote.")
    ],
    instance: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Confirm that it is about this instance.")
    ] = None,
    envelope: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Confirm that it is about this plan.")
    ] = None,
    coq: Annotated[
        bool, typer.Option("--coq", help="Also have Coq prove the verdict, as a theorem.")
    ] = False,
    *,
    reading: Reading,
) -> None:
    """Re-derive every claim in a bundle, with no solver.

    Exits 0 if all hold, whatever the verdict, 1 if one does not, 2 if the bundle cannot be read.
    With --coq: 2 without Coq, and 3 if the verdict rests on what the theorem does not cover.
    """
    from refinecheck.auditing import verifier

    given_instance = plan = None
    if instance or envelope:
        from refinecheck.files.reading.load import load_instance, read_either_plan, read_plant

        given_instance = (
            read_plant(instance, reading) if instance else load_instance(bundle / "instance.json")
        )
        if envelope:
            plan = read_either_plan(envelope, given_instance, reading)
    verification = verifier.verify(bundle, given_instance, plan)
    if not verification:
        say(f"REFUSED: {verification.failure}", "red")
        raise typer.Exit(ExitCode.FAILED)
    theorem = None
    if coq:
        from refinecheck.cli.coq_check import prove_in_coq

        theorem = prove_in_coq(bundle)
    say(
        f"VERIFIED: the evidence in {bundle} holds. Its verdict is {verification.verdict}.", "green"
    )
    for line in verification.conditions:
        say(line)
    for path in dict.fromkeys(filter(None, (instance, envelope))):
        say(f"Apart from any changes named above, it is about {path}.")
    if not (instance and envelope):
        say("To confirm which files it is about, give --instance and --envelope.")
    if verification.unchecked:
        say("Not checked:", "yellow")
        for claim in verification.unchecked:
            say(f"  - {claim}")
    if theorem and theorem.gaps:
        raise typer.Exit(ExitCode.UNDECIDED)
