"""Dropping the changeovers that no work needs."""

from collections import Counter
from collections.abc import Container, Iterator
from itertools import groupby

from refinecheck.planning.bookkeeping.machine_time import Slot
from refinecheck.planning.search_plant import SearchPlant, Timelines
from refinecheck.planning.timelines import Molds, copied


def tidied(plant: SearchPlant, timelines: Timelines, working: Container[Slot]) -> Timelines:
    """No `working` machine-day loses any time."""
    timelines = copied(timelines)
    in_use = Counter(pair for molds in timelines.values() for pair in enumerate(molds))
    changed = True
    while changed:  # a copy that one machine gives up may spare another a changeover
        changed = False
        for machine, molds in timelines.items():
            for days in list(_idle_stretches(molds, machine, working)):
                before = molds[days.start : days.stop]
                in_use.subtract(zip(days, before, strict=True))
                after = _best_filling(plant, machine, molds, days, in_use)
                in_use.update(zip(days, after, strict=True))
                molds[days.start : days.stop] = after
                changed |= after != before
    return timelines


def _idle_stretches(molds: Molds, machine: str, working: Container[Slot]) -> Iterator[range]:
    """The days between the runs that have work. A run is the time that one mold stays on."""
    runs = (list(days) for _, days in groupby(range(1, len(molds)), molds.__getitem__))
    for has_work, group in groupby(runs, lambda run: any((machine, d) in working for d in run)):
        if not has_work:
            stretch = list(group)
            yield range(stretch[0][0], stretch[-1][-1] + 1)


def _best_filling(
    plant: SearchPlant,
    machine: str,
    molds: Molds,
    days: range,
    in_use: Counter[tuple[int, str | None]],
) -> Molds:
    """The last mold stays on, then comes the next one or none, unless that gains nothing."""
    press = plant.presses[machine]
    last, coming = molds[days.start - 1], molds[days.stop : days.stop + 1]
    free_day = 1 if press.starts_free else 0

    def is_taken(day: int, mold: str | None) -> bool:
        if mold is None:
            return False
        fits = (machine, mold) in plant.exact.fits
        return not fits or in_use[day, mold] >= plant.copies[mold]

    def rank(filling: Molds) -> tuple[float, int]:
        held = [last, *filling, *coming]
        steps = zip(range(days.start, len(molds)), held, held[1:], strict=False)
        changes = {day: press.change(old, new) for day, old, new in steps if old != new}
        if any(map(is_taken, days, filling)) or not all(c.fits[d] for d, c in changes.items()):
            return float("inf"), 0
        if days.stop in changes:
            as_it_is = press.change(molds[days.stop - 1], molds[days.stop])
            if changes[days.stop].seconds > as_it_is.seconds:
                return float("inf"), 0
        strangers = sum(mold not in (last, *coming, None) for mold in filling)
        return sum(day != free_day for day in changes), strangers

    stays_until = next((day for day in days if is_taken(day, last)), days.stop)
    while days.start < stays_until < days.stop and not press.removal.fits[stays_until]:
        stays_until -= 1
    fillings = [molds[days.start : days.stop]]
    for switch in (stays_until, days.start):
        for mold in (*coming, None):
            fillings.append([last if day < switch else mold for day in days])
    return min(fillings, key=rank)
