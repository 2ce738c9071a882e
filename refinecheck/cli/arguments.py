"""Arguments and options that several commands share."""

import math
from pathlib import Path
from typing import Annotated

import typer


def finite(seconds: float) -> float:
    if not math.isfinite(seconds) or seconds < 0:
        raise typer.BadParameter(f"{seconds} is not a number of seconds, zero or more")
    return seconds


InstancePath = Annotated[
    Path,
    typer.Argument(
        metavar="INSTANCE", help="The plant and its orders: JSON, a workbook or a CSV folder."
    ),
]
EnvelopePath = Annotated[
    Path | None,
    typer.Argument(metavar="ENVELOPE", help="The plan. Leave it out if INSTANCE holds it too."),
]
DowntimePath = Annotated[
    Path | None,
    typer.Option("--downtime", metavar="FILE", help="Hours lost: rows of machine, day, hours."),
]
Pool = Annotated[
    bool, typer.Option("--pool", help="Drop quotas: any able machine may take the work.")
]
WholeUnits = Annotated[bool, typer.Option("--whole-units", help="Allocate whole units only.")]
NoSplit = Annotated[
    bool, typer.Option("--no-split", help="Give an order's work for a day to one machine.")
]
KeepMolds = Annotated[
    bool, typer.Option("--keep-molds", help="Read a blank day as keeping the last mold.")
]
AllowLate = Annotated[
    bool, typer.Option("--allow-late", help="Let any order be late, up to the horizon's end.")
]
TimetablePath = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Write the runs with clock times: .json, .xlsx or a folder."),
]
AsRuns = Annotated[
    bool, typer.Option("--as-runs", help="Audit an envelope's quotas as a run list.")
]
Slip = Annotated[
    str,
    typer.Option(
        "--slip", metavar="MINUTES", help="Let a run pass its typed end by this much; all drops it."
    ),
]
Tolerance = Annotated[
    str,
    typer.Option(
        "--tolerance", metavar="UNITS", help="Snap solver noise up to this size; 0 turns it off."
    ),
]
TimeLimit = Annotated[
    float,
    typer.Option("--time-limit", metavar="SECONDS", help="Time for the search.", callback=finite),
]
CommandTimeLimit = Annotated[
    float,
    typer.Option(
        "--time-limit", metavar="SECONDS", help="Time for the whole command.", callback=finite
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="The text encoding of the input files."),
]
ReportPath = Annotated[
    list[Path] | None,
    typer.Option(
        "--report",
        metavar="FILE",
        help="Write a report for people: .html or .xlsx. May be repeated.",
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the summary as JSON and nothing else.")]
BundlePath = Annotated[
    Path | None,
    typer.Option("--out", metavar="DIR", help="Write the schedule and its evidence as a bundle."),
]
Seed = Annotated[
    int, typer.Option("--seed", metavar="S", help="The same seed gives the same results.")
]
Jobs = Annotated[
    int, typer.Option("--jobs", metavar="N", min=1, help="Work in this many local processes.")
]
Cluster = Annotated[
    str | None,
    typer.Option("--cluster", metavar="ADDRESS", help="Work on the Dask cluster at this address."),
]
