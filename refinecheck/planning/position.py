"""What a window inherits from the days already fixed."""

from collections.abc import Iterable
from dataclasses import dataclass

from refinecheck.planning.search_plant import DUST, Demand, PlannedLot, SearchPlant


@dataclass
class Position:
    demands: dict[str, Demand]
    """By order, with the quantity that remains."""
    own_parts: dict[str, float]
    """What is left of each product's initial accessories, which no other product may use."""
    parts: dict[str, float]
    """The stock of each part that has been made."""
    stock: dict[str, float]
    """The finished units of each product that no order has taken."""
    day: int = 1
    """The first that is not fixed."""

    @classmethod
    def opening(
        cls, plant: SearchPlant, from_stock: Iterable[PlannedLot] | None = None
    ) -> "Position":
        """With `from_stock`, the stock is handed out that way, and only making is left to plan."""
        demands = {demand.order: demand for demand in plant.demands}
        stock = {f: float(p.initial_stock) for f, p in plant.exact.products.items()}
        for _, _, _, order, units in from_stock or ():
            if order in demands:
                demands[order] = demands[order]._replace(quantity=demands[order].quantity - units)
        return cls(
            {order: demand for order, demand in demands.items() if demand.quantity > 0},
            dict(plant.own_parts),
            dict.fromkeys(plant.part_costs, 0.0),
            {f: units for f, units in stock.items() if units and from_stock is None},
        )

    def book(self, lots: Iterable[PlannedLot], last_day: int) -> None:
        """Take the lots up to `last_day` as made, and move on to the day after."""
        for lot in lots:
            if lot.day > last_day:
                continue
            if lot.order is None:
                self.parts[lot.product] += lot.units
                continue
            demand = self.demands[lot.order]
            self.demands[lot.order] = demand._replace(quantity=demand.quantity - lot.units)
            if demand.part:
                used = lot.units * demand.parts_per_unit
                own = min(used, self.own_parts[lot.product])
                self.own_parts[lot.product] -= own
                self.parts[demand.part] -= used - own
        self.day = last_day + 1
        self.parts = {part: max(0.0, stock) for part, stock in self.parts.items()}
        self.demands = {
            order: demand
            for order, demand in self.demands.items()
            if demand.quantity > DUST and demand.last > last_day
        }
