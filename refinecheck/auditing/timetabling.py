"""The second refinement: from a schedule to a timetable, and on to runs with clock times."""

import math
from collections.abc import Iterable
from dataclasses import replace

from refinecheck.auditing.completion import with_schedule
from refinecheck.auditing.evidence import Doubt, Evidence, TimedSchedule
from refinecheck.auditing.runs.run_assumptions import run_list_assumptions
from refinecheck.model.order_claims import OrderClaims
from refinecheck.model.plant import Plant
from refinecheck.model.run_list import RunList
from refinecheck.model.run_sequence import batches_by_machine, full_runs
from refinecheck.model.timetable_row import TimetableRow
from refinecheck.refine.runs.schedule_runs import schedule_as_runs
from refinecheck.refine.runs.setter_room import with_room_for_setters
from refinecheck.refine.runs.timing import Timing, time_runs
from refinecheck.solvers.deadline import Deadline, Progress, quietly
from refinecheck.text import counted, listed

_MOST_NAMES = 4
_BY_THE_CLOCK = ("hours-placed", "downtime-placed")


def with_timetable(
    evidence: Evidence, deadline: Deadline, progress: Progress = quietly
) -> Evidence:
    """For a plan that passes on days: a timetable of its schedule, or else a doubt."""
    progress("Timing the schedule")
    timed = latest = _timed(evidence, deadline, progress)
    days = {day.day: day for day in evidence.days}
    untried = set(days)
    # A day that misses may fit once its work is shared out with the setters in mind.
    while latest.doubts and (missed := latest.doubts[0].day) in untried:
        untried.remove(missed)
        roomy = with_room_for_setters(evidence.tooling, days[missed].problem, deadline)
        if roomy is None:
            break
        days[missed] = replace(days[missed], assignment=roomy)
        latest = _timed(with_schedule(evidence, tuple(days.values())), deadline, progress)
    return latest if latest.timetable else timed


def _timed(evidence: Evidence, deadline: Deadline, progress: Progress) -> Evidence:
    tooling, options = evidence.tooling, evidence.options.model_copy(update={"slip": 0})
    plant, schedule = tooling.plant, {day.day: day.assignment for day in evidence.days}
    may_reorder = any(row.to_product for row in plant.instance.changeovers)
    for runs in schedule_as_runs(tooling, evidence.envelope, schedule, options, deadline):
        claims = OrderClaims(plant, runs.shortfall)
        batches = batches_by_machine(plant, full_runs(plant, runs))
        share, may_reorder = deadline.share(0.5) if may_reorder else deadline, False
        timing = time_runs(claims, batches, options, share, progress)
        if timing.has_timetable:
            break
    placed = run_list_assumptions(claims, batches, options, timing)
    assumed = (*evidence.assumed, *(one for one in placed if one.kind in _BY_THE_CLOCK))
    if timing.has_timetable:
        return replace(evidence, timetable=TimedSchedule(runs, timing.rows), assumed=assumed)
    return replace(evidence, doubts=(_what_competes(plant, runs, timing),), assumed=assumed)


def _what_competes(plant: Plant, runs: RunList, timing: Timing) -> Doubt:
    """Another schedule of the same envelope might have a timetable, so this proves nothing."""
    links = timing.chain.links if timing.chain else ()
    missed = timing.chain.miss.run if timing.chain else None
    day = next((run.day for run in runs.runs if run.run == missed), None)
    machines = tuple(dict.fromkeys(link.machine for link in links))
    wanted = {link.mold: None for link in links if link.waits_for == "mold"}
    contested = [f"mold {mold}" for mold in wanted]
    if any(link.waits_for == "setter" for link in links):
        contested.insert(0, counted(plant.instance.setters or 0, "setter"))
    names = listed(machines, _MOST_NAMES) or "the machines"
    if contested:
        why = f"The mold changes on {names} compete for {listed(contested, _MOST_NAMES)}"
    else:
        why = f"Changes of product compete with the work for the hours of {names}"
    found = "no order of them fits this schedule" if timing.refutation else "time ran out"
    if timing.refutation and not contested:
        found = "no order of products that was tried fits"
    return Doubt("timetable", f"{why}, and {found}.", machines, day)


def with_clock_times(plant: Plant, run_list: RunList, timetable: Iterable[TimetableRow]) -> RunList:
    """The runs, each with its times as its window, widened to whole minutes.

    Runs that are made together keep one start, which is what says so.
    """
    rows = {row.run: row for row in timetable}
    given = {run.run or str(number): run for number, run in enumerate(run_list.runs, 1)}
    runs = []
    for batches in batches_by_machine(plant, full_runs(plant, run_list)).values():
        for batch in batches:
            start = plant.clock.moment(math.floor(rows[batch.runs[0].name].start * 60) * 60)
            for run in batch.runs:
                end = plant.clock.moment(math.ceil(rows[run.name].end * 60) * 60)
                what = {"run": run.name, "product": run.product, "mold": run.mold}
                when = {"start": start, "end": end, "day": None}
                runs.append(given[run.name].model_copy(update=what | when))
    return RunList.model_construct(runs=tuple(runs), shortfall=run_list.shortfall)
