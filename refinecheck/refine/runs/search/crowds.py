"""Finds more holders at once than there is room for, when all start as early as they can."""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from refinecheck.refine.runs.campaigns import Campaign, Holder, Resource
from refinecheck.refine.runs.search.overload import start_of


class Crowd(NamedTuple):
    moment: int
    resource: Resource
    holders: list[Holder]


def first_crowd(resource: Resource, campaigns: Sequence[Campaign], low: list[int]) -> Crowd | None:
    spans = []
    for holder in resource.holders:
        campaign, start = campaigns[holder.campaign], low[start_of(holder.campaign)]
        spans.append((0 if campaign.stays_on else campaign.clock.resumes(start), start, holder))
    holding: list[tuple[int, Holder]] = []
    for since, start, holder in sorted(spans):
        while holding and holding[0][0] <= since:
            heappop(holding)
        until = campaigns[holder.campaign].clock.finishes(holder.release.at(start))
        heappush(holding, (until, holder))
        if len(holding) > resource.capacity:
            return Crowd(since, resource, sorted(holder for _, holder in holding))
    return None
