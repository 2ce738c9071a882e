"""Shares a day's work out again, so that the machines that wait for a setter have less of it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import permutations

from refinecheck.model.day import Assignment, Day
from refinecheck.model.numbers import Number
from refinecheck.model.tooling import Tooling
from refinecheck.refine.days.exact import solve_day
from refinecheck.solvers.deadline import Deadline

_MOST_MACHINES_PERMUTED = 4


def with_room_for_setters(tooling: Tooling, day: Day, deadline: Deadline) -> Assignment | None:
    """A schedule that fits if the day's mold changes queue from its beginning, in some order."""
    setters = tooling.plant.instance.setters
    changes = {m: s for m in day.machines() if (s := tooling.at(m, day.number).changeover)}
    if not setters or len(changes) <= setters:
        return None
    for queue in deadline.during(_queues(list(changes))):
        seconds = dict(day.seconds)
        free_at: list[Number] = [0] * setters
        for machine in queue:
            wait = min(free_at)
            free_at[free_at.index(wait)] += changes[machine]
            seconds[machine] = max(0, seconds[machine] - wait)
        outcome = solve_day(replace(day, seconds=seconds), deadline.share(0.5))
        if isinstance(outcome, dict):
            return outcome
    return None


def _queues(machines: list[str]) -> Iterable[Sequence[str]]:
    if len(machines) <= _MOST_MACHINES_PERMUTED:
        return permutations(machines)
    return (machines[first:] + machines[:first] for first in range(len(machines)))
