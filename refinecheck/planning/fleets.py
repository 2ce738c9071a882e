"""Machines that are alike, and how large a model that counts them is."""

from typing import NamedTuple

from refinecheck.planning.search_machine import SearchMachine
from refinecheck.planning.search_plant import SearchPlant


class Fleet(NamedTuple):
    """Machines that nothing tells apart, so that a model need only count them."""

    machines: tuple[str, ...]
    press: SearchMachine


def group_machines(plant: SearchPlant, *, merged: bool = True) -> list[Fleet]:
    groups: dict[object, list[str]] = {}
    for machine, press in plant.presses.items():
        groups.setdefault(press.likeness() if merged else machine, []).append(machine)
    return [Fleet(tuple(group), plant.presses[group[0]]) for group in groups.values()]


class ModelSize(NamedTuple):
    """How many variables a model has."""

    orders: int
    """For work, with one period."""
    order_days: int
    """For work, with a period a day."""
    mold_pairs: int
    """For changes from one mold to another, where their times differ."""


def model_size(plant: SearchPlant, fleets: list[Fleet]) -> ModelSize:
    leaders = {fleet.machines[0] for fleet in fleets}
    ways = {
        product: sum(machine in leaders for machine, _, _ in makers)
        for product, makers in plant.makers.items()
    }
    unlike = (press for _, press in fleets if not press.changes_alike)
    return ModelSize(
        sum(ways[demand.product] for demand in plant.demands),
        sum(ways[demand.product] * (demand.last - demand.first + 1) for demand in plant.demands),
        sum((len(press.rates) + 1) ** 2 for press in unlike) * plant.horizon,
    )
