"""The nine variants of a plant: its demand and its changeover times, each scaled three ways."""

import math
from fractions import Fraction
from typing import NamedTuple

from refinecheck.model.instance import Instance
from refinecheck.model.numbers import Number, simplify

SCALES: tuple[Number, ...] = (Fraction(4, 5), 1, Fraction(6, 5))


class Perturbation(NamedTuple):
    demand: Number
    changeover: Number

    def __str__(self) -> str:
        return f"demand × {float(self.demand):g}, changeovers × {float(self.changeover):g}"

    def of(self, instance: Instance) -> Instance:
        orders = tuple(
            row.model_copy(update={"quantity": self._quantity(row.quantity)})
            for row in instance.orders
        )
        machines = tuple(
            row.model_copy(
                update={"changeover_hours": simplify(row.changeover_hours * self.changeover)}
            )
            for row in instance.machines
        )
        return instance.model_copy(update={"orders": orders, "machines": machines})

    def _quantity(self, quantity: Number) -> Number:
        """An order for whole units stays one."""
        scaled = quantity * self.demand
        return (
            math.floor(scaled + Fraction(1, 2)) if quantity.denominator == 1 else simplify(scaled)
        )


NOMINAL = Perturbation(1, 1)
PERTURBATIONS = tuple(Perturbation(demand, hours) for demand in SCALES for hours in SCALES)
