"""What the audit of a run list assumes, beside what the readers did."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from refinecheck.auditing.assumed import copies_not_stated
from refinecheck.auditing.explain.wording import units
from refinecheck.model.assumptions import MOLD_LEFT_ON, Assumption, Place
from refinecheck.model.clock import SECONDS_PER_DAY, time_text
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, show, show_hours
from refinecheck.model.options import Options
from refinecheck.model.order_claims import OrderClaims
from refinecheck.model.plant import Plant
from refinecheck.model.run_sequence import Batch
from refinecheck.refine.runs.timing import Timing
from refinecheck.text import counted, shortened

_Batches = Mapping[str, Sequence[Batch]]


def run_list_assumptions(
    claims: OrderClaims, batches: _Batches, options: Options, timing: Timing
) -> Iterator[Assumption]:
    """One about a machine's hours could explain a failure only if the proof cites that machine."""
    plant, cited = claims.plant, _machines_in_the_proof(timing)
    placed = *_hours_placed(plant, batches), *_downtime_placed(plant, batches, options)
    for one in (*placed, *_families_kept_apart(plant, batches)):
        yield one._replace(explains=("infeasible",)) if one.place.machine in cited else one
    yield from _molds_left_on(plant, batches, timing)
    yield from _first_molds(plant, batches)
    yield from _shared_molds(plant, timing)
    yield from _orders_outside_the_horizon(claims, batches)


def _machines_in_the_proof(timing: Timing) -> set[str]:
    runs = set(timing.refutation.campaigns if timing.refutation else ())
    machines = {campaign.machine for campaign in timing.workload.campaigns if campaign.name in runs}
    return machines.union(link.machine for link in (timing.chain.links if timing.chain else ()))


def _hours_placed(plant: Plant, batches: _Batches) -> Iterator[Assumption]:
    opening = time_text(plant.instance.day_starts_at)
    for machine in batches:
        name, shifts = shortened(machine), plant.shifts_of(machine)
        hours = plant.machines[machine].hours_per_day
        if not shifts and hours and hours < 24:
            yield Assumption(
                "hours-placed",
                f"{name} has no shifts, so its {show(hours)} h a day are taken to start at"
                f" {opening}.",
                Place(table="machines", column="hours_per_day", machine=machine),
                remedy="give it shifts",
            )
        short = {day: s for day, s in plant.calendar_of(machine).items() if 0 < s < SECONDS_PER_DAY}
        if short:
            day, others = min(short), f", and likewise on {counted(len(short) - 1, 'more day')}"
            yield Assumption(
                "hours-placed",
                f"The calendar gives {name} {show_hours(short[day])} on"
                f" {plant.instance.day_name(day)}, which are taken"
                f" to start {'with the first shift, or else ' if shifts else ''}at {opening}"
                f"{others if len(short) > 1 else ''}.",
                Place(table="calendar", machine=machine, day=day),
                remedy="give those hours as shifts and closures",
            )


def _downtime_placed(plant: Plant, batches: _Batches, options: Options) -> Iterator[Assumption]:
    lost: dict[tuple[str, int], Number] = defaultdict(int)
    for row in options.downtime:
        if row.day is not None and row.hours and row.machine in batches:
            lost[row.machine, row.day] += row.hours
    for (machine, day), hours in lost.items():
        if hours * 3600 < plant.seconds(machine, day):
            yield Assumption(
                "downtime-placed",
                f"The {show(hours)} h that {shortened(machine)} loses on"
                f" {plant.instance.day_name(day)} are taken to be that day's first working hours.",
                Place(table="downtime", machine=machine, day=day),
                remedy="give the downtime a start and an end",
            )


def _families_kept_apart(plant: Plant, batches: _Batches) -> Iterator[Assumption]:
    for machine, listed in batches.items():
        for before, batch in pairwise(listed):
            last, first = before.runs[-1], batch.runs[0]
            alike = (last.mold, last.start) == (first.mold, first.start)
            if alike and plant.molds[batch.mold].family and last.product != first.product:
                yield Assumption(
                    "family-kept-apart",
                    f"Run {shortened(first.name)} states changeover_hours, so it is taken to put"
                    f" mold {shortened(batch.mold)} on again, and not to be made together with"
                    f" run {shortened(last.name)}.",
                    Place(
                        table="runs", column="changeover_hours", machine=machine, mold=batch.mold
                    ),
                    remedy="state changeover_hours only on the first of the runs made together",
                )


