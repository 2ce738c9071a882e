"""Work that cannot fit between two moments, and the bounds that follow from it (edge finding)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import itemgetter

from refinecheck.refine.runs.campaigns import Campaign, Holder, Resource
from refinecheck.refine.runs.search.learning import Fact, Learner, Nogood, opposite
from refinecheck.refine.runs.work_clock import WorkClock

_Window = tuple[int, int, int, Holder]  # earliest start, latest end, work
# From, to, the holders wholly between, and one more with the work that it has no room for.
_Squeeze = tuple[int, int, list[Holder], Holder | None, int]
_PAIRS_IN_A_TURN, _MOST_SKIPS = 1000, 8
_MOST_ENDS = 240  # to try in one check, each at the cost of a pass over the holders


def start_of(campaign: int) -> int:
    """The learner's variable for a campaign's start."""
    return 2 * campaign + 2


class ResourceLoad:
    """Some of a resource's holders, on a clock that runs while any of their machines works."""

    def __init__(
        self, resource: Resource, holders: Sequence[Holder], campaigns: Sequence[Campaign]
    ) -> None:
        self.resource, self.holders, self.campaigns = resource, holders, campaigns
        first, *others = dict.fromkeys(campaigns[holder.campaign].clock for holder in holders)
        spans = (span for clock in (first, *others) for span in clock.spans)
        self.clock = WorkClock(spans, first.reach) if others else first
        self._turns_to_skip = self._patience = 0

    def is_worth_checking(self) -> bool:
        """A check is dear, so each one that finds nothing puts the next off for longer."""
        self._turns_to_skip -= 1
        return self._turns_to_skip < 0

    def check(self, learner: Learner) -> Nogood | None:
        """Tighten the holders' starts. Returns a contradiction if there is one."""
        windows = [self._window(holder, learner.low) for holder in self.holders]
        capacity, known = self.resource.capacity, len(learner.trail)
        found = list(_squeezes(windows, capacity))
        if not found or found[-1][3]:
            mirrored = [(-end, -start, work, holder) for start, end, work, holder in windows]
            found += ((-b, -a, i, x, w) for a, b, i, x, w in _squeezes(mirrored, capacity))
        broken = next(filter(None, (self._apply(learner, squeeze) for squeeze in found)), None)
        if broken or len(learner.trail) > known:
            self._patience //= 2
        else:
            cost = 1 + len(windows) * min(len(windows), _MOST_ENDS) // _PAIRS_IN_A_TURN
            self._turns_to_skip = self._patience = min(self._patience + cost, _MOST_SKIPS * cost)
        return broken

    def _window(self, holder: Holder, low: list[int]) -> _Window:
        variable, work = start_of(holder.campaign), holder.release.work
        start, end = low[variable], work - low[variable ^ 1]
        if (own := self.campaigns[holder.campaign].clock) is not self.clock:
            start, end = self.clock.worked(own.resumes(start)), self.clock.worked(own.finishes(end))
        return start, end, work, holder

    def _apply(self, learner: Learner, squeeze: _Squeeze) -> Nogood | None:
        first, last, inside, extra, too_much = squeeze
        since, until = self.clock.resumes(first), self.clock.finishes(last)
        shares = [(holder, holder.release.work) for holder in inside]
        shares += [(extra, too_much)] if extra else []
        facts: list[Fact] = []
        for holder, share in shares:
            own, variable = self.campaigns[holder.campaign].clock, start_of(holder.campaign)
            opens, closes = own.worked(since), own.worked(until)
            if share > closes - opens:
                return None
            facts += (variable, opens + share - holder.release.work), (variable ^ 1, share - closes)
        step = ("overload", self.resource.kind, since, until, [h.campaign for h, _ in shares])
        unsettled = [fact for fact in facts[-2:] if not learner.holds(fact)]
        if len(unsettled) == 1 and not learner.holds(opposite(unsettled[0])):
            return learner.apply(Nogood(facts, ("suppose", unsettled, [step])))
        return None if unsettled else learner.apply(Nogood(facts, step))


def loads_of(resource: Resource, campaigns: Sequence[Campaign]) -> Iterator[ResourceLoad]:
    """All its holders, and those of each calendar, whose pauses the others would hide.

    A long load is looked at only coarsely, so it is also taken in overlapping stretches.
    """
    by_clock = defaultdict(list)
    for holder in resource.holders:
        by_clock[campaigns[holder.campaign].clock].append(holder)
    groups = [holders for holders in by_clock.values() if len(holders) > resource.capacity + 1]
    for holders in [list(resource.holders), *(groups if len(by_clock) > 1 else ())]:
        yield ResourceLoad(resource, holders, campaigns)
        if len(holders) > _MOST_ENDS:
            by_time = sorted(holders, key=lambda holder: _last_start(campaigns[holder.campaign]))
            for first in range(0, len(holders) - _MOST_ENDS // 2, _MOST_ENDS // 2):
                yield ResourceLoad(resource, by_time[first : first + _MOST_ENDS], campaigns)


def _last_start(campaign: Campaign) -> int:
    return campaign.clock.resumes(campaign.latest)


def _squeezes(windows: list[_Window], capacity: int) -> Iterator[_Squeeze]:
    """Each holder that must start later than it might; or else, last, an overload."""
    windows = sorted(windows, key=itemgetter(0), reverse=True)
    longest = max(map(itemgetter(2), windows))
    best: dict[Holder, tuple[int, int, int, int]] = {}

    def inside(first: int, last: int) -> list[Holder]:
        return [holder for start, end, _, holder in windows if start >= first and end <= last]

    ends = sorted(set(map(itemgetter(1), windows)), reverse=True)
    for last in reversed(ends[:: 1 + (len(ends) - 1) // _MOST_ENDS]):
        tight, load = [], 0
        for first, end, work, _ in windows:
            if end <= last:
                load += work
                if (spare := capacity * (last - first) - load) < longest:
                    if spare < 0:
                        yield first, last, inside(first, last), None, 0
                        return
                    tight.append((spare, first))
        if not tight:
            continue
        tight.sort()
        for start, end, work, holder in windows:
            if end > last > start:
                for spare, first in tight:
                    if spare >= work or start + spare >= last:
                        break
                    if min(start + work, last) - first > spare:
                        if holder not in best or best[holder][0] < last - spare:
                            best[holder] = last - spare, first, last, spare
                        break
    for holder, (_, first, last, spare) in best.items():
        yield first, last, inside(first, last), holder, spare + 1
