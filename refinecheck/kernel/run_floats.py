"""What follows when one run overruns, and every step keeps its place in the timetable's order.

A time here is a pair: ticks, and whether it moves on if the overrun grows any more. So one pass
can tell what happens at an overrun, and another what happens just beyond it.
"""

import copy
from collections import defaultdict
from collections.abc import Generator, Iterator, Mapping
from fractions import Fraction
from functools import cache
from heapq import nlargest
from typing import Any, NamedTuple

from .basics import Key, Number, number, times
from .run_plan import Run
from .run_steps import Campaign, Clock, Steps
from .run_timetable import check_timetable

Time = tuple[Number, bool]
_ZERO: Time = (0, False)


class Harm(NamedTuple):
    """An order that would be later or, with no orders, a run that would pass the horizon."""

    orders: list[str]
    excess: Number  # units short, or ticks over
    per_tick: Number  # what each tick of overrun adds to it, through the runs that it delays
    stretched: Number = 0  # the units made in time by the run itself, which thin as it stretches


class _Hold(NamedTuple):
    end: Number
    earlier: dict[int, Time]  # by place, the latest ends before it: one for each setter or copy


class Overruns:
    def __init__(self, steps: Steps, timetable: Any, late_orders: Any) -> None:
        self.steps, self.begins = steps, check_timetable(steps, timetable)
        self.rows = {row["run"]: row for row in timetable}
        self.opens = {campaign: self._opening(campaign) for campaign in steps.campaigns}
        self.order = sorted(steps.campaigns, key=lambda one: (self.opens[one], not one.stays_on))
        self.places = {run: at for at, one in enumerate(self.order) for run in one.begins}
        self.followed = {campaign.previous for campaign in steps.campaigns}
        self.holds: dict[Campaign, dict[Key, _Hold]] = defaultdict(dict)
        latest: dict[Key, dict[int, Time]] = defaultdict(dict)
        for place, campaign in enumerate(self.order):
            for kind, mold in [("mold", campaign.mold), ("setter", None)][
                : 1 + bool(campaign.setter_work)
            ]:
                if (capacity := steps.capacity(kind, mold)) is not None:
                    end, ends = self._lets_go(campaign, kind), latest[kind, mold]
                    self.holds[campaign][kind, mold] = _Hold(end, ends)
                    ends = ends | {place: (end, False)}
                    latest[kind, mold] = {
                        at: ends[at] for at in nlargest(capacity, ends, ends.__getitem__)
                    }
        # An order is later if it passes its due day or, being late already, the day that it ends.
        self.orders = orders = copy.copy(steps.orders)
        orders.deadline = {order: orders.due[order] for order in orders.deadline}
        orders.deadline |= {row["order"]: row["finish"] for row in late_orders}
        self.claims = orders.queues(sorted(orders.deadline, key=orders.deadline.__getitem__))
        self._made_by = cache(self._timetabled_by)

    def harms(self, run: str, overrun: Number, beyond: bool) -> list[Harm]:
        """At an overrun of so many working ticks, or `beyond` it by however little."""
        moved: dict[str, list[tuple[Run, Time]]] = defaultdict(list)  # by product
        for one, begin, end in self._delayed(run, (overrun, beyond)):
            last = self.steps.clocks[one.machine].worked(self.orders.horizon * self.steps.day)
            if end > (last, False):
                return [Harm([], end[0] - last, 1)]
            moved[one.product].append((one, begin))
        found = []
        for product, runs in moved.items():
            first = min(number(self.rows[one.name]["start"]) for one, _ in runs) // 24
            days = {self.orders.deadline[order] for order, _ in self.claims.get(product, [])}
            for day in sorted(day for day in days if day > first):
                if harm := self._shortage(product, day, runs, run, (overrun, beyond)):
                    found.append(harm)
        return found

    def _delayed(self, run: str, overrun: Time) -> Iterator[tuple[Run, Time, Time]]:
        """Each run that moves, with its beginning and its end on its machine's clock."""
        free: dict[str, Time] = {}  # of the machines that are behind
        held: dict[Key, dict[int, Time]] = defaultdict(dict)  # by place, the ends that have moved
        calm: Number = 0  # the moment after which no delay holds a setter or a mold
        for place in range(self.places[run], len(self.order)):
            campaign = self.order[place]
            clock, holds, first = campaign.clock, self.holds[campaign], place == self.places[run]
            if not (first or free) and self.opens[campaign] > calm:
                return
            ready = free.pop(campaign.machine, _ZERO)
            for resource, hold in holds.items():
                ends, capacity = hold.earlier | held[resource], self.steps.capacity(*resource) or 1
                if held[resource] and len(ends) >= capacity:
                    ready = max(ready, _on_clock(clock, nlargest(capacity, ends.values())[-1]))
            start = clock.worked(self.opens[campaign])
            if not first and ready <= (start, False):
                continue
            ready = max(ready, (start, False))
            releases = {"setter": (ready[0] + campaign.setter_work, ready[1])}
            if end := (yield from self._runs_of(campaign, ready, run, overrun)):
                releases["mold"] = end
                free |= {campaign.machine: end} if campaign in self.followed else {}
            for resource, hold in holds.items():
                if resource[0] in releases and (new := _moment(clock, releases[resource[0]])) > (
                    hold.end,
                    False,
                ):
                    held[resource][place], calm = new, max(calm, new[0])

    def _runs_of(
        self, campaign: Campaign, free: Time, stretched: str, overrun: Time
    ) -> Generator[tuple[Run, Time, Time], None, Time | None]:
        """Yields as `_delayed` does. Returns the campaign's end, unless the delay has died out."""
        steps, waiting = self.steps, stretched in campaign.begins
        for batch in campaign.batches:
            ready = free[0] + steps.ticks(batch.changeover), free[1]
            lanes: dict[str, Time] = {}
            delayed = False
            for run in batch.runs:
                begin = max(lanes.get(run.product, ready), (self.begins[run.name], False))
                more = overrun if run.name == stretched else _ZERO
                lanes[run.product] = end = (
                    begin[0] + steps.work[run.name] + more[0],
                    begin[1] or more[1],
                )
                if run.name == stretched or begin != (self.begins[run.name], False):
                    delayed, waiting = True, waiting and run.name != stretched
                    yield run, begin, end
            if not (delayed or waiting):
                return None
            free = max(lanes.values())
        return free

    def _shortage(
        self, product: str, day: int, runs: list[tuple[Run, Time]], stretched: str, overrun: Time
    ) -> Harm | None:
        """Rule 5 at one deadline. Units count unless they go to an order that is due later."""
        made, orders, steps = dict(self._made_by(product, day)), self.orders, self.steps
        falling = []
        for run, (begin, moves) in runs:
            work, cut = steps.work[run.name], steps.clocks[run.machine].worked(day * steps.day)
            if cut > self.begins[run.name]:
                longer = work + overrun[0] * (run.name == stretched)
                units = _accrued(run, cut - begin, longer)
                made[run.order] += units - _accrued(run, cut - self.begins[run.name], work)
                if 0 < cut - begin <= longer and (moves or run.name == stretched):
                    falling.append((run, units))
        kept = {o: orders.wanted[o] for o in made if o and orders.deadline.get(o, day + 1) > day}
        spare = orders.plant.products[product].get("initial_stock", 0)
        spare += sum(max(0, units - kept.get(order or "", 0)) for order, units in made.items())
        spare -= sum(
            units for order, units in self.claims[product] if orders.deadline[order] <= day
        )
        falling = [(run, n) for run, n in falling if made[run.order] > kept.get(run.order or "", 0)]
        if spare > 0 or (spare == 0 and not (falling and overrun[1])):
            return None
        return Harm(
            [order for order, _ in self.claims[product] if orders.deadline[order] == day],
            -spare,
            sum(
                Fraction(r.quantity, steps.work[r.name]) for r, _ in falling if r.name != stretched
            ),
            sum(units for run, units in falling if run.name == stretched),
        )

    def _timetabled_by(self, product: str, day: int) -> Mapping[str | None, Number]:
        made, steps = defaultdict[str | None, Number](int), self.steps
        for campaign, runs in steps.makers[product].items():
            cut = campaign.clock.worked(day * steps.day)
            for run in runs:
                made[run.order] += _accrued(run, cut - self.begins[run.name], steps.work[run.name])
        return made

    def _opening(self, campaign: Campaign) -> Number:
        """The moment from which it holds its mold."""
        row = self.rows[campaign.name]
        return 0 if campaign.stays_on else self._ticks(row.get("changeover_start", row["start"]))

    def _lets_go(self, campaign: Campaign, kind: str) -> Number:
        if kind == "setter":
            return self._ticks(self.rows[campaign.name]["changeover_end"])
        return max(self._ticks(self.rows[run.name]["end"]) for run in campaign.batches[-1].runs)

    def _ticks(self, hours: Any) -> Number:
        return times(number(hours), self.steps.hour)


def _accrued(run: Run, worked: Number, work: Number) -> Number:
    return run.quantity if worked >= work else run.quantity * Fraction(max(0, worked), work)


def _moment(clock: Clock, work: Any) -> Time:
    return (clock.resumes(work[0]), True) if work[1] else (clock.finishes(work[0]), False)


def _on_clock(clock: Clock, moment: Time) -> Time:
    work = clock.worked(moment[0])
    return work, moment[1] and clock.resumes(work) == moment[0]
