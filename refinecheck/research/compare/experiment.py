"""The whole comparison: one plan for each perturbation, and every scheme, checked."""

from collections import Counter
from dataclasses import dataclass, field, fields
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Literal, NamedTuple

from refinecheck.auditing.auditor import audit
from refinecheck.errors import ToolError
from refinecheck.model.activity import Activity, activity_of
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import Number
from refinecheck.model.plant import Plant
from refinecheck.model.shop_terms import refuse_terms
from refinecheck.planning.planner import plan
from refinecheck.planning.timelines import NoPlanError
from refinecheck.research.compare.metric_rows import Row, load_rows, result_row, step_rows
from refinecheck.research.compare.perturbations import NOMINAL, PERTURBATIONS, Perturbation
from refinecheck.research.compare.schemes import DISPATCHING, rival_timetables, timetables
from refinecheck.research.compare.timetable_check import faults
from refinecheck.research.runner import Checkpoints, WorkItem, run_tasks
from refinecheck.research.workers import Workers
from refinecheck.solvers.deadline import Deadline, Progress

_LEAST_MILP_SECONDS = 30  # a short limit is meant for the plans, and must not starve their rival


class Settings(NamedTuple):
    time_limit: float
    seed: int
    piece_rates: tuple[Number, ...]
    formulation: Literal["compact", "literal"] = "compact"
    envelope: Envelope | None = None
    """The plan for the plant as given, in place of the planner's."""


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
    if settings.envelope is not None:
        _plan_for(NOMINAL, Plant(instance), settings)  # refuse it before any work
    tasks = [WorkItem(str(p), partial(compare_under, p, instance, settings)) for p in PERTURBATIONS]
    checkpoints = Checkpoints(out, ["compare", instance, settings])
    parts = run_tasks(tasks, Comparison, workers, checkpoints, progress, "perturbations")
    tables = (table.name for table in fields(Comparison))
    return Comparison(*([row for part in parts for row in getattr(part, t)] for t in tables))


def compare_under(perturbation: Perturbation, instance: Instance, settings: Settings) -> Comparison:
    plant = Plant(perturbation.of(instance))
    refined, planned_by, windows = _plan_for(perturbation, plant, settings)
    followers = ((*pair, planned_by) for pair in timetables(plant, refined))
    rivals = rival_timetables(plant, Deadline.after(max(settings.time_limit, _LEAST_MILP_SECONDS)))
    found = Comparison()
    for scheme, timetable, maker in chain(followers, rivals):
        if fault := next(faults(plant, timetable, strict=scheme not in DISPATCHING), None):
            raise ToolError(f"scheme {scheme} fails its check with {perturbation}: {fault}")
        key = {
            "scheme": scheme,
            "demand_scale": float(perturbation.demand),
            "changeover_scale": float(perturbation.changeover),
        }
        origin = {"planned_by": maker, "windows": windows if maker == planned_by else None}
        groups, machines = load_rows(plant, timetable)
        found.results.append(key | result_row(plant, timetable, settings.piece_rates) | origin)
        found.groups.extend(key | row for row in groups)
        found.machines.extend(key | row for row in machines)
        if perturbation == NOMINAL:
            found.steps.extend({"scheme": scheme} | row for row in step_rows(timetable))
    return found


def _plan_for(
    perturbation: Perturbation, plant: Plant, settings: Settings
) -> tuple[Activity, str, str | None]:
    """Scheme C, what made its plan, and how the windows of Algorithm 1 ended."""
    if settings.envelope is not None and perturbation == NOMINAL:
        given = audit(plant.instance, settings.envelope)
        if given.verdict != "executable":
            raise NoPlanError(f"the given envelope is {given.verdict}; audit it to see why")
        return activity_of(plant, given.envelope, given.schedule), "given envelope", None
    try:
        planned = plan(
            plant.instance,
            time_limit=settings.time_limit,
            seed=settings.seed,
            formulation=settings.formulation,
        )
    except NoPlanError as error:
        raise NoPlanError(f"with {perturbation}, {error}") from None
    if planned.interrupted:
        raise KeyboardInterrupt  # a plan that was cut short must not be kept as a result
    outcomes = sorted(Counter(window.outcome for window in planned.windows).items())
    windows = ", ".join(f"{count} {outcome}" for outcome, count in outcomes) or None
    refined = activity_of(plant, planned.envelope, planned.audit.schedule)
    return refined, str(planned.planned_by), windows
