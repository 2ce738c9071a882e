"""The census of generated days."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain

from refinecheck.errors import ToolError
from refinecheck.research.gaps.census_result import Census
from refinecheck.research.gaps.classify import Classifier
from refinecheck.research.gaps.conditions import Condition
from refinecheck.research.gaps.grid import cell_of, generate_day
from refinecheck.research.gaps.lone_day import LoneDay, plan_of
from refinecheck.research.gaps.rounds import Run, smallest_gaps
from refinecheck.research.gaps.tally import CensusDay
from refinecheck.research.runner import Task

_DAYS_PER_TASK = 50
_FURTHER_DAYS = 1_000


def survey(count: int, run: Run) -> Census:
    numbers = range(1, count + 1)
    batches = (numbers[at : at + _DAYS_PER_TASK] for at in range(0, count, _DAYS_PER_TASK))
    tasks = [Task(str(batch), partial(_classify, batch, run.portable())) for batch in batches]
    days = run.classify(tasks, "generated", f"batches of {_DAYS_PER_TASK} days")
    starts = {
        condition: partial(_starts, condition, run.seed, smallest_gaps(days, condition), count)
        for condition in run.conditions
    }
    return Census(days, run.seed, run.shrink(starts, "generated", count))


def _classify(numbers: range, run: Run) -> list[CensusDay]:
    instance, envelope, downtime = plan_of([generate_day(run.seed, day) for day in numbers])
    classifier = Classifier(instance, envelope, run.seconds_per_day)
    if classifier.violations:
        raise ToolError(f"a generated day is invalid: {classifier.violations[0]}")
    number_of = dict(zip(sorted({row.day for row in envelope.fulfillment}), numbers, strict=True))
    rows = []
    for condition in run.conditions:
        places = {day: f"day {n} under {condition.name}" for day, n in number_of.items()}
        options = condition.options(downtime)
        for found in classifier.classify(options, run.policies, places.__getitem__):
            number = number_of[found.day]
            cell = cell_of(run.seed, number)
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
