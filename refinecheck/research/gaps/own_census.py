"""The census of the days of a user's own generator."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import count
from random import Random
from typing import NamedTuple

from pydantic import ValidationError

from refinecheck.errors import InputError
from refinecheck.model.checks import check_inputs
from refinecheck.model.day import jobs_by_day
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.options import Downtime, Options
from refinecheck.model.plant import Plant
from refinecheck.model.shop_terms import refuse_terms
from refinecheck.model.tooling import Tooling
from refinecheck.research.gaps.census_record import DaySource
from refinecheck.research.gaps.census_result import Census
from refinecheck.research.gaps.census_settings import CensusSettings, Starts, smallest_gaps
from refinecheck.research.gaps.classify import Classifier
from refinecheck.research.gaps.conditions import Condition
from refinecheck.research.gaps.lone_day import LoneDay, PlanWithDowntime, cut_out
from refinecheck.research.gaps.tally import CensusDay, DaySetting, StoredDay
from refinecheck.research.runner import WorkItem

PlanGenerator = Callable[
    [Random], tuple[Instance, Envelope] | tuple[Instance, Envelope, Iterable[Downtime]]
]

_PLANS_PER_TASK = 20


class _Drawn(NamedTuple):
    number: int
    plan: PlanWithDowntime
    days: dict[int, int]
    """The number in the census of each of its working days that is used."""


def own_census(generator: PlanGenerator, days: int, settings: CensusSettings) -> Census:
    """The generator runs in this process, so it need not pickle."""
    drawn = list(_draw(generator, days, settings.seed))
    tasks = [
        WorkItem(str(at), partial(_classify, drawn[at : at + _PLANS_PER_TASK], settings.portable()))
        for at in range(0, len(drawn), _PLANS_PER_TASK)
    ]
    rows = settings.classify(tasks, "own", "batches of plans")
    source = DaySource("your generator's plans", partial(_lone_day, drawn))
    starts: dict[Condition, Starts] = {
        condition: partial(list, [source.lone_day(gap) for gap in smallest_gaps(rows, condition)])
        for condition in settings.conditions
    }
    return Census(rows, settings.seed, settings.shrink(starts, "own", days), source)


def _draw(generator: PlanGenerator, days: int, seed: int) -> Iterator[_Drawn]:
    used = 0
    for number in count(1):
        try:
            plan = _generated(generator, Random(f"plan {seed} {number}"))
            tooling = Tooling(Plant(plan.instance), plan.envelope.installed)
            if not (working := sorted(jobs_by_day(tooling, plan.envelope))[: days - used]):
                raise InputError("it has no day with work")
        except InputError as error:
            raise InputError(f"the generator's plan {number}: {error}") from error
        yield _Drawn(number, plan, {day: n for n, day in enumerate(working, used + 1)})
        if (used := used + len(working)) == days:
            return


def _generated(generator: PlanGenerator, random: Random) -> PlanWithDowntime:
    try:
        returned = generator(random)
    except Exception as error:
        raise InputError(f"the generator raises {error!r:.300}") from error
    match returned:
        case (Instance() as instance, Envelope() as envelope, *rest) if len(rest) < 2:
            try:
                downtime = Options.model_validate({"downtime": rest[0] if rest else ()}).downtime
            except ValidationError as error:
                raise InputError(f"its third part is no downtime: {rest[0]!r:.200}") from error
            check_inputs(instance, envelope, downtime)
            refuse_terms("a census", instance, envelope)
            return PlanWithDowntime(instance, envelope, downtime)
    raise InputError(f"it is no (instance, envelope, downtime): {returned!r:.100}")


def _classify(batch: Sequence[_Drawn], settings: CensusSettings) -> list[StoredDay]:
    rows = []
    for number, (instance, envelope, downtime), days in batch:
        classifier = Classifier(instance, envelope, settings.seconds_per_day)
        if classifier.violations:
            rule = classifier.violations[0].rule
            raise InputError(f"the generator's plan {number} is invalid: it breaks {rule}")
        for condition in settings.conditions:
            place = f"day {{}} of plan {number} under {condition.name}".format
            for found in classifier.classify(condition.options(downtime), settings.policies, place):
                if found.day in days:
                    setting: DaySetting = {"plan": number, "day_of_plan": found.day}
                    rows.append(found.as_row(condition.name, days[found.day], setting))
    return rows


def _lone_day(drawn: Sequence[_Drawn], day: CensusDay) -> LoneDay:
    instance, envelope, downtime = drawn[int(day.setting["plan"]) - 1].plan
    tooling = Tooling(Plant(instance), envelope.installed)
    return cut_out(tooling, envelope, int(day.setting["day_of_plan"]), downtime)
