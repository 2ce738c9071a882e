"""`refinecheck margins`"""

from typing import Annotated

import typer

from refinecheck.cli import arguments
from refinecheck.cli.console import ExitCode, progress
from refinecheck.cli.reading_flags import reads_files
from refinecheck.files.reading.choices import Reading

_GATE_CODES = {"survives": ExitCode.OK, "breaks": ExitCode.FAILED, "undecided": ExitCode.UNDECIDED}


@reads_files
def margins(
    instance: arguments.InstancePath,
    envelope: arguments.EnvelopePath = None,
    any_machines: Annotated[
        int | None,
        typer.Option("--any", metavar="K", min=1, help="Ask only if it survives any K machines..."),
    ] = None,
    hours: Annotated[
        str | None, typer.Option(metavar="H", help="...each losing H hours on any one day.")
    ] = None,
    out: arguments.BundlePath = None,
    report: arguments.ReportPath = None,
    as_json: arguments.AsJson = False,
    downtime: arguments.DowntimePath = None,
    pool: arguments.Pool = False,
    whole_units: arguments.WholeUnits = False,
    no_split: arguments.NoSplit = False,
    keep_molds: arguments.KeepMolds = False,
    allow_late: arguments.AllowLate = False,
    as_runs: arguments.AsRuns = False,
    slip: arguments.Slip = "1",
    tolerance: arguments.Tolerance = "0.01",
    time_limit: arguments.TimeLimit = 60,
    *,
    reading: Reading,
) -> None:
    """Say how much an executable plan is proved to survive.

    Exits as `audit` does. With --any and --hours: 0 if the plan survives every such outage, 1 if
    one breaks it, 3 if that cannot be told.
    """
    from refinecheck.auditing.auditor import audit_either
    from refinecheck.auditing.margins.gate import checked_outage, survival_of
    from refinecheck.auditing.margins.measuring import margins_of
    from refinecheck.auditing.margins.results import Margins, Survival
    from refinecheck.cli.answer import EXIT_CODES, print_audit, print_margins, print_summary
    from refinecheck.cli.audit_options import for_a_verdict, read_options
    from refinecheck.cli.outputs import Outputs
    from refinecheck.errors import InputError
    from refinecheck.files.reading.load import load_either_plan
    from refinecheck.model.assumptions import refuse_unsettled
    from refinecheck.solvers.deadline import Deadline

    if (any_machines is None) != (hours is None):
        raise InputError("--any and --hours go together, as in --any 1 --hours 2")
    question = (any_machines, checked_outage(any_machines, hours or "")) if any_machines else None
    outputs = Outputs(bundle=out, report=report)
    outputs.check(inputs=[instance, envelope, downtime])
    reading = for_a_verdict(reading, downtime)
    given_instance, plan = load_either_plan(instance, envelope, reading)
    options = read_options(
        given_instance,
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
    found: Margins | Survival | None = None
    with progress() as show:
        deadline = Deadline.after(time_limit)
        result = audit_either(given_instance, plan, options, deadline, show)
        if reading.strict:
            refuse_unsettled(result.assumptions)
        if result.verdict == "executable" and question:
            found = survival_of(result, plan, question, deadline, show)
        elif result.verdict == "executable":
            found = margins_of(result, deadline, show)
        outputs.write(result if found is None else found)
    if as_json:
        print_summary(result if found is None else found)
    else:
        if found is None:
            print_audit(result)
        else:
            print_margins(found, out)
        outputs.announce()
    raise typer.Exit((_GATE_CODES | EXIT_CODES)[result.verdict if found is None else found.verdict])
