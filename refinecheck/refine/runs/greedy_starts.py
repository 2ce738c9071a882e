"""The greedy rule for run lists: start whichever machine's next campaign can start soonest."""

from collections import defaultdict
from collections.abc import Sequence
from heapq import heapify, heappop, heappush, heapreplace
from typing import Literal, NamedTuple

from refinecheck.refine.runs.campaigns import Campaign, Lag, Resource

Wait = Literal["machine", "window", "mold", "setter"]


class Placement(NamedTuple):
    campaign: int
    start: int
    """On its machine's clock."""
    waits_for: Wait
    """What keeps it from starting sooner. In a tie, the first in the order of `Wait`."""
    after: int | None
    """The campaign that had the machine, the mold or the setter."""


def place_greedily(campaigns: Sequence[Campaign], resources: Sequence[Resource]) -> list[Placement]:
    """In the order placed. A mold that stays on goes first; other ties go as machines are listed.

    It looks at no end and no deadline, so it always places everything.
    """
    # For each setter or copy, when it comes free and from whom. With none, that is never.
    needs = defaultdict[int, list[tuple[Wait, list[tuple[int, int]], Lag]]](list)
    for kind, capacity, holders in resources:
        units = [(0, -1)] * capacity or [(campaigns[0].clock.reach, -1)]
        for index, release in holders:
            needs[index].append((kind, units, release))
    starts: dict[int, int] = {}

    def soonest(index: int) -> tuple[int, bool, Placement]:
        campaign = campaigns[index]
        best = Placement(index, 0, "machine", None)
        if campaign.follows:
            best = Placement(
                index, campaigns[index - 1].end.at(starts[index - 1]), "machine", index - 1
            )
        if campaign.earliest > best.start:
            best = Placement(index, campaign.earliest, "window", None)
        if campaign.stays_on:
            return 0, False, best
        for kind, units, _ in needs[index]:
            free, holder = units[0]
            if (start := campaign.clock.worked(free)) > best.start:
                best = Placement(index, start, kind, holder if holder >= 0 else None)
        return campaign.clock.resumes(best.start), True, best

    waiting = [soonest(index) for index, campaign in enumerate(campaigns) if not campaign.follows]
    heapify(waiting)
    placed = []
    while waiting:
        queued = heappop(waiting)
        index = queued[2].campaign
        if (fresh := soonest(index))[0] > queued[0]:
            heappush(waiting, fresh)
            continue
        placed.append(fresh[2])
        start = starts[index] = fresh[2].start
        for _, units, release in needs[index]:
            freed = campaigns[index].clock.finishes(release.at(start)), index
            heapreplace(units, max(freed, units[0]))
        if index + 1 < len(campaigns) and campaigns[index + 1].follows:
            heappush(waiting, soonest(index + 1))
    return placed


def starts_of(placements: Sequence[Placement]) -> list[int]:
    return [placement.start for placement in sorted(placements)]
