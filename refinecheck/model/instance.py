"""The plant and its orders."""

from datetime import date, timedelta
from typing import Literal

from refinecheck.model.fields import (
    Amount,
    Count,
    DayNumber,
    Hours,
    Name,
    Positive,
    Record,
    TableRow,
)
from refinecheck.model.numbers import Number


class Machine(TableRow):
    key = ("machine",)
    machine: Name
    group: Name | None = None
    hours_per_day: Hours
    changeover_hours: Amount = 0
    initial_mold: Name | None = None


class Mold(TableRow):
    key = ("mold",)
    mold: Name
    copies: Count | None = None


class Product(TableRow):
    key = ("product",)
    product: Name
    unit_cost: Amount | None = None
    accessory_per_unit: Amount | None = None
    initial_accessories: Amount = 0
    accessory: Name | None = None

    @property
    def accessories_used(self) -> Number:
        """Accessories that one unit consumes, with the default filled in."""
        if self.accessory_per_unit is not None:
            return self.accessory_per_unit
        return 0 if self.accessory is None else 1


class MachineMold(TableRow):
    key = ("machine", "mold")
    machine: Name
    mold: Name


class ProductMold(TableRow):
    key = ("product", "mold")
    product: Name
    mold: Name


class Rate(TableRow):
    key = ("machine", "product")
    machine: Name
    product: Name
    seconds_per_unit: Positive


class CalendarDay(TableRow):
    key = ("machine", "day")
    machine: Name
    day: DayNumber
    hours: Hours


class Order(TableRow):
    key = ("order",)
    order: Name
    product: Name
    quantity: Amount
    release: Count
    due: Count
    unit_revenue: Amount | None = None
    outsourcing_cost: Amount | None = None
    unmet_penalty: Amount | None = None


class Instance(Record):
    """A plant and its orders. Machines, products and orders break ties in the order listed."""

    format: Literal["refinecheck-instance/1"] = "refinecheck-instance/1"
    horizon: DayNumber
    start_date: date | None = None
    material_lead_days: Count = 0
    machines: tuple[Machine, ...]
    molds: tuple[Mold, ...]
    products: tuple[Product, ...]
    machine_molds: tuple[MachineMold, ...]
    product_molds: tuple[ProductMold, ...]
    rates: tuple[Rate, ...]
    calendar: tuple[CalendarDay, ...] = ()
    orders: tuple[Order, ...]

    @property
    def days(self) -> range:
        return range(1, self.horizon + 1)

    def date_of(self, day: int) -> date | None:
        return None if self.start_date is None else self.start_date + timedelta(days=day - 1)
