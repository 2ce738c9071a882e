"""The census of a real plan, replayed again and again under random breakdowns."""

import math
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
from refinecheck.research.gaps.census_record import DaySource, Replays
from refinecheck.research.gaps.census_result import Census
from refinecheck.research.gaps.census_settings import DEFAULT_DAYS, CensusSettings, smallest_gaps
from refinecheck.research.gaps.classify import Classifier
from refinecheck.research.gaps.lone_day import LoneDay, cut_out
from refinecheck.research.gaps.tally import CensusDay, DaySetting, StoredDay, as_decimal, of_class
from refinecheck.research.runner import WorkItem
from refinecheck.solvers.deadline import Deadline
from refinecheck.text import counted

REPLAY_CONDITIONS = ("downtime", "pool+downtime")

_DAYS_PER_TASK = 200
_LEAST_DEFAULT_REPLAYS = 20
_SECONDS_TO_SNAP = 60


def replayed_census(
    instance: Instance,
    given: Envelope,
    count: int | None,
    settings: CensusSettings,
    keep_molds: bool = False,
) -> Census:
    """Replay the plan until `count` days are classified under each condition, with downtime."""
    check_inputs(instance, given)
    refuse_terms("gaps", instance, given)
    conditions = dict.fromkeys(
        condition._replace(downtime=True) for condition in settings.conditions
    )
    settings = settings._replace(conditions=tuple(conditions))
    settings.progress("Auditing the plan")
    deadline = Deadline.after(_SECONDS_TO_SNAP)
    audited = examine(
        Plant(instance), given, Options(keep_molds=keep_molds), deadline, settings.progress
    )
    if not audited.days:
        raise InputError("the plan has no day with work, so there is nothing to break")
    envelope, working = audited.envelope, len(audited.days)
    replays = math.ceil((count or max(DEFAULT_DAYS, _LEAST_DEFAULT_REPLAYS * working)) / working)
    size = math.ceil(_DAYS_PER_TASK / working)
    numbers = range(1, replays + 1)
    batches = [range(1), *(numbers[at : at + size] for at in range(0, replays, size))]
    work = partial(_replay, instance, envelope, settings.portable())
    tasks = [WorkItem(str(batch), partial(work, batch)) for batch in batches]
    rows = settings.classify(tasks, (instance, envelope), "batches of replays")
    days = [day for day in rows if day.setting["replay"]]
    as_planned = [day for day in rows if not day.setting["replay"]]
    source = DaySource("the plan", partial(_lone_day, instance, envelope, settings.seed))
    starts = {c: partial(map, source.lone_day, smallest_gaps(days, c)) for c in settings.conditions}
    doomed = {(day.condition, day.day) for day in of_class(as_planned, "infeasible", "undecided")}
    return Census(
        days,
        settings.seed,
        settings.shrink(starts, (instance, envelope), replays),
        source,
        Replays(instance, replays, frozenset(doomed), _cautions(audited)),
    )


def _replay(
    instance: Instance, envelope: Envelope, settings: CensusSettings, replays: range
) -> list[StoredDay]:
    """Replay 0 is the plan as it stands."""
    classifier = Classifier(instance, envelope, settings.seconds_per_day)
    rows = []
    for replay in replays:
        downtime = (
            tuple(breakdowns(classifier.tooling, envelope, settings.seed, replay)) if replay else ()
        )
        lost = {row.day: row for row in downtime}
        for condition in settings.conditions:
            for found in classifier.classify(condition.options(downtime), settings.policies):
                setting = _setting(replay, lost.get(found.day))
                rows.append(found.as_row(condition.name, found.day, setting))
    return rows


def _setting(replay: int, breakdown: Downtime | None) -> DaySetting:
    machine, hours = (breakdown.machine, breakdown.hours) if breakdown else ("", 0)
    return {"replay": replay, "machine": machine, "lost_hours": as_decimal(hours or 0)}


def _lone_day(instance: Instance, envelope: Envelope, seed: int, day: CensusDay) -> LoneDay:
    tooling = Tooling(Plant(instance), envelope.installed)
    downtime = breakdowns(tooling, envelope, seed, int(day.setting["replay"]))
    return cut_out(tooling, envelope, day.day, downtime)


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
