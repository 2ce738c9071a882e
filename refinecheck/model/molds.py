"""Reading a blank day as "the mold stays on"."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from refinecheck.model.envelope import Installed, Quota
from refinecheck.model.plant import Plant


def kept_molds(
    plant: Plant, installed: Iterable[Installed], production: Iterable[Quota] | None = None
) -> tuple[Installed, ...]:
    """Rows that fill each blank with the machine's last mold, until that copy is needed elsewhere.

    It then comes off the machine that needs it again last, or in a tie off the one whose name
    sorts last: the order of rows decides nothing.
    """
    stated: dict[tuple[str, int], list[str]] = defaultdict(list)
    in_use: Counter[tuple[str, int]] = Counter()
    for row in installed:
        stated[row.machine, row.day].append(row.mold)
        in_use[row.mold, row.day] += 1
    needs = _Needs(plant, stated, production or ())
    last = {machine: row.initial_mold for machine, row in plant.machines.items()}
    kept = defaultdict(list)
    for day in plant.days:
        idle = defaultdict(list)
        for machine, mold in last.items():
            molds = stated.get((machine, day), ())
            last[machine] = molds[0] if len(molds) == 1 else None
            if not molds and mold is not None and (machine, mold) in plant.fits:
                idle[mold].append(machine)
        for mold, machines in idle.items():
            copies = plant.copies[mold]
            spare = len(machines) if copies is None else max(0, copies - in_use[mold, day])
            if 0 < spare < len(machines):
                machines.sort(key=lambda machine: (needs.next_day(machine, mold, day), machine))
            for machine in machines[:spare]:
                last[machine] = mold
                kept[machine].append(Installed(machine=machine, day=day, mold=mold))
    return tuple(row for machine in plant.machines for row in kept[machine])


class _Needs:
    def __init__(
        self, plant: Plant, stated: Mapping[tuple[str, int], list[str]], production: Iterable[Quota]
    ) -> None:
        self._plant, self._stated = plant, stated
        self._quotas = defaultdict(list)
        for row in production:
            if row.quantity > 0:
                self._quotas[row.machine, row.day].append(row.product)

    def next_day(self, machine: str, mold: str, first: int) -> float:
        """When it states the mold, or has a quota for it on a blank day, before any other mold."""
        for day in self._plant.days[first - 1 :]:
            if molds := self._stated.get((machine, day)):
                return day if mold in molds else math.inf
            if any(f in self._plant.cavities[mold] for f in self._quotas.get((machine, day), ())):
                return day
        return math.inf
