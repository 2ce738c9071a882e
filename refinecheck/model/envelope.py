"""The plan: daily molds, quotas, fulfillment and accessory stock."""

from typing import Literal

from refinecheck.model.fields import DayNumber, Name, Quantity, Record, TableRow


class Installed(TableRow):
    key = ("machine", "day", "mold")
    machine: Name
    day: DayNumber
    mold: Name


class Quota(TableRow):
    key = ("machine", "product", "day")
    machine: Name
    product: Name
    day: DayNumber
    quantity: Quantity


class Fulfillment(TableRow):
    key = ("order", "day")
    order: Name
    day: DayNumber
    quantity: Quantity


class Accessories(TableRow):
    key = ("product", "day")
    product: Name
    day: DayNumber
    produced: Quantity
    inventory: Quantity | None = None


class Shortfall(TableRow):
    key = ("order",)
    order: Name
    outsourced: Quantity = 0
    unmet: Quantity = 0


class Envelope(Record):
    """A plan. A missing row is zero; a table that is `None` is open, for the audit to fill."""

    format: Literal["refinecheck-envelope/1"] = "refinecheck-envelope/1"
    installed: tuple[Installed, ...]
    production: tuple[Quota, ...] | None = None
    fulfillment: tuple[Fulfillment, ...]
    accessories: tuple[Accessories, ...] | None = None
    shortfall: tuple[Shortfall, ...] = ()

    @property
    def open_tables(self) -> tuple[str, ...]:
        return tuple(name for name in ("production", "accessories") if getattr(self, name) is None)
