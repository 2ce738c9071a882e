"""When each run and changeover starts and ends, once the campaigns have their starts."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from refinecheck.model.numbers import Number
from refinecheck.refine.runs.campaigns import Campaign
from refinecheck.refine.runs.workload import Workload


class TimetableRow(NamedTuple):
    """When a run is done, in exact hours from the beginning of day 1.

    Attributes:
        run: The run's name.
        machine: The machine that does it.
        mold: The mold that it uses.
        product: What it makes.
        quantity: How many good units.
        start: When its work starts.
        end: When its work ends. It pauses in between while the machine is off.
        changeover_start: When its changeover starts, if it has one that takes time.
        changeover_end: When that ends.
        order: The order that it names, if any.
        takes_setter: Whether its changeover holds a setter.
    """

    run: str
    machine: str
    mold: str
    product: str
    quantity: Number
    start: Number
    end: Number
    changeover_start: Number | None
    changeover_end: Number | None
    order: str | None
    takes_setter: bool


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
