"""Orders that compete for a mold, and what they would get of its time without a solver."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from refinecheck.model.groups import linked_groups
from refinecheck.planning.search_plant import DUST, Demand, SearchPlant

Supply = Callable[[str, str], list[float]]
"""For a mold and a product: by day, the units if all of the mold's time went to that product."""


class Claim(NamedTuple):
    demand: Demand
    gain: float
    days: Sequence[int]
    """In the order in which they are taken."""
    supplies: list[tuple[str, list[float]]]
    part: str | None
    parts_per_unit: float


class Outcome(NamedTuple):
    gain: float = 0.0
    short: Sequence[tuple[Demand, float]] = ()
    parts_used: Sequence[tuple[str, int, float]] = ()


class Cluster:
    def __init__(self, claims: list[Claim], horizon: int) -> None:
        self.by_due = sorted(claims, key=lambda claim: (claim.demand.last, -claim.gain))
        self._by_gain = _least_contested_first(sorted(claims, key=lambda claim: -claim.gain))
        self._gains_differ = len({claim.gain for claim in claims}) > 1
        self._molds = list(dict.fromkeys(mold for claim in claims for mold, _ in claim.supplies))
        self._all_free = [1.0] * (horizon + 1)
        self._is_simple = len(claims) == len(self._molds) == 1 and claims[0].part is None

    def outcome(self) -> Outcome:
        """Earliest due first makes the most; if not all, best gain first may earn more."""
        if self._is_simple:
            demand, gain, _, ((_, supply),), _, _ = self.by_due[0]
            short = demand.quantity - sum(supply[demand.first : demand.last + 1])
            if short <= DUST:
                return Outcome(gain * demand.quantity)
            return Outcome(gain * (demand.quantity - short), ((demand, short),))
        outcome = self._pour(self.by_due)
        if outcome.short and self._gains_differ:
            other = self._pour(self._by_gain)
            if other.gain > outcome.gain + DUST:
                return other
        return outcome

    def _pour(self, claims: list[Claim]) -> Outcome:
        # The search spends most of its time in this loop.
        free = {mold: self._all_free.copy() for mold in self._molds}
        total, short, parts_used = 0.0, [], []
        for demand, gain, days, supplies, part, parts_per_unit in claims:
            needed = demand.quantity
            for mold, supply in supplies:
                share = free[mold]
                for day in days:
                    if (units := supply[day] * share[day]) > DUST:
                        if part:
                            parts_used.append((part, day, min(units, needed) * parts_per_unit))
                        if units >= needed:
                            share[day] *= 1 - needed / units
                            needed = 0.0
                            break
                        share[day] = 0.0
                        needed -= units
            total += gain * (demand.quantity - needed)
            if needed > DUST:
                short.append((demand, needed))
        return Outcome(total, short, parts_used)


def find_clusters(problem: SearchPlant, supply: Supply) -> list[Cluster]:
    molds_of = {
        product: list(dict.fromkeys(mold for _, mold, _ in makers))
        for product, makers in problem.makers.items()
    }

    def claim(demand: Demand) -> Claim:
        days = range(demand.first, demand.last + 1)
        supplies = [(mold, supply(mold, demand.product)) for mold in molds_of[demand.product]]
        if demand.product in problem.part_costs:  # an order for a part takes from its stock
            return Claim(demand, demand.gain, days, supplies, demand.product, 1)
        gain = problem.net_gain(demand)
        gain = gain if gain > 0 else demand.gain  # worth making only with parts from stock
        return Claim(demand, gain, days, supplies, demand.part, demand.parts_per_unit)

    groups = linked_groups(
        [claim(demand) for demand in problem.demands],
        lambda claim: ((mold, day) for mold, _ in claim.supplies for day in claim.days),
    )
    return [Cluster(claims, problem.horizon) for claims in groups]


def _least_contested_first(claims: list[Claim]) -> list[Claim]:
    """Each claim takes first the days that the claims after it want least."""
    wanted: Counter[int] = Counter()
    ordered = []
    for claim in reversed(claims):
        ordered.append(claim._replace(days=sorted(claim.days, key=wanted.__getitem__)))
        wanted.update(claim.days)
    return ordered[::-1]
