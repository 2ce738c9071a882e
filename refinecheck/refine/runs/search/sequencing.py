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
from refinecheck.refine.runs.search.crowds import Crowd, Sweep
from refinecheck.refine.runs.search.learning import Learner, Nogood
from refinecheck.refine.runs.search.overload import loads_of, start_of
from refinecheck.refine.runs.search.precedences import Precedences
from refinecheck.refine.runs.search.refutation import Refutation, refutation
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
        self._sweeps = [Sweep(resource, campaigns) for resource in resources]
        self._holds = defaultdict(list)  # by the variable for a campaign's start, as is the next
        for sweep in self._sweeps:
            for holder in sweep.resource.holders:
                self._holds[start_of(holder.campaign)].append((sweep, holder))
        self._limited_by: dict[int, list[Requirement]] = {}
        self._swept = self._checked = 0  # how much of the trail each has seen
        self._tightened = -1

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
        if broken := self.precedences.link_machines() or self._unmet(self._requirements):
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
        return broken or self._newly_unmet()

    def _tighten(self, deadline: Deadline) -> Nogood | None:
        """All that holds before any choice is worth finding, as it holds for good."""
        learner = self.learner
        for _ in range(_MOST_ROUNDS):
            if broken := learner.propagate():
                return broken
            self._tightened = len(learner.trail)
            self._drop_safe_requirements()
            if broken := self._newly_unmet():
                return broken
            for requirement in deadline.during(self._requirements):
                requirement.tighten(learner)
            for load in deadline.during(self._loads):
                if broken := learner.propagate() or load.check(learner):
                    return broken
            if len(learner.trail) == self._tightened:
                return None
        self._tightened = len(learner.trail)
        return learner.propagate() or self._newly_unmet()

    def _drop_safe_requirements(self) -> None:
        self._requirements = [one for one in self._requirements if not one.is_safe(self.learner)]
        self._limited_by = defaultdict(list)
        for requirement in self._requirements:
            for campaign in requirement.makers:
                self._limited_by[start_of(campaign)].append(requirement)

    def _unmet(self, requirements: Iterable[Requirement]) -> Nogood | None:
        return next(filter(None, (one.check(self.learner) for one in requirements)), None)

    def _newly_unmet(self) -> Nogood | None:
        trail = self.learner.trail
        risen, self._checked = trail[self._checked :] if self._limited_by else (), len(trail)
        touched = (one for rise in risen for one in self._limited_by.get(rise[0], ()))
        return self._unmet(dict.fromkeys(touched))

    def _backjump(self, level: int) -> None:
        self._note_moved(self.learner.backjump(level))
        known = len(self.learner.trail)
        self._swept, self._checked = min(self._swept, known), min(self._checked, known)

    def _first_crowd(self) -> Crowd | None:
        learner = self.learner
        self._note_moved(rise[0] for rise in learner.trail[self._swept :])
        self._swept = len(learner.trail)
        crowds = (sweep.first_crowd(learner.low) for sweep in self._sweeps)
        return min(filter(None, crowds), key=lambda crowd: crowd.moment, default=None)

    def _note_moved(self, variables: Iterable[int]) -> None:
        for variable in self._holds.keys() & variables:
            for sweep, holder in self._holds[variable]:
                sweep.moved.add(holder)
