"""Molds for day 1 that break no rule, for the machines that have no time to take theirs off."""

import math

from refinecheck.repairing.days.repair_task import RepairTask


def opening_molds(task: RepairTask) -> dict[str, str] | None:
    """`None` if there are none, and then no envelope is valid.

    Any other machine can stand bare, so this is a matching of these machines to copies of molds.
    """
    plant = task.plant
    choices = {
        name: [
            mold
            for mold in dict.fromkeys((held, *task.stated_molds(name, 1), *plant.molds))
            if (name, mold) in plant.fits and task.can_change(name, 1, held, mold)
        ]
        for name, row in plant.machines.items()
        if (held := row.initial_mold) and not task.can_change(name, 1, held, None)
    }
    chosen: dict[str, str] = {}

    def find(machine: str, tried: set[str]) -> bool:
        """Give it a mold, if need be by finding another for a machine that has that one."""
        for mold in choices[machine]:
            if mold not in tried:
                tried.add(mold)
                holders = [other for other, has in chosen.items() if has == mold]
                copies = math.inf if (count := plant.copies[mold]) is None else count
                if len(holders) < copies or any(find(other, tried) for other in holders):
                    chosen[machine] = mold
                    return True
        return False

    return chosen if all(find(machine, set()) for machine in choices) else None
