"""What timelines would gain, kept up to date cheaply while they are edited and edits are undone."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from refinecheck.planning.heuristics.clusters import Cluster, Outcome, find_clusters
from refinecheck.planning.search_plant import DUST, TINIEST, SearchPlant, Timelines
from refinecheck.planning.timelines import count_changeovers

_Feed = tuple[list[float], float, bool, str | None]
"""A supply by day; seconds per unit; whether units are whole; the part, if it is a part's flow."""


class Estimate:
    def __init__(self, problem: SearchPlant, timelines: Timelines) -> None:
        self.problem = problem
        self.timelines = {
            m: [molds[0], *[None] * problem.horizon] for m, molds in timelines.items()
        }
        self.in_use = {mold: [0] * (problem.horizon + 1) for mold in problem.copies}
        self.crowded: list[tuple[str, int]] = []
        """Molds and days that the present edit may have left with too few copies."""
        self.gain = 0.0
        self.changes = 0
        self._supplies: dict[tuple[str, str], list[float]] = {}
        self._feeds: dict[tuple[str, str], list[_Feed]] = {}
        self.outcomes = dict.fromkeys(find_clusters(problem, self._supply), Outcome())
        self._cluster_at: dict[str, dict[int, Cluster]] = {mold: {} for mold in problem.copies}
        self._part_flows = {part: [0.0] * (problem.horizon + 1) for part in problem.part_costs}
        self._part_prices = dict.fromkeys(problem.part_costs, 0.0)
        self.part_shortages = dict.fromkeys(problem.part_costs, 0.0)
        self._index_claims()
        self._log: list[tuple[Any, Any, Any]] = []
        self._stale = dict.fromkeys(self.outcomes)
        self._stale_parts: dict[str, None] = {}
        for machine, molds in timelines.items():
            self.rewrite(machine, 1, molds[1:])
        self.revalue()
        self.changes = count_changeovers(problem, timelines)
        self.keep()

    def rewrite(self, machine: str, first: int, wanted: Sequence[str | None]) -> None:
        """Set molds from a day on. A changeover waits for a day that it fits."""
        press, molds, log = self.problem.presses[machine], self.timelines[machine], self._log
        old_before = new_before = molds[first - 1]
        for day in range(first, len(molds)):
            old = molds[day]
            if day - first < len(wanted):
                new = wanted[day - first]
            elif old_before == new_before:
                break
            else:
                new = old
            if not press.can_change[day]:
                new = new_before
            old_changes, new_changes = old != old_before, new != new_before
            if old != new or old_changes != new_changes:
                if not (day == 1 and press.starts_free):
                    self.changes += new_changes - old_changes
                if old:
                    seconds = press.seconds_after_change if old_changes else press.seconds
                    self._book(machine, old, day, seconds[day], -1)
                if new:
                    seconds = press.seconds_after_change if new_changes else press.seconds
                    self._book(machine, new, day, seconds[day], 1)
                log.append((molds, day, old))
                molds[day] = new
            old_before, new_before = old, new

    def revalue(self) -> None:
        """Bring `gain` up to date with the edits."""
        for cluster in self._stale:
            old, new = self.outcomes[cluster], cluster.outcome()
            self._log.append((self.outcomes, cluster, old))
            self.outcomes[cluster] = new
            self.gain += new.gain - old.gain
            if old.parts_used != new.parts_used:
                for sign, uses in ((1, old.parts_used), (-1, new.parts_used)):
                    for part, day, units in uses:
                        flow = self._part_flows[part]
                        self._log.append((flow, day, flow[day]))
                        flow[day] += sign * units
                        self._stale_parts[part] = None
        for part in self._stale_parts:
            shortage = max(0.0, -min(accumulate(self._part_flows[part])))
            self.gain -= (shortage - self.part_shortages[part]) * self._part_prices[part]
            self._log.append((self.part_shortages, part, self.part_shortages[part]))
            self.part_shortages[part] = shortage
        self._stale.clear()
        self._stale_parts.clear()

    def keep(self) -> None:
        self._kept = self.gain, self.changes
        self._log.clear()
        self.crowded.clear()

    def undo(self) -> None:
        """Go back to the last `keep`."""
        for container, key, value in reversed(self._log):
            container[key] = value
        self.gain, self.changes = self._kept
        self._stale.clear()
        self._stale_parts.clear()
        self.keep()

    def _book(self, machine: str, mold: str, day: int, seconds: float, sign: int) -> None:
        log, in_use = self._log, self.in_use[mold]
        log.append((in_use, day, in_use[day]))
        in_use[day] += sign
        if in_use[day] > self.problem.copies[mold]:
            self.crowded.append((mold, day))
        cluster = self._cluster_at[mold].get(day)
        if cluster:
            self._stale[cluster] = None
        feeds = self._feeds.get((machine, mold))
        for supply, rate, whole, part in (
            self._find_feeds(machine, mold) if feeds is None else feeds
        ):
            if part:
                self._stale_parts[part] = None
            elif not cluster:
                continue
            log.append((supply, day, supply[day]))
            supply[day] += sign * ((seconds / rate + DUST) // 1 if whole else seconds / rate)

    def _find_feeds(self, machine: str, mold: str) -> list[_Feed]:
        feeds = self._feeds[machine, mold] = []
        for product, rate in self.problem.presses[machine].rates.get(mold, {}).items():
            whole = product not in self.problem.divisible
            if (mold, product) in self._supplies:
                feeds.append((self._supplies[mold, product], rate, whole, None))
            if product in self._part_flows:
                feeds.append((self._part_flows[product], rate, whole, product))
        return feeds

    def _supply(self, mold: str, product: str) -> list[float]:
        return self._supplies.setdefault((mold, product), [0.0] * (self.problem.horizon + 1))

    def _index_claims(self) -> None:
        for product, stock in self.problem.own_parts.items():
            self._part_flows[self.problem.plant.part_of[product]][0] += stock
        for cluster in self.outcomes:
            for claim in cluster.by_due:
                for mold, _ in claim.supplies:
                    self._cluster_at[mold].update(dict.fromkeys(claim.days, cluster))
                if claim.part:
                    # A missing part is priced at the most that it could lose.
                    loss = claim.gain / max(claim.parts_per_unit, TINIEST)
                    self._part_prices[claim.part] = max(loss, self._part_prices[claim.part])
