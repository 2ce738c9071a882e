"""An envelope's schedule as a run list, in an order that leaves time for product changes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count, pairwise, permutations

from refinecheck.model.as_runs import without_stock
from refinecheck.model.clock import SECONDS_PER_DAY
from refinecheck.model.day import Assignment, Job
from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide
from refinecheck.model.options import Options
from refinecheck.model.run_list import Run, RunList
from refinecheck.model.tooling import Tooling
from refinecheck.solvers.deadline import Deadline

_Work = dict[int, dict[str, list[tuple[Job, Number]]]]
"""One machine's allocations, by day and then by product."""

_MOST_PRODUCTS_PERMUTED = 5


def schedule_as_runs(
    tooling: Tooling,
    envelope: Envelope,
    schedule: Mapping[int, Assignment],
    options: Options,
    deadline: Deadline,
) -> Iterator[RunList]:
    """Run lists to try in turn: products as their quotas are listed, and then in the best order."""
    work: dict[str, _Work] = {machine: {} for machine in tooling.timelines}
    listed = {(r.machine, r.product, r.day): n for n, r in enumerate(envelope.production or ())}
    for day, assignment in sorted(schedule.items()):
        turns = {(job, m): listed.get((m, job.product, day), len(listed)) for job, m in assignment}
        for job, machine in sorted(assignment, key=turns.__getitem__):
            products = work[machine].setdefault(day, defaultdict(list))
            products[job.product].append((job, assignment[job, machine]))
    yield _run_list(tooling, envelope, work)
    if any(row.to_product for row in tooling.plant.instance.changeovers):
        best = {m: _soonest_done(tooling, m, days, options, deadline) for m, days in work.items()}
        yield _run_list(tooling, envelope, best)


def _run_list(tooling: Tooling, envelope: Envelope, work: Mapping[str, _Work]) -> RunList:
    runs, names = [], count(1)
    for machine, days in work.items():
        changes = _mold_changes(tooling, machine, days)
        for day, products in days.items():
            seconds, is_stated = changes.get(day, (0, False))
            for job, units in (one for jobs in products.values() for one in jobs):
                run = Run.model_construct(
                    run=str(next(names)),
                    machine=machine,
                    order=job.name if job.kind == "order" else None,
                    product=job.product,
                    mold=tooling.at(machine, day).molds[0],
                    quantity=units,
                    day=day,
                    changeover_hours=divide(seconds, SECONDS_PER_HOUR) if is_stated else None,
                )
                runs.append(run)
                is_stated = False
    return RunList.model_construct(runs=tuple(runs), shortfall=without_stock(envelope.shortfall))


def _mold_changes(
    tooling: Tooling, machine: str, days: Iterable[int]
) -> dict[int, tuple[Number, bool]]:
    """Before which working days a mold goes on: for how long, and whether the run must say so.

    It must where a run list would see no change, or a longer one than the envelope makes.
    """
    plant, timeline, changes = tooling.plant, tooling.timelines[machine], {}
    on, last_day = None, 0
    for day in days:
        [mold] = timeline[day].molds
        on = on or plant.opening_mold(machine, mold)
        states = (timeline[since] for since in range(day, last_day, -1))
        if put_on := next((state for state in states if state.changes_over), None):
            direct = plant.mold_change_seconds(machine, on, mold)
            is_stated = on == mold or direct > put_on.changeover
            changes[day] = put_on.changeover if is_stated else direct, is_stated
        on, last_day = mold, day
    return changes


def _soonest_done(
    tooling: Tooling, machine: str, work: _Work, options: Options, deadline: Deadline
) -> _Work:
    """For each product that a day might end on, keep the order that ends it soonest."""
    plant, changes = tooling.plant, _mold_changes(tooling, machine, work)
    clock = plant.working_time(machine, options.downtime)
    # By last product: the working seconds until the machine is free, and the orders so far.
    best: dict[str | None, tuple[Number, tuple[Sequence[str], ...]]] = {None: (0, ())}
    for day, products in work.items():
        opens, closes = (clock.worked_by(d * SECONDS_PER_DAY) for d in (day - 1, day))
        rates = tooling.at(machine, day).rates
        load = sum(units * rates[f] for f, jobs in products.items() for _, units in jobs)
        reached: dict[str | None, tuple[Number, tuple[Sequence[str], ...]]] = {}
        for turns in _turns(list(products), deadline):
            pairs = pairwise(turns)
            busy = load + sum(plant.product_change_seconds(machine, a, b) for a, b in pairs)
            for last, (free, before) in best.items():
                first = plant.product_change_seconds(machine, last, turns[0])
                ends = max(opens, free + max(first, changes.get(day, (0, False))[0])) + busy
                if turns[-1] not in reached or ends < reached[turns[-1]][0]:
                    reached[turns[-1]] = ends, (*before, turns)
        best = {last: way for last, way in reached.items() if way[0] <= closes} or reached
    _, orders = min(best.values(), key=lambda way: way[0])
    days = zip(work.items(), orders, strict=True)
    return {day: {product: jobs[product] for product in turns} for (day, jobs), turns in days}


def _turns(products: list[str], deadline: Deadline) -> Iterable[Sequence[str]]:
    if deadline.passed:
        return [products]
    if len(products) <= _MOST_PRODUCTS_PERMUTED:
        return permutations(products)
    return (products[first:] + products[:first] for first in range(len(products)))
