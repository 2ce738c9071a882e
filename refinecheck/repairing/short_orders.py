"""Why a repair leaves an order short. Each reason is tested before it is given."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from refinecheck.model.instance import Order
from refinecheck.model.numbers import Number, divide
from refinecheck.model.plant import Plant
from refinecheck.planning.bookkeeping.economics import Economics, parts_of
from refinecheck.planning.bookkeeping.shortages import Reason

FROZEN = "its time is over before the repair may change anything"
MOLD_NOT_ON = "too little working time on the machines that hold its mold"


class NewShortfall(NamedTuple):
    """So many more `units` of the `order` are outsourced or unmet, for that `reason`."""

    order: str
    units: Number
    reason: str


class Made(NamedTuple):
    """Work in the repaired plan. `order` is `None` where it is for no order in particular."""

    machine: str
    mold: str
    days: range
    product: str
    order: str | None


class Room(NamedTuple):
    """What a repair had to work with.

    Attributes:
        days: The days on which an order's units could be made, frozen or not.
        first_day: The first day that is not wholly frozen.
        seconds: A machine's working time on a day, less downtime and what is frozen.
        made_before: By product, at least as many units as were made in the frozen time.
        wanted: The units of an order that the repair tried to keep.
        work: All of the repaired plan.
        held: For an envelope, the molds that a machine holds on a day.
    """

    days: Callable[[Order], range]
    first_day: int
    seconds: Callable[[str, int], Number]
    made_before: Mapping[str, Number]
    wanted: Callable[[Order], Number]
    work: Iterable[Made]
    held: Callable[[str, int], Iterable[str]] | None = None


def new_shortfalls(
    plant: Plant, units: Mapping[str, Number], room: Room, was_cut_short: bool
) -> tuple[NewShortfall, ...]:
    reasons = _RepairReasons(plant, room, was_cut_short) if any(units.values()) else None
    return tuple(
        NewShortfall(name, units[name], str(reasons.obstacle(order) or reasons.lack(order)))
        for name, order in plant.orders.items()
        if reasons and units.get(name)
    )


class _RepairReasons:
    def __init__(self, plant: Plant, room: Room, was_cut_short: bool) -> None:
        self.plant, self.room, self.was_cut_short = plant, room, was_cut_short
        self.economics, self.work = Economics(plant), list(room.work)
        self.makers: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for pair in plant.fits:
            for product in plant.makes(*pair) if plant.copies[pair[1]] != 0 else ():
                self.makers[product].append(pair)

    def obstacle(self, order: Order) -> str | None:
        """Why no more of it could be made, however much room there was."""
        days, part = self.room.days(order), parts_of(self.plant, order.product)[0]
        if not self.makers[order.product]:
            return Reason.NO_MACHINE
        if not days:
            if order.release > len(self.plant.days):
                return Reason.AFTER_HORIZON
            return Reason.OVERDUE if order.due < 1 else Reason.NO_MATERIAL
        if days[-1] < self.room.first_day:
            return FROZEN
        if part and not self.makers[part]:
            return Reason.NO_MACHINE_FOR_PART
        is_blocked = (self._never_goes_on(*pair) for pair in self.makers[order.product])
        return Reason.LONG_CHANGEOVER if self.room.held and all(is_blocked) else None

    def lack(self, order: Order) -> str:
        """Why there was no room for it."""
        days, product = self.room.days(order), self.plant.products[order.product]
        needed = self.room.wanted(order) - product.initial_stock
        part, per_unit = parts_of(self.plant, order.product)
        until_then = range(self.plant.instance.material_lead_days + 1, days.stop)
        paying = [d for d in days if self.economics.late_cost(order, d) <= self._worth(order)]
        if self._most_units(order.product, days) < needed:
            return Reason.TOO_LITTLE_TIME
        if part:
            parts = product.initial_accessories + self.plant.products[part].initial_stock
            if parts + self._most_units(part, until_then) < needed * per_unit:
                return Reason.TOO_LITTLE_TIME_FOR_PART
        if self.room.held and self._most_units(order.product, days, as_molded=True) < needed:
            return MOLD_NOT_ON
        if self._most_units(order.product, paying) < needed:
            return Reason.LATE_DOES_NOT_PAY
        if self.was_cut_short:
            return Reason.NO_TIME
        if any(self._rivals(order, order.product, days)) or (
            part and any(self._rivals(order, part, until_then))
        ):
            return Reason.BEATEN
        return Reason.NO_ROOM

    def _worth(self, order: Order) -> Number:
        return max(0, self.economics.net_gain(order))

    def _never_goes_on(self, machine: str, mold: str) -> bool:
        plant = self.plant
        if plant.changes_freely(machine, 1) or plant.machines[machine].initial_mold == mold:
            return False
        olds = (None, *(other for other in plant.molds if other != mold))
        quickest = min(plant.mold_change_seconds(machine, old, mold) for old in olds)
        return 0 < max(plant.seconds(machine, day) for day in plant.days) < quickest

    def _most_units(self, product: str, days: Iterable[int], as_molded: bool = False) -> Number:
        """No repair makes more. `as_molded`: none that has the molds where this one has them."""
        room, total = self.room, self.room.made_before.get(product, 0)
        for day in (day for day in days if day >= room.first_day):
            best: dict[str, Number] = defaultdict(int)
            for machine, mold in self.makers[product]:
                if not as_molded or (room.held and mold in room.held(machine, day)):
                    rate = self.plant.makes(machine, mold)[product]
                    best[machine] = max(best[machine], divide(room.seconds(machine, day), rate))
            total += sum(best.values())
        return total

    def _rivals(self, order: Order, product: str, days: range) -> Iterator[bool]:
        """For each piece of other work, whether it has a machine or mold that the product needs."""
        machines, molds = map(set, zip(*self.makers[product], strict=True))
        first = max(days.start, self.room.first_day)
        users = {
            order.product,
            product,
            *(p for p, of in self.plant.part_of.items() if of == product),
        }
        is_shared = any(
            other.product in users and other is not order and other.due <= order.due
            for other in self.plant.orders.values()
        )
        for work in self.work:
            is_own_kind = work.product in (order.product, self.plant.part_of.get(order.product))
            is_other = work.order != order.order if work.order else is_shared or not is_own_kind
            in_time = work.days.start < days.stop and work.days.stop > first
            yield is_other and in_time and (work.machine in machines or work.mold in molds)
