"""The choices of the search: whether one holder lets go before another starts."""

from collections.abc import Sequence
from itertools import permutations

from refinecheck.refine.runs.campaigns import Campaign, Holder, Resource
from refinecheck.refine.runs.search.crowds import Crowd
from refinecheck.refine.runs.search.learning import ALWAYS, Arc, Fact, Learner, Nogood, opposite
from refinecheck.refine.runs.search.overload import start_of
from refinecheck.refine.runs.search.refutation import Order

_WEIGHT_OF_THE_CHOICE = 4  # in dead ends, against those of its two campaigns


class Precedences:
    """Makes each choice when it is first needed, since most pairs in a long list never meet."""

    def __init__(self, learner: Learner, campaigns: Sequence[Campaign]) -> None:
        self.learner, self.campaigns = learner, campaigns
        self.orders: dict[Fact, Order] = {}
        self._arcs: dict[Fact, Arc] = {}
        self._facts: dict[tuple[str, int, int], Fact] = {}
        # Where one of two must go first: the choice, their starts, and the work of each.
        self._either_or: list[tuple[int, int, int, int, int]] = []

    def link_machines(self) -> Nogood | None:
        """Each campaign follows the one before it on its machine."""
        learner, starts = self.learner, list(map(start_of, range(len(self.campaigns))))
        for index, campaign in enumerate(self.campaigns):
            if campaign.follows:
                before = Holder(index - 1, self.campaigns[index - 1].end)
                learner.add_arc(self._arc("machine", before, index, ALWAYS))
        # In this order, one pass settles every bound.
        sources = [*starts, *(start ^ 1 for start in reversed(starts))]
        return learner.follow(arc for source in sources for arc in learner.arcs[source])

    def before(self, resource: Resource, first: Holder, second: Holder) -> Fact:
        key = resource.kind, first.campaign, second.campaign
        if key not in self._facts:
            fact = self.learner.add_variable(0, 1), 1
            self.orders[opposite(fact)] = ("not-before", *key)
            self._give(fact, resource, first, second)
            if resource.capacity == 1:
                self._give(opposite(fact), resource, second, first)
                starts = start_of(first.campaign), start_of(second.campaign)
                self._either_or.append((fact[0], *starts, first.release.work, second.release.work))
        return self._facts[key]

    def most_contested(self) -> Fact | None:
        """Of the open either-ors, the one with least room and most dead ends, the roomier way."""
        low, activity, unseen = self.learner.low, self.learner.activity, self.learner.bump / 1000
        best, most = None, 0.0
        for choice, one, other, work, other_work in self._either_or:
            if low[choice] or not low[choice + 1]:
                continue
            dead_ends = _WEIGHT_OF_THE_CHOICE * activity[choice >> 1] + unseen
            dead_ends += activity[one >> 1] + activity[other >> 1]
            room = max(
                0, -low[other + 1] - low[one] - work, -low[one + 1] - low[other] - other_work
            )
            shorter = min(work, other_work)
            if (score := dead_ends * (shorter / (room + shorter // 16 + 1))) > most:
                best, most = (choice, 1), score
        return best and max(best, opposite(best), key=self._room)

    def separate(self, crowd: Crowd) -> Nogood | None:
        """Take one step toward having one of the crowd let go before another starts."""
        learner, (_, resource, holders) = self.learner, crowd
        known, frees, must_start = len(learner.trail), {}, {}
        for holder in holders:
            clock, start = self.campaigns[holder.campaign].clock, start_of(holder.campaign)
            frees[holder] = clock.finishes(holder.release.at(learner.low[start]))
            must_start[holder] = clock.resumes(-learner.low[start ^ 1])
        denials = []
        for pair in sorted(permutations(holders, 2), key=lambda p: frees[p[0]] - must_start[p[1]]):
            choice = self.before(resource, *pair)
            if learner.holds(opposite(choice)):
                denials.append(opposite(choice))
                continue
            if len(learner.trail) == known:  # or else new choices have consequences to draw first
                learner.decide(choice)
            return None
        step = "crowd", resource.kind, [holder.campaign for holder in holders]
        return learner.remember(Nogood(denials, step))

    def _room(self, fact: Fact) -> int:
        """The time to spare, were this choice made."""
        arc, low = self._arcs[fact], self.learner.low
        start = arc.ahead(low[arc.source]) if arc.ahead else low[arc.source] + arc.gap
        return -low[arc.target ^ 1] - start

    def _give(self, fact: Fact, resource: Resource, first: Holder, second: Holder) -> None:
        key = resource.kind, first.campaign, second.campaign
        self._facts[key], self.orders[fact] = fact, ("before", *key)
        self._arcs[fact] = self._arc(resource.kind, first, second.campaign, fact)
        arcs = self.learner.add_arc(self._arcs[fact])
        if not self.learner.holds(fact):  # or it has just been chosen, and is yet to be propagated
            self.learner.follow(arcs)

    def _arc(self, kind: str, first: Holder, second: int, choice: Fact) -> Arc:
        one, other = self.campaigns[first.campaign], self.campaigns[second]
        release, here, there = first.release, one.clock, other.clock
        never = 2 * here.reach  # later than any start

        def ahead(start: int) -> int:
            return never if other.stays_on else there.worked(here.finishes(release.at(start)))

        def behind(minus_start: int) -> int:
            released = here.worked(there.resumes(-minus_start))
            return never if other.stays_on or released < release.floor else release.work - released

        plain = (
            here is there and not other.stays_on and one.earliest + release.work >= release.floor
        )
        forward, back = (None, None) if plain else (ahead, behind)
        step = "follow", kind, first.campaign, second
        return Arc(
            *choice, start_of(second), release.work, forward, back, start_of(first.campaign), step
        )
