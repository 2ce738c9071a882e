"""Synthetic run lists over a grid of setters and load."""

from itertools import product
from random import Random
from typing import NamedTuple

from refinecheck.model.instance import Instance
from refinecheck.model.run_list import RunList

SETTERS, LOADS = (1, 2, 3), (70, 80, 90, 95)
_MACHINES, _RUNS_EACH = 6, 3
_RUN_HOURS, _CHANGEOVER_HOURS = (4, 16), (1, 3)
_MINUTES_PER_DAY = 24 * 60


class Crewing(NamedTuple):
    setters: int
    load_percent: int
    """A machine's work and mold changes up to the end of a run, as a share of the time to it."""


CREWINGS = tuple(Crewing(*levels) for levels in product(SETTERS, LOADS))


def generate_run_list(seed: int, number: int, crewing: Crewing) -> tuple[Instance, RunList]:
    """A valid list that runs if no machine waits. Its runs are the same under every crewing.

    Every run has a mold of its own, so only setters are contested. A unit takes a minute.
    """
    random, machines, runs, last = Random(f"run list {seed} {number}"), [], [], 0
    for name in (f"M{index}" for index in range(1, _MACHINES + 1)):
        change = random.randint(*_CHANGEOVER_HOURS)
        machines.append({"machine": name, "hours_per_day": 24, "changeover_hours": change})
        busy = -60 * change  # the first mold is on already
        for turn in range(1, _RUNS_EACH + 1):
            minutes = 60 * random.randint(*_RUN_HOURS)
            busy += 60 * change + minutes
            day, minute = divmod(busy * 100 // crewing.load_percent, _MINUTES_PER_DAY)
            end, last = f"day {day + 1} {minute // 60}:{minute % 60:02d}", max(last, day + 1)
            runs.append(
                {"machine": name, "product": f"{name}-{turn}", "quantity": minutes, "end": end}
            )
    instance = {
        "horizon": last,
        "setters": crewing.setters,
        "machines": machines,
        "molds": [{"mold": run["product"], "cycle_seconds": 60} for run in runs],
        "products": [{"product": run["product"]} for run in runs],
        "machine_molds": [{"machine": run["machine"], "mold": run["product"]} for run in runs],
        "product_molds": [{"product": run["product"], "mold": run["product"]} for run in runs],
        "orders": [],
    }
    return Instance.model_validate(instance), RunList.model_validate({"runs": runs})
