"""`refinecheck gaps`"""

from pathlib import Path
from typing import Annotated

import typer

from refinecheck.cli import arguments
from refinecheck.cli.console import progress, say
from refinecheck.cli.reading_flags import reads_files
from refinecheck.errors import InputError
from refinecheck.files.reading.choices import Reading
from refinecheck.limits import MAX_CENSUS_DAYS


@reads_files
def gaps(
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="Write the tables, page and counterexamples here.")
    ],
    instance: Annotated[
        Path | None,
        typer.Argument(metavar="INSTANCE", help="A real plant. Leave it out for synthetic days."),
    ] = None,
    envelope: arguments.EnvelopePath = None,
    days: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=1,
            max=MAX_CENSUS_DAYS,
            help="Days to classify under each condition; a real plan is replayed until it has"
            " given that many.  [default: 1000, and at least 20 replays]",
        ),
    ] = None,
    seed: arguments.Seed = 0,
    condition: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="none, or any of pool, whole-units, no-split and downtime joined by +. May be"
            " repeated.  [default: all 16; for a real plan, downtime and pool+downtime]",
        ),
    ] = None,
    time_limit: arguments.TimeLimit = 10,
    jobs: arguments.Jobs = 1,
    cluster: arguments.Cluster = None,
    keep_molds: arguments.KeepMolds = False,
    *,
    reading: Reading,
) -> None:
    """Count the days on which the greedy rule fails though a schedule exists.

    Given a plan, replay it under random breakdowns and name its most fragile machines and days.
    The time limit is for each day. After an interruption, the same command resumes.
    """
    from refinecheck.files.reading.load import load_plan
    from refinecheck.research.gaps.census_files import check_census_folder
    from refinecheck.research.gaps.census_lines import census_lines
    from refinecheck.research.gaps.conditions import CONDITIONS, conditions_named
    from refinecheck.research.gaps.generated_census import survey
    from refinecheck.research.gaps.policies import built_in_policies
    from refinecheck.research.gaps.rounds import DEFAULT_DAYS, Run
    from refinecheck.research.gaps.stress import stress
    from refinecheck.research.workers import Workers

    if instance is None and (keep_molds or reading.encoding or reading.ignore):
        raise InputError(
            "--keep-molds, --encoding and --ignore are for a real plan: name its INSTANCE"
        )
    if instance and not condition:
        condition = ["downtime", "pool+downtime"]
    conditions = conditions_named(condition) if condition else CONDITIONS
    run = Run(seed, conditions, time_limit, built_in_policies(), Workers(jobs, cluster), out)
    check_census_folder(out, instance is not None, inputs=[instance, envelope])
    plan = load_plan(instance, envelope, reading) if instance else None
    with progress() as show:
        run = run._replace(progress=show)
        census = stress(*plan, days, run, keep_molds) if plan else survey(days or DEFAULT_DAYS, run)
        census.save(out)
    for line in census_lines(census, out):
        say(line)
