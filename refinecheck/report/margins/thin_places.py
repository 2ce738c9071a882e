"""The thinnest margins, in words. Each is rounded down, so that it is safe as shown."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from refinecheck.auditing.explain.wording import MOST_NAMES, capitalized
from refinecheck.auditing.margins.results import Margins
from refinecheck.auditing.margins.rows import DayMargin, MachineMargin, RunMargin
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.model.numbers import Number, divide, show
from refinecheck.model.plant import Plant
from refinecheck.report.headlines import conditions
from refinecheck.report.run_headlines import run_conditions
from refinecheck.text import counted, listed

MOST_PLACES = 10


class ThinPlace(NamedTuple):
    place: str
    margin: str
    hit: str = ""
    """What more than the margin would hit first."""


def plant_of(found: Margins) -> Plant:
    audit = found.audit
    return (
        audit.evidence.plant if isinstance(audit, RunListResult) else audit.evidence.tooling.plant
    )


def audit_conditions(found: Margins) -> Iterator[str]:
    audit = found.audit
    if isinstance(audit, RunListResult):
        yield from run_conditions(audit)
        return
    yield from conditions(audit)
    if any(mold.family for mold in audit.instance.molds):
        yield "Each part of a family mold is counted separately, so there may be more to spare."


def margins_sentence(found: Margins) -> str:
    if isinstance(found.audit, RunListResult):
        if none := sum(not run.at_most for run in found.runs):
            return f"{none:,} of {counted(len(found.runs), 'run')} cannot overrun at all."
        least = min((run.float for run in found.runs), default=None)
        return (
            "there are no runs."
            if least is None
            else f"any one run can overrun by {duration(least)}."
        )
    limited = _limited(found)
    if none := sum(not one.at_most for one in limited):
        return f"{none:,} of {counted(len(found.machines), 'machine-day')} cannot lose any time."
    if not limited:
        return "any one machine can lose any one day."
    if not limited[0].hours:
        return "some machine-days are not proved to have any time to lose."
    return f"any one machine can lose {duration(limited[0].hours)} on any one day."


def interval_note(found: Margins) -> Iterator[str]:
    rows: Sequence[MachineMargin | DayMargin | RunMargin] = (
        *found.machines,
        *found.days,
        *found.runs,
    )
    if count := sum(
        row.at_most != (row.growth if isinstance(row, DayMargin) else row[2]) for row in rows
    ):
        verb = "is" if count == 1 else "are"
        yield f"{counted(count, 'margin')} of {len(rows):,} {verb} known only between two bounds."


def thinnest(found: Margins) -> list[ThinPlace]:
    """The machine-days of an envelope, or the runs of a run list."""
    if found.runs:
        runs = sorted(found.runs, key=lambda run: run.float)[:MOST_PLACES]
        return [ThinPlace(f"Run {r.run} on {r.machine}", float_text(r), hit_by(r)) for r in runs]
    instance = found.audit.instance
    return [
        ThinPlace(f"{one.machine} on {instance.day_name(one.day)}", hours_text(one), hit_by(one))
        for one in _limited(found)[:MOST_PLACES]
    ]


def fullest_days(found: Margins) -> list[ThinPlace]:
    days = sorted(found.days, key=lambda day: (day.growth, day.at_most or 0))[:MOST_PLACES]
    instance = found.audit.instance
    return [ThinPlace(capitalized(instance.day_name(day.day)), growth_text(day)) for day in days]


def hit_by(margin: MachineMargin | RunMargin) -> str:
    if isinstance(margin, RunMargin):
        return listed(margin.orders, MOST_NAMES) or "the end of the horizon"
    parts = [f"the accessories for {listed(margin.accessories, MOST_NAMES)}"] * bool(
        margin.accessories
    )
    return "; ".join(filter(None, (listed(margin.orders, MOST_NAMES), *parts)))


def hours_text(margin: MachineMargin) -> str:
    return _between(duration(margin.hours), duration(margin.at_most))


def float_text(margin: RunMargin) -> str:
    return _between(duration(margin.float), duration(margin.at_most))


def growth_text(margin: DayMargin) -> str:
    least = f"{_floored(100 * margin.growth)}%"
    return (
        f"at least {least}"
        if margin.at_most is None
        else _between(least, f"{_floored(100 * margin.at_most)}%")
    )


def duration(hours: Number) -> str:
    if hours >= 1 or not hours:
        return f"{_floored(hours)} h"
    return f"{_floored(60 * hours)} min" if 60 * hours >= 1 else f"{_floored(3600 * hours)} s"


def _between(least: str, most: str) -> str:
    return least if least == most else f"{least} to {most}"


def _floored(value: Number) -> str:
    return show(divide(math.floor(100 * value), 100) or value)


def _limited(found: Margins) -> list[MachineMargin]:
    """Those that cannot lose the whole day, the thinnest and then the earliest first."""
    plant = plant_of(found)
    limited = (
        one for one in found.machines if 3600 * one.hours < plant.seconds(one.machine, one.day)
    )
    return sorted(limited, key=lambda one: (one.hours, one.at_most, one.day))
