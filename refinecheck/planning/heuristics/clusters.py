"""Orders that compete for a mold, and what they would get of its time without a solver."""

import math
import statistics
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from refinecheck.model.groups import linked_groups
from refinecheck.planning.search_machine import TINIEST
from refinecheck.planning.search_plant import DUST, Demand, SearchPlant

Supply = Callable[[str, str], list[float]]
"""For a mold and a product: by day, the units if all of the mold's time went to that product."""

_MOST_DAYS_REMEMBERED = 2_000_000


class OrderNeed(NamedTuple):
    """An order's call on the time of its molds."""

    demand: Demand
    quantity: float
    gain: float
    sources: list[tuple[str, list[float], Sequence[int]]]
    """A mold, its supply and some days, all in the order in which they are taken."""
    part: str | None
    parts_per_unit: float


PartUse = tuple[int, float, float, str]
"""A day, the loss for each part that is missing, how many are used, and the part."""


class Share(NamedTuple):
    """What a cluster's orders get."""

    gain: float = 0.0
    short: Sequence[tuple[Demand, float]] = ()
    """Units that are not made, or are late."""
    parts_used: Sequence[PartUse] = ()
    free: Mapping[str, Mapping[int, float]] = {}
    """By mold, the share that is left of each day on which it has work."""


class Cluster:
    def __init__(self, needs: list[OrderNeed], memory: int) -> None:
        """It remembers the outcome of up to `memory` supplies, since a search meets them again."""
        self.by_due = sorted(needs, key=lambda n: (n.demand.last, n.demand.due, -n.gain))
        by_gain = sorted(needs, key=lambda need: (-need.gain, -need.demand.late_cost))
        self._by_gain = _least_contested_first(by_gain)
        self._order_matters = len({need.gain for need in needs}) > 1 or any(
            need.demand.last > need.demand.due for need in needs
        )
        sources = [source for need in needs for source in need.sources]
        self.molds = list(dict.fromkeys(mold for mold, _, _ in sources))
        self._supplies = list({id(supply): supply for _, supply, _ in sources}.values())
        self._days = slice(min(n.demand.first for n in needs), self.by_due[-1].demand.last + 1)
        self._known: dict[tuple[tuple[float, ...], ...], Share] = {}
        self._memory = memory

    def share_out(self) -> Share:
        """Earliest due first makes the most; if not all, best gain first may earn more."""
        days = self._days
        supplies = tuple([tuple(supply[days]) for supply in self._supplies])
        if (best := self._known.get(supplies)) is None:
            best = self._fill(self.by_due)
            if best.short and self._order_matters and len(self.by_due) > 1:
                other = self._fill(self._by_gain)
                best = other if other.gain > best.gain + DUST else best
            if len(self._known) >= self._memory:
                self._known.clear()
            self._known[supplies] = best
        return best

    def _fill(self, needs: list[OrderNeed]) -> Share:
        # The search spends much of its time in this loop.
        free: dict[str, dict[int, float]] = {mold: {} for mold in self.molds}
        total, short, parts_used = 0.0, [], []
        for demand, quantity, gain, sources, part, parts_per_unit in needs:
            needed, due, late = quantity, demand.due, 0.0
            for mold, supply, days in sources:
                left = free[mold]
                for day in filter(supply.__getitem__, days):
                    share = left.get(day, 1.0)
                    if (units := supply[day] * share) > DUST:
                        if units > needed:
                            left[day], units = share * (1 - needed / units), needed
                        else:
                            left[day] = 0.0
                        earned = gain
                        if day > due:
                            earned -= demand.late_cost * (day - due)
                            total -= (gain - earned) * units
                            late += units
                        if part:
                            loss, parts = earned / parts_per_unit, units * parts_per_unit
                            parts_used.append((day, loss, parts, part))
                        needed -= units
                        if not needed:
                            break
                if not needed:
                    break
            total += gain * (quantity - needed)
            if needed + late > DUST:
                short.append((demand, needed + late))
        return Share(total, short, parts_used, free)


def find_clusters(plant: SearchPlant, demands: Iterable[Demand], supply: Supply) -> list[Cluster]:
    molds_of = {
        product: list(dict.fromkeys(mold for _, mold, _ in makers))
        for product, makers in plant.makers.items()
    }

    def need(demand: Demand) -> OrderNeed:
        gain = plant.net_gain(demand)
        gain = gain if gain > 0 else demand.gain  # worth making only with parts from stock
        last = demand.last
        if demand.late_penalty:
            last = min(last, demand.due + math.floor(min(gain / demand.late_penalty, 1e9)))
        on_time = range(demand.first, min(demand.due, last) + 1)
        sources: list[tuple[str, list[float], Sequence[int]]] = [
            (mold, supply(mold, demand.product), days)
            for days in (on_time, range(max(demand.first, demand.due + 1), last + 1))
            for mold in molds_of[demand.product]
            if days
        ]
        quantity = demand.quantity + _units_lost_to_product_change(plant, demand.product)
        share = demand.quantity / quantity
        if demand.product in plant.part_costs:  # an order for a part takes from its stock
            return OrderNeed(demand, quantity, gain * share, sources, demand.product, share)
        per_unit = max(demand.parts_per_unit * share, TINIEST)
        return OrderNeed(demand, quantity, gain * share, sources, demand.part, per_unit)

    needs = [need(demand) for demand in demands]
    groups = linked_groups(needs, lambda n: ((k, day) for k, _, days in n.sources for day in days))
    size = sum(len(days) for need in needs for _, _, days in need.sources)
    return [Cluster(group, _MOST_DAYS_REMEMBERED // (size + 50 * len(needs))) for group in groups]


def _units_lost_to_product_change(plant: SearchPlant, product: str) -> float:
    """About how many. An order that asks for so many more leaves room for its product change."""
    if not plant.has_product_changes:
        return 0
    machine, mold, rate = plant.makers[product][0]
    press, exact = plant.presses[machine], plant.exact
    same_mold = [exact.product_change_seconds(machine, old, product) for old in press.rates[mold]]
    beyond_mold_change = [
        exact.product_change_seconds(machine, old, product) - press.change(other, mold).seconds
        for other, made in press.rates.items()
        for old in made
        if other != mold
    ]
    return float(max(*same_mold, statistics.median_high(beyond_mold_change or [0]))) / rate


def _least_contested_first(needs: list[OrderNeed]) -> list[OrderNeed]:
    """Each takes first the days that those after it want least, unless that makes it later."""
    wanted: Counter[int] = Counter()
    ordered = []
    for need in reversed(needs):
        due = need.demand.due
        sources = [
            (mold, supply, days if days[0] > due else sorted(days, key=wanted.__getitem__))
            for mold, supply, days in need.sources
        ]
        ordered.append(need._replace(sources=sources))
        wanted.update(range(need.demand.first, min(due, need.demand.last) + 1))
    return ordered[::-1]
