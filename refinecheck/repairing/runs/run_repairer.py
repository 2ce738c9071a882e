"""From a run list that has no timetable to one that the audit passes."""

import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from refinecheck.auditing.runs.run_auditor import audit_runs
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.errors import ToolError
from refinecheck.model.clock import SECONDS_PER_DAY, day_at
from refinecheck.model.envelope import Shortfall
from refinecheck.model.instance import Order
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide, simplify
from refinecheck.model.run_list import RunList
from refinecheck.model.timetable_row import TimetableRow
from refinecheck.refine.runs.timing import time_runs
from refinecheck.repairing.repair_result import OUT_OF_TIME, RepairResult, Status, goals_of
from refinecheck.repairing.runs.finishing import finished
from refinecheck.repairing.runs.given_lots import given_lots, with_the_past
from refinecheck.repairing.runs.losses import LossCounter
from refinecheck.repairing.runs.lots import Arrangement
from refinecheck.repairing.runs.placing import Placer
from refinecheck.repairing.runs.rewriting import Rewriter
from refinecheck.repairing.runs.search import ArrangementSearch, ScoredArrangement
from refinecheck.repairing.runs.task import RunRepairTask
from refinecheck.repairing.short_orders import Made, Room, new_shortfalls
from refinecheck.solvers.deadline import Deadline, Progress
from refinecheck.text import counted

_NOT_EVERY_CHANGE = "the search does not try every change"
_MOST_SECONDS_FOR_NEW_TIMES = 5
# Writing a repair out is quick, and worth a moment past the limit.
_LEAST_SECONDS_TO_FINISH = 2


def repair_runs(task: RunRepairTask, deadline: Deadline, progress: Progress) -> RepairResult:
    progress("Auditing the run list")
    began = time.monotonic()
    first = _audit(task, task.run_list, deadline.share(0.25))
    if first.verdict == "executable":
        result = _result(task, "unchanged", first)
        return replace(result, envelope=task.run_list, late_orders=first.late_orders).least_in(
            (), None
        )
    audit_seconds = min(time.monotonic() - began, deadline.seconds_left / 8)
    over = _runs_that_are_over(task)
    past = _audit(task, _only(task, over), deadline.share(0.3)) if over else None
    if past and past.verdict != "executable":
        status: Status = "undecided" if past.verdict == "undecided" else "impossible"
        return _result(task, status, past, OUT_OF_TIME if status == "undecided" else None)
    progress("Looking for new times")
    turns = [*_turns(task, first, deadline), *((past and past.timetable) or ())]
    placer, given = Placer(task, task.options.downtime, task.frozen_until), given_lots(task, turns)
    search = ArrangementSearch(placer, LossCounter(task, _accepted_lateness(task, given)))
    until = Deadline(deadline.at - 2 * audit_seconds)
    given = with_the_past(Placer(task, task.options.downtime, 0), given, over)
    best = search.best(given, until.share(0.75), progress)
    progress("Taking back needless changes")
    best = finished(search, best, until.share(1, at_least=_LEAST_SECONDS_TO_FINISH))
    progress("Auditing the repaired run list")
    result = _written(search, best, deadline)
    return replace(result, warnings=tuple(_warnings(task, first, result)))


def _turns(task: RunRepairTask, first: RunListResult, deadline: Deadline) -> Iterable[TimetableRow]:
    """Who goes first for setters and molds: in a timetable that drops the ends, if there is one."""
    timing = first.evidence.timing
    if timing.has_timetable or not timing.workload.resources:
        return timing.rows
    options = task.options.model_copy(update={"slip": "all"})
    share = deadline.share(0.15, _MOST_SECONDS_FOR_NEW_TIMES)
    return time_runs(task.claims, task.batches, options, share).rows


def _runs_that_are_over(task: RunRepairTask) -> set[str]:
    """Those that are typed to end by the frozen moment, and all before them on their machines."""
    if task.slip is None or not task.frozen_until:
        return set()
    over = [run for run in task.runs if run.end is not None and run.end <= task.frozen_until]
    last = {run.machine: -1 for run in task.runs}
    for run in over:
        last[run.machine] = max(last[run.machine], task.positions.get(run.name, -1))
    earlier = (r for r in task.runs if 0 <= task.positions.get(r.name, -1) <= last[r.machine])
    return {run.name for run in (*over, *earlier)}


def _only(task: RunRepairTask, names: set[str]) -> RunList:
    """Those runs, in their order, and with no order to cover: a shortfall can always be added."""
    rows = {run.run or str(number): run for number, run in enumerate(task.run_list.runs, 1)}
    in_order = sorted(names, key=lambda name: (task.positions.get(name, -1), name))
    runs = tuple(rows[name].model_copy(update={"run": name}) for name in in_order)
    excused = (Shortfall(order=o.order, unmet=o.quantity) for o in task.plant.instance.orders)
    return task.run_list.model_copy(update={"runs": runs, "shortfall": tuple(excused)})


