"""Margins by machine and day, each in one of a few shades."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from refinecheck.auditing.margins.results import Margins
from refinecheck.auditing.margins.rows import MachineMargin, RunMargin
from refinecheck.auditing.margins.run_outages import days_between
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.model.numbers import Number
from refinecheck.report.margins.thin_places import (
    float_text,
    growth_text,
    hit_by,
    hours_text,
    plant_of,
)

SHADES = {
    "none": "#8A1C14",
    "thin": "#DD6B3D",
    "some": "#F5C27A",
    "wide": "#B7CFE4",
    "free": "#E6EDF4",
    "off": "#FFFFFF",
}
_HOURS = (1, 4)
_GROWTH = (Fraction(5, 100), Fraction(20, 100))


class HeatCell(NamedTuple):
    shade: str
    margin: Number | None = None
    label: str = ""
    detail: str = ""


def legend(found: Margins) -> dict[str, str]:
    shades = {"none": "None", "thin": "Under 1 h", "some": "1 to 4 h", "wide": "4 h or more"}
    return shades | (
        {"off": "No run"} if found.runs else {"free": "The whole day", "off": "Not working"}
    )


GROWTH_LEGEND = {
    "none": "None",
    "thin": "Under 5%",
    "some": "5 to 20%",
    "wide": "20% or more",
    "off": "No work",
}


def machine_rows(found: Margins) -> dict[str, list[HeatCell]]:
    """A cell for each day. For a run list, it has the least float of the runs on that day."""
    plant = plant_of(found)
    rows = {machine: [HeatCell("off")] * len(plant.days) for machine in plant.machines}
    for one in found.machines:
        if seconds := plant.seconds(one.machine, one.day):
            rows[one.machine][one.day - 1] = _machine_cell(one, 3600 * one.hours == seconds)
    for run, day in sorted(_run_days(found), key=lambda pair: -pair[0].float):
        detail = f"run {run.run} can overrun by {float_text(run)}. Hit first: {hit_by(run)}"
        rows[run.machine][day - 1] = HeatCell(
            _shade(run.float, _HOURS), run.float, float_text(run), detail
        )
    return rows


def growth_row(found: Margins) -> list[HeatCell]:
    row = [HeatCell("off")] * found.audit.instance.horizon
    for day in found.days:
        text = growth_text(day)
        row[day.day - 1] = HeatCell(
            _shade(day.growth, _GROWTH), day.growth, text, f"can grow by {text}"
        )
    return row


def _machine_cell(margin: MachineMargin, whole_day: bool) -> HeatCell:
    text, hit = hours_text(margin), hit_by(margin)
    if whole_day:
        return HeatCell("free", margin.hours, text, "can lose the whole day")
    detail = f"can lose {text}" + (f". Hit first: {hit}" if hit else "")
    return HeatCell(_shade(margin.hours, _HOURS), margin.hours, text, detail)


def _run_days(found: Margins) -> Iterator[tuple[RunMargin, int]]:
    timetable = found.audit.timetable if isinstance(found.audit, RunListResult) else None
    for run, row in zip(found.runs, timetable or (), strict=True):
        yield from ((run, day) for day in days_between(row.start or 0, row.end or 0))


def _shade(margin: Number, steps: tuple[Number, Number]) -> str:
    return (
        "none"
        if not margin
        else "thin"
        if margin < steps[0]
        else "some"
        if margin < steps[1]
        else "wide"
    )
