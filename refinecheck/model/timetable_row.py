"""A run with its times, as a timetable lists it."""

from typing import NamedTuple

from refinecheck.model.numbers import Number


class TimetableRow(NamedTuple):
    """When a run is done, in exact hours from the beginning of day 1.

    Attributes:
        run: The run's name.
        machine: The machine that does it.
        mold: The mold that it uses.
        product: What it makes.
        quantity: How many good units.
        start: When its work starts.
        end: When its work ends. It pauses in between while the machine is off.
        changeover_start: When its changeover starts, if it has one that takes time.
        changeover_end: When that ends.
        order: The order that it names, if any.
        takes_setter: Whether its changeover holds a setter.
    """

    run: str
    machine: str
    mold: str
    product: str
    quantity: Number
    start: Number
    end: Number
    changeover_start: Number | None
    changeover_end: Number | None
    order: str | None
    takes_setter: bool
