"""Why an order is not made whole. Each reason is tested before it is given."""

from collections import defaultdict
from collections.abc import Iterator
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from refinecheck.model.instance import Order
from refinecheck.model.numbers import Number, divide
from refinecheck.planning.bookkeeping.economics import open_days, parts_of
from refinecheck.planning.bookkeeping.ledger import Ledger


class Reason(StrEnum):
    NO_MACHINE = "no machine can make it"
    NO_MACHINE_FOR_PART = "no machine can make its accessory"
    OVERDUE = "overdue before the plan begins"
    AFTER_HORIZON = "released after the plan ends"
    NO_MATERIAL = "its material comes too late"
    CHEAPER_TO_BUY = "cheaper to buy"
    CHEAPER_UNMET = "cheaper to leave unmet"
    LATE_DOES_NOT_PAY = "making the rest late would cost more than it earns"
    LONG_CHANGEOVER = "the changeover to its mold is longer than any day"
    TOO_LITTLE_TIME = "too little working time for it, even with no other work"
    TOO_LITTLE_TIME_FOR_PART = "too little working time for its accessory, even with no other work"
    NO_TIME = "the search ended before it was planned"
    BEATEN = "beaten by other work"
    NO_ROOM = "the search found no room for it"


class ShortOrder(NamedTuple):
    """An order that is neither made whole in house nor made up from stock."""

    order: str
    outsourced: Number
    unmet: Number
    reason: Reason


def short_orders(ledger: Ledger, unplanned_days: set[int]) -> Iterator[ShortOrder]:
    """`unplanned_days` are those that the search did not reach."""
    reasons = _Reasons(ledger, unplanned_days)
    for name, units in ledger.left.items():
        if units:
            order = ledger.plant.exact.orders[name]
            bought = units if ledger.plant.economics.is_bought(order) else 0
            reason = reasons.obstacle(order) or reasons.lack(order)
            yield ShortOrder(name, bought, units - bought, reason)


class _Reasons:
    def __init__(self, ledger: Ledger, unplanned_days: set[int]) -> None:
        self._ledger = ledger
        self._plant = ledger.plant
        self._unplanned_days = unplanned_days
        self._first_days = cache(self._find_first_days)

    def obstacle(self, order: Order) -> Reason | None:
        """Why no more of it would be made, however much room there was."""
        plant, economics = self._plant.exact, self._plant.economics
        part, _ = parts_of(plant, order.product)
        if order.product not in economics.makeable:
            return Reason.NO_MACHINE
        if plant.last_day(order.order) < 1:
            return Reason.OVERDUE
        if order.release > plant.instance.horizon:
            return Reason.AFTER_HORIZON
        if not open_days(plant, order):
            return Reason.NO_MATERIAL
        if economics.net_gain(order) <= 0:
            return Reason.CHEAPER_TO_BUY if economics.is_bought(order) else Reason.CHEAPER_UNMET
        if economics.net_gain(order) <= economics.late_cost(order, open_days(plant, order)[0]):
            return Reason.LATE_DOES_NOT_PAY
        return Reason.NO_MACHINE_FOR_PART if part and part not in economics.makeable else None

    def lack(self, order: Order) -> Reason:
        """Why there was no room for it."""
        plant, economics = self._plant.exact, self._plant.economics
        days, paying = open_days(plant, order), economics.paying_days(order)
        needed = order.quantity - self._ledger.from_stock.get(order.order, 0)
        makers = self._plant.makers[order.product]
        if not any(mold in self._first_days(machine) for machine, mold, _ in makers):
            is_closed = not any(any(self._plant.presses[m].seconds) for m, _, _ in makers)
            return Reason.TOO_LITTLE_TIME if is_closed else Reason.LONG_CHANGEOVER
        whole = self._plant.steps_per_unit(order) == 1
        if self._most_units(order.product, days, whole) < needed:
            return Reason.TOO_LITTLE_TIME
        if paying != days and self._most_units(order.product, paying, whole) < needed:
            return Reason.LATE_DOES_NOT_PAY
        part, per_unit = parts_of(plant, order.product)
        until_then = range(1, days.stop)
        if part:
            parts = plant.products[order.product].initial_accessories
            if parts + self._most_units(part, until_then, True) < needed * per_unit:
                return Reason.TOO_LITTLE_TIME_FOR_PART
        if not self._unplanned_days.isdisjoint(days):
            return Reason.NO_TIME
        # A mold that is busy on the day before cannot be put on ahead.
        is_beaten = self._has_rival(order, order.product, range(days.start - 1, days.stop))
        if is_beaten or (part and self._has_rival(order, part, until_then)):
            return Reason.BEATEN
        return Reason.NO_ROOM

    def _most_units(self, product: str, days: range, whole: bool) -> Number:
        """No plan makes more on those days: it is limited by machines, and by copies of molds."""
        plant = self._plant
        total: Number = 0
        for day in days:
            by_machine: defaultdict[str, Number] = defaultdict(int)
            by_mold: defaultdict[str, list[Number]] = defaultdict(list)
            for machine, mold, _ in plant.makers[product]:
                first, room = self._first_days(machine).get(mold, (plant.horizon + 1, 0))
                if day >= first:
                    room = room if day == first else plant.presses[machine].unchanged.room[day]
                    rate = plant.exact.makes(machine, mold)[product]
                    units = room // rate if whole else divide(room, rate)
                    by_machine[machine] = max(by_machine[machine], units)
                    by_mold[mold].append(units)
            best = (sorted(n, reverse=True)[: plant.exact.copies[k]] for k, n in by_mold.items())
            total += min(sum(by_machine.values()), sum(map(sum, best)))
        return total

    def _find_first_days(self, machine: str) -> dict[str | None, tuple[int, Number]]:
        """By mold, the first day on which it could be on, and the most time for work that day."""
        press, plant = self._plant.presses[machine], self._plant.exact
        reached: dict[str | None, tuple[int, Number]] = {
            plant.machines[machine].initial_mold: (0, 0)
        }
        wanted = [None, *(mold for mold in press.molds if plant.copies[mold] != 0)]
        for day in plant.days:
            olds = list(reached)
            for new in (mold for mold in wanted if mold not in reached):
                changes = (press.change(old, new) for old in olds)
                if rooms := [change.room[day] for change in changes if change.fits[day]]:
                    reached[new] = day, max(rooms)
        return reached

    def _has_rival(self, order: Order, product: str, days: range) -> bool:
        """Whether other work has a machine or a mold that could make the product on those days."""
        ledger, makers = self._ledger, self._plant.makers[product]
        machines, molds = {m for m, _, _ in makers}, {mold for _, mold, _ in makers}
        own = ledger.made[order.order]
        if product != order.product:  # its parts, like those of its rivals, are made for no order
            users = [d for d in self._plant.demands if d.part == product and d.first < days.stop]
            if any(ledger.made[demand.order] for demand in users if demand.order != order.order):
                return True
        part = self._plant.exact.part_of.get(order.product)
        for slot, quotas in ledger.time.quotas.items():
            machine, day = slot
            if day in days and (machine in machines or ledger.timelines[machine][day] in molds):
                others = sum(units for made, units in quotas.items() if made != part)
                if others > own.get(slot, 0):
                    return True
        return False
