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
        int, typer.Option(metavar="D", help="Freeze earlier days and the orders due in them.")
    ] = 1,
    remold: Annotated[
        bool, typer.Option("--remold", help="Let molds change where no rule forces it.")
    ] = False,
    report: arguments.ReportPath = None,
    as_json: arguments.AsJson = False,
    downtime: arguments.DowntimePath = None,
    pool: arguments.Pool = False,
    whole_units: arguments.WholeUnits = False,
    no_split: arguments.NoSplit = False,
    keep_molds: arguments.KeepMolds = False,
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
    from refinecheck.cli.inputs import for_a_verdict, read_options
    from refinecheck.cli.outputs import Outputs
    from refinecheck.files.reading.load import load_plan
    from refinecheck.files.writing.save import save
    from refinecheck.model.assumptions import refuse_unsettled
    from refinecheck.planning.bookkeeping.economics import require_money
    from refinecheck.repairing import repairer
    from refinecheck.report.repair_profit import profit_sections
    from refinecheck.report.terminal.repair_lines import repair_lines, report_sections

    outputs = Outputs(plan=out, report=report)
    outputs.check(inputs=[instance_path, plan_path, downtime])
    reading = for_a_verdict(reading, downtime)
    instance, plan = load_plan(instance_path, plan_path, reading)
    require_money(instance, str(instance_path))
    options = read_options(
        instance,
        reading,
        pool=pool,
        whole_units=whole_units,
        no_split=no_split,
        keep_molds=keep_molds,
        tolerance=tolerance,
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
        )
    if reading.strict:
        refuse_unsettled(result.audit.assumptions)
    if result.envelope is not None:
        beside = None if plan_path else instance  # what came together stays together
        sections = profit_sections(plan, result) + report_sections(result) if report else []
        outputs.write(result.audit, sections, lambda to: save(to, beside, result.envelope))
    if as_json:
        emit(json.dumps(result.summary(), indent=1) + "\n")
    else:
        for line in repair_lines(result):
            say(*line)
        outputs.announce(written=result.envelope is not None)
    raise typer.Exit(_EXIT_CODES.get(result.status, ExitCode.OK))
