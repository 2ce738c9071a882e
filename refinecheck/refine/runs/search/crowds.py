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


class Sweep:
    """One resource's holds, gone through in time order from where they last changed."""

    def __init__(self, resource: Resource, campaigns: Sequence[Campaign]) -> None:
        self.resource, self.campaigns = resource, campaigns
        self.moved = set(resource.holders)
        self._holds: dict[Holder, tuple[int, int, Holder]] = {}
        self._crowd: Crowd | None = None

    def first_crowd(self, low: list[int]) -> Crowd | None:
        if self.moved:
            for holder in self.moved:
                campaign, start = self.campaigns[holder.campaign], low[start_of(holder.campaign)]
                since = 0 if campaign.stays_on else campaign.clock.resumes(start)
                until = campaign.clock.finishes(holder.release.at(start))
                self._holds[holder] = since, until, holder
            changed = min(self._holds[holder][0] for holder in self.moved)
            self._crowd = self._from(min(changed, self._crowd.moment) if self._crowd else changed)
            self.moved.clear()
        return self._crowd

    def _from(self, moment: int) -> Crowd | None:
        holding: list[tuple[int, Holder]] = []
        for since, until, holder in sorted(h for h in self._holds.values() if h[1] > moment):
            while holding and holding[0][0] <= since:
                heappop(holding)
            heappush(holding, (until, holder))
            if len(holding) > self.resource.capacity:
                return Crowd(since, self.resource, sorted(holder for _, holder in holding))
        return None
