"""What the repair of an envelope starts from, what it may touch, and what each change costs."""

from collections import defaultdict
from typing import NamedTuple

from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Order
from refinecheck.model.molds import kept_molds
from refinecheck.model.numbers import Number, divide, simplify
from refinecheck.model.options import Options, is_pooled
from refinecheck.model.plant import Plant
from refinecheck.model.stock import stock_handed_out
from refinecheck.planning.bookkeeping.economics import Economics, open_days
from refinecheck.rules.linear import Key, Values
from refinecheck.rules.quantities import stated_values

Slot = tuple[str, int]
"""A machine and a day."""


class Leeway(NamedTuple):
    """What a repair is asked for, beside the options of the audit."""

    from_day: int = 1
    remold: bool = False
    fractions: bool = False
    only_loss: bool = False
    """Whether all that matters is what the repair loses, and not how much it changes."""


class RepairTask:
    def __init__(self, plant: Plant, envelope: Envelope, options: Options, leeway: Leeway) -> None:
        self.plant, self.envelope, self.options, self.leeway = plant, envelope, options, leeway
        self.economics = Economics(plant)
        self.from_day, self.free_days = leeway.from_day, plant.days[leeway.from_day - 1 :]
        self.kept = (
            kept_molds(plant, envelope.installed, envelope.production) if options.keep_molds else ()
        )
        self.molds: dict[Slot, tuple[str, ...]] = {}
        """As the audit reads them, kept molds included."""
        self.stated = stated_values(envelope)
        self.states_stock = any(cell[0] == "from_stock" for cell in self.stated)
        for name, units in () if self.states_stock else stock_handed_out(plant, envelope).items():
            self.stated["from_stock", name] = units
        for row in (*envelope.installed, *self.kept):
            self.molds[row.machine, row.day] = (*self.stated_molds(row.machine, row.day), row.mold)
            self.stated["installed", row.machine, row.mold, row.day] = 1
        self.blank_days = self._blank_days() if options.keep_molds else set()
        """The machine-days whose molds `--keep-molds` decides."""
        self.settled_shortfall = self._settled_shortfall()
        """What is already outsourced or unmet, and stays so."""
        self.accepted_lateness = self.lateness(self.stated)
        self.work_limits: dict[Slot, Number] = {}
        """The most seconds of work, where more would leave the schedule without a timetable."""
        self._lost = plant.seconds_lost(options.downtime)
        self._fractional = self._fractional_kinds()

    @property
    def has_quotas(self) -> bool:
        return self.envelope.production is not None

    @property
    def pooled(self) -> bool:
        return is_pooled(self.envelope, self.options)

    def stated_molds(self, machine: str, day: int) -> tuple[str, ...]:
        return self.molds.get((machine, day), ())

    def is_frozen(self, cell: Key) -> bool:
        return isinstance(day := cell[-1], int) and day < self.from_day

    def must_be_whole(self, cell: Key) -> bool:
        """Whether it is a quantity that the plan states, and the user's like it are whole."""
        if self.leeway.fractions or (cell[0] == "produced" and self.envelope.accessories is None):
            return False
        return (kind := _kind_of(cell)) is not None and kind not in self._fractional

    def can_change(self, machine: str, day: int, old: str | None, new: str | None) -> bool:
        """Whether the day has the hours for that change of mold."""
        seconds = self.plant.mold_change_seconds(machine, old, new)
        return self.plant.changes_freely(machine, day) or seconds <= self.plant.seconds(
            machine, day
        )

    def seconds_up(self, machine: str, day: int) -> Number:
        """The time that downtime leaves for work and changeovers."""
        lost = self._lost.get((machine, day), 0)
        return simplify(max(0, self.plant.seconds(machine, day) - lost))

    def limited(self, slot: Slot, seconds: Number) -> Number:
        return min(seconds, self.work_limits.get(slot, seconds))

    def first_day_down(self) -> int | None:
        return min((day for (_, day), seconds in self._lost.items() if seconds), default=None)

    def most_of(self, cell: Key) -> Number:
        """A bound on a quota, a fulfillment or a day's accessories."""
        plant, name = self.plant, str(cell[1])
        if cell[0] == "fulfillment":
            return self.to_make(plant.orders[name])
        if cell[0] == "produced":
            ordered = sum(o.quantity for o in plant.orders.values() if o.product == name)
            return self.stated.get(cell, 0) + ordered * plant.products[name].accessories_used + 1
        rates = filter(None, (plant.makes(name, mold).get(str(cell[2])) for mold in plant.molds))
        return divide(plant.seconds(name, int(cell[3])), min(rates))

    def to_make(self, order: Order) -> Number:
        """The units of an order that a repair tries to make, or to take from stock."""
        settled = (self.settled_shortfall[way, order.order] for way in ("outsourced", "unmet"))
        return order.quantity - sum(settled)

    def unit_loss(self, order: Order) -> Number:
        """What is lost on a unit that is not made. A gain is no reason not to make it."""
        return max(0, self.economics.net_gain(order))

    def shortfall_cells(self, order: Order) -> tuple[Key, Key]:
        """The two places for a unit that is not made, the cheaper first."""
        outsourced, unmet = ("outsourced", order.order), ("unmet", order.order)
        return (outsourced, unmet) if self.economics.is_bought(order) else (unmet, outsourced)

    def days_late(self, fulfillment: Key) -> int:
        """Zero for an order that may not be late: its window is a rule."""
        name, day = str(fulfillment[1]), int(fulfillment[2])
        return max(0, day - self.plant.orders[name].due) if self.plant.may_be_late(name) else 0

    def lateness(self, values: Values) -> dict[str, Number]:
        """By order, in units times days."""
        found: dict[str, Number] = defaultdict(int)
        for cell, units in values.items():
            if cell[0] == "fulfillment" and units > 0 and (days := self.days_late(cell)):
                found[str(cell[1])] += units * days
        return found

    def added_lateness(self, values: Values) -> dict[str, Number]:
        accepted = self.accepted_lateness
        return {o: max(0, late - accepted.get(o, 0)) for o, late in self.lateness(values).items()}

    def _blank_days(self) -> set[Slot]:
        every = {(machine, day) for machine in self.plant.machines for day in self.plant.days}
        return every - {(row.machine, row.day) for row in self.envelope.installed}

    def _settled_shortfall(self) -> Values:
        """The stated shortfall, less what `demand` has no room for; the dearer kind goes first."""
        settled: Values = {}
        for name, order in self.plant.orders.items():
            dearer_first = reversed(self.shortfall_cells(order))
            stated = {cell: max(0, self.stated.get(cell, 0)) for cell in dearer_first}
            cells: list[Key] = [("fulfillment", name, day) for day in open_days(self.plant, order)]
            made = sum(max(0, self.stated.get(cell, 0)) for cell in (*cells, ("from_stock", name)))
            excess = max(0, made + sum(stated.values()) - order.quantity)
            for cell, units in stated.items():
                settled[cell] = max(0, units - excess)
                excess = max(0, excess - units)
        return settled

    def _fractional_kinds(self) -> set[Key | None]:
        """An order with fractions needs quotas with fractions, and so do accessories."""
        plant = self.plant
        found = {_kind_of(cell) for cell, units in self.stated.items() if units.denominator != 1}
        for name, order in plant.orders.items():
            stock = plant.products[order.product].initial_stock
            if ("order", name) in found or (order.quantity.denominator, stock.denominator) != (
                1,
                1,
            ):
                found |= {("order", name), ("quota", order.product)}
        found |= {("quota", part) for p, part in plant.part_of.items() if ("produced", p) in found}
        return found


def _kind_of(cell: Key) -> Key | None:
    """What the cells share that are whole or not together."""
    match cell[0]:
        case "fulfillment" | "outsourced" | "unmet" | "from_stock":
            return "order", cell[1]
        case "quota":
            return "quota", cell[2]
        case "produced":
            return "produced", cell[1]
    return None
