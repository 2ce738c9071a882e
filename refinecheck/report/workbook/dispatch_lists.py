"""The shop floor's list: what each machine does on each day."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from refinecheck.auditing.explain.day_facts import DayFacts
from refinecheck.auditing.result import AuditResult
from refinecheck.model.day import Job
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide, show_hours
from refinecheck.model.tooling import MachineDay
from refinecheck.report.workbook.sheets import ReadingSheet, Value

_COLUMNS = {
    "Machine": 14,
    "Day": 9,
    "Date": 18,
    "Mold": 20,
    "Job": 21,
    "Product": 14,
    "Units": 15,
    "Hours": 11,
    "Note": 34,
}
_NO_SCHEDULE = {
    "infeasible": "no schedule: the day cannot run",
    "undecided": "no schedule: the day is undecided",
}
Place = tuple[str, int]


def add_dispatch(workbook: Any, result: AuditResult) -> None:
    sheet = ReadingSheet(workbook, "Dispatch", list(_COLUMNS.values()))
    if result.verdict != "executable":
        warning = f"Not for release: the plan is {result.verdict}. See Findings."
        sheet.add([warning], "bold", "unwrapped", result.verdict)
    header = sheet.rows
    sheet.add_table_header({name: name in ("Day", "Units", "Hours") for name in _COLUMNS})
    unused = list(_COLUMNS).index("Day" if result.instance.start_date else "Date")
    sheet.sheet.set_column(unused, unused, None, None, {"hidden": True})
    starts: dict[str, int] = {}
    for machine, rows in _machine_days(result):
        starts.setdefault(machine, sheet.rows)
        sheet.add(rows[0], "ruled")
        for row in rows[1:]:
            sheet.add(row)
    sheet.finish_table(header, list(starts.values()))


def _machine_days(result: AuditResult) -> Iterator[tuple[str, list[list[Value]]]]:
    """The rows of each machine-day that has work or something to note."""
    setting = DayFacts(result.evidence)
    work: dict[Place, list[tuple[Job, Number]]] = defaultdict(list)
    unscheduled: dict[Place, str] = {}
    for day in result.days:
        for (job, machine), units in day.assignment.items():
            work[machine, day.day].append((job, units))
        if not day.refined:
            for machine in day.problem.machines():
                unscheduled[machine, day.day] = _NO_SCHEDULE[day.status]
    for machine, timeline in setting.tooling.timelines.items():
        for number, state in timeline.items():
            place = machine, number
            notes = list(_time_notes(state, setting.lost_seconds.get(place, 0)))
            if place in unscheduled:
                notes.append(unscheduled[place])
            jobs = [_job_cells(state, *pair) for pair in work.get(place, ())]
            if jobs or notes:
                lead: list[Value] = [*place, result.instance.date_of(number)]
                lead.append(" + ".join(state.molds))
                rows = [[*lead, *cells, None] for cells in jobs or [[None] * 4]]
                rows[0][-1] = "; ".join(notes)
                yield machine, rows


def _time_notes(state: MachineDay, lost_seconds: Number) -> Iterator[str]:
    if state.changes_over:
        yield "changeover" if state.molds else "take the mold off"
    if lost_seconds:
        yield f"{show_hours(lost_seconds)} of downtime"


def _job_cells(state: MachineDay, job: Job, units: Number) -> list[Value]:
    hours = divide(units * state.rates[job.product], SECONDS_PER_HOUR)
    name = job.name if job.kind == "order" else f"Accessories for {job.name}"
    return [name, job.product, units, hours]
