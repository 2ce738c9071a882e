"""What timelines would gain, kept up to date cheaply while they are edited and edits are undone."""

import heapq
import math
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from refinecheck.model.clock import SECONDS_PER_DAY
from refinecheck.planning.heuristics.clusters import Cluster, PartUse, Share, find_clusters
from refinecheck.planning.search_plant import DUST, Demand, SearchPlant, Timelines
from refinecheck.planning.timelines import count_changeovers

_Feed = tuple[list[float], float, bool, str | None]
"""A supply by day; seconds per unit; whether units are whole; the part, if it is a part's flow."""


class Estimate:
    def __init__(self, plant: SearchPlant, demands: list[Demand], timelines: Timelines) -> None:
        self.plant = plant
        self.demands = demands
        days = plant.horizon + 1
        self.timelines = {m: [molds[0], *[None] * plant.horizon] for m, molds in timelines.items()}
        self.in_use = {mold: [0] * days for mold in plant.copies}
        self.crowded: list[tuple[str, int]] = []
        """Molds and days that the present edit may have left with too few copies."""
        self.gain = 0.0
        self.changes = 0
        self._seconds = {machine: [0.0] * days for machine in timelines}
        self._supplies: dict[tuple[str, str], list[float]] = {}
        self._feeds: dict[tuple[str, str], list[_Feed]] = {}
        self.shares = dict.fromkeys(find_clusters(plant, demands, self._supply), Share())
        self._cluster_at: dict[str, list[Cluster | None]] = {k: [None] * days for k in plant.copies}
        self._part_flows = {part: [0.0] * days for part in plant.part_costs}
        self._part_users: dict[str, dict[Cluster, None]] = {part: {} for part in plant.part_costs}
        self._part_losses = dict.fromkeys(plant.part_costs, 0.0)
        self._dearest_given_up = dict.fromkeys(plant.part_costs, 0.0)
        self.part_shortages = dict.fromkeys(plant.part_costs, 0.0)
        self._setters = plant.exact.instance.setters
        self._waiting_losses = [0.0] * days
        self._gain_per_second = plant.day_gain() / SECONDS_PER_DAY
        self._index_needs()
        self._log: list[tuple[Any, Any, Any]] = []
        self._stale = dict.fromkeys(self.shares)
        self._stale_parts: dict[str, None] = {}
        self._stale_days: dict[int, None] = {}
        for machine, molds in timelines.items():
            self.rewrite(machine, 1, molds[1:])
        self.revalue()
        self.changes = count_changeovers(plant, timelines)
        self.keep()

    def rewrite(self, machine: str, first: int, wanted: Sequence[str | None]) -> None:
        """Set molds from a day on. A changeover waits for a day that it fits."""
        press, molds = self.plant.presses[machine], self.timelines[machine]
        booked, whole_days, stop = self._seconds[machine], press.seconds, first + len(wanted)
        old_before = new_before = molds[first - 1]
        for day in range(first, len(molds)):
            old = molds[day]
            if day < stop:
                new = wanted[day - first]
            elif old_before == new_before:
                break
            else:
                new = old
            seconds = whole_days[day]
            if new != new_before:
                change = press.change(new_before, new)
                if not change.fits[day]:  # an initial mold may have to come off
                    new = new_before if day > 1 else old
                    change = press.change(new_before, new)
                seconds = change.left[day]
            if old != new or old_before != new_before:
                if day > 1 or not press.starts_free:
                    self.changes += (new != new_before) - (old != old_before)
                if self._setters is not None:
                    self._stale_days[day] = None
                if old != new or seconds != booked[day]:
                    self._rebook(machine, day, new, seconds)
            elif day == 1 and seconds != booked[day]:
                self._rebook(machine, day, new, seconds)
            old_before, new_before = old, new

    def revalue(self) -> None:
        """Bring `gain` up to date with the edits."""
        for day in self._stale_days:
            self._queue_for_setters(day)
        for cluster in self._stale:
            old, new = self.shares[cluster], cluster.share_out()
            self._log.append((self.shares, cluster, old))
            self.shares[cluster] = new
            self.gain += new.gain - old.gain
            if old.parts_used != new.parts_used:
                for sign, uses in ((1, old.parts_used), (-1, new.parts_used)):
                    for day, _, parts, part in uses:
                        flow = self._part_flows[part]
                        self._log.append((flow, day, flow[day]))
                        flow[day] += sign * parts
                        self._stale_parts[part] = None
        for part in self._stale_parts:
            shortage, loss = self._lack_of(part)
            self.gain -= loss - self._part_losses[part]
            self._set(self._part_losses, part, loss)
            self._set(self.part_shortages, part, shortage)
        self._forget_stale()

    def idle_share(self, machine: str, day: int) -> float:
        """How much of the day's time has no work."""
        if (mold := self.timelines[machine][day]) is None:
            return 1.0
        if self._feeds.get((machine, mold)) and any(f[3] for f in self._feeds[machine, mold]):
            return 0.0  # parts may be wanted on any later day
        cluster = self._cluster_at[mold][day]
        return self.shares[cluster].free[mold].get(day, 1.0) if cluster else 1.0

    def keep(self) -> None:
        self._kept = self.gain, self.changes
        self._log.clear()
        self.crowded.clear()

    def undo(self) -> None:
        """Go back to the last `keep`."""
        for container, key, value in reversed(self._log):
            container[key] = value
        self.gain, self.changes = self._kept
        self._forget_stale()
        self.keep()

    def _forget_stale(self) -> None:
        self._stale.clear()
        self._stale_parts.clear()
        self._stale_days.clear()

    def _set(self, container: Any, key: Any, value: Any) -> None:
        self._log.append((container, key, container[key]))
        container[key] = value

    def _rebook(self, machine: str, day: int, new: str | None, seconds: float) -> None:
        molds, booked, log = self.timelines[machine], self._seconds[machine], self._log
        if old := molds[day]:
            self._book(machine, old, day, booked[day], -1)
        if new:
            self._book(machine, new, day, seconds, 1)
        log.append((molds, day, old))
        log.append((booked, day, booked[day]))
        molds[day], booked[day] = new, seconds

    def _book(self, machine: str, mold: str, day: int, seconds: float, sign: int) -> None:
        log, in_use = self._log, self.in_use[mold]
        log.append((in_use, day, in_use[day]))
        in_use[day] += sign
        if in_use[day] > self.plant.copies[mold]:
            self.crowded.append((mold, day))
        cluster = self._cluster_at[mold][day]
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

    def _lack_of(self, part: str) -> tuple[float, float]:
        """How many parts are missing, and the loss if the work that earns least goes without."""
        stocks = list(accumulate(self._part_flows[part]))
        if (shortage := -min(stocks)) <= DUST:
            return 0.0, 0.0
        shares = [self.shares[user].parts_used for user in self._part_users[part]]
        # Mostly the work that was given up last time is enough, and that is a small part of all.
        for dearest in (self._dearest_given_up[part], math.inf):
            uses = [u for uses in shares for u in uses if u[1] <= dearest and u[3] == part]
            if given_up := _cheapest_to_give_up(stocks, sorted(uses), dearest == math.inf):
                break
        total, self._dearest_given_up[part] = given_up or (0.0, 0.0)
        return shortage, total

    def _queue_for_setters(self, day: int) -> None:
        """Machines wait their turn. A change that then overruns its day costs the time beyond."""
        free_after = [0.0] * min(self._setters or 0, len(self.timelines))
        overrun = 0.0
        for machine, molds in self.timelines.items():
            press = self.plant.presses[machine]
            change = press.change(molds[day - 1], molds[day])
            if molds[day] and change.seconds and (day > 1 or not press.starts_free):
                wait = free_after[0] if free_after else 100.0 * SECONDS_PER_DAY
                if free_after:
                    heapq.heapreplace(free_after, wait + float(change.seconds))
                overrun += max(0.0, wait - change.left[day])
                seconds = max(0.0, change.left[day] - wait)
                if seconds != self._seconds[machine][day]:
                    self._rebook(machine, day, molds[day], seconds)
        self.gain -= overrun * self._gain_per_second - self._waiting_losses[day]
        self._set(self._waiting_losses, day, overrun * self._gain_per_second)

    def _find_feeds(self, machine: str, mold: str) -> list[_Feed]:
        feeds = self._feeds[machine, mold] = []
        for product, rate in self.plant.presses[machine].rates.get(mold, {}).items():
            whole = product not in self.plant.divisible
            if (mold, product) in self._supplies:
                feeds.append((self._supplies[mold, product], rate, whole, None))
            if product in self._part_flows:
                feeds.append((self._part_flows[product], rate, whole, product))
        return feeds

    def _supply(self, mold: str, product: str) -> list[float]:
        return self._supplies.setdefault((mold, product), [0.0] * (self.plant.horizon + 1))

    def _index_needs(self) -> None:
        for product, stock in self.plant.own_parts.items():
            self._part_flows[self.plant.exact.part_of[product]][0] += stock
        for cluster in self.shares:
            for need in cluster.by_due:
                for mold, _, days in need.sources:
                    self._cluster_at[mold][days[0] : days[-1] + 1] = [cluster] * len(days)
                if need.part:
                    self._part_users[need.part][cluster] = None


def _cheapest_to_give_up(
    stocks: list[float], uses: list[PartUse], are_all: bool
) -> tuple[float, float] | None:
    """The least loss that leaves no stock below zero, and the dearest part in it.

    `uses` go by day. `None` if they are not enough, and are not all that there are.
    """
    if not are_all and min(stocks[: uses[0][0] if uses else None]) < -DUST:
        return None
    so_far: list[list[float]] = []
    given_up = total = dearest = 0.0
    until = [use[0] for use in uses[1:]] + [len(stocks)]
    for (day, loss, parts, _), stop in zip(uses, until, strict=False):
        heapq.heappush(so_far, [loss, parts])
        missing = -min(stocks[day:stop]) - given_up if stop > day else 0
        while missing > DUST and so_far:
            loss, parts = cheapest = so_far[0]
            if parts > missing:
                cheapest[1], parts = parts - missing, missing
            else:
                heapq.heappop(so_far)
            given_up += parts
            missing -= parts
            total += loss * parts
            if loss > dearest:
                dearest = loss
        if missing > DUST and not are_all:
            return None
    return total, dearest
