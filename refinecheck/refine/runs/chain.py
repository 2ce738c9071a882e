"""The first thing that a set of starts misses, and the chain of steps that leads to it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from refinecheck.model.numbers import Number
from refinecheck.refine.runs.campaigns import Task
from refinecheck.refine.runs.deliveries import Deliveries, Shortage
from refinecheck.refine.runs.greedy_starts import Placement, Wait, starts_of
from refinecheck.refine.runs.workload import Workload


class Miss(NamedTuple):
    """A limit that is not kept.

    Attributes:
        kind: An order's `deadline`; a run's typed `end`, with the slip; the `horizon`; or the
            `copies` of a mold that is on more machines than that from hour 0.
        limit: The moment that is missed, in hours from the beginning of day 1.
        run: The run that is not done by then; `None` where no run would make up for a shortage.
        order: The order that is short, or that the run names.
        product: What is short, or what the run makes.
        units: How many are short, at a deadline.
    """

    kind: Literal["deadline", "end", "horizon", "copies"]
    limit: Number
    run: str | None
    order: str | None
    product: str
    units: Number | None = None


class Link(NamedTuple):
    """A step of a chain. Times are exact hours, and `None` where the step never gets that far.

    Attributes:
        step: Whether it is the `run` itself, or the `changeover` before it.
        run: The run's name.
        machine: The machine that does it.
        mold: The run's mold.
        start: When it starts.
        end: When it ends.
        work: The working hours that it takes.
        waits_for: What the link before it had: the `machine`, the `mold` or the `setter`. The
            first link waits for its `window` (with releases and the material lead), for the
            machine's first working hour, or for a mold or a setter that the plant has none of.
    """

    step: Literal["run", "changeover"]
    run: str
    machine: str
    mold: str
    start: Number | None
    end: Number | None
    work: Number
    waits_for: Wait


class CriticalChain(NamedTuple):
    """Steps that each wait for the one before, and end in a miss.

    Attributes:
        links: The steps, the earliest first.
        miss: What the last of them misses.
        unavoidable: Whether it is missed even if nobody waits for a setter or a mold. Otherwise
            this is the greedy rule's chain, and other orders of work miss something else.
    """

    links: tuple[Link, ...]
    miss: Miss
    unavoidable: bool


def first_miss(workload: Workload, starts: Sequence[int], deliveries: Deliveries) -> Miss | None:
    misses = [deadline_miss(workload, starts, first) for first in deliveries.shortages()[:1]]
    misses += _copies_misses(workload)
    for campaign, start in zip(workload.campaigns, starts, strict=True):
        for task in campaign.tasks if start > campaign.latest else ():
            if campaign.clock.finishes(task.ends(start)) > task.closes:
                limit = workload.hours(task.closes)
                miss = Miss("end", limit, task.run, task.order, task.product)
                misses.append(
                    miss._replace(kind="horizon") if task.closes == workload.horizon else miss
                )
    return min(misses, key=lambda miss: miss.limit, default=None)


def links_to(workload: Workload, placements: Sequence[Placement], miss: Miss) -> tuple[Link, ...]:
    if miss.run is None or miss.kind == "copies":
        return ()
    campaigns, placements, starts = workload.campaigns, sorted(placements), starts_of(placements)
    index, position = next(
        (index, position)
        for index, campaign in enumerate(campaigns)
        for position, task in enumerate(campaign.tasks)
        if task.run == miss.run
    )
    links: list[Link] = []
    steps = _steps(campaigns[index].tasks[: position + 1], starts[index])
    while True:
        campaign, (step, task, begins, work) = campaigns[index], steps.pop()
        while steps and steps[-1][2] + steps[-1][3] != begins:
            steps.pop()
        _, start, waits_for, after = placements[index]
        if steps or begins > start:
            waits_for, after = "machine" if steps else "window", None
        moments = campaign.clock.resumes(begins), campaign.clock.finishes(begins + work)
        first, last = (workload.hours(at) if at <= workload.reach else None for at in moments)
        first = None if moments[0] == workload.reach else first
        where = task.run, campaign.machine, campaign.mold
        links.append(Link(step, *where, first, last, workload.hours(work), waits_for))
        if after is not None:
            index, steps = after, _steps(campaigns[after].tasks, starts[after])
            last_to_end = max(range(len(steps)), key=lambda i: steps[i][2] + steps[i][3])
            del steps[1 if waits_for == "setter" else last_to_end + 1 :]
        elif not steps:
            return tuple(reversed(links))


_Step = tuple[Literal["run", "changeover"], Task, int, int]  # its start and its work


def _steps(tasks: Sequence[Task], start: int) -> list[_Step]:
    steps: list[_Step] = []
    for task in tasks:
        if task.changeover:
            steps.append(("changeover", task, task.changeover_begins.at(start), task.changeover))
        steps.append(("run", task, task.begins.at(start), task.work))
    return steps


def deadline_miss(workload: Workload, starts: Sequence[int], shortage: Shortage) -> Miss:
    day, order, product, units = shortage
    deadline = day * workload.day
    unfinished = (
        (task.order not in (order, None), end, task.run)
        for campaign, start in zip(workload.campaigns, starts, strict=True)
        for task in campaign.tasks
        if task.product == product and (end := campaign.clock.finishes(task.ends(start))) > deadline
    )
    *_, run = min(unfinished, default=(None,))
    return Miss("deadline", workload.hours(deadline), run, order, product, units)


def _copies_misses(workload: Workload) -> Iterator[Miss]:
    mounted = defaultdict[str, int](int)
    for campaign in (campaign for campaign in workload.campaigns if campaign.stays_on):
        mounted[campaign.mold] += 1
        copies, task = workload.plant.copies[campaign.mold], campaign.tasks[0]
        if copies is not None and mounted[campaign.mold] > copies:
            yield Miss("copies", 0, task.run, task.order, task.product)
