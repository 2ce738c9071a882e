"""The plan that a shop keeps: runs, in order, on each machine."""

from typing import Literal

from refinecheck.model.envelope import Shortfall
from refinecheck.model.fields import Amount, DayNumber, Name, Quantity, Record, TableRow, When


class Run(TableRow):
    """A row of `runs`.

    Attributes:
        run: Its name; by default its row number, from 1.
        machine: The machine that does it.
        order: The order that it is for.
        product: What it makes. It needs this or an order, and they must agree.
        mold: It may be left out where only one fits both the machine and the product.
        quantity: Good units. A run of none is left out.
        start: The start of the window that the work must lie in; by default the horizon's.
        end: The end of that window; by default the horizon's.
        day: The day that is its window, in place of `start` and `end`.
        changeover_hours: Says that the mold is put on before this run, and how long that takes.
    """

    key = ("run",)
    run: Name | None = None
    machine: Name
    order: Name | None = None
    product: Name | None = None
    mold: Name | None = None
    quantity: Quantity
    start: When | None = None
    end: When | None = None
    day: DayNumber | None = None
    changeover_hours: Amount | None = None


class RunList(Record):
    """A plan as a list of runs.

    Attributes:
        runs: Each machine does its own in order: by `start` if all have one, else as listed.
        shortfall: The units of each order that are `outsourced` or `unmet`.
        format: The name and version of its file format, which may be left to its default.
    """

    format: Literal["refinecheck-runs/1"] = "refinecheck-runs/1"
    runs: tuple[Run, ...]
    shortfall: tuple[Shortfall, ...] = ()