def _accepted_lateness(task: RunRepairTask, given: Arrangement) -> dict[str, Number]:
    """What the given list has without the downtime, if it then runs as it is."""
    if not task.options.downtime or not any(map(task.plant.may_be_late, task.plant.orders)):
        return {}
    placed = Placer(task, (), 0).place(given)
    losses = LossCounter(task, dict.fromkeys(task.plant.orders, 1)).count(placed.campaigns)
    if losses.shortfall or placed.moved or any(campaign.overruns for campaign in placed.campaigns):
        return {}
    return {name: sum(days.values()) for name, days in losses.late.items()}


def _written(
    search: ArrangementSearch, best: ScoredArrangement, deadline: Deadline
) -> RepairResult:
    """A list counts only once the audit has passed it, with no order later than was planned."""
    task = search.task
    for every_time in (False, True):
        run_list, run_changes, changes = Rewriter(task, best, every_time).rewritten()
        audit = _audit(task, run_list, deadline.with_grace() if every_time else deadline.share(0.6))
        if audit.verdict == "executable" and not _is_later(task, audit, best):
            break
    if audit.verdict == "undecided":
        return _result(task, "undecided", audit, OUT_OF_TIME)
    if audit.verdict != "executable":
        raise ToolError(f"the repaired run list did not pass its audit: {audit.verdict}")
    economics, orders = task.economics, task.plant.orders
    added = search.counter.added_lateness(best.losses.late)
    costs = (n * economics.late_cost(orders[o], orders[o].due + 1) for o, n in added.items())
    room = _room(search, best)
    result = replace(
        _result(task, "repaired" if run_changes or changes else "unchanged", audit),
        envelope=run_list,
        changes=changes,
        run_changes=run_changes,
        units_lost=simplify(best.losses.total.units),
        lateness=simplify(sum(added.values())),
        late_cost=sum(costs),
        short_orders=new_shortfalls(task.plant, best.losses.shortfall, room, search.was_cut_short),
        late_orders=audit.late_orders,
    )
    return result.least_in((), OUT_OF_TIME if search.was_cut_short else _NOT_EVERY_CHANGE)


def _is_later(task: RunRepairTask, audit: RunListResult, best: ScoredArrangement) -> bool:
    return any(
        task.plant.may_be_late(late.order)
        and late.finish is not None
        and late.finish > max(best.losses.late.get(late.order, ()), default=late.due - 1) + 1
        for late in audit.late_orders
        if late.due >= 1
    )


def _room(search: ArrangementSearch, best: ScoredArrangement) -> Room:
    task, placer = search.task, search.placer
    made_before: dict[str, Number] = defaultdict(int)
    work = []
    for campaign, lot, timed in best.placed.lots():
        for piece, begin, end, _, _ in timed:
            made_before[piece.product] += min(piece.quantity, piece.made + 1) if lot.begun else 0
            first, last = campaign.clock.resumes(begin), campaign.clock.finishes(end) - 1
            days = range(first // task.day + 1, last // task.day + 2)
            work.append(Made(campaign.machine, lot.mold, days, piece.product, piece.order))

    def days_of(order: Order) -> range:
        first = task.plant.instance.material_lead_days + 1
        return range(first, task.claims.deadlines[order.order] + 1)

    def seconds(machine: str, day: int) -> Number:
        worked = placer.clocks[machine].worked
        ticks = worked(day * task.day) - worked(max((day - 1) * task.day, placer.frozen))
        return divide(max(0, ticks), task.ticks_per_second)

    def wanted(order: Order) -> Number:
        return task.claims.wanted[order.order]

    return Room(days_of, day_at(task.frozen_until), seconds, made_before, wanted, work)


def _warnings(task: RunRepairTask, first: RunListResult, result: RepairResult) -> Iterator[str]:
    """If work before the first downtime has changed, it has most likely been done already."""
    clock = task.plant.clock
    stops = [
        clock.start(row.start) if row.start else ((row.day or 1) - 1) * SECONDS_PER_DAY
        for row in task.options.downtime
        if row.start or row.hours
    ]
    if not isinstance(result.audit, RunListResult) or min(stops, default=0) <= task.frozen_until:
        return
    hours = divide(min(stops), SECONDS_PER_HOUR)
    before, after = (
        {
            row.run: (row.machine, row.start, min(row.end, hours))
            for row in rows
            if row.start < hours
        }
        for rows in (first.evidence.timing.rows, result.audit.evidence.timing.rows)
    )
    if count := sum(before.get(one.run) != after.get(one.run) for one in result.run_changes):
        moment = clock.moment(int(min(stops)))
        flag = f'--from "{moment}"' if " " in str(moment) else f"--from {moment}"
        yield (
            f"This changes {counted(count, 'run')} before the first downtime. "
            f"If that work is done already, add {flag}."
        )


def _result(
    task: RunRepairTask, status: Status, audit: RunListResult, reason: str | None = None
) -> RepairResult:
    until = task.plant.clock.moment(int(task.frozen_until)) if task.frozen_until else None
    goals = goals_of(task.plant, of_runs=True)
    first_day = day_at(task.frozen_until)
    return RepairResult(
        status, None, audit, first_day, reason=reason, goals=goals, frozen_until=until
    )


def _audit(task: RunRepairTask, run_list: RunList, deadline: Deadline) -> RunListResult:
    return audit_runs(task.plant.instance, run_list, task.options, deadline)
