"""The plant and its orders."""

from __future__ import annotations  # so that a class body can add to its `__annotations__`

from collections.abc import Iterable, Mapping
from datetime import date, time
from typing import Annotated, Any, Literal, Self

from pydantic import Field

from refinecheck.model.clock import Clock, day_text
from refinecheck.model.fields import (
    Amount,
    AnyDay,
    Count,
    DayNumber,
    EndOfShift,
    Flag,
    Hours,
    Name,
    Positive,
    Share,
    TableRow,
    TimeOfDay,
    Versioned,
    Weekdays,
    When,
    added,
)
from refinecheck.model.numbers import Number


class Machine(TableRow):
    """A row of `machines`.

    Attributes:
        machine: Its name.
        group: A name that it shares with like machines.
        hours_per_day: Its hours on a usual day. It may be left out where shifts apply.
        changeover_hours: The time to take a mold off, and for a change that has no other time.
        initial_mold: The mold that is on before day 1. Without one, the first mold is free.
        efficiency: The share of its rated speed that it reaches.
    """

    key = ("machine",)
    machine: Name
    group: Name | None = None
    hours_per_day: Hours | None = None
    changeover_hours: Amount = 0
    initial_mold: Name | None = None
    efficiency: Positive = added(1)


class Mold(TableRow):
    """A row of `molds`.

    Attributes:
        mold: Its name.
        copies: How many machines can hold it at once; by default, any number.
        cycle_seconds: The time for one shot, where `rates` gives none.
        changeover_hours: The time to put it on, in place of the machine's.
        family: Whether each shot makes all its products.
    """

    key = ("mold",)
    mold: Name
    copies: Count | None = None
    cycle_seconds: Positive | None = added(None)
    changeover_hours: Amount | None = added(None)
    family: Flag = added(False)


class Product(TableRow):
    """A row of `products`.

    Attributes:
        product: Its name.
        unit_cost: The cost of making one unit.
        accessory_per_unit: The accessories that a unit uses: by default 1 with an `accessory`.
        initial_accessories: The accessories in stock before day 1.
        accessory: The product that machines make as this one's accessory.
        initial_stock: The finished units in stock before day 1.
        yield: The share of units that are good. Python reserves the word: read `good_share`, and
            set it with `**{"yield": 0.98}`.
    """

    key = ("product",)
    product: Name
    unit_cost: Amount | None = None
    accessory_per_unit: Amount | None = None
    initial_accessories: Amount = 0
    accessory: Name | None = None
    initial_stock: Amount = added(0)
    __annotations__["yield"] = Share
    vars()["yield"] = added(1)

    @property
    def good_share(self) -> Number:
        """The `yield`."""
        share: Number = getattr(self, "yield")
        return share

    @property
    def accessories_used(self) -> Number:
        """Accessories that one unit consumes, with the default filled in."""
        if self.accessory_per_unit is not None:
            return self.accessory_per_unit
        return 0 if self.accessory is None else 1


class MachineMold(TableRow):
    """A row of `machine_molds`: the `mold` fits the `machine`."""

    key = ("machine", "mold")
    machine: Name
    mold: Name


class ProductMold(TableRow):
    """A row of `product_molds`: the `mold` makes the `product`, `cavities` of it in each shot."""

    key = ("product", "mold")
    product: Name
    mold: Name
    cavities: Positive = added(1)


class Rate(TableRow):
    """A row of `rates`.

    Attributes:
        machine: The machine that makes it.
        product: What is made.
        seconds_per_unit: The time for one unit, before efficiency and yield.
        mold: The mold that this holds for; by default, any that has no row of its own.
    """

    key = ("machine", "product", "mold")
    machine: Name
    product: Name
    seconds_per_unit: Positive
    mold: Name | None = added(None)


class CalendarDay(TableRow):
    """A row of `calendar`.

    Attributes:
        machine: A machine or a group; by default, the whole plant.
        day: The day that differs.
        hours: Its working hours, in place of the shifts or `hours_per_day`.
    """

    key = ("machine", "day")
    machine: Name | None = None
    day: DayNumber
    hours: Hours


class Order(TableRow):
    """A row of `orders`.

    Attributes:
        order: Its name.
        product: What is ordered.
        quantity: How many units.
        release: The first day on which it may be made: by default day 1, or `due` if earlier.
        due: The last. Both may lie outside the horizon.
        unit_revenue: What a delivered unit earns.
        outsourcing_cost: What a unit costs if someone else makes it.
        unmet_penalty: What a unit costs if it is not delivered.
        late_penalty: What a unit costs for each day that it is late. With one, it may be late.
    """

    key = ("order",)
    order: Name
    product: Name
    quantity: Amount
    release: Annotated[AnyDay, Field(default=None)]  # `model_post_init` fills it in
    due: AnyDay
    unit_revenue: Amount | None = None
    outsourcing_cost: Amount | None = None
    unmet_penalty: Amount | None = None
    late_penalty: Amount | None = added(None)

    def model_post_init(self, _: Any, /) -> None:
        columns = vars(self)
        if columns["release"] is None and columns["due"] is not None:
            columns["release"] = min(1, self.due)

    @classmethod
    def from_checked(cls, columns: Mapping[str, Iterable[object]]) -> tuple[Self, ...]:
        rows = super().from_checked(columns)
        for row in rows:
            row.model_post_init(None)
        return rows


