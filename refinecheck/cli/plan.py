"""`refinecheck plan`"""

import time
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from refinecheck.cli import arguments
from refinecheck.cli.console import ExitCode, progress, say
from refinecheck.cli.reading_flags import reads_files
from refinecheck.files.reading.choices import Reading

_SECONDS_TO_START_AND_EXIT = 0.3
_SHARE_FOR_REPORT = 0.05


class Formulation(StrEnum):
    COMPACT = "compact"
    LITERAL = "literal"


@reads_files
def plan(
    instance: arguments.InstancePath,
    out: Annotated[
        Path,
        typer.Option(metavar="FILE", help="The envelope: .json, .xlsx or a folder for CSV files."),
    ],
    report: arguments.ReportPath = None,
    time_limit: arguments.CommandTimeLimit = 60,
    window: Annotated[int, typer.Option(metavar="DAYS", min=1, help="Days solved at once.")] = 10,
    step: Annotated[
        int | None,
        typer.Option(
            metavar="DAYS", min=1, help="Days fixed from each window: 7, or all of a shorter one."
        ),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Another seed, another search.")] = 0,
    formulation: Annotated[
        Formulation, typer.Option(help="literal is the paper's MILP as written: a baseline.")
    ] = Formulation.COMPACT,
    *,
    reading: Reading,
) -> None:
    """Make the most profitable plan that can be found, and audit it.

    Ctrl-C ends the search and writes the best plan so far. Exits 0 with an executable plan, 1 if
    no plan is valid, 2 on bad input.
    """
    ends_at = time.monotonic() + time_limit - _SECONDS_TO_START_AND_EXIT
    if report:
        ends_at -= time_limit * _SHARE_FOR_REPORT
    from refinecheck.cli.inputs import for_a_verdict
    from refinecheck.cli.outputs import Outputs
    from refinecheck.files.reading.load import read_plant
    from refinecheck.files.writing.save import save
    from refinecheck.model.assumptions import refuse_unsettled
    from refinecheck.planning import planner
    from refinecheck.planning.bookkeeping.economics import require_money
    from refinecheck.planning.timelines import NoPlanError
    from refinecheck.report.terminal.plan_lines import plan_lines, report_sections

    outputs = Outputs(plan=out, report=report)
    outputs.check(inputs=[instance])
    plant = read_plant(instance, for_a_verdict(reading))
    require_money(plant, str(instance))
    try:
        with progress() as show:
            result = planner.plan(
                plant,
                time_limit=max(0, ends_at - time.monotonic()),
                window=window,
                step=step,
                seed=seed,
                formulation="literal" if formulation is Formulation.LITERAL else "compact",
                progress=show,
            )
    except NoPlanError as error:
        say(f"NO PLAN: {error}.", "red")
        raise typer.Exit(ExitCode.FAILED) from None
    if reading.strict:
        refuse_unsettled(result.audit.assumptions)
    outputs.write(result.audit, report_sections(result), lambda to: save(to, None, result.envelope))
    for line in plan_lines(result):
        say(*line)
    outputs.announce()
