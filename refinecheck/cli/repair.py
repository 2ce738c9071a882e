"""`refinecheck repair`"""

import json
import time
from pathlib import Path
from typing import Annotated

import typer

from refinecheck.cli import arguments
from refinecheck.cli.console import ExitCode, emit, progress, say
from refinecheck.cli.reading_flags import reads_files
from refinecheck.files.reading.choices import Reading

_SECONDS_TO_START_AND_EXIT = 0.5
_SHARE_FOR_WRITING = 0.05
_EXIT_CODES = {"impossible": ExitCode.FAILED, "undecided": ExitCode.UNDECIDED}


@reads_files
def repair(
    instance_path: arguments.InstancePath,
    out: Annotated[
        Path,
        typer.Option(metavar="FILE", help="The new plan: .json, .xlsx or a folder for CSV files."),
    ],
    plan_path: arguments.EnvelopePath = None,
    from_day: Annotated[
        str, typer.Option(metavar="D", help="Freeze what was made before this day or date.")
    ] = "1",
    from_moment: Annotated[
        str | None,
        typer.Option("--from", metavar="MOMENT", help="Freeze a run list up to a date and time."),
    ] = None,
    remold: Annotated[
        bool, typer.Option("--remold", help="Let molds change where no rule forces it.")
    ] = False,
    fractions: Annotated[
        bool, typer.Option("--fractions", help="Allow fractions where the quantities are whole.")
    ] = False,
    report: arguments.ReportPath = None,
    as_json: arguments.AsJson = False,
    downtime: arguments.DowntimePath = None,
    pool: arguments.Pool = False,
    whole_units: arguments.WholeUnits = False,
    no_split: arguments.NoSplit = False,
    keep_molds: arguments.KeepMolds = False,
    allow_late: arguments.AllowLate = False,
    slip: arguments.Slip = "1",
    as_runs: Annotated[
        bool, typer.Option("--as-runs", help="Repair an envelope's quotas as a run list.")
    ] = False,
    tolerance: arguments.Tolerance = "0.01",
    time_limit: arguments.CommandTimeLimit = 60,
    *,
    reading: Reading,
) -> None:
    """Change a plan as little as possible, so that it audits as executable.

    Exits 0 with an executable plan, 1 if no repair exists, 2 on bad input, 3 if time ran out
    before one was found.
    """
    ends_at = time.monotonic() + time_limit * (1 - _SHARE_FOR_WRITING) - _SECONDS_TO_START_AND_EXIT
    from refinecheck.cli.audit_options import for_a_verdict, read_options
    from refinecheck.cli.outputs import Outputs
    from refinecheck.files.reading.load import load_either_plan
    from refinecheck.model.assumptions import refuse_unsettled
    from refinecheck.repairing import repairer
    from refinecheck.report.terminal.repair_lines import repair_lines

    outputs = Outputs(plan=out, report=report)
    outputs.check(inputs=[instance_path, plan_path, downtime])
    reading = for_a_verdict(reading, downtime)
    instance, plan = load_either_plan(instance_path, plan_path, reading)
    options = read_options(
        instance,
        reading,
        pool=pool,
        whole_units=whole_units,
        no_split=no_split,
        keep_molds=keep_molds,
        tolerance=tolerance,
        allow_late=allow_late,
        slip=slip,
        as_runs=as_runs,
    )
    with progress() as show:
        seconds = max(0, ends_at - time.monotonic())
        result = repairer.repair(
            instance,
            plan,
            options,
            from_day=from_day,
            remold=remold,
            time_limit=seconds,
            progress=show,
            from_moment=from_moment,
            fractions=fractions,
        )
    if reading.strict:
        refuse_unsettled(result.audit.assumptions)
    if result.envelope is not None:
        outputs.write(result)
    if as_json:
        emit(json.dumps(result.summary(), indent=1) + "\n")
    else:
        for line in repair_lines(result):
            say(*line)
        outputs.announce(written=result.envelope is not None)
    raise typer.Exit(_EXIT_CODES.get(result.status, ExitCode.OK))
