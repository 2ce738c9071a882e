"""From an envelope that cannot run to one that the audit passes, or to proof that there is none."""

import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from refinecheck.auditing.auditor import audit
from refinecheck.auditing.evidence import Evidence
from refinecheck.auditing.result import AuditResult
from refinecheck.errors import ToolError
from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import Number, simplify
from refinecheck.planning.bookkeeping.economics import open_days
from refinecheck.refine.days.statuses import DayResult
from refinecheck.repairing.days.cutting import cut_to_fit
from refinecheck.repairing.days.differences import changes, mold_changes, units_lost
from refinecheck.repairing.days.draft import Draft, envelope_of, layout_of
from refinecheck.repairing.days.frozen import frozen_part
from refinecheck.repairing.days.goal_search import improve
from refinecheck.repairing.days.layouts import SearchScope, first_layout
from refinecheck.repairing.days.least_draft import search
from refinecheck.repairing.days.noise import snapped_as, without_noise
from refinecheck.repairing.days.opening_molds import opening_molds
from refinecheck.repairing.days.repair_task import RepairTask
from refinecheck.repairing.days.timetable_room import lacks_a_timetable, tighter_limits
from refinecheck.repairing.repair_result import OUT_OF_TIME, RepairResult, Status, goals_of
from refinecheck.repairing.short_orders import Made, Room, new_shortfalls
from refinecheck.rules.quantities import stated_values
from refinecheck.solvers.deadline import Deadline, Progress, quietly
from refinecheck.text import counted

_MOST_TRIES_FOR_A_TIMETABLE = 25
_SEARCHES_FOR_A_TIMETABLE = 6
_ONE_WAY_TO_TIME_IT = "time was left for setters and product changes in one of many ways"


def repair_envelope(given: RepairTask, deadline: Deadline, progress: Progress) -> RepairResult:
    task, runs, days = without_noise(given, deadline.share(0.3), progress)
    if runs:
        result = _outcome(task, task.envelope, deadline).least_in((), None)
    elif task.from_day == 1 and opening_molds(task) is None:
        return _without_a_plan(task, "impossible", _audit(task, task.envelope, deadline))
    else:
        frozen_days: tuple[DayResult, ...] = ()
        if task.from_day > 1:
            progress("Checking what must stay as it is")
            past = audit(*frozen_part(task), time_limit=deadline.share(0.4).seconds_left)
            if past.verdict != "executable":
                status: Status = "undecided" if past.verdict == "undecided" else "impossible"
                return _without_a_plan(task, status, past)
            task, frozen_days = snapped_as(task, past.evidence, only_frozen=True), past.days
        result = _repaired(task, days, frozen_days, deadline, progress)
    snapped = sum(
        value != given.stated.get(cell, 0) for cell, value in stated_values(task.envelope).items()
    )
    status = "repaired" if snapped and result.status == "unchanged" else result.status
    result = replace(result, status=status, snapped=snapped)
    if result.envelope is None:
        return result
    assert isinstance(result.envelope, Envelope)
    was_cut_short = result.reason == OUT_OF_TIME and result.goals[0] not in result.least
    lost, room = units_lost(task, result.envelope), _room(task, _evidence(result))
    short_orders = new_shortfalls(task.plant, lost, room, was_cut_short)
    return replace(result, short_orders=short_orders, warnings=tuple(_warnings(task, result)))


