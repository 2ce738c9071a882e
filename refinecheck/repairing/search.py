"""From a draft that runs to the least one that can be found in time."""

from refinecheck.refine.days import Progress
from refinecheck.repairing.descent import Shown, improve
from refinecheck.repairing.draft import Draft, layout_of
from refinecheck.repairing.layouts import Scope, forced_scope
from refinecheck.repairing.remolding import remold_by_windows, whole_scope
from refinecheck.repairing.task import Task
from refinecheck.solvers.deadline import Deadline

# Both count the choices of a mold for a machine-day.
_FEW_ENOUGH_TO_TRY_AT_ONCE = 300
_TOO_MANY_TO_TRY_AT_ONCE = 4000


def search(task: Task, draft: Draft, deadline: Deadline, progress: Progress) -> Shown:
    """Revise the draft in place."""
    forced = forced_scope(task, layout_of(draft))
    if not task.remold:
        return improve(task, forced, draft, deadline, progress)
    whole = whole_scope(task)
    if whole.choices <= _FEW_ENOUGH_TO_TRY_AT_ONCE:
        improve(task, forced, draft, deadline.share(0.25), progress)
        return improve(task, whole, draft, deadline, progress)
    too_many = whole.choices > _TOO_MANY_TO_TRY_AT_ONCE
    by_windows = deadline if too_many else deadline.share(0.6)
    improve(task, forced, draft, by_windows.share(0.25), progress, roughly=True)
    remold_by_windows(task, draft, by_windows.share(0.7), progress)
    improve(task, Scope(task.free_days), draft, by_windows, progress)
    if too_many:
        return Shown((), "there are too many choices of molds to try them all in the time")
    return improve(task, whole, draft, deadline, progress)
