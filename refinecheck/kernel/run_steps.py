"""A run list's campaigns on their machines' clocks, in whole ticks."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import accumulate
from typing import Any

from .basics import Number, bounded, ratio
from .run_orders import Output
from .run_plan import Batch, Run, RunPlan
from .working_hours import DAY

Lag = tuple[int, int]  # so much work after a campaign's start, and never before a floor


class Clock:
    """Counts working time from hour 0. From `reach` on it never stops, so all work ends."""

    def __init__(self, spans: Iterable[tuple[int, int]], reach: int) -> None:
        self.spans, covered = [], 0
        for start, end in sorted(spans):
            if end > covered:
                self.spans.append((max(start, covered), end))
                covered = end
        self.starts = [start for start, _ in self.spans] + [reach]
        self.before = [0, *accumulate(end - start for start, end in self.spans)]

    def worked(self, moment: Any) -> Any:
        if (span := bisect_right(self.starts, moment) - 1) < 0:
            return 0
        work = self.before[span] + moment - self.starts[span]
        return min(work, self.before[span + 1]) if span < len(self.spans) else work

    def resumes(self, work: Any) -> Any:
        """The last moment by which just so much is worked."""
        span = max(0, bisect_right(self.before, work) - 1)
        return self.starts[span] + work - self.before[span]

    def finishes(self, work: int) -> int:
        """The first."""
        span = max(0, bisect_left(self.before, work) - 1)
        return self.starts[span] + work - self.before[span]


class Campaign:
    """Nothing in it is contested, so its steps are as early as its start allows."""

    def __init__(self, steps: "Steps", batches: list[Batch], previous: "Campaign | None") -> None:
        opening, first = batches[0], batches[0].runs[0]
        self.name, self.machine, self.mold = first.name, first.machine, first.mold
        self.batches, self.previous = batches, previous
        self.clock = clock = steps.clocks[self.machine]
        mounted = "initial_mold" in steps.plan.plant.machines[self.machine]
        self.stays_on = mounted and opening.mold_change is None
        self.setter_work = steps.ticks(opening.changeover) if opening.mold_change else 0
        self.begins: dict[str, Lag] = {}
        self.end: Lag = 0, 0
        limits = []
        for batch in batches:
            change = steps.ticks(batch.changeover)
            leading = {run.product: steps.opens(run) for run in reversed(batch.runs)}
            floor = max(self.end[1] + change, clock.worked(max(leading.values())))
            lanes = dict.fromkeys(leading, (self.end[0] + change, floor))
            for run in batch.runs:
                (after, floor), work = lanes[run.product], steps.work[run.name]
                floor = max(floor, clock.worked(steps.opens(run)))
                self.begins[run.name] = after, floor
                lanes[run.product] = after + work, floor + work
                self.end = max(self.end[0], after + work), max(self.end[1], floor + work)
                last = clock.worked(steps.closes(run)) - work
                limits.append(last - after if last >= floor else -1)
        self.earliest = 0 if opening.changeover else self.begins[self.name][1]
        self.latest = min(limits)

    def hold(self, kind: str) -> Lag:
        """When it lets go of its setter, or of its mold and machine."""
        return (self.setter_work, 0) if kind == "setter" else self.end

    def lets_go(self, kind: str, start: int) -> int:
        work, floor = self.hold(kind)
        return self.clock.finishes(max(start + work, floor))


class Steps:
    """A tick is the longest time that divides a second and every time given. `days` are known."""

    def __init__(self, plan: RunPlan, days: int) -> None:
        self.plan, self.orders, self.days = plan, plan.orders, days
        spans = {
            machine: tuple(plan.plant.working_time.intervals(machine, days))
            for machine in plan.batches
        }
        batches = [batch for listed in plan.batches.values() for batch in listed]
        runs = [run for batch in batches for run in batch.runs]
        given = [plan.slip, *(batch.changeover for batch in batches)]
        given += (time for run in runs for time in (run.seconds, run.start, run.end))
        given += (time for listed in set(spans.values()) for span in listed for time in span)
        self.second = 1
        for denominator in {time.denominator for time in given if time}:
            self.second = math.lcm(self.second, denominator)
            bounded(ratio(1, self.second))
        self.hour, self.day, self.reach = self.ticks(3600), self.ticks(DAY), self.ticks(days * DAY)
        self.work = {run.name: self.ticks(run.seconds or 0) for run in runs}
        clocks = {
            listed: Clock(((self.ticks(a), self.ticks(b)) for a, b in listed), self.reach)
            for listed in set(spans.values())
        }
        self.clocks = {machine: clocks[listed] for machine, listed in spans.items()}
        self.campaigns: list[Campaign] = []
        self.makers = defaultdict[str, dict[Campaign, list[Run]]](lambda: defaultdict(list))
        for listed in plan.batches.values():
            cuts = [
                at for at, batch in enumerate(listed) if not at or batch.mold_change is not None
            ]
            campaign = None
            for first, last in zip(cuts, [*cuts[1:], None], strict=True):
                self.campaigns.append(campaign := Campaign(self, listed[first:last], campaign))
                for run in (run for batch in campaign.batches for run in batch.runs):
                    self.makers[run.product][campaign].append(run)

    def ticks(self, seconds: Number) -> int:
        return seconds.numerator * (self.second // seconds.denominator)

    def opens(self, run: Run) -> int:
        return max(self.ticks(run.start or 0), run.closed_days * self.day)

    def closes(self, run: Run) -> int:
        horizon, slip = self.orders.horizon * self.day, self.plan.slip
        if run.end is None or slip is None:
            return horizon
        return min(horizon, self.ticks(run.end) + self.ticks(slip))

    def capacity(self, kind: str, mold: Any) -> int | None:
        plant = self.plan.plant
        limit = plant.molds[mold].get("copies") if kind == "mold" else plant.setters
        return None if limit is None or kind == "machine" else int(limit)

    def begins(self, starts: Mapping[Campaign, int]) -> dict[str, Number]:
        return {
            run: max(start + after, floor)
            for campaign, start in starts.items()
            for run, (after, floor) in campaign.begins.items()
        }

    def output(self, product: str, begins: Mapping[str, Number]) -> Output:
        """Units accrue evenly while the machine works."""
        output: Output = []
        for campaign, runs in self.makers[product].items():
            for run in runs:
                work, clock, done = self.work[run.name], campaign.clock, begins[run.name]
                end = done + work
                while done < end and (day := clock.resumes(done) // self.day + 1) <= self.days:
                    part = min(end, clock.worked(day * self.day)) - done
                    units = run.quantity
                    if part < work:
                        top, bottom = (units * part).as_integer_ratio()
                        units = ratio(top, bottom * work)
                    output.append((day, run.order, units))
                    done += part
        return output

    def outputs(self, begins: Mapping[str, Number]) -> dict[str, Output]:
        return {product: self.output(product, begins) for product in self.orders.by_due}

    def is_short(self, outputs: Mapping[str, Output]) -> bool:
        return any(any(self.orders.short(product, made)) for product, made in outputs.items())
