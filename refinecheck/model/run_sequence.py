"""A run list's rows with nothing left implied, and the order in which each machine does them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from refinecheck.model.clock import SECONDS_PER_DAY
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, times
from refinecheck.model.plant import Plant
from refinecheck.model.run_list import RunList


class FullRun(NamedTuple):
    """Times are seconds, and moments count from the beginning of day 1."""

    name: str
    machine: str
    order: str | None
    product: str
    mold: str | None
    """`None` where none is stated, and none fits."""
    quantity: Number
    start: Number | None
    end: Number | None
    stated_change: Number | None
    seconds_per_unit: Number | None
    """`None` where the machine cannot make the product with that mold."""


class Batch(NamedTuple):
    """The runs that a machine begins together: one, or several on a family mold."""

    runs: list[FullRun]
    mold: str
    mold_change: Number | None
    """How long the mold change before it takes, or `None` if the mold is already on."""
    changeover: Number


def full_runs(plant: Plant, run_list: RunList) -> list[FullRun]:
    """As listed, without the runs of no units."""
    molds_for = defaultdict(list)
    for row in plant.instance.product_molds:
        molds_for[row.product].append(row.mold)
    runs, clock = [], plant.clock
    rates: dict[tuple[str, str, str | None], tuple[str | None, Number | None]] = {}
    for number, run in enumerate(run_list.runs, 1):
        if not run.quantity:
            continue
        product = plant.orders[run.order].product if run.order else str(run.product)
        if (key := (run.machine, product, run.mold)) not in rates:
            fitting = (mold for mold in molds_for[product] if (run.machine, mold) in plant.fits)
            mold = run.mold or next(fitting, None)
            makes = mold in molds_for[product]
            rates[key] = mold, plant.seconds_per_unit(run.machine, product, mold) if makes else None
        mold, rate = rates[key]
        start = None if run.start is None else clock.start(run.start)
        end = None if run.end is None else clock.end(run.end)
        if run.day is not None:
            start, end = (run.day - 1) * SECONDS_PER_DAY, run.day * SECONDS_PER_DAY
        hours = run.changeover_hours
        change = None if hours is None else times(hours, SECONDS_PER_HOUR)
        what = run.order, product, mold, run.quantity
        runs.append(FullRun(run.run or str(number), run.machine, *what, start, end, change, rate))
    return runs


def batches_by_machine(plant: Plant, runs: Iterable[FullRun]) -> dict[str, list[Batch]]:
    """For the machines that have work, as listed. A run that has no duration is left out."""
    listed = defaultdict(list)
    for run in runs:
        if run.quantity > 0 and run.seconds_per_unit:
            listed[run.machine].append(run)
    return {m: list(_batches(plant, m, listed[m])) for m in plant.machines if m in listed}


def _batches(plant: Plant, machine: str, runs: list[FullRun]) -> Iterator[Batch]:
    if all(run.start is not None for run in runs):
        runs = sorted(runs, key=lambda run: run.start or 0)
    before: FullRun | None = None
    batch: list[FullRun] = []
    for run in runs:
        mold, change = str(run.mold), run.stated_change
        on = before.mold if before else plant.opening_mold(machine, mold)
        if change is None and mold != on:
            change = plant.mold_change_seconds(machine, on, mold)
        if before and change is None and plant.molds[mold].family and run.start == before.start:
            batch.append(run)
        else:
            batch, made = [run], before.product if before else None
            switch = plant.product_change_seconds(machine, made, run.product)
            yield Batch(batch, mold, change, max(change or 0, switch))
        before = run
