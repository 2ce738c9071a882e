"""`refinecheck gaps`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from refinecheck.cli import arguments
from refinecheck.cli.console import progress, say
from refinecheck.cli.reading_flags import reads_files
from refinecheck.errors import InputError
from refinecheck.files.reading.choices import Reading
from refinecheck.limits import MAX_CENSUS_DAYS
from refinecheck.text import counted

if TYPE_CHECKING:
    from refinecheck.research.gaps.census_settings import CensusSettings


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
    policy: Annotated[
        list[str] | None,
        typer.Option(metavar="MODULE:CLASS", help="Try your own policy too. May be repeated."),
    ] = None,
    generator: Annotated[
        str | None,
        typer.Option(metavar="MODULE:FUNCTION", help="Take the days from your own plans."),
    ] = None,
    plans: Annotated[
        list[str] | None,
        typer.Option(
            metavar="CLASS",
            help="Write each day of this class as a plan: greedy, gap, infeasible, undecided or"
            " all. May be repeated.",
        ),
    ] = None,
    run_lists: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=1,
            max=MAX_CENSUS_DAYS,
            help="In place of days, classify this many synthetic run lists, by setters and load.",
        ),
    ] = None,
    *,
    reading: Reading,
) -> None:
    """Count the days on which the greedy rule fails though a schedule exists.

    Given a plan, replay it under random breakdowns and name its most fragile machines and days.
    The time limit is for each day. After an interruption, the same command resumes, unless
    it runs your own code.
    """
    from refinecheck.files.reading.load import load_plan
    from refinecheck.research.gaps.api import with_built_in
    from refinecheck.research.gaps.census_files import PLANS, check_census_folder, write_census
    from refinecheck.research.gaps.census_lines import census_lines
    from refinecheck.research.gaps.census_settings import DEFAULT_DAYS, CensusSettings
    from refinecheck.research.gaps.conditions import CONDITIONS, conditions_named
    from refinecheck.research.gaps.generated_census import generated_census
    from refinecheck.research.gaps.own_census import own_census
    from refinecheck.research.gaps.replayed_census import REPLAY_CONDITIONS, replayed_census
    from refinecheck.research.gaps.tally import classes_named, of_class
    from refinecheck.research.gaps.user_code import imported, imported_policies
    from refinecheck.research.workers import HERE, Workers

    if instance is None and (keep_molds or reading.encoding or reading.ignore):
        raise InputError(
            "--keep-molds, --encoding and --ignore are for a real plan: name its INSTANCE"
        )
    workers = Workers(jobs, cluster)
    if run_lists:
        if any((instance, days, condition, policy, generator, plans)):
            raise InputError(
                "--run-lists makes its own lists: give it no plan, --days, --condition, --policy,"
                " --generator or --plans"
            )
        _count_run_lists(run_lists, CensusSettings(seed, (), time_limit, {}, workers, out), out)
        return
    if instance and generator:
        raise InputError("give a plan or --generator, not both")
    names = condition or (REPLAY_CONDITIONS if instance else ())
    conditions, wanted = (
        conditions_named(names) if names else CONDITIONS,
        classes_named(plans or ()),
    )
    policies = with_built_in(imported_policies(policy or []), travels=workers != HERE)
    check_census_folder(out, instance is not None, inputs=[instance, envelope])
    plan = load_plan(instance, envelope, reading) if instance else None
    kept = None if policy or generator else out  # a user's code may have changed since
    with progress() as show:
        settings = CensusSettings(seed, conditions, time_limit, policies, workers, kept, show)
        if plan:
            census = replayed_census(*plan, days, settings, keep_molds)
        elif generator:
            census = own_census(imported(generator, "--generator"), days or DEFAULT_DAYS, settings)
        else:
            census = generated_census(days or DEFAULT_DAYS, settings)
        as_plans = of_class(census.days, *wanted)
        write_census(out, census, as_plans)
    for line in census_lines(census, out):
        say(line)
    if wanted:
        say(f"Wrote {counted(len(as_plans), 'plan')} to {out / PLANS}")


def _count_run_lists(count: int, settings: "CensusSettings", out: Path) -> None:
    from refinecheck.research.gaps import run_list_report as report
    from refinecheck.research.gaps.run_list_census import run_list_census

    report.check_run_list_folder(out)
    with progress() as show:
        census = run_list_census(count, settings._replace(progress=show))
        report.write_run_list_census(out, census)
    for line in report.run_list_lines(census, out):
        say(line)
