"""`refinecheck compare`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from refinecheck.cli import arguments
from refinecheck.cli.console import ExitCode, progress, say
from refinecheck.cli.plan import Formulation
from refinecheck.cli.reading_flags import reads_files
from refinecheck.errors import InputError, Problem
from refinecheck.files.reading.choices import Reading

if TYPE_CHECKING:
    from refinecheck.model.numbers import Number


@reads_files
def compare(
    instance: arguments.InstancePath,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Write the tables and the page here.")],
    time_limit: Annotated[
        float,
        typer.Option(
            metavar="SECONDS", help="Time for each of the nine plans.", callback=arguments.finite
        ),
    ] = 60,
    piece_rates: Annotated[
        str, typer.Option(metavar="A,B,C", help="Wages per unit in the three shifts from midnight.")
    ] = "0.10,0.12,0.15",
    formulation: Annotated[
        Formulation, typer.Option(help="What plans scheme C: literal is the paper's Algorithm 1.")
    ] = Formulation.COMPACT,
    envelope: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Scheme C's plan for the plant as given.")
    ] = None,
    seed: arguments.Seed = 0,
    jobs: arguments.Jobs = 1,
    cluster: arguments.Cluster = None,
    *,
    reading: Reading,
) -> None:
    """Run the paper's experiments on a plant: nine schemes under nine perturbations.

    After an interruption, the same command goes on where it stopped.
    """
    from refinecheck.files.reading.load import read_envelope, read_plant
    from refinecheck.model.shop_terms import refuse_terms
    from refinecheck.planning.bookkeeping.economics import require_money
    from refinecheck.planning.timelines import NoPlanError
    from refinecheck.research.compare import comparison_files as outputs
    from refinecheck.research.compare import experiment
    from refinecheck.research.compare.result_tables import summary_lines
    from refinecheck.research.folder import PAGE, StudyFolder
    from refinecheck.research.workers import Workers

    rates = _piece_rates(piece_rates)
    workers = Workers(jobs, cluster)
    StudyFolder(out, "compare").check(outputs.TABLES, [instance, envelope])
    given = read_plant(instance, reading)
    refuse_terms("compare", given)
    require_money(given, str(instance))
    settings = experiment.Settings(
        time_limit,
        seed,
        rates,
        "literal" if formulation is Formulation.LITERAL else "compact",
        read_envelope(envelope, given, reading) if envelope else None,
    )
    try:
        with progress() as show:
            found = experiment.compare(given, settings, workers, out, show)
    except NoPlanError as error:
        say(f"NO PLAN: {error}.", "red")
        raise typer.Exit(ExitCode.FAILED) from None
    outputs.write_comparison(out, f"Nine schemes on {instance.name}", given, settings, found)
    for line in summary_lines(found.results):
        say(line)
    say()
    say(f"Wrote {out / PAGE}, with results.csv and three more tables beside it")


def _piece_rates(text: str) -> "tuple[Number, ...]":
    from refinecheck.model.numbers import exact

    try:
        rates = tuple(map(exact, text.split(",")))
    except ValueError:
        rates = ()
    if len(rates) != 3 or min(rates) < 0:
        message = "must be three amounts, zero or more, such as 0.10,0.12,0.15"
        raise InputError([Problem(message, "--piece-rates", value=text)])
    return rates
