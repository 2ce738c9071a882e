"""The plan as a repair reads it: without solver noise, and with the schedules that it has."""

from typing import NamedTuple

from refinecheck.auditing.evidence import Evidence
from refinecheck.auditing.examine import examine
from refinecheck.model.tooling import Tooling
from refinecheck.refine.days.statuses import DayResult
from refinecheck.repairing.task import Task
from refinecheck.rules.evaluation import Evaluation
from refinecheck.rules.linear import Values
from refinecheck.rules.quantities import with_values
from refinecheck.solvers.deadline import Deadline, Progress


class Start(NamedTuple):
    task: Task
    runs: bool = False
    days: tuple[DayResult, ...] = ()


def read_start(task: Task, deadline: Deadline, progress: Progress) -> Start:
    tolerance = task.options.tolerance
    evaluation = Evaluation.of(
        Tooling(task.plant, task.envelope.installed + task.kept), task.envelope
    )
    misses = map(evaluation.units_missed, evaluation.broken())
    are_noise = [units is not None and units <= tolerance for units in misses]
    if all(are_noise):
        evidence = examine(task.plant, task.envelope, task.options, deadline, progress)
        return Start(snapped_as(task, evidence), evidence.verdict == "executable", evidence.days)
    return Start(_revised(task, _rounded(task)) if any(are_noise) else task)


def snapped_as(task: Task, evidence: Evidence, only_frozen: bool = False) -> Task:
    """The task with the moves that an audit made to take noise out."""
    moves = (move for move in evidence.moves if not only_frozen or task.is_frozen(move.variable))
    return _revised(task, {move.variable: move.after for move in moves})


def _rounded(task: Task) -> Values:
    """Frozen values are left to the audit, which moves them only if it must."""
    tolerance = task.options.tolerance
    return {
        cell: round(value)
        for cell, value in task.stated.items()
        if value.denominator != 1
        and -tolerance <= value - round(value) <= tolerance
        and not task.is_frozen(cell)
    }


def _revised(task: Task, values: Values) -> Task:
    if not values:
        return task
    envelope = with_values(task.envelope, values)
    return Task(task.plant, envelope, task.options, task.from_day, task.remold)
