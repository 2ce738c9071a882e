"""An envelope's quotas, read as a run list."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from refinecheck.errors import InputError, Problem
from refinecheck.limits import MAX_PROBLEMS_LISTED
from refinecheck.model.envelope import Envelope, Installed, Quota, Shortfall
from refinecheck.model.numbers import SECONDS_PER_HOUR, divide
from refinecheck.model.plant import Plant
from refinecheck.model.run_list import Run, RunList
from refinecheck.text import shortened

_Held = dict[int, list[str]]
"""One machine's molds by day, as listed."""


def quotas_as_runs(plant: Plant, envelope: Envelope, kept: Iterable[Installed] = ()) -> RunList:
    """Each positive quota is a run within its day, named by its row of `production`."""
    if envelope.production is None:
        raise InputError([Problem("needs the envelope to state its production", "--as-runs")])
    held: dict[str, _Held] = defaultdict(dict)
    for row in (*envelope.installed, *kept):
        held[row.machine].setdefault(row.day, []).append(row.mold)
    quotas = [(n, row) for n, row in enumerate(envelope.production, 1) if row.quantity > 0]
    unmolded = (_no_mold(plant, n, row) for n, row in quotas if row.day not in held[row.machine])
    if problems := list(islice(unmolded, MAX_PROBLEMS_LISTED)):
        raise InputError(problems)
    by_day: dict[str, dict[int, list[tuple[int, Quota]]]] = defaultdict(dict)
    for number, quota in quotas:
        by_day[quota.machine].setdefault(quota.day, []).append((number, quota))
    runs = (run for m in plant.machines for run in _runs_of(plant, m, held[m], by_day[m]))
    return RunList.model_construct(runs=tuple(runs), shortfall=without_stock(envelope.shortfall))


def without_stock(shortfall: Sequence[Shortfall]) -> tuple[Shortfall, ...]:
    """A run list's orders draw on the stock by themselves."""
    kept = (row for row in shortfall if row.outsourced or row.unmet)
    return tuple(row.model_copy(update={"from_stock": None}) for row in kept)


def _no_mold(plant: Plant, number: int, quota: Quota) -> Problem:
    message = (
        f"{shortened(quota.machine)} holds no mold on {plant.instance.day_name(quota.day)}, so"
        " --as-runs cannot make a run of this quota: add the mold to installed or, if the last one"
        " stays on, use --keep-molds"
    )
    return Problem(message, table="production", row=number)


def _runs_of(
    plant: Plant, machine: str, held: _Held, quotas: dict[int, list[tuple[int, Quota]]]
) -> Iterator[Run]:
    on, last_day = plant.machines[machine].initial_mold, 0
    for day in sorted(quotas):
        by_mold = defaultdict(list)
        for number, quota in quotas[day]:
            by_mold[_fastest(plant, machine, quota.product, held[day])].append((number, quota))
        off = next((d for d in range(day - 1, last_day, -1) if on not in held.get(d, ())), None)
        molds = sorted(by_mold, key=lambda mold: mold != on or off is not None)
        hours = None
        if off and molds[0] == on:  # it is put on again, after whatever was there meanwhile
            meanwhile = held[off][0] if len(held.get(off, ())) == 1 else None
            hours = divide(plant.mold_change_seconds(machine, meanwhile, on), SECONDS_PER_HOUR)
        for mold in molds:
            for number, quota in by_mold[mold]:
                yield Run.model_construct(
                    run=str(number), mold=mold, changeover_hours=hours, **vars(quota)
                )
                hours = None
        on, last_day = molds[-1], day


def _fastest(plant: Plant, machine: str, product: str, molds: list[str]) -> str:
    """Where none makes the product, the first: its run then breaks a rule."""
    able = [mold for mold in molds if product in plant.makes(machine, mold)]
    return min(able, key=lambda mold: plant.makes(machine, mold)[product], default=molds[0])
