"""`refinecheck audit`"""

from pathlib import Path
from typing import Annotated

import typer

from refinecheck.cli import arguments
from refinecheck.cli.console import progress
from refinecheck.cli.reading_flags import reads_files
from refinecheck.files.reading.choices import Reading


@reads_files
def audit(
    instance: arguments.InstancePath,
    envelope: arguments.EnvelopePath = None,
    out: arguments.BundlePath = None,
    report: arguments.ReportPath = None,
    timetable: arguments.TimetablePath = None,
    as_json: arguments.AsJson = False,
    downtime: arguments.DowntimePath = None,
    pool: arguments.Pool = False,
    whole_units: arguments.WholeUnits = False,
    no_split: arguments.NoSplit = False,
    keep_molds: arguments.KeepMolds = False,
    allow_late: arguments.AllowLate = False,
    slip: arguments.Slip = "1",
    as_runs: arguments.AsRuns = False,
    tolerance: arguments.Tolerance = "0.01",
    time_limit: arguments.TimeLimit = 60,
    junit: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write JUnit XML for a CI server.")
    ] = None,
    emit_smt: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the queries as SMT-LIB.")
    ] = None,
    emit_vipr: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the certificates as VIPR.")
    ] = None,
    emit_coq: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the verdict as a theorem for Coq.")
    ] = None,
    *,
    reading: Reading,
) -> None:
    """Answer with a schedule or a timetable for a plan, or with proof that there is none.

    Exits 0 if it is executable, 1 if invalid or infeasible, 2 on bad input, 3 if undecided.
    """
    from refinecheck.auditing.auditor import audit_either
    from refinecheck.cli.answer import EXIT_CODES, print_audit, print_summary
    from refinecheck.cli.audit_options import for_a_verdict, read_options
    from refinecheck.cli.outputs import Outputs
    from refinecheck.files.reading.load import load_either_plan
    from refinecheck.model.assumptions import refuse_unsettled
    from refinecheck.solvers.deadline import Deadline

    outputs = Outputs(
        bundle=out,
        report=report,
        timetable=timetable,
        junit=junit,
        smt=emit_smt,
        vipr=emit_vipr,
        coq=emit_coq,
    )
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
    with progress() as show:
        result = audit_either(given_instance, plan, options, Deadline.after(time_limit), show)
        if reading.strict:
            refuse_unsettled(result.assumptions)
        outputs.write(result)
    if as_json:
        print_summary(result)
    else:
        print_audit(result)
        outputs.announce()
    raise typer.Exit(EXIT_CODES[result.verdict])
