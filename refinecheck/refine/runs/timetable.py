"""When each run and changeover starts and ends, once the campaigns have their starts."""

from collections.abc import Iterator, Sequence

from refinecheck.model.numbers import Number
from refinecheck.model.timetable_row import TimetableRow
from refinecheck.refine.runs.campaigns import Campaign
from refinecheck.refine.runs.workload import Workload


def timetable_rows(workload: Workload, starts: Sequence[int]) -> Iterator[TimetableRow]:
    """By machine, and in each machine's order. A run that never ends is left out."""
    for campaign, start in zip(workload.campaigns, starts, strict=True):
        yield from _rows(workload, campaign, start)


def _rows(workload: Workload, campaign: Campaign, start: int) -> Iterator[TimetableRow]:
    clock, hours = campaign.clock, workload.hours
    for task in campaign.tasks:
        begins = task.begins.at(start)
        if (end := clock.finishes(begins + task.work)) > workload.reach:
            continue
        change: tuple[Number | None, Number | None] = None, None
        if task.changeover:
            first = task.changeover_begins.at(start)
            change = hours(clock.resumes(first)), hours(clock.finishes(first + task.changeover))
        what = task.run, campaign.machine, campaign.mold, task.product, task.quantity
        takes_setter = task is campaign.tasks[0] and campaign.setter_work > 0
        when = hours(clock.resumes(begins)), hours(end)
        yield TimetableRow(*what, *when, *change, task.order, takes_setter)