def _repaired(
    task: RepairTask,
    days: tuple[DayResult, ...],
    frozen_days: tuple[DayResult, ...],
    deadline: Deadline,
    progress: Progress,
) -> RepairResult:
    def cut(draft: Draft | None, audited: tuple[DayResult, ...]) -> Draft:
        layout = first_layout(task) if draft is None else layout_of(draft)
        later = (day for day in audited if day.day >= task.from_day)
        return cut_to_fit(task, layout, draft or task.stated, (*later, *frozen_days))

    def with_a_timetable(draft: Draft, deadline: Deadline, searches: int) -> RepairResult:
        """Take off what overruns by the clock, and the first few times look for room for it."""
        result = _outcome(task, envelope_of(task, draft), deadline.share(0.8))
        for attempt in range(_MOST_TRIES_FOR_A_TIMETABLE):
            if not lacks_a_timetable(evidence := _evidence(result)):
                break
            progress("Leaving time for setters and product changes")
            task.work_limits = tighter_limits(task, evidence, attempt, deadline)
            draft = cut(draft, ())
            if attempt < searches:
                improve(task, SearchScope(task.free_days), draft, deadline.share(0.3), quietly)
            result = _outcome(task, envelope_of(task, draft), deadline.share(0.3))
        if task.work_limits and result.envelope is not None:
            result = result.least_in((), _ONE_WAY_TO_TIME_IT)
        task.work_limits = {}
        return result

    progress("Cutting the work that does not fit")
    draft, began = cut(None, days), time.monotonic()
    first = envelope_of(task, draft)
    fallback = with_a_timetable(draft, deadline.share(0.35), searches=0)
    # The last audit takes about as long as that one did, and longer if days are hard to schedule.
    hard = task.options.whole_units or task.options.no_split
    share = 0.4 if task.plant.needs_timetable else 0.7 if hard else 0.9
    until = Deadline(deadline.at - 2 * (time.monotonic() - began)).share(share)
    report = search(task, draft, until, progress)
    progress("Auditing the repaired plan")
    result = fallback
    if fallback.envelope != first or envelope_of(task, draft) != first:
        result = with_a_timetable(draft, deadline, _SEARCHES_FOR_A_TIMETABLE)
    if result.envelope is not None and not result.reason:
        return result.least_in(*report)
    if result.envelope is None and not lacks_a_timetable(_evidence(result)):
        # The audit must find its own schedule, so give up the work for which it found none in time.
        result = with_a_timetable(cut(draft, _evidence(result).days), deadline, searches=0)
    result = min(result, fallback, key=lambda one: (one.envelope is None, one.loss))
    if result.envelope is None and result.reason == OUT_OF_TIME and not task.leeway.only_loss:
        # Even the first cut needs a search where accessories are open.
        result = with_a_timetable(cut(None, days), deadline.with_grace(), searches=0)
    return result if result.reason else result.least_in((), OUT_OF_TIME)


def _evidence(result: RepairResult) -> Evidence:
    assert isinstance(result.audit, AuditResult)
    return result.audit.evidence


def _outcome(task: RepairTask, envelope: Envelope, deadline: Deadline) -> RepairResult:
    """A plan counts only once the audit has passed it, just as it is."""
    audited = _audit(task, envelope, deadline)
    if audited.verdict == "undecided":
        return _without_a_plan(task, "undecided", audited)
    if audited.verdict != "executable" or audited.evidence.moves:
        raise ToolError(f"the repaired plan did not pass its audit as it is: {audited.verdict}")
    cells, molds = changes(task, envelope), tuple(mold_changes(task, envelope))
    added, orders = task.added_lateness(stated_values(envelope)), task.plant.orders
    costs = (n * task.economics.late_cost(orders[o], orders[o].due + 1) for o, n in added.items())
    return RepairResult(
        "repaired" if cells or molds else "unchanged",
        envelope,
        audited,
        task.from_day,
        cells,
        molds,
        goals=goals_of(task.plant, of_runs=False),
        units_lost=simplify(sum(units_lost(task, envelope).values())),
        lateness=simplify(sum(added.values())),
        late_cost=sum(costs),
        late_orders=audited.late_orders,
    )


def _without_a_plan(task: RepairTask, status: Status, audited: AuditResult) -> RepairResult:
    reason = None
    if status == "undecided":
        is_in_doubt = audited.evidence.doubts or any(
            "family" in str(d.reason) for d in audited.days
        )
        reason = "days cannot show all that it depends on" if is_in_doubt else OUT_OF_TIME
    goals = goals_of(task.plant, of_runs=False)
    return RepairResult(status, None, audited, task.from_day, reason=reason, goals=goals)


def _room(task: RepairTask, evidence: Evidence) -> Room:
    tooling, work = evidence.tooling, []
    made_before: dict[str, Number] = defaultdict(int)
    for day in evidence.days:
        for (job, machine), units in day.assignment.items():
            order, mold = (
                job.name if job.kind == "order" else None,
                tooling.at(machine, day.day).molds[0],
            )
            work.append(Made(machine, mold, range(day.day, day.day + 1), job.product, order))
            made_before[job.product] += units * (day.day < task.from_day)
    return Room(
        lambda order: open_days(task.plant, order),
        task.from_day,
        task.seconds_up,
        made_before,
        task.to_make,
        work,
        lambda machine, day: tooling.at(machine, day).molds,
    )


def _warnings(task: RepairTask, result: RepairResult) -> Iterator[str]:
    """A day before the first downtime has most likely been worked already."""
    first = task.first_day_down() or 1
    days = {int(change.place.get("day", first)) for change in result.changes}
    if count := sum(day < first for day in days | {change.day for change in result.mold_changes}):
        yield (
            f"This changes {counted(count, 'day')} before the first downtime. If that work is "
            f"done already, add --from-day {task.plant.instance.date_of(first) or first}."
        )


def _audit(task: RepairTask, envelope: Envelope, deadline: Deadline) -> AuditResult:
    return audit(task.plant.instance, envelope, task.options, time_limit=deadline.seconds_left)
