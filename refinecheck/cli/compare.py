"""`refinecheck compare`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from refinecheck.cli import arguments
from refinecheck.cli.console import ExitCode, progress, say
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
    seed: arguments.Seed = 0,
    jobs: arguments.Jobs = 1,
    cluster: arguments.Cluster = None,
    *,
    reading: Reading,
) -> None:
    """Run the paper's experiments on a plant: six schemes under nine perturbations.

    After an interruption, the same command goes on where it stopped.
    """
    from refinecheck.files.reading.load import read_plant
    from refinecheck.planning.bookkeeping.economics import require_money
    from refinecheck.planning.timelines import NoPlanError
    from refinecheck.research.compare import comparison_files as outputs
    from refinecheck.research.compare import experiment
    from refinecheck.research.compare.result_tables import summary_lines
    from refinecheck.research.folder import PAGE, StudyFolder
    from refinecheck.research.workers import Workers

    settings = experiment.Settings(time_limit, seed, _piece_rates(piece_rates))
    workers = Workers(jobs, cluster)
    StudyFolder(out, "compare").check(outputs.TABLES, [instance])
    plant = read_plant(instance, reading)
    require_money(plant, str(instance))
    try:
        with progress() as show:
            found = experiment.compare(plant, settings, workers, out, show)
    except NoPlanError as error:
        say(f"NO PLAN: {error}.", "red")
        raise typer.Exit(ExitCode.FAILED) from None
    outputs.write_comparison(out, f"Six schemes on {instance.name}", plant, settings, found)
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
