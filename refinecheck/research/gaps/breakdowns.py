"""Random breakdowns for a real plan."""

import math
from collections.abc import Iterator
from random import Random

from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import SECONDS_PER_HOUR, divide
from refinecheck.model.options import Downtime
from refinecheck.model.tooling import Tooling


def breakdowns(tooling: Tooling, envelope: Envelope, seed: int, replay: int) -> Iterator[Downtime]:
    """Each day, one machine with work loses from an hour to all of its working time.

    A day's machines take turns, in a random order. No breakdown eats into a changeover, so none
    spills into the next day, and a day that fails has one machine to blame.
    """
    seconds = tooling.seconds_after(())
    with_quota = {(row.machine, row.day) for row in envelope.production or () if row.quantity > 0}
    for day in tooling.plant.days:
        machines = [
            machine
            for machine in tooling.plant.machines
            if seconds[machine][day] > 0 and tooling.at(machine, day).products
            if envelope.production is None or (machine, day) in with_quota
        ]
        if machines:
            lap, turn = divmod(replay, len(machines))
            machine = Random(f"turns {seed} {day} {lap}").sample(machines, len(machines))[turn]
            hours = divide(seconds[machine][day], SECONDS_PER_HOUR)
            lost = Random(f"hours {seed} {day} {replay}").randint(1, math.ceil(hours))
            yield Downtime(machine=machine, day=day, hours=min(lost, hours))
