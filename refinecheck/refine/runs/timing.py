"""Gives a run list its status: the greedy rule first, and the exact search where that misses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from refinecheck.limits import MAX_FORECAST_DAYS
from refinecheck.model.numbers import Number
from refinecheck.model.options import Options
from refinecheck.model.order_claims import OrderClaims
from refinecheck.model.run_sequence import Batch
from refinecheck.model.timetable_row import TimetableRow
from refinecheck.refine.runs.chain import CriticalChain, first_miss, links_to
from refinecheck.refine.runs.deliveries import Deliveries, LateOrder
from refinecheck.refine.runs.greedy_starts import Placement, place_greedily, starts_of
from refinecheck.refine.runs.search.refutation import Refutation
from refinecheck.refine.runs.search.requirements import requirements
from refinecheck.refine.runs.search.sequencing import Sequencing
from refinecheck.refine.runs.timetable import timetable_rows
from refinecheck.refine.runs.workload import Workload
from refinecheck.solvers.deadline import Deadline, Progress, quietly

RunStatus = Literal["greedy", "exact", "infeasible", "undecided"]


class Overrun(NamedTuple):
    """The `run` ends so many `hours` after its typed end."""

    run: str
    hours: Number


@dataclass(frozen=True)
class Timing:
    """Without a timetable, `starts` and all that follows from them are the forecast."""

    status: RunStatus
    workload: Workload = field(repr=False)
    trace: Sequence[Placement] = field(repr=False)
    starts: Sequence[int] = field(repr=False)
    rows: tuple[TimetableRow, ...] = field(repr=False)
    late_orders: tuple[LateOrder, ...]
    overruns: tuple[Overrun, ...]
    chain: CriticalChain | None = None
    refutation: Refutation | None = field(default=None, repr=False)
    reason: str = "time ran out"
    """Why it is undecided, if it is."""

    @property
    def has_timetable(self) -> bool:
        return self.status in ("greedy", "exact")


def time_runs(
    claims: OrderClaims,
    batches: Mapping[str, Sequence[Batch]],
    options: Options,
    deadline: Deadline,
    progress: Progress = quietly,
) -> Timing:
    """Nothing here is checked yet: the kernel does that."""
    workload, trace = _greedy_to_the_end(claims, batches, options)
    starts = starts_of(trace)
    deliveries = Deliveries(workload, claims, starts)
    status: RunStatus = "greedy"
    chain = refutation = None
    if miss := first_miss(workload, starts, deliveries):
        alone = place_greedily(workload.campaigns, ())
        soonest = starts_of(alone)
        certain = first_miss(workload, soonest, Deliveries(workload, claims, soonest))
        links = links_to(workload, alone if certain else trace, certain or miss)
        chain = CriticalChain(links, certain or miss, certain is not None)
        progress("Searching for who goes first")
        search = Sequencing(workload.campaigns, workload.resources, requirements(workload, claims))
        found = search.solve(deadline)
        if isinstance(found, list):
            status, starts, chain = "exact", found, None
            deliveries = Deliveries(workload, claims, starts)
        else:
            status, refutation = "infeasible" if found else "undecided", found
    overruns = tuple(
        Overrun(task.run, workload.hours(end - task.typed_end))
        for campaign, start in zip(workload.campaigns, starts, strict=True)
        for task in campaign.tasks
        if task.typed_end is not None
        and task.typed_end < (end := campaign.clock.finishes(task.ends(start))) <= workload.reach
    )
    late = tuple(deliveries.late_orders(forecast=chain is not None))
    rows = tuple(timetable_rows(workload, starts))
    return Timing(status, workload, trace, starts, rows, late, overruns, chain, refutation)


def _greedy_to_the_end(
    claims: OrderClaims, batches: Mapping[str, Sequence[Batch]], options: Options
) -> tuple[Workload, list[Placement]]:
    """Looks further and further past the horizon, until all the work ends."""
    days = len(claims.plant.days)
    furthest = days + MAX_FORECAST_DAYS
    while True:
        workload = Workload(claims.plant, batches, options, days)
        trace = place_greedily(workload.campaigns, workload.resources)
        placed = ((workload.campaigns[index], start) for index, start, _, _ in trace)
        ends = (campaign.clock.finishes(campaign.end.at(start)) for campaign, start in placed)
        if days == furthest or max(ends, default=0) <= workload.reach:
            return workload, trace
        days = min(4 * days + 28, furthest)
