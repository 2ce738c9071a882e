"""The census of generated days."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain

from refinecheck.errors import ToolError
from refinecheck.research.gaps.census_record import DaySource
from refinecheck.research.gaps.census_result import Census
from refinecheck.research.gaps.census_settings import CensusSettings, smallest_gaps
from refinecheck.research.gaps.classify import Classifier
from refinecheck.research.gaps.conditions import Condition
from refinecheck.research.gaps.grid import GridCell, cell_of, generate_day
from refinecheck.research.gaps.lone_day import LoneDay, plan_of
from refinecheck.research.gaps.tally import CensusDay, StoredDay
from refinecheck.research.runner import WorkItem

_DAYS_PER_TASK = 50
_FURTHER_DAYS = 1_000


def generated_census(count: int, settings: CensusSettings) -> Census:
    numbers = range(1, count + 1)
    batches = (numbers[at : at + _DAYS_PER_TASK] for at in range(0, count, _DAYS_PER_TASK))
    tasks = [
        WorkItem(str(batch), partial(_classify, batch, settings.portable())) for batch in batches
    ]
    days = settings.classify(tasks, "generated", f"batches of {_DAYS_PER_TASK} days")
    starts = {
        condition: partial(_starts, condition, settings.seed, smallest_gaps(days, condition), count)
        for condition in settings.conditions
    }
    source = DaySource("a synthetic shop", partial(_lone_day, settings.seed), GridCell._fields)
    return Census(days, settings.seed, settings.shrink(starts, "generated", count), source)


def _lone_day(seed: int, day: CensusDay) -> LoneDay:
    return generate_day(seed, day.day)


def _classify(numbers: range, settings: CensusSettings) -> list[StoredDay]:
    instance, envelope, downtime = plan_of([generate_day(settings.seed, day) for day in numbers])
    classifier = Classifier(instance, envelope, settings.seconds_per_day)
    if classifier.violations:
        raise ToolError(f"a generated day is invalid: {classifier.violations[0]}")
    number_of = dict(zip(sorted({row.day for row in envelope.fulfillment}), numbers, strict=True))
    rows = []
    for condition in settings.conditions:
        places = {day: f"day {n} under {condition.name}" for day, n in number_of.items()}
        options = condition.options(downtime)
        for found in classifier.classify(options, settings.policies, places.__getitem__):
            number = number_of[found.day]
            cell = cell_of(settings.seed, number)
            cell = cell if condition.downtime else cell._replace(downtime_percent=0)
            rows.append(found.as_row(condition.name, number, cell._asdict()))
    return rows


def _starts(
    condition: Condition, seed: int, gaps: Sequence[CensusDay], count: int
) -> Iterator[LoneDay]:
    """The census's gaps, then further small days, so that a short census has examples too."""
    further = range(count + 1, count + _FURTHER_DAYS) if condition.can_have_gaps else ()
    small = (day for day in further if cell_of(seed, day).machines == 2)
    return (generate_day(seed, day) for day in chain((gap.day for gap in gaps), small))
