"""Which machine makes how much of what, day by day."""

from typing import Literal

from refinecheck.model.fields import Amount, DayNumber, Name, Record, TableRow


class Allocation(TableRow):
    key = ("order", "machine", "day")
    order: Name
    machine: Name
    day: DayNumber
    quantity: Amount


class AccessoryAllocation(TableRow):
    """Parts that a machine makes for `product`, the product that names them as its accessory."""

    key = ("product", "machine", "day")
    product: Name
    machine: Name
    day: DayNumber
    quantity: Amount


class Schedule(Record):
    """The work of each day, handed out to machines.

    Attributes:
        allocations: The units of an order that a machine makes on a day.
        accessory_allocations: The same, for the parts that a product needs.
        format: The name and version of its file format, which may be left to its default.
    """

    format: Literal["refinecheck-schedule/1"] = "refinecheck-schedule/1"
    allocations: tuple[Allocation, ...]
    accessory_allocations: tuple[AccessoryAllocation, ...]
