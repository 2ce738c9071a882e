"""The page's data refers to each name by its position: short, and safe whatever the name is."""

from collections.abc import Iterable
from typing import Any

from refinecheck.model.day import Job
from refinecheck.model.plant import Plant

Data = dict[str, Any]
"""An object in the JSON that the page's scripts read."""

NO_ORDER = -1


class Positions:
    def __init__(self, plant: Plant) -> None:
        self.machine = _numbered(plant.machines)
        self.product = _numbered(plant.products)
        self.order = _numbered(plant.orders)
        self.mold = _numbered(plant.copies)

    def names(self) -> dict[str, list[str]]:
        return {kind: list(positions) for kind, positions in vars(self).items()}

    def job(self, job: Job) -> tuple[int, int, int]:
        """The product made, the order, and the product that it is made for."""
        product = self.product[job.product]
        if job.kind == "order":
            return product, self.order[job.name], product
        return product, NO_ORDER, self.product[job.name]


def _numbered(names: Iterable[str]) -> dict[str, int]:
    return {name: position for position, name in enumerate(names)}
