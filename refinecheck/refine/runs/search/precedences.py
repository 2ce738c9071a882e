"""The choices of the search: whether one holder lets go before another starts."""

from collections.abc import Sequence
from itertools import permutations

from refinecheck.refine.runs.campaigns import Campaign, Holder, Resource
from refinecheck.refine.runs.search.certificate import Order
from refinecheck.refine.runs.search.crowds import Crowd
from refinecheck.refine.runs.search.learning import ALWAYS, Arc, Fact, Learner, Nogood, opposite
from refinecheck.refine.runs.search.overload import start_of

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
        for index, campaign in enumerate(self.campaigns):
            if campaign.follows:
                before = Holder(index - 1, self.campaigns[index - 1].end)
                arc = self._arc("machine", before, index, ALWAYS)
                if broken := self.learner.add_arc(arc):
                    return broken
        return None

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
        learner = self.learner
        low, activity, unseen = learner.low, learner.activity, learner.bump / 1000
        scored = [
            (
                (
                    _WEIGHT_OF_THE_CHOICE * activity[c >> 1]
                    + activity[a >> 1]
                    + activity[b >> 1]
                    + unseen
                )
                * (
                    min(p, q)
                    / (
                        min(p, q) // 16
                        + 1
                        + abs(max(-low[b + 1] - low[a] - p, -low[a + 1] - low[b] - q))
                    )
                ),
                c,
            )
            for c, a, b, p, q in self._either_or
            if not low[c] and low[c + 1]
        ]
        if not scored:
            return None
        fact = max(scored)[1], 1
        return max(fact, opposite(fact), key=self._room)

    def separate(self, crowd: Crowd) -> Nogood | None:
        """Take one step toward having one of the crowd let go before another starts."""
        learner, (_, resource, holders) = self.learner, crowd
        known = len(learner.trail)
        choices = [self.before(resource, *pair) for pair in permutations(holders, 2)]
        if len(learner.trail) > known:  # the new choices have consequences to draw first
            return None
        possible = [fact for fact in choices if not learner.holds(opposite(fact))]
        if len(possible) > 1:
            learner.decide(max(possible, key=self._room))
            return None
        step = "crowd", resource.kind, [holder.campaign for holder in holders]
        return learner.remember(Nogood(list(map(opposite, choices)), step))

    def _room(self, fact: Fact) -> int:
        """The time to spare, were this choice made."""
        arc, low = self._arcs[fact], self.learner.low
        start = arc.ahead(low[arc.source]) if arc.ahead else low[arc.source] + arc.gap
        return -low[arc.target ^ 1] - start

    def _give(self, fact: Fact, resource: Resource, first: Holder, second: Holder) -> None:
        key = resource.kind, first.campaign, second.campaign
        self._facts[key], self.orders[fact] = fact, ("before", *key)
        self._arcs[fact] = self._arc(resource.kind, first, second.campaign, fact)
        # If the other order has just been ruled out, this arc is followed with that news.
        self.learner.add_arc(self._arcs[fact], follow=not self.learner.holds(fact))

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
