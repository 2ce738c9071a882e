"""Machines that are alike, and how large a model that counts them is."""

from typing import NamedTuple

from refinecheck.planning.search_plant import Press, SearchPlant


class Fleet(NamedTuple):
    """Machines that nothing tells apart, so that a model need only count them."""

    machines: tuple[str, ...]
    press: Press


def group_machines(problem: SearchPlant, *, merged: bool = True) -> list[Fleet]:
    groups: dict[object, list[str]] = {}
    for machine, press in problem.presses.items():
        rates = tuple((mold, *made.items()) for mold, made in press.rates.items()) if merged else ()
        days = (press.seconds, press.seconds_after_change, press.can_change, press.starts_free)
        groups.setdefault((days, rates) if merged else machine, []).append(machine)
    return [Fleet(tuple(group), problem.presses[group[0]]) for group in groups.values()]


class Size(NamedTuple):
    """How many variables for work a model has: with one period, and with a period a day."""

    orders: int
    order_days: int


def model_size(problem: SearchPlant, fleets: list[Fleet]) -> Size:
    leaders = {fleet.machines[0] for fleet in fleets}
    ways = {
        product: sum(machine in leaders for machine, _, _ in makers)
        for product, makers in problem.makers.items()
    }
    return Size(
        sum(ways[demand.product] for demand in problem.demands),
        sum(ways[demand.product] * (demand.last - demand.first + 1) for demand in problem.demands),
    )
