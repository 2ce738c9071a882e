"""Replays the greedy rule for a run list, as `specs/run-lists.md` words it."""

from collections import defaultdict
from heapq import heappop, heappush, heapreplace
from typing import Any

from .basics import ratio
from .run_plan import RunPlan
from .run_steps import Campaign, Steps

MAX_FORECAST_DAYS = 3660


def replay(plan: RunPlan) -> tuple[Steps, dict[Campaign, int], list[dict[str, Any]]]:
    """The steps, with working time known far enough ahead; each campaign's start; the trace."""
    days = plan.orders.horizon
    furthest = days + MAX_FORECAST_DAYS
    while True:
        steps = Steps(plan, days)
        starts, trace = _place(steps)
        if days == furthest or all(entry["end"] is not None for entry in trace):
            return steps, starts, trace
        days = min(4 * days + 28, furthest)


def _wants(campaign: Campaign) -> dict[str, str | None]:
    return {"mold": campaign.mold} | ({"setter": None} if campaign.setter_work else {})


def _place(steps: Steps) -> tuple[dict[Campaign, int], list[dict[str, Any]]]:
    starts: dict[Campaign, int] = {}
    trace: list[dict[str, Any]] = []
    free: dict[Any, list[int]] = {}  # when each setter, or each copy of a mold, comes free
    wanted_by = defaultdict[str | None, set[str]](set)
    for campaign in steps.campaigns:
        for name in _wants(campaign).values():
            wanted_by[name].add(campaign.machine)

    def needs(campaign: Campaign) -> list[tuple[str, list[int]]]:
        pools = []
        for kind, name in _wants(campaign).items():
            capacity = steps.capacity(kind, name)
            if capacity is not None and capacity < len(wanted_by[name]):  # or nobody waits for it
                pools.append((kind, free.setdefault(name, [0] * capacity or [steps.reach])))
        return pools

    def soonest(place: int) -> tuple[int, bool, int, int, str]:
        campaign, before = steps.campaigns[place], steps.campaigns[place].previous
        ready = max(starts[before] + before.end[0], before.end[1]) if before else 0
        limits = {"machine": ready, "window": campaign.earliest}
        for kind, pool in () if campaign.stays_on else needs(campaign):
            limits[kind] = campaign.clock.worked(pool[0])
        limit = max(limits, key=limits.__getitem__)
        moment = 0 if campaign.stays_on else campaign.clock.resumes(limits[limit])
        return moment, not campaign.stays_on, place, limits[limit], limit

    waiting = sorted(soonest(at) for at, first in enumerate(steps.campaigns) if not first.previous)
    while waiting:
        _, _, place, _, _ = queued = heappop(waiting)
        if (current := soonest(place)) != queued:  # others have since gone ahead of it
            heappush(waiting, current)
            continue
        campaign, (*_, start, limit) = steps.campaigns[place], current
        starts[campaign] = start
        for kind, pool in needs(campaign):
            heapreplace(pool, max(pool[0], campaign.lets_go(kind, start)))
        since, until = campaign.clock.resumes(start), campaign.lets_go("machine", start)
        trace.append(
            {
                "step": len(starts),
                "machine": campaign.machine,
                "run": campaign.name,
                "start": ratio(since, steps.hour) if since < steps.reach else None,
                "end": ratio(until, steps.hour) if until <= steps.reach else None,
                "limit": limit,
            }
        )
        if any(after.previous for after in steps.campaigns[place + 1 : place + 2]):
            heappush(waiting, soonest(place + 1))
    return starts, trace
