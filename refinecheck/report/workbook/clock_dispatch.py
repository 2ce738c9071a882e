"""The shop floor's lists by the clock: one for each machine, and one for the setters."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime, time, timedelta
from typing import Any

from refinecheck.auditing.runs.clock_words import duration, to_the_minute
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide
from refinecheck.model.working_time import WorkingTime
from refinecheck.report.timed_plan import TimedPlan, TimedRun
from refinecheck.report.workbook.sheets import ReadingSheet, Value
from refinecheck.text import listed

_OF_MACHINES = {
    "Machine": 12,
    "Step": 14,
    "Start": 22,
    "End": 22,
    "Run": 12,
    "Mold": 18,
    "Product": 18,
    "Order": 16,
    "Units": 14,
    "Hours": 11,
    "Note": 36,
}
_OF_SETTERS = {
    "Setter": 11,
    "Start": 22,
    "End": 22,
    "Machine": 14,
    "Mold off": 20,
    "Mold on": 20,
    "Hours": 11,
    "For run": 14,
    "Run starts": 22,
}
_MOST_NAMES = 10


def add_clock_dispatch(workbook: Any, plan: TimedPlan, verdict: str, name: str) -> None:
    """`name` is that of the machines' sheet."""
    clocks = {machine: plan.plant.working_time(machine, plan.downtime) for machine in plan.runs}
    sheet, header = _opened(workbook, name, _OF_MACHINES, plan, verdict)
    critical = plan.critical
    starts = []
    for machine, runs in plan.runs.items():
        starts += [sheet.rows] if runs else []
        for run in runs:
            for position, step in enumerate(_steps(plan, run, clocks[machine], critical)):
                sheet.add(step, *(() if position else ("ruled",)))
    sheet.finish_table(header, starts)
    _add_setters(workbook, plan, verdict, clocks)


def _opened(
    workbook: Any, name: str, columns: Mapping[str, int], plan: TimedPlan, verdict: str
) -> tuple[ReadingSheet, int]:
    sheet = ReadingSheet(workbook, name, list(columns.values()))
    if verdict != "executable":
        forecast = " These times are a forecast." if plan.is_forecast else ""
        warning = f"Not for release: the plan is {verdict}.{forecast} See Findings."
        sheet.add([warning], "bold", "unwrapped", verdict)
    if plan.never_done:
        missing = f"Runs that are never done: {listed(plan.never_done, _MOST_NAMES)}."
        sheet.add([missing], "bold", "unwrapped")
    header = sheet.rows
    sheet.add_table_header({column: column in ("Setter", "Units", "Hours") for column in columns})
    return sheet, header


def _steps(
    plan: TimedPlan, run: TimedRun, clock: WorkingTime, critical: set[tuple[str, str]]
) -> Iterator[list[Value]]:
    row, instance = run.row, plan.plant.instance

    def notes(step: str, pause: Number, overrun: Number = 0) -> str:
        found = ["critical chain"] if (step, row.run) in critical else []
        found += [f"{duration(overrun)} past its typed end"] if overrun else []
        return "; ".join([*found, f"pauses for {duration(pause)}"] if pause else found)

    what: list[Value] = [row.run, row.mold, row.product, row.order]
    if row.changeover_start is not None and row.changeover_end is not None:
        start, end = row.changeover_start, row.changeover_end
        hours, step = (
            _worked(clock, start, end),
            "mold change" if row.takes_setter else "changeover",
        )
        when = _cell(instance, start), _cell(instance, end)
        yield [
            row.machine,
            step,
            *when,
            *what,
            None,
            hours,
            notes("changeover", end - start - hours),
        ]
    when = _cell(instance, row.start), _cell(instance, row.end)
    note = notes("run", row.end - row.start - run.work, run.overrun)
    yield [row.machine, "run", *when, *what, row.quantity, run.work, note]


def _add_setters(
    workbook: Any, plan: TimedPlan, verdict: str, clocks: Mapping[str, WorkingTime]
) -> None:
    """Each mold change goes to the first setter who is free."""
    sheet, header = _opened(workbook, "Setter dispatch", _OF_SETTERS, plan, verdict)
    instance, free_from = plan.plant.instance, list["Number"]()
    changes = [run for runs in plan.runs.values() for run in runs if run.row.takes_setter]
    for run in sorted(changes, key=lambda run: run.row.changeover_start or 0):
        row = run.row
        start, end = row.changeover_start or 0, row.changeover_end or 0
        setter = next((n for n, free in enumerate(free_from) if free <= start), len(free_from))
        free_from[setter : setter + 1] = [end]
        cells: list[Value] = [setter + 1, _cell(instance, start), _cell(instance, end)]
        cells += row.machine, run.old_mold, row.mold, _worked(clocks[row.machine], start, end)
        sheet.add([*cells, row.run, _cell(instance, row.start)], "ruled")
    if not changes:
        sheet.add(["No mold change needs a setter."], "unwrapped")
    sheet.finish_table(header)


def _worked(clock: WorkingTime, start: Number, end: Number) -> Number:
    return divide(clock.between(start * SECONDS_PER_HOUR, end * SECONDS_PER_HOUR), SECONDS_PER_HOUR)


def _cell(instance: Instance, hours: Number) -> Value:
    moment = to_the_minute(instance, hours)
    if not isinstance(moment.day, date):
        return str(moment)
    return datetime.combine(moment.day, time()) + timedelta(seconds=int(moment.seconds or 0))
