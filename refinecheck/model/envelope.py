"""The plan: daily molds, quotas, fulfillment and accessory stock."""

from typing import Literal

from refinecheck.model.fields import DayNumber, Name, Quantity, TableRow, Versioned, added


class Installed(TableRow):
    """A row of `installed`: the `machine` holds the `mold` on the `day`."""

    key = ("machine", "day", "mold")
    machine: Name
    day: DayNumber
    mold: Name


class Quota(TableRow):
    """A row of `production`: the `machine` may make `quantity` of the `product` on the `day`."""

    key = ("machine", "product", "day")
    machine: Name
    product: Name
    day: DayNumber
    quantity: Quantity


class Fulfillment(TableRow):
    """A row of `fulfillment`: `quantity` units are made for the `order` on the `day`."""

    key = ("order", "day")
    order: Name
    day: DayNumber
    quantity: Quantity


class Accessories(TableRow):
    """A row of `accessories`.

    Attributes:
        product: The product that they are for.
        day: The day on which they are made.
        produced: How many are made.
        inventory: The stock at the end of the day, which must match the balance where stated.
    """

    key = ("product", "day")
    product: Name
    day: DayNumber
    produced: Quantity
    inventory: Quantity | None = None


class Shortfall(TableRow):
    """A row of `shortfall`: the units of an order that the plan does not make.

    Attributes:
        order: The order.
        outsourced: Units that someone else makes.
        unmet: Units that are not delivered.
        from_stock: Units out of the product's `initial_stock`, in an envelope only. Where no row
            states it, the audit hands the stock out.
    """

    key = ("order",)
    order: Name
    outsourced: Quantity = 0
    unmet: Quantity = 0
    from_stock: Quantity | None = added(None)


class Envelope(Versioned):
    """A plan. A missing row is zero; a table that is `None` is open, for the audit to fill.

    Attributes:
        installed: The mold that each machine holds on each day.
        production: The quotas.
        fulfillment: What is made for each order on each day.
        accessories: The accessories made and in stock.
        shortfall: The units of each order that the plan does not make.
        format: The name and version of its file format, which may be left to its default.
    """

    format: Literal["refinecheck-envelope/1", "refinecheck-envelope/2"] = "refinecheck-envelope/1"
    installed: tuple[Installed, ...]
    production: tuple[Quota, ...] | None = None
    fulfillment: tuple[Fulfillment, ...]
    accessories: tuple[Accessories, ...] | None = None
    shortfall: tuple[Shortfall, ...] = ()

    @property
    def open_tables(self) -> tuple[str, ...]:
        return tuple(name for name in ("production", "accessories") if getattr(self, name) is None)
