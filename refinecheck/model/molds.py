"""Reading a blank day as "the mold stays on"."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from refinecheck.model.envelope import Installed
from refinecheck.model.plant import Plant


def kept_molds(plant: Plant, installed: Iterable[Installed]) -> tuple[Installed, ...]:
    """Rows that fill each blank with the machine's last mold, until that copy is needed elsewhere.

    Where several idle machines hold the same mold, those listed first keep theirs.
    """
    stated = defaultdict(list)
    in_use: Counter[tuple[str, int]] = Counter()
    for row in installed:
        stated[row.machine, row.day].append(row.mold)
        in_use[row.mold, row.day] += 1
    kept = []
    for machine, settings in plant.machines.items():
        last = settings.initial_mold
        for day in plant.days:
            if molds := stated.get((machine, day)):
                last = molds[0] if len(molds) == 1 else None
            elif last is not None:
                copies = plant.copies[last]
                if (machine, last) in plant.fits and (copies is None or in_use[last, day] < copies):
                    in_use[last, day] += 1
                    kept.append(Installed(machine=machine, day=day, mold=last))
                else:
                    last = None
    return tuple(kept)
