"""What a changeover takes from a day, for planning and repair alike."""

from refinecheck.model.numbers import Number
from refinecheck.model.plant import Plant


def seconds_after_change(plant: Plant, machine: str, day: int) -> Number:
    """The working time left if the mold changes that day: negative where that does not fit."""
    is_free = day == 1 and plant.machines[machine].initial_mold is None
    return plant.seconds(machine, day) - (0 if is_free else plant.changeover_seconds(machine))
