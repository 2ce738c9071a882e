"""The whole comparison: one plan for each perturbation, and six checked schemes from it."""

from dataclasses import dataclass, field, fields
from functools import partial
from pathlib import Path
from typing import NamedTuple

from refinecheck.errors import ToolError
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import Number
from refinecheck.model.plant import Plant
from refinecheck.model.shop_terms import refuse_terms
from refinecheck.model.timetable import timetable_of
from refinecheck.planning.planner import plan
from refinecheck.planning.timelines import NoPlanError
from refinecheck.research.compare.perturbations import NOMINAL, PERTURBATIONS, Perturbation
from refinecheck.research.compare.rows import Row, load_rows, result_row, step_rows
from refinecheck.research.compare.schemes import DISPATCHING, timetables
from refinecheck.research.compare.timetable_check import faults
from refinecheck.research.runner import Checkpoints, Task, run_tasks
from refinecheck.research.workers import Workers
from refinecheck.solvers.deadline import Progress


class Settings(NamedTuple):
    time_limit: float
    seed: int
    piece_rates: tuple[Number, ...]


@dataclass(frozen=True)
class Comparison:
    results: list[Row] = field(default_factory=list)
    groups: list[Row] = field(default_factory=list)
    machines: list[Row] = field(default_factory=list)
    steps: list[Row] = field(default_factory=list)
    """Of the nominal plant only."""


def compare(
    instance: Instance,
    settings: Settings,
    workers: Workers,
    out: Path,
    progress: Progress,
) -> Comparison:
    """Each finished perturbation is kept under `out`, and is not worked out again."""
    refuse_terms("compare", instance)
    tasks = [Task(str(p), partial(compare_under, p, instance, settings)) for p in PERTURBATIONS]
    checkpoints = Checkpoints(out, ["compare", instance, settings])
    parts = run_tasks(tasks, Comparison, workers, checkpoints, progress, "perturbations")
    tables = (table.name for table in fields(Comparison))
    return Comparison(*([row for part in parts for row in getattr(part, t)] for t in tables))


def compare_under(perturbation: Perturbation, instance: Instance, settings: Settings) -> Comparison:
    plant = Plant(perturbation.of(instance))
    try:
        planned = plan(plant.instance, time_limit=settings.time_limit, seed=settings.seed)
    except NoPlanError as error:
        raise NoPlanError(f"with {perturbation}, {error}") from None
    if planned.interrupted:
        raise KeyboardInterrupt  # a plan that was cut short must not be kept as a result
    refined = timetable_of(plant, planned.envelope, planned.audit.schedule)
    found = Comparison()
    for scheme, timetable in timetables(plant, refined):
        if fault := next(faults(plant, timetable, strict=scheme not in DISPATCHING), None):
            raise ToolError(f"scheme {scheme} fails its check with {perturbation}: {fault}")
        key = {
            "scheme": scheme,
            "demand_scale": float(perturbation.demand),
            "changeover_scale": float(perturbation.changeover),
        }
        groups, machines = load_rows(plant, timetable)
        found.results.append(key | result_row(plant, timetable, settings.piece_rates))
        found.groups.extend(key | row for row in groups)
        found.machines.extend(key | row for row in machines)
        if perturbation == NOMINAL:
            found.steps.extend({"scheme": scheme} | row for row in step_rows(timetable))
    return found
