"""Decides who goes first, until the earliest starts are a timetable or nothing is left to try.

Once it is settled who waits for whom, the earliest starts are the best. So the search looks at
those, finds more holders at once than there is room for, and makes one wait. Each dead end is
learned as a lemma, which also keeps apart the parts of a long list that have no bearing on each
other. Floats only choose what to try next.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations
from math import comb

from refinecheck.refine.runs.campaigns import Campaign, Resource
from refinecheck.refine.runs.search.certificate import Refutation, refutation
from refinecheck.refine.runs.search.crowds import Crowd, first_crowd
from refinecheck.refine.runs.search.learning import Learner, Nogood
from refinecheck.refine.runs.search.overload import loads_of, start_of
from refinecheck.refine.runs.search.precedences import Precedences
from refinecheck.refine.runs.search.requirements import Requirement
from refinecheck.solvers.deadline import Deadline

_FEW_PAIRS = 3000  # of holders of a single setter or copy: so many are all choices from the outset
_FIRST_RESTART, _RESTART_GROWTH = 50, 1.1  # in dead ends
_LEMMAS_KEPT = 1000
_MOST_ROUNDS = 20  # of tightening before any choice, which can go on for long in tiny steps


class Sequencing:
    def __init__(
        self,
        campaigns: Sequence[Campaign],
        resources: Sequence[Resource],
        requirements: Iterable[Requirement],
    ) -> None:
        self.campaigns, self.resources = campaigns, resources
        self.learner = Learner()
        for campaign in campaigns:
            self.learner.add_variable(campaign.earliest, campaign.latest)
        self.precedences = Precedences(self.learner, campaigns)
        self.dead_ends = 0
        self._requirements = list(requirements)
        self._loads = [load for resource in resources for load in loads_of(resource, campaigns)]
        self._resources_of = defaultdict(list)
        for number, resource in enumerate(resources):
            for holder in resource.holders:
                self._resources_of[start_of(holder.campaign)].append(number)
        self._crowds: dict[int, Crowd | None] = {}  # by resource, while its holders stay put
        self._swept = self._tightened = -1  # how much of the trail each has seen

    def solve(self, deadline: Deadline) -> list[int] | Refutation | None:
        """Each campaign's start, or proof that there are none, or `None` if time runs out."""
        learner, broken = self.learner, self._begin()
        restart = interval = float(_FIRST_RESTART)
        while True:
            if broken := broken or self._propagate(deadline):
                lemma, level = learner.analyse(broken)
                if not lemma.facts:
                    return refutation(learner, lemma, self.campaigns, self.precedences.orders)
                self.dead_ends += 1
                self._backjump(level)
                broken = learner.remember(lemma)
            elif deadline.passed:
                return None
            elif self.dead_ends >= restart:
                interval *= _RESTART_GROWTH
                restart += interval
                self._backjump(0)
                if len(learner.lemmas) > 2 * _LEMMAS_KEPT:
                    learner.forget(_LEMMAS_KEPT)
            elif choice := self.precedences.most_contested():
                learner.decide(choice)
            elif crowd := self._first_crowd():
                broken = self.precedences.separate(crowd)
            else:
                return [learner.low[start_of(index)] for index in range(len(self.campaigns))]

    def _begin(self) -> Nogood | None:
        """First what fails even if nobody waits, as that is the plainest proof."""
        campaigns = self.campaigns
        for kind, capacity, holders in self.resources:
            mounted = [index for index, _ in holders if campaigns[index].stays_on]
            if len(mounted) > capacity:
                return Nogood([], ("crowd", kind, mounted[: capacity + 1]))
        for index, campaign in enumerate(campaigns):
            if campaign.earliest > campaign.latest:
                return Nogood([], ("window", index))
        if broken := self.precedences.link_machines() or self.learner.propagate() or self._unmet():
            return broken
        single = [resource for resource in self.resources if resource.capacity == 1]
        if sum(comb(len(resource.holders), 2) for resource in single) <= _FEW_PAIRS:
            for resource in single:
                for one, other in combinations(resource.holders, 2):
                    if campaigns[one.campaign].machine != campaigns[other.campaign].machine:
                        self.precedences.before(resource, one, other)
        return None

    def _propagate(self, deadline: Deadline) -> Nogood | None:
        learner = self.learner
        if not learner.levels and len(learner.trail) > self._tightened:
            return self._tighten(deadline)
        broken = learner.propagate()
        for load in self._loads:
            if not broken and load.is_worth_checking():
                broken = load.check(learner) or learner.propagate()
        return broken or self._unmet()

    def _tighten(self, deadline: Deadline) -> Nogood | None:
        """All that holds before any choice is worth finding, as it holds for good."""
        learner = self.learner
        for _ in range(_MOST_ROUNDS):
            if broken := learner.propagate():
                return broken
            self._tightened = len(learner.trail)
            self._requirements = [one for one in self._requirements if not one.is_safe(learner)]
            if broken := self._unmet():
                return broken
            for requirement in deadline.during(self._requirements):
                requirement.tighten(learner)
            for load in deadline.during(self._loads):
                if broken := learner.propagate() or load.check(learner):
                    return broken
            if len(learner.trail) == self._tightened:
                return None
        self._tightened = len(learner.trail)
        return learner.propagate() or self._unmet()

    def _unmet(self) -> Nogood | None:
        return next(filter(None, (one.check(self.learner) for one in self._requirements)), None)

    def _backjump(self, level: int) -> None:
        self._moved(self.learner.backjump(level))
        self._swept = min(self._swept, len(self.learner.trail))

    def _first_crowd(self) -> Crowd | None:
        learner, crowds = self.learner, self._crowds
        self._moved(rise[0] for rise in learner.trail[max(0, self._swept) :])
        self._swept = len(learner.trail)
        for number, resource in enumerate(self.resources):
            if number not in crowds:
                crowds[number] = first_crowd(resource, self.campaigns, learner.low)
        return min(filter(None, crowds.values()), key=lambda crowd: crowd.moment, default=None)

    def _moved(self, variables: Iterable[int]) -> None:
        for variable in self._resources_of.keys() & variables if self._crowds else ():
            for number in self._resources_of[variable]:
                self._crowds.pop(number, None)
