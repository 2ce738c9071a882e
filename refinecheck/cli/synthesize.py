"""`refinecheck synthesize`"""

from pathlib import Path
from typing import Annotated

import typer

from refinecheck.cli import arguments
from refinecheck.cli.console import ExitCode, progress, say
from refinecheck.errors import InputError

_DEFAULT_SIZE, _DEFAULT_WORST_SIZE, _LARGEST_SIZE = 3, 2, 12
_DEFAULT_RATIO, _DEFAULT_UNITS, _LARGEST_NUMBER = 1_000, 1_001, 1_000_000


def synthesize(
    condition: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="none, or any of pool, whole-units, no-split and downtime joined by +.",
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Write the gap here, as a bundle.")],
    size: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=1,
            max=_LARGEST_SIZE,
            help="Search up to this many orders, machines and products, each."
            f"  [default: {_DEFAULT_SIZE}; with --worst, {_DEFAULT_WORST_SIZE}]",
        ),
    ] = None,
    worst: Annotated[
        bool, typer.Option("--worst", help="Find the gap that strands the largest share.")
    ] = False,
    ratio: Annotated[
        int | None,
        typer.Option(
            metavar="R",
            min=1,
            max=_LARGEST_NUMBER,
            help="With --worst: a slow unit takes this many times as long as a fast one."
            f"  [default: {_DEFAULT_RATIO}]",
        ),
    ] = None,
    units: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=1,
            max=_LARGEST_NUMBER,
            help=f"With --worst: the most units that are ordered.  [default: {_DEFAULT_UNITS}]",
        ),
    ] = None,
    time_limit: arguments.TimeLimit = 300,
) -> None:
    """Have Z3 find a smallest valid plan that the greedy rule fails on though a schedule exists.

    Exits 0 with the gap's bundle, 1 if there is none up to the size, and 3 if Z3 cannot tell.
    """
    from refinecheck.auditing.bundle.storing import check_bundle_folder
    from refinecheck.research.gaps.conditions import conditions_named
    from refinecheck.research.gaps.synthesis import smallest_gap, worst_gap
    from refinecheck.research.gaps.synthesis_lines import synthesis_lines
    from refinecheck.research.gaps.unknown_day import Extent
    from refinecheck.solvers.deadline import Deadline

    if not worst and (ratio or units):
        raise InputError("--ratio and --units are for --worst")
    (chosen,) = conditions_named([condition])
    check_bundle_folder(out)
    most = size or (_DEFAULT_WORST_SIZE if worst else _DEFAULT_SIZE)
    numbers = Extent(ratio or _DEFAULT_RATIO, units or _DEFAULT_UNITS) if worst else None
    deadline = Deadline.after(time_limit)
    with progress() as show:
        if numbers:
            found = worst_gap(chosen, most, numbers, deadline, show)
        else:
            found = smallest_gap(chosen, most, deadline, show)
    if found.gap:
        found.gap.audit.save(out)
    for line in synthesis_lines(found, chosen, most, numbers):
        say(line)
    if found.gap:
        say(f"Wrote {out}")
    if found.unsettled:
        raise typer.Exit(ExitCode.UNDECIDED)
    raise typer.Exit(ExitCode.OK if found.gap else ExitCode.FAILED)
