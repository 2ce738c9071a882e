"""Make, buy or deliver late: what each order is worth each way, exactly."""

from collections.abc import Iterator
from enum import StrEnum
from functools import cached_property

from refinecheck.errors import InputError, Problem
from refinecheck.model.instance import Instance, Order
from refinecheck.model.numbers import Number, simplify
from refinecheck.model.plant import Plant
from refinecheck.text import counted, listed

_MONEY_COLUMNS = {
    "products": ("unit_cost",),
    "orders": ("unit_revenue", "outsourcing_cost", "unmet_penalty"),
}
_WHERE_BLANK = {
    "unit_cost": "taken as 0",
    "outsourcing_cost": "so nothing is outsourced there",
    "unmet_penalty": "taken as 0",
}


class PlanningGoal(StrEnum):
    PROFIT = "the most profit"
    UNITS = "the fewest units lost"


class Economics:
    """Amounts are in money where every order has a `unit_revenue`, and otherwise in units."""

    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        orders = plant.instance.orders
        self.is_priced = all(order.unit_revenue is not None for order in orders)
        self.goal = PlanningGoal.PROFIT if self.is_priced else PlanningGoal.UNITS

    @property
    def missing_prices(self) -> list[str]:
        """What was done about prices that are given only in part, in sentences."""
        instance = self.plant.instance
        blanks = {column: which for _, column, which in _missing_money(instance)}
        if self.is_priced:
            return [
                f"No {name} for {which}: {_WHERE_BLANK[name]}." for name, which in blanks.items()
            ]
        has_some = any(
            getattr(row, column) is not None
            for table, columns in _MONEY_COLUMNS.items()
            for row in getattr(instance, table)
            for column in columns
        )
        return [f"No unit_revenue for {blanks['unit_revenue']}, so no price is used."] * has_some

    def is_bought(self, order: Order) -> bool:
        """Whether a unit that is not made is better outsourced, with its revenue, than unmet."""
        if not self.is_priced or order.outsourcing_cost is None:
            return False
        return self.revenue(order) - order.outsourcing_cost >= -self.unmet_penalty(order)

    def revenue(self, order: Order) -> Number:
        return (order.unit_revenue or 0) if self.is_priced else 1

    def unmet_penalty(self, order: Order) -> Number:
        return (order.unmet_penalty or 0) if self.is_priced else 0

    def unit_cost(self, product: str) -> Number:
        return (self.plant.products[product].unit_cost or 0) if self.is_priced else 0

    def unmade_value(self, order: Order) -> Number:
        """What a unit is worth when it is neither made in house nor taken from stock."""
        if self.is_bought(order):
            return self.revenue(order) - (order.outsourcing_cost or 0)
        return -self.unmet_penalty(order)

    @cached_property
    def unmade_total(self) -> Number:
        """What making nothing is worth."""
        orders = self.plant.instance.orders
        return simplify(sum(order.quantity * self.unmade_value(order) for order in orders))

    def stock_gain(self, order: Order) -> Number:
        """What a unit from stock earns beyond an unmade one."""
        return self.revenue(order) - self.unmade_value(order)

    def gain(self, order: Order) -> Number:
        """What a unit made on time earns beyond an unmade one, before the cost of its parts."""
        return self.stock_gain(order) - self.unit_cost(order.product)

    def net_gain(self, order: Order) -> Number:
        part, per_unit = parts_of(self.plant, order.product)
        return self.gain(order) - (per_unit * self.unit_cost(part) if part else 0)

    def late_cost(self, order: Order, day: int) -> Number:
        """What comes off a unit's gain if it is made on that day."""
        penalty = (order.late_penalty or 0) if self.is_priced else 0
        return penalty * max(0, day - order.due)

    def lateness(self, order: Order, day: int) -> Number:
        """What breaks a tie: a unit's days late, weighed by a penalty that was not charged."""
        weight = 1 if self.is_priced else order.late_penalty or 1
        return weight * max(0, day - order.due)

    def paying_days(self, order: Order) -> range:
        """The open days, less those so late that a unit would gain nothing."""
        days = open_days(self.plant, order)
        if not (penalty := self.late_cost(order, order.due + 1)):
            return days
        return range(days.start, min(days.stop, order.due - (-self.gain(order) // penalty)))

    @cached_property
    def makeable(self) -> set[str]:
        plant = self.plant
        usable = (pair for pair in plant.fits if plant.copies[pair[1]] != 0)
        return {product for pair in usable for product in plant.makes(*pair)}

    def worth_making(self) -> list[Order]:
        """The orders of which some part could be made in house, at a gain."""
        return list(filter(self._is_worth_making, self.plant.instance.orders))

    def _is_worth_making(self, order: Order) -> bool:
        if not (order.quantity and order.product in self.makeable and self.paying_days(order)):
            return False
        part, _ = parts_of(self.plant, order.product)
        if self.plant.products[order.product].initial_accessories:
            return self.gain(order) > 0
        return self.net_gain(order) > 0 and (part is None or part in self.makeable)


def is_bought(order: Order) -> bool:
    """`Economics.is_bought`, for an order with all its prices."""
    return (order.unit_revenue or 0) - (order.outsourcing_cost or 0) >= -(order.unmet_penalty or 0)


def parts_of(plant: Plant, product: str) -> tuple[str | None, Number]:
    """The part that machines must make for a unit of the product, and how many."""
    row = plant.products[product]
    if row.accessory and row.accessories_used:
        return row.accessory, row.accessories_used
    return None, 0


def open_days(plant: Plant, order: Order) -> range:
    """The days on which the order may be made, late ones included."""
    first = max(order.release, plant.instance.material_lead_days + 1)
    return range(first, min(plant.last_day(order.order), plant.instance.horizon) + 1)


def require_money(instance: Instance, file: str | None = None) -> None:
    """Raise `InputError` unless every product has its cost and every order its three prices."""
    message = "this amount is needed here, and it is missing for"
    if problems := [
        Problem(f"{message} {which}", file=file, table=table, column=column)
        for table, column, which in _missing_money(instance)
    ]:
        raise InputError(problems)


def _missing_money(instance: Instance) -> Iterator[tuple[str, str, str]]:
    """Each table and column with blanks, and in words the rows that have them."""
    for table, columns in _MONEY_COLUMNS.items():
        noun = table.removesuffix("s")
        for column in columns:
            rows = getattr(instance, table)
            if names := [f"'{getattr(r, noun)}'" for r in rows if getattr(r, column) is None]:
                yield table, column, f"{counted(len(names), noun)} ({listed(names, most=5)})"
