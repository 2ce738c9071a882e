"""From a draft that runs to the least one that can be found in time."""

from refinecheck.repairing.days.draft import Draft, layout_of
from refinecheck.repairing.days.goal_search import SearchReport, improve
from refinecheck.repairing.days.layouts import SearchScope, forced_scope
from refinecheck.repairing.days.remolding import remold_by_windows, whole_scope
from refinecheck.repairing.days.repair_task import RepairTask
from refinecheck.solvers.deadline import Deadline, Progress

# Both count the choices of a mold for a machine-day.
_FEW_ENOUGH_TO_TRY_AT_ONCE = 300
_TOO_MANY_TO_TRY_AT_ONCE = 4000

# A plan with this many values may be too large to search whole in the time, so it starts locally.
_LARGE_DRAFT = 20_000
_DAYS_AROUND_TROUBLE = 14


def search(task: RepairTask, draft: Draft, deadline: Deadline, progress: Progress) -> SearchReport:
    """Revise the draft in place."""
    if len(draft) > _LARGE_DRAFT and (days := _days_near_trouble(task, draft)):
        improve(task, SearchScope(days), draft, deadline.share(0.5), progress, roughly=True)
    forced = forced_scope(task, layout_of(draft))
    if not task.leeway.remold:
        return improve(task, forced, draft, deadline, progress)
    whole = whole_scope(task)
    if whole.choices <= _FEW_ENOUGH_TO_TRY_AT_ONCE:
        improve(task, forced, draft, deadline.share(0.25), progress)
        return improve(task, whole, draft, deadline, progress)
    too_many = whole.choices > _TOO_MANY_TO_TRY_AT_ONCE
    by_windows = deadline if too_many else deadline.share(0.6)
    improve(task, forced, draft, by_windows.share(0.25), progress, roughly=True)
    remold_by_windows(task, draft, by_windows.share(0.7), progress)
    if task.leeway.only_loss and not any(variable[0] == "short" for variable in draft):
        return SearchReport()
    improve(task, SearchScope(task.free_days), draft, by_windows, progress)
    if too_many:
        return SearchReport((), "there are too many choices of molds to try them all in the time")
    return improve(task, whole, draft, deadline, progress)


def _days_near_trouble(task: RepairTask, draft: Draft) -> range | None:
    """The days around those that lost work, if they are a small part of the plan."""
    cut = [
        int(cell[-1])
        for cell, units in task.stated.items()
        if cell[0] == "fulfillment" and draft.get(cell, 0) < units
    ]
    if not cut:
        return None
    first = max(task.from_day, min(cut) - _DAYS_AROUND_TROUBLE)
    days = task.plant.days[first - 1 : max(cut) + _DAYS_AROUND_TROUBLE]
    return days if 2 * len(days) <= len(task.free_days) else None