def _molds_left_on(plant: Plant, batches: _Batches, timing: Timing) -> Iterator[Assumption]:
    """Where a failure waits for a mold that a machine holds while it could work, and does not."""
    if timing.status != "infeasible" or timing.chain is None:
        return
    rows = {row.run: row for row in timing.rows}
    wanted = {link.mold for link in timing.chain.links if link.waits_for == "mold"}
    if timing.chain.miss.kind == "copies" and timing.chain.miss.run in rows:
        wanted.add(rows[timing.chain.miss.run].mold)
    for machine, listed in batches.items():
        free_from: Number | None = 0 if plant.machines[machine].initial_mold else None
        for batch in listed:
            timed = [rows[run.name] for run in batch.runs if run.name in rows]
            if not timed:
                break
            first = timed[0]
            is_kept = batch.mold in wanted and batch.mold_change is None
            until = first.start if first.changeover_start is None else first.changeover_start
            if is_kept and free_from is not None:
                span = free_from * SECONDS_PER_HOUR, until * SECONDS_PER_HOUR
                if idle := plant.working_time(machine).between(*span):
                    run = shortened(first.run)
                    yield Assumption(
                        MOLD_LEFT_ON,
                        f"Mold {shortened(batch.mold)} is taken to stay on {shortened(machine)}"
                        f" while that stands idle for {show_hours(idle)} before run {run}.",
                        Place(
                            table="runs",
                            column="changeover_hours",
                            machine=machine,
                            mold=batch.mold,
                        ),
                        remedy=f"give run {run} changeover_hours, which frees the mold until then",
                        explains=("infeasible",),
                    )
            free_from = max(row.end for row in timed)


def _first_molds(plant: Plant, batches: _Batches) -> Iterator[Assumption]:
    for machine, (first, *_) in batches.items():
        if plant.machines[machine].initial_mold is None and first.mold_change is None:
            others = (
                mold
                for mold in (None, *plant.molds)
                if mold is None or (machine, mold) in plant.fits
            )
            if any(plant.mold_change_seconds(machine, old, first.mold) for old in others):
                yield Assumption(
                    "first-mold",
                    f"{shortened(machine)} has no initial_mold, so {shortened(first.mold)} is taken"
                    " to be on it already.",
                    Place(
                        table="machines", column="initial_mold", machine=machine, mold=first.mold
                    ),
                    remedy="give the machine its initial_mold, or its first run changeover_hours",
                )


def _shared_molds(plant: Plant, timing: Timing) -> Iterator[Assumption]:
    workload, changes = timing.workload, defaultdict[str, list[tuple[int, bool, str]]](list)
    for campaign, start in zip(workload.campaigns, timing.starts, strict=True):
        if plant.copies[campaign.mold] is None:
            since = 0 if campaign.stays_on else campaign.clock.resumes(start)
            until = campaign.clock.finishes(campaign.end.at(start))
            changes[campaign.mold] += (
                (since, True, campaign.machine),
                (until, False, campaign.machine),
            )
    for mold, moments in changes.items():
        holders, busiest = dict[str, None](), (0, list[str]())
        for moment, takes_it, machine in sorted(moments):
            if not takes_it:
                del holders[machine]
            elif (
                len(holders := holders | {machine: None}) > len(busiest[1])
                and moment < workload.reach
            ):
                busiest = moment, list(holders)
        if len(busiest[1]) > 1:
            yield copies_not_stated(
                plant.instance, mold, busiest[1], busiest[0] // workload.day + 1
            )


def _orders_outside_the_horizon(claims: OrderClaims, batches: _Batches) -> Iterator[Assumption]:
    plant, orders = claims.plant, claims.plant.orders
    for name, order in orders.items():
        if order.due < 1 and claims.wanted[name]:
            yield Assumption(
                "overdue",
                f"Order {shortened(name)} was due before {plant.instance.day_name(1)}, so it is"
                " taken to be wanted by the end of the horizon.",
                Place(table="orders", column="due", order=name),
                remedy="give it a new due day",
            )
    if len(claims.deadlines) == len(orders):
        return
    made = defaultdict[str, dict[str | None, Number]](lambda: defaultdict(int))
    for run in (run for listed in batches.values() for batch in listed for run in batch.runs):
        made[run.product][run.order] += run.quantity
    for product, queue in claims.by_deadline.items():
        for claim, lacks in zip(
            queue, claims.shortages(product, queue, made[product]), strict=True
        ):
            if lacks and claim.order not in claims.deadlines:
                yield Assumption(
                    "due-after-horizon",
                    f"Order {shortened(claim.order)} is due after the horizon and lacks"
                    f" {units(lacks)} of {shortened(product)}, which are taken to be made later.",
                    Place(table="orders", column="due", order=claim.order),
                    remedy="lengthen the horizon, or list the units under shortfall",
                )
