"""From a plan that cannot run to one that the audit passes, or to proof that there is none."""

import time
from dataclasses import replace
from itertools import takewhile

from refinecheck.auditing.auditor import audit
from refinecheck.auditing.result import AuditResult
from refinecheck.errors import InputError, Problem, ToolError
from refinecheck.model.checks import check_inputs
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.options import Options
from refinecheck.model.plant import Plant
from refinecheck.model.shop_terms import refuse_terms
from refinecheck.planning.bookkeeping.economics import require_money
from refinecheck.refine.days.statuses import DayResult
from refinecheck.repairing.days.cutting import cut_to_fit
from refinecheck.repairing.days.differences import changes, mold_changes
from refinecheck.repairing.days.draft import Draft, envelope_of, layout_of
from refinecheck.repairing.days.frozen import frozen_plan
from refinecheck.repairing.days.goal_search import OUT_OF_TIME, SearchReport
from refinecheck.repairing.days.goals import REPORTED_GOALS
from refinecheck.repairing.days.layouts import first_layout
from refinecheck.repairing.days.noise import snapped_as, without_noise
from refinecheck.repairing.days.search import search
from refinecheck.repairing.days.task import RepairTask
from refinecheck.repairing.repair_result import RepairResult, Status
from refinecheck.solvers.deadline import Deadline, Progress, check_time_limit, quietly


def repair(
    instance: Instance,
    envelope: Envelope,
    options: Options | None = None,
    *,
    from_day: int = 1,
    remold: bool = False,
    time_limit: float = 60,
    progress: Progress = quietly,
) -> RepairResult:
    """Find the least change that makes a plan executable under the options.

    Days before `from_day`, and the orders due in them, stay as they are. `remold` lets molds change
    where no rule forces it. Raises `InputError` for bad input, and `ToolError` rather than return
    a plan that the audit has not passed.
    """
    check_time_limit(time_limit)
    deadline = Deadline.after(time_limit)
    options = options or Options()
    check_inputs(instance, envelope, options.downtime)
    refuse_terms("repair", instance, envelope, options)
    require_money(instance)
    if not isinstance(from_day, int) or from_day not in instance.days:
        message = f"must be a day of the plan, from 1 to {instance.horizon}"
        raise InputError([Problem(message, file="--from-day", value=str(from_day))])
    given = RepairTask(Plant(instance), envelope, options, from_day, remold)
    task, runs, days = without_noise(given, deadline.share(0.3), progress)
    if runs:
        result = _outcome(task, task.envelope, SearchReport(REPORTED_GOALS), deadline)
    else:
        progress("Checking what must stay as it is")
        bare = _audit(task, frozen_plan(task), deadline.share(0.4))
        if bare.verdict == "undecided":
            return RepairResult("undecided", None, bare, from_day, reason=OUT_OF_TIME)
        if bare.verdict != "executable":
            return RepairResult("impossible", None, bare, from_day)
        task = snapped_as(task, bare.evidence, only_frozen=True)
        result = _repaired(task, days, bare.days, deadline, progress)
    snapped = sum(value != given.stated.get(cell, 0) for cell, value in task.stated.items())
    status = "repaired" if snapped and result.status == "unchanged" else result.status
    return replace(result, status=status, snapped=snapped)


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

    progress("Cutting the work that does not fit")
    draft, began = cut(None, days), time.monotonic()
    fallback = _outcome(
        task, envelope_of(task, draft), SearchReport((), OUT_OF_TIME), deadline.share(0.3)
    )
    # The last audit takes about as long as that one did, and longer if days are hard to schedule.
    hard = task.options.whole_units or task.options.no_split
    until = Deadline(deadline.at - 2 * (time.monotonic() - began)).share(0.7 if hard else 0.9)
    shown = search(task, draft, until, progress)
    progress("Auditing the repaired plan")
    envelope = envelope_of(task, draft)
    if envelope == fallback.envelope:
        return _with_least(fallback, shown)
    result = _outcome(task, envelope, shown, deadline.share(0.8))
    if result.envelope is None:
        # The audit must find its own schedule, so give up the work for which it found none in time.
        envelope = envelope_of(task, cut(draft, result.audit.days))
        result = _outcome(task, envelope, SearchReport((), OUT_OF_TIME), deadline)
        return min(result, fallback, key=lambda one: (one.envelope is None, one.profit_lost))
    return result


def _outcome(
    task: RepairTask, envelope: Envelope, shown: SearchReport, deadline: Deadline
) -> RepairResult:
    """A plan counts only once the audit has passed it, just as it is."""
    audited = _audit(task, envelope, deadline)
    if audited.verdict == "undecided":
        return RepairResult("undecided", None, audited, task.from_day, reason=OUT_OF_TIME)
    if audited.verdict != "executable" or audited.evidence.moves:
        raise ToolError(f"the repaired plan did not pass its audit as it is: {audited.verdict}")
    cells, molds = changes(task, envelope), tuple(mold_changes(task, envelope))
    status: Status = "repaired" if cells or molds else "unchanged"
    return _with_least(RepairResult(status, envelope, audited, task.from_day, cells, molds), shown)


def _with_least(result: RepairResult, shown: SearchReport) -> RepairResult:
    """A figure of zero is least whatever the search could show."""
    least = tuple(takewhile(lambda g: g in shown.goals or not getattr(result, g), REPORTED_GOALS))
    return replace(result, least=least, reason=None if least == REPORTED_GOALS else shown.obstacle)


def _audit(task: RepairTask, envelope: Envelope, deadline: Deadline) -> AuditResult:
    return audit(task.plant.instance, envelope, task.options, time_limit=deadline.seconds_left)
