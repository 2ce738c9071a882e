"""Small random edits to the timelines, of the kinds that a planner would try on a wall chart."""

import math
from collections.abc import Sequence
from random import Random
from typing import NamedTuple, TypeVar

from refinecheck.planning.heuristics.estimate import Estimate
from refinecheck.planning.search_plant import DUST, Demand
from refinecheck.planning.timelines import Molds

Item = TypeVar("Item")

_MOVES_BETWEEN_SURVEYS = 200
_SHARE_FOR_SHORT_ORDERS, _SHARE_FOR_ANY_ORDER = 0.55, 0.15  # the rest is for their rivals
_REACH_DAYS = 12
_MOST_EVICTIONS = 2


class _Focus(NamedTuple):
    """Where a move is tried: an order, a way to make it, and the time that it still needs."""

    machine: str
    mold: str
    demand: Demand
    seconds: float


class TimelineEdits:
    """The chances in here only steer the search: any values would leave every plan valid."""

    def __init__(self, estimate: Estimate, chance: Random) -> None:
        self._estimate = estimate
        self._plant = estimate.plant
        self._timelines = estimate.timelines
        self._random = chance.random
        self._count = 0
        self._short: list[tuple[Demand, float]] = []
        self._open_on: list[list[Demand]] = [[] for _ in range(self._plant.horizon + 1)]
        for demand in estimate.demands:
            for day in range(demand.first, min(demand.last, demand.due) + 1):
                self._open_on[day].append(demand)
        self._holders: dict[str, list[str]] = {mold: [] for mold in self._plant.copies}
        for row in self._plant.exact.instance.machine_molds:
            self._holders[row.mold].append(row.machine)
        self._kinds = [
            *[self._slide] * 9,
            *[self._insert] * 4,
            *[self._exchange] * 7,
            *[self._reorder] * 2,
            *[self._drop] * 2,
            self._relocate,
            self._squeeze_in,
        ]

    def make(self) -> bool:
        """Edit the estimate, and say whether the timelines are still valid and worth valuing."""
        focus = self._focus()
        return self._pick(self._kinds)(focus) and self._evict(focus.machine)

    def _focus(self) -> _Focus:
        if self._count % _MOVES_BETWEEN_SURVEYS == 0:
            shares = self._estimate.shares.values()
            self._short = [pair for share in shares for pair in share.short]
        self._count += 1
        draw = self._random() if self._short else 1
        if draw < _SHARE_FOR_SHORT_ORDERS:
            demand, units = self._pick(self._short)
        else:
            near = draw < 1 - _SHARE_FOR_ANY_ORDER
            rivals = self._open_on[self._day_in(self._pick(self._short)[0])] if near else None
            demand = self._pick(rivals or self._estimate.demands)
            units = demand.quantity
        if demand.part and self._random() < 0.4 and self._plant.makers[demand.part]:
            shortage = self._estimate.part_shortages[demand.part]
            units = shortage if shortage > DUST else units * demand.parts_per_unit
            first = max(1, demand.first - self._below(3 * _REACH_DAYS))
            demand = demand._replace(product=demand.part, first=first)
        machine, mold, rate = self._pick(self._plant.makers[demand.product])
        return _Focus(machine, mold, demand, units * rate)

    def _insert(self, focus: _Focus) -> bool:
        """Put the order's mold on for some of its days, at one end of a run or in its place."""
        machine, mold, demand, seconds = focus
        molds, day = self._timelines[machine], self._day_in(demand)
        first, last = _run(molds, day)
        day_seconds = self._plant.presses[machine].seconds[day] or math.inf
        length = min(math.ceil(seconds / day_seconds + self._random()), len(molds))
        if self._random() < 0.4:
            length = 1 + self._below(length)
        kind = self._random()
        if kind < 0.35:
            first = max(first, demand.first - self._below(2))
            last = min(first + length - 1, demand.last)
        elif kind < 0.7:
            last = min(last, demand.last)
            first = max(last - length + 1, demand.first - 1, 1)
        elif kind < 0.85:
            first, last = max(first, demand.first - 1), min(last, demand.last)
        if molds[first : last + 1].count(mold) > last - first:
            return False
        self._estimate.rewrite(machine, first, [mold] * (last - first + 1))
        return True

    def _squeeze_in(self, focus: _Focus) -> bool:
        """Give the order one day, and move all that lies between that and a day with little work.

        Where every day changes over, the day to spare may be many runs away.
        """
        if not self._short:
            return False
        machine, molds = focus.machine, self._timelines[focus.machine]
        day = self._day_in(focus.demand)
        if self._random() < 0.5:
            day = min(max(focus.demand.first, focus.demand.due), focus.demand.last)
        little = 0.5 + self._random() / 2
        onward = range(day, 0, -1) if self._random() < 0.6 else range(day, len(molds))
        spare = next((d for d in onward if self._estimate.idle_share(machine, d) >= little), None)
        if spare is None:
            return False
        if spare < day:
            self._estimate.rewrite(machine, spare, [*molds[spare + 1 : day + 1], focus.mold])
        else:
            self._estimate.rewrite(machine, day, [focus.mold, *molds[day:spare]])
        return True

    def _slide(self, focus: _Focus) -> bool:
        """Take days from one run and give them to a run nearby, moving those in between."""
        molds = self._timelines[focus.machine]
        first = last = _run(molds, self._day_near(focus.demand))[1]
        while self._random() < 0.45 and last < self._plant.horizon:
            last = _run(molds, last + 1)[1]
        if last >= self._plant.horizon:
            return False
        days = 1 if self._random() < 0.7 else 2 + self._below(4)
        if self._random() < 0.5:
            later = [molds[first]] * days + molds[first + 1 : last + 1]
            self._estimate.rewrite(focus.machine, first + 1, later)
        else:
            days = min(days, first)
            earlier = molds[first + 1 : last + 1] + [molds[last + 1]] * days
            self._estimate.rewrite(focus.machine, first + 1 - days, earlier)
        return True

    def _exchange(self, focus: _Focus) -> bool:
        """Two machines trade their molds for a stretch of days."""
        day, molds = self._day_near(focus.demand), self._timelines[focus.machine]
        other = self._pick(self._holders[molds[day] or focus.mold])
        others = self._timelines[other]
        first = _run(self._pick((molds, others)), day)[0]
        last = _run(self._pick((molds, others)), day)[1]
        while self._random() < 0.35 and last < self._plant.horizon:
            last = _run(self._pick((molds, others)), last + 1)[1]
        mine, theirs = molds[first : last + 1], others[first : last + 1]
        if mine == theirs or not (self._fits(other, mine) and self._fits(focus.machine, theirs)):
            return False
        self._estimate.rewrite(focus.machine, first, theirs)
        self._estimate.rewrite(other, first, mine)
        return True

    def _reorder(self, focus: _Focus) -> bool:
        """Two runs on a machine change places."""
        molds = self._timelines[focus.machine]
        first, middle = _run(molds, self._day_near(focus.demand))
        if middle == self._plant.horizon:
            return False
        last = _run(molds, middle + 1)[1]
        turned = molds[middle + 1 : last + 1] + molds[first : middle + 1]
        self._estimate.rewrite(focus.machine, first, turned)
        return True

    def _drop(self, focus: _Focus) -> bool:
        return self._close_up(
            focus.machine, *_run(self._timelines[focus.machine], self._day_near(focus.demand))
        )

    def _relocate(self, focus: _Focus) -> bool:
        """Drop a run, and give its days to another run of the same mold."""
        molds, day = self._timelines[focus.machine], self._day_near(focus.demand)
        if (mold := molds[day]) is None:
            return False
        first, last = _run(molds, day)
        day = min(max(1, day - _REACH_DAYS + self._below(2 * _REACH_DAYS)), self._plant.horizon)
        hosts = [name for name in self._holders[mold] if self._timelines[name][day] == mold]
        if not hosts or not self._close_up(focus.machine, first, last):
            return False
        host = self._pick(hosts)
        start, end = _run(self._timelines[host], day)
        length = 1 + self._below(last - first + 2)
        before = min(self._pick((0, length, self._below(length))), start - 1)
        self._estimate.rewrite(host, start - before, [mold] * (end - start + 1 + length))
        return True

    def _close_up(self, machine: str, first: int, last: int) -> bool:
        """The runs on either side of the days share them."""
        molds = self._timelines[machine]
        before = molds[first - 1]
        after = molds[last + 1] if last < self._plant.horizon else before
        length = last - first + 1
        kept = self._pick((0, length, self._below(length + 1)))
        filling = [before] * kept + [after] * (length - kept)
        if not self._fits(machine, filling):
            return False
        self._estimate.rewrite(machine, first, filling)
        return True

    def _evict(self, edited: str) -> bool:
        """Take a mold with too few copies off another machine. Say whether that was enough."""
        estimate, copies = self._estimate, self._plant.copies
        evictions = 0
        for mold, day in estimate.crowded:  # evictions add to the list
            if estimate.in_use[mold][day] <= copies[mold]:
                continue
            holders = [
                m for m in self._holders[mold] if self._timelines[m][day] == mold and m != edited
            ]
            if not holders or evictions == _MOST_EVICTIONS:
                return False
            evictions += 1
            machine = self._pick(holders)
            molds = self._timelines[machine]
            first, last = _run(molds, day)
            if self._random() < 0.5:
                first, neighbour = day, molds[last + 1] if last < self._plant.horizon else None
            else:
                last = max(
                    d for d in range(day, last + 1) if estimate.in_use[mold][d] > copies[mold]
                )
                neighbour = molds[first - 1]
            if neighbour == mold or not self._is_free(machine, neighbour, first, last):
                neighbour = None
            estimate.rewrite(machine, first, [neighbour] * (last - first + 1))
            if estimate.in_use[mold][day] > copies[mold]:
                return False
        return True

    def _is_free(self, machine: str, mold: str | None, first: int, last: int) -> bool:
        return (
            mold is not None
            and self._fits(machine, [mold])
            and max(self._estimate.in_use[mold][first : last + 1]) < self._plant.copies[mold]
        )

    def _fits(self, machine: str, molds: Molds) -> bool:
        fits = self._plant.exact.fits
        return all(mold is None or (machine, mold) in fits for mold in set(molds))

    def _day_in(self, demand: Demand) -> int:
        return demand.first + self._below(self._last_day(demand) - demand.first + 1)

    def _last_day(self, demand: Demand) -> int:
        """An order that may be late is mostly looked at up to its due day."""
        if demand.last <= demand.due or self._random() < 0.3:
            return demand.last
        return min(demand.last, max(demand.first, demand.due) + self._below(_REACH_DAYS))

    def _day_near(self, demand: Demand) -> int:
        first = max(1, demand.first - _REACH_DAYS)
        last = min(self._last_day(demand) + _REACH_DAYS, self._plant.horizon)
        return first + self._below(last - first + 1)

    def _below(self, count: int) -> int:
        return int(self._random() * count)  # several times faster than `randrange`

    def _pick(self, items: Sequence[Item]) -> Item:
        return items[int(self._random() * len(items))]


def _run(molds: Molds, day: int) -> tuple[int, int]:
    """The first and last day of the run that holds the day."""
    mold, first, last, horizon = molds[day], day, day, len(molds) - 1
    while first > 1 and molds[first - 1] == mold:
        first -= 1
    while last < horizon and molds[last + 1] == mold:
        last += 1
    return first, last
