"""`refinecheck plan`"""

import time
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from refinecheck.cli import arguments
from refinecheck.cli.console import ExitCode, progress, say
from refinecheck.cli.reading_flags import reads_files
from refinecheck.errors import refusal
from refinecheck.files.reading.choices import Reading

_SECONDS_TO_START_AND_EXIT = 0.3
_SHARE_FOR_REPORT = 0.05


class Formulation(StrEnum):
    COMPACT = "compact"
    LITERAL = "literal"


@reads_files
def plan(
    source: arguments.InstancePath,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The envelope: .json, .xlsx or a folder for CSV files."),
    ] = None,
    report: arguments.ReportPath = None,
    timetable: arguments.TimetablePath = None,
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
    allow_late: arguments.AllowLate = False,
    fractions: Annotated[
        bool, typer.Option("--fractions", help="Let whole orders be made in parts of a unit.")
    ] = False,
    margin: Annotated[
        str, typer.Option(metavar="HOURS", help="Survive any one machine losing this on any day.")
    ] = "0",
    export_model: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the paper's MILP for a solver: .lp or .mps."),
    ] = None,
    *,
    reading: Reading,
) -> None:
    """Make the best plan that can be found, and audit it.

    The best has the most profit, or without prices the fewest units lost. Ctrl-C ends the search
    and writes the best plan so far. Exits 0 with an executable plan, 1 if no plan is valid, 2 on
    bad input, 3 if time ran out first.
    """
    ends_at = time.monotonic() + time_limit - _SECONDS_TO_START_AND_EXIT
    if report or timetable:
        ends_at -= time_limit * _SHARE_FOR_REPORT
    from refinecheck.cli.audit_options import for_a_verdict
    from refinecheck.cli.outputs import Outputs
    from refinecheck.files.reading.load import read_plant
    from refinecheck.model.assumptions import refuse_unsettled
    from refinecheck.planning import planner
    from refinecheck.planning.timelines import NoPlanError
    from refinecheck.report.terminal.plan_lines import plan_lines

    if out is None and (report or timetable or not export_model):
        raise typer.BadParameter("say where to write the plan", param_hint="--out")
    outputs = Outputs(plan=out, report=report, timetable=timetable)
    outputs.check(inputs=[source])
    if export_model:
        _check_model_path(export_model, [source, out])
    instance = read_plant(source, for_a_verdict(reading))
    try:
        if export_model:
            model = planner.planning_model(instance, allow_late=allow_late, margin=margin)
            _write_model(export_model, model)
        if out is None:
            return
        with progress() as show:
            result = planner.plan(
                instance,
                time_limit=max(0, ends_at - time.monotonic()),
                window=window,
                step=step,
                seed=seed,
                formulation="literal" if formulation is Formulation.LITERAL else "compact",
                progress=show,
                allow_late=allow_late,
                fractions=fractions,
                margin=margin,
            )
    except NoPlanError as error:
        say(f"NO PLAN: {error}.", "red")
        raise typer.Exit(ExitCode.FAILED) from None
    except TimeoutError as error:
        say(f"UNDECIDED: {error}. Give it a longer --time-limit.", "yellow")
        raise typer.Exit(ExitCode.UNDECIDED) from None
    if reading.strict:
        refuse_unsettled(result.audit.assumptions)
    outputs.write(result)
    for line in plan_lines(result):
        say(*line)
    outputs.announce()


def _check_model_path(path: Path, others: list[Path | None]) -> None:
    from refinecheck.files.writing.places import checking, refuse_if_open, refuse_overwriting

    if path.suffix.lower() not in (".lp", ".mps") or path.is_dir():
        raise refusal(path, "must be a file whose name ends in .lp or .mps")
    with checking(path):
        refuse_overwriting(path, others)
        refuse_if_open(path)


def _write_model(path: Path, model: Any) -> None:
    from refinecheck.files.writing.atomic import write_file
    from refinecheck.solvers.pulp_model import model_text

    write_file(path, model_text(model, as_mps=path.suffix.lower() == ".mps"))
    say(f"Wrote {path}")
