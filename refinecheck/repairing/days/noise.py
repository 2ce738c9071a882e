"""The plan as a repair reads it: without solver noise, and with the schedules that it has."""

from typing import NamedTuple

from refinecheck.auditing.evidence import Evidence
from refinecheck.auditing.examine import examine
from refinecheck.model.assumptions import carried_by, carrying
from refinecheck.model.tooling import Tooling
from refinecheck.refine.days.statuses import DayResult
from refinecheck.repairing.days.repair_task import RepairTask
from refinecheck.rules.evaluation import Evaluation
from refinecheck.rules.linear import Values
from refinecheck.rules.quantities import stated_values, with_values
from refinecheck.solvers.deadline import Deadline, Progress


class Denoised(NamedTuple):
    task: RepairTask
    runs: bool = False
    days: tuple[DayResult, ...] = ()


def without_noise(task: RepairTask, deadline: Deadline, progress: Progress) -> Denoised:
    tolerance = task.options.tolerance
    evaluation = Evaluation.of(
        Tooling(task.plant, task.envelope.installed + task.kept), task.envelope
    )
    misses = map(evaluation.units_missed, evaluation.broken())
    are_noise = [units is not None and units <= tolerance for units in misses]
    if all(are_noise):
        evidence = examine(task.plant, task.envelope, task.options, deadline, progress)
        return Denoised(snapped_as(task, evidence), evidence.verdict == "executable", evidence.days)
    return Denoised(_revised(task, _rounded(task)) if any(are_noise) else task)


def snapped_as(task: RepairTask, evidence: Evidence, only_frozen: bool = False) -> RepairTask:
    """The task with the moves that an audit made to take noise out."""
    moves = (move for move in evidence.moves if not only_frozen or task.is_frozen(move.variable))
    return _revised(task, {move.variable: move.after for move in moves})


def _rounded(task: RepairTask) -> Values:
    """Frozen values are left to the audit, which moves them only if it must."""
    tolerance = task.options.tolerance
    return {
        cell: round(value)
        for cell, value in stated_values(task.envelope).items()
        if value.denominator != 1
        and -tolerance <= value - round(value) <= tolerance
        and not task.is_frozen(cell)
    }


def _revised(task: RepairTask, values: Values) -> RepairTask:
    if not values:
        return task
    envelope = carrying(with_values(task.envelope, values), carried_by(task.envelope))
    return RepairTask(task.plant, envelope, task.options, task.leeway)
