"""Shares one time limit between tasks, so that a hard one cannot starve the others."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from refinecheck.solvers.deadline import Deadline

Task = TypeVar("Task")
Result = TypeVar("Result")


def share_time(
    tasks: Sequence[Task],
    work: Callable[[Task, Deadline], Result],
    deadline: Deadline,
    *,
    unfinished: Callable[[Result], bool],
    enough: Callable[[Result], bool] = lambda _: False,
) -> list[Result]:
    """Give each task an equal share of what is left, then retry those that their share cut short.

    Stops at the first result that is `enough`; the tasks not reached then have no result.
    """
    results: dict[int, Result] = {}
    waiting = dict.fromkeys(range(len(tasks)), -1.0)  # with the seconds that each has had
    while waiting:
        cut_short = {}
        for turn, (index, had) in enumerate(waiting.items()):
            share = deadline.share(1 / (len(waiting) - turn))
            seconds = share.seconds_left
            if seconds <= had:  # it would start over and get no further
                continue
            result = results[index] = work(tasks[index], share)
            if enough(result):
                return list(results.values())
            if unfinished(result) and share.passed and not deadline.passed:
                cut_short[index] = seconds
        waiting = cut_short
    return list(results.values())
