"""The census of a real plan, replayed again and again under random breakdowns."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from refinecheck.auditing.evidence import Evidence
from refinecheck.auditing.examine import examine
from refinecheck.errors import InputError
from refinecheck.model.checks import check_inputs
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.options import Downtime, Options
from refinecheck.model.plant import Plant
from refinecheck.model.shop_terms import refuse_terms
from refinecheck.model.tooling import Tooling
from refinecheck.research.gaps.breakdowns import breakdowns
from refinecheck.research.gaps.census_result import Census, Replays
from refinecheck.research.gaps.classify import Classifier
from refinecheck.research.gaps.lone_day import LoneDay, case_of
from refinecheck.research.gaps.rounds import DEFAULT_DAYS, Run, smallest_gaps
from refinecheck.research.gaps.tally import CensusDay, DaySetting, as_decimal, of_class
from refinecheck.research.runner import Task
from refinecheck.solvers.deadline import Deadline
from refinecheck.text import counted

_DAYS_PER_TASK = 200
_LEAST_DEFAULT_REPLAYS = 20
_SECONDS_TO_SNAP = 60


def stress(
    instance: Instance, given: Envelope, count: int | None, run: Run, keep_molds: bool = False
) -> Census:
    """Replay the plan until `count` days are classified under each condition, with downtime."""
    check_inputs(instance, given)
    refuse_terms("gaps", instance, given)
    conditions = dict.fromkeys(condition._replace(downtime=True) for condition in run.conditions)
    run = run._replace(conditions=tuple(conditions))
    run.progress("Auditing the plan")
    deadline = Deadline.after(_SECONDS_TO_SNAP)
    audited = examine(
        Plant(instance), given, Options(keep_molds=keep_molds), deadline, run.progress
    )
    if not audited.days:
        raise InputError("the plan has no day with work, so there is nothing to break")
    envelope, working = audited.envelope, len(audited.days)
    replays = math.ceil((count or max(DEFAULT_DAYS, _LEAST_DEFAULT_REPLAYS * working)) / working)
    size = math.ceil(_DAYS_PER_TASK / working)
    numbers = range(1, replays + 1)
    batches = [range(1), *(numbers[at : at + size] for at in range(0, replays, size))]
    work = partial(_replay, instance, envelope, run.portable())
    tasks = [Task(str(batch), partial(work, batch)) for batch in batches]
    rows = run.classify(tasks, (instance, envelope), "batches of replays")
    days = [day for day in rows if day.setting["replay"]]
    as_planned = [day for day in rows if not day.setting["replay"]]
    starts = {
        condition: partial(_starts, instance, envelope, run.seed, smallest_gaps(days, condition))
        for condition in run.conditions
    }
    doomed = {(day.condition, day.day) for day in of_class(as_planned, "infeasible", "undecided")}
    return Census(
        days,
        run.seed,
        run.shrink(starts, (instance, envelope), replays),
        Replays(instance, replays, frozenset(doomed), _cautions(audited)),
    )


def _replay(instance: Instance, envelope: Envelope, run: Run, replays: range) -> list[CensusDay]:
    """Replay 0 is the plan as it stands."""
    classifier = Classifier(instance, envelope, run.seconds_per_day)
    rows = []
    for replay in replays:
        downtime = (
            tuple(breakdowns(classifier.tooling, envelope, run.seed, replay)) if replay else ()
        )
        lost = {row.day: row for row in downtime}
        for condition in run.conditions:
            for found in classifier.classify(condition.options(downtime), run.policies):
                setting = _setting(replay, lost.get(found.day))
                rows.append(found.as_row(condition.name, found.day, setting))
    return rows


def _setting(replay: int, breakdown: Downtime | None) -> DaySetting:
    machine, hours = (breakdown.machine, breakdown.hours) if breakdown else ("", 0)
    return {"replay": replay, "machine": machine, "lost_hours": as_decimal(hours or 0)}


def _starts(
    instance: Instance, envelope: Envelope, seed: int, gaps: Sequence[CensusDay]
) -> Iterator[LoneDay]:
    tooling = Tooling(Plant(instance), envelope.installed)
    for gap in gaps:
        downtime = breakdowns(tooling, envelope, seed, int(gap.setting["replay"]))
        yield case_of(tooling, envelope, gap.day, downtime)


def _cautions(audited: Evidence) -> tuple[str, ...]:
    """What a reader should know about the plan before trusting its census."""
    cautions = []
    if audited.verdict == "invalid":
        cautions.append(
            "The plan is invalid: `refinecheck audit` says why. Its days are refined all the same."
        )
    if audited.moves:
        cautions.append(
            f"Snapping first moved {counted(len(audited.moves), 'value')}, as in an audit."
        )
    if audited.envelope.production is None:
        cautions.append(
            "The plan has no production table, so work is pooled under every condition."
        )
    if audited.envelope.accessories is None and audited.tooling.plant.part_of:
        cautions.append(
            "The plan has no accessories table. A day that lacks only parts may show no units"
            " stranded, and a breakdown that starves a later day of parts may be missed, or"
            " counted against that day's machine."
        )
    return tuple(cautions)
