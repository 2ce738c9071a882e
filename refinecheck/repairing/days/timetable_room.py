"""Leaves time for what days cannot show: waits for a setter, and changes of product."""

from collections import defaultdict

from refinecheck.auditing.evidence import Evidence
from refinecheck.model.clock import SECONDS_PER_DAY
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number
from refinecheck.model.order_claims import OrderClaims
from refinecheck.model.run_list import RunList
from refinecheck.model.run_sequence import batches_by_machine, full_runs
from refinecheck.refine.runs.schedule_runs import schedule_as_runs
from refinecheck.refine.runs.timing import time_runs
from refinecheck.repairing.days.repair_task import RepairTask, Slot
from refinecheck.solvers.deadline import Deadline


def lacks_a_timetable(evidence: Evidence) -> bool:
    return any(doubt.kind == "timetable" for doubt in evidence.doubts)


def tighter_limits(
    task: RepairTask, evidence: Evidence, attempt: int, deadline: Deadline
) -> dict[Slot, Number]:
    """The task's `work_limits`, less what the audited schedule overruns on each machine-day."""
    tooling, limits = evidence.tooling, dict(task.work_limits)
    loads: dict[Slot, Number] = defaultdict(int)
    for day in evidence.days:
        for (job, machine), units in day.assignment.items() if day.day >= task.from_day else ():
            loads[machine, day.day] += units * tooling.at(machine, day.day).rates[job.product]
    schedule = {day.day: day.assignment for day in evidence.days}
    lists = schedule_as_runs(tooling, evidence.envelope, schedule, task.options, deadline)
    overruns = min((_overruns(task, runs) for runs in lists), key=lambda one: sum(one.values()))
    # If only frozen days overrun, they need the setters that the next work takes.
    first = {slot: loads[slot] for slot in sorted(loads, key=lambda slot: slot[1])[:1]}
    for slot, seconds in ({s: n for s, n in overruns.items() if s in loads} or first).items():
        if loads[slot] > limits.get(slot, loads[slot]):
            # The audit shares pooled work out in its own way, so the day as a whole must shrink.
            limits |= {other: load for other, load in loads.items() if other[1] == slot[1]}
            seconds *= 2**attempt
        limits[slot] = max(0, loads[slot] - seconds)
    return limits


def _overruns(task: RepairTask, runs: RunList) -> dict[Slot, Number]:
    """By the greedy rule, in working seconds, apart from what is carried over from earlier days."""
    plant = task.plant
    batches = batches_by_machine(plant, full_runs(plant, runs))
    timing = time_runs(OrderClaims(plant, runs.shortfall), batches, task.options, Deadline(0))
    ends = {row.run: row.end * SECONDS_PER_HOUR for row in timing.rows}
    last_runs = {(run.machine, run.day or 0): str(run.run) for run in runs.runs}
    clocks = {machine: plant.working_time(machine, task.options.downtime) for machine in batches}
    free_at: dict[str, Number] = defaultdict(int)
    overruns: dict[Slot, Number] = {}
    for (machine, day), run in last_runs.items():
        clock, closes = clocks[machine], day * SECONDS_PER_DAY
        if run not in ends:  # it never ends
            overruns[machine, day] = SECONDS_PER_DAY
            continue
        carried = clock.between(closes - SECONDS_PER_DAY, free_at[machine])
        if (seconds := clock.between(closes, ends[run]) - carried) > 0:
            overruns[machine, day] = seconds
        free_at[machine] = ends[run]
    return overruns
