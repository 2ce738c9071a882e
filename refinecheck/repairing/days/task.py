"""What a repair starts from, what it may touch, and what each change costs."""

from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Order
from refinecheck.model.molds import kept_molds
from refinecheck.model.numbers import Number, simplify
from refinecheck.model.options import Options, is_pooled
from refinecheck.model.plant import Plant
from refinecheck.planning.bookkeeping.economics import is_bought, net_gain, open_days
from refinecheck.planning.changeovers import seconds_after_change
from refinecheck.rules.linear import Key, Values
from refinecheck.rules.quantities import stated_values

Slot = tuple[str, int]


class RepairTask:
    def __init__(
        self, plant: Plant, envelope: Envelope, options: Options, from_day: int, remold: bool
    ) -> None:
        self.plant, self.envelope, self.options = plant, envelope, options
        self.from_day, self.remold = from_day, remold
        self.free_days = plant.days[from_day - 1 :]
        past = (name for name, order in plant.orders.items() if max(1, order.due) < from_day)
        self.frozen_orders = set(past)
        self.kept = kept_molds(plant, envelope.installed) if options.keep_molds else ()
        self.molds: dict[Slot, tuple[str, ...]] = {}
        """As the audit reads them, kept molds included."""
        self.stated = stated_values(envelope)
        for row in (*envelope.installed, *self.kept):
            self.molds[row.machine, row.day] = (*self.stated_molds(row.machine, row.day), row.mold)
            self.stated["installed", row.machine, row.mold, row.day] = 1
        self.blank_days = self._blank_days() if options.keep_molds else set()
        """The machine-days whose molds `--keep-molds` decides."""
        self.settled_shortfall = self._settled_shortfall()
        """What is already outsourced or unmet, and stays so."""
        self._lost = plant.seconds_lost(options.downtime)

    @property
    def has_quotas(self) -> bool:
        return self.envelope.production is not None

    @property
    def pooled(self) -> bool:
        return is_pooled(self.envelope, self.options)

    def stated_molds(self, machine: str, day: int) -> tuple[str, ...]:
        return self.molds.get((machine, day), ())

    def is_frozen(self, cell: Key) -> bool:
        """Whether the cell is of an earlier day, or of an order that was due by then."""
        if cell[0] in ("fulfillment", "outsourced", "unmet") and cell[1] in self.frozen_orders:
            return True
        return isinstance(day := cell[-1], int) and day < self.from_day

    def can_change_over(self, machine: str, day: int) -> bool:
        return seconds_after_change(self.plant, machine, day) >= 0

    def seconds_up(self, machine: str, day: int) -> Number:
        """The time that downtime leaves for work and changeovers."""
        lost = self._lost.get((machine, day), 0)
        return simplify(max(0, self.plant.seconds(machine, day) - lost))

    def to_make(self, order: Order) -> Number:
        """The units of an order that a repair tries to keep in house."""
        settled = (self.settled_shortfall[way, order.order] for way in ("outsourced", "unmet"))
        return order.quantity - sum(settled)

    def unit_loss(self, order: Order) -> Number:
        """The profit lost on a unit that leaves the shop. A gain is no reason to send it away."""
        return max(0, net_gain(self.plant, order))

    def _blank_days(self) -> set[Slot]:
        every = {(machine, day) for machine in self.plant.machines for day in self.plant.days}
        return every - {(row.machine, row.day) for row in self.envelope.installed}

    def _settled_shortfall(self) -> Values:
        """The stated shortfall, less what `demand` has no room for; the dearer kind goes first."""
        settled: Values = {}
        for name, order in self.plant.orders.items():
            dearer_first = reversed(shortfall_cells(order))
            stated = {cell: max(0, self.stated.get(cell, 0)) for cell in dearer_first}
            window = open_days(self.plant, order)
            made = sum(max(0, self.stated.get(("fulfillment", name, day), 0)) for day in window)
            excess = max(0, made + sum(stated.values()) - order.quantity)
            for cell, units in stated.items():
                settled[cell] = max(0, units - excess)
                excess = max(0, excess - units)
        return settled


def shortfall_cells(order: Order) -> tuple[Key, Key]:
    """The two places for a unit that is not made, the cheaper first."""
    outsourced, unmet = ("outsourced", order.order), ("unmet", order.order)
    return (outsourced, unmet) if is_bought(order) else (unmet, outsourced)