class ChangeoverTime(TableRow):
    """A row of `changeovers`: the time for a change of mold, or else for a change of product.

    Attributes:
        machine: A machine or a group; by default, the whole plant.
        from_mold: The mold that comes off; by default, any or none.
        to_mold: The mold that goes on.
        from_product: The product made before; by default, any.
        to_product: The product made next.
        hours: How long it takes.
    """

    key = ("machine", "from_mold", "to_mold", "from_product", "to_product")
    machine: Name | None = None
    from_mold: Name | None = None
    to_mold: Name | None = None
    from_product: Name | None = None
    to_product: Name | None = None
    hours: Amount

    @property
    def change(self) -> tuple[str | None, str, str | None, str | None]:
        """Where it applies, what changes, from which and to which."""
        if self.to_mold is None:
            return self.machine, "product", self.from_product, self.to_product
        return self.machine, "mold", self.from_mold, self.to_mold


class Shift(TableRow):
    """A row of `shifts`.

    Attributes:
        machine: A machine or a group; by default, the whole plant.
        weekday: The days on which it starts, such as `mon` or `mon-fri`.
        start: When it starts, by the wall clock.
        end: When it ends: on the next day, unless that is after `start`.
    """

    machine: Name | None = None
    weekday: Weekdays
    start: TimeOfDay
    end: EndOfShift


class Closure(TableRow):
    """A row of `closures`: a holiday, or planned maintenance.

    Attributes:
        machine: A machine or a group; by default, the whole plant.
        start: When work stops.
        end: When it goes on; by default, at the end of that day.
    """

    machine: Name | None = None
    start: When
    end: When | None = None


class Instance(Versioned):
    """A plant and its orders. Machines, products and orders break ties in the order listed.

    Attributes:
        horizon: The number of days, which are numbered from 1.
        start_date: The date of day 1.
        material_lead_days: The first days, on which nothing can be made.
        day_starts_at: When each day begins, by the wall clock.
        setters: How many mold changes can go on at once; by default, any number.
        machines: What does the work.
        molds: What a machine must hold to make a product.
        products: What is made.
        machine_molds: Which molds fit each machine.
        product_molds: Which molds make each product.
        rates: The time for a unit, where a mold's cycle does not give it.
        calendar: The days whose hours differ from the usual.
        orders: What is wanted, and when.
        changeovers: The times of particular changes.
        shifts: The working hours of each week.
        closures: When no work is done.
        format: The name and version of its file format, which may be left to its default.
    """

    format: Literal["refinecheck-instance/1", "refinecheck-instance/2"] = "refinecheck-instance/1"
    horizon: DayNumber
    start_date: date | None = None
    material_lead_days: Count = 0
    day_starts_at: TimeOfDay = added(time(0))
    setters: Count | None = added(None)
    machines: tuple[Machine, ...]
    molds: tuple[Mold, ...]
    products: tuple[Product, ...]
    machine_molds: tuple[MachineMold, ...]
    product_molds: tuple[ProductMold, ...]
    rates: tuple[Rate, ...] = ()
    calendar: tuple[CalendarDay, ...] = ()
    orders: tuple[Order, ...]
    changeovers: tuple[ChangeoverTime, ...] = added(())
    shifts: tuple[Shift, ...] = added(())
    closures: tuple[Closure, ...] = added(())

    @property
    def days(self) -> range:
        return range(1, self.horizon + 1)

    @property
    def clock(self) -> Clock:
        return Clock(self.start_date, self.day_starts_at)

    def date_of(self, day: int) -> date | None:
        """`None` without a start date, or beyond the calendar.

        Args:
            day: Its number, from 1.
        """
        return self.clock.date_of(day)

    def day_name(self, day: int) -> str:
        """Such as "Mon 2026-03-02", or "day 3" where days have no dates.

        Args:
            day: Its number, from 1.
        """
        return day_text(self.date_of(day) or day)

    def additions(self) -> list[str]:
        """What it uses that version 1 lacks, such as a calendar row for a whole group."""
        machines = {row.machine for row in self.machines}
        shared = any(row.machine not in machines for row in self.calendar)
        early = any(min(row.release or 0, row.due) < 0 for row in self.orders)
        return super().additions() + ["calendar.machine"] * shared + ["orders.due"] * early
