"""Checks that a run list has no timetable. `specs/run-certificates.md` gives the rules.

If there is a timetable, there is one in which every step is as early as the order of the setters'
and molds' holders allows. Its times are whole ticks, and follow from the campaigns' starts. The
proof shows that there are no such starts.
"""

from itertools import permutations
from typing import Any

from .basics import Key, Refused, TooLarge, require
from .run_steps import Campaign, Clock, Steps

MAX_PROOF_WORK = 60_000_000  # in facts, holders, spans and runs looked at
_Fact = tuple[Key, int]  # what is named is at least the number


class _Contradiction(Exception):
    """The case in hand is closed."""


def check_run_proof(steps: Steps, names: list[str], proof: Any) -> None:
    checker = _Checker(steps, names)
    require(checker.refutes([], proof, checker.lemmas), "the proof reaches no contradiction")


class _Checker:
    def __init__(self, steps: Steps, names: list[str]) -> None:
        self.steps, self.work = steps, 0
        self.cost = 1 + steps.hour.bit_length() // 512
        named = {campaign.name: campaign for campaign in steps.campaigns}
        self.cited = {place: named[name] for place, name in enumerate(names)}
        self.known: dict[Key, int] = {}
        for campaign in steps.campaigns:
            self.known["from", campaign] = campaign.earliest
            self.known["by", campaign] = -campaign.latest  # so that every bound can only rise
            self.known["before", "machine", campaign.previous, campaign] = 1
        self.undo: list[_Fact] = []
        self.lemmas: dict[int, list[_Fact]] = {}  # what the outermost steps have refuted
        self.shared_clocks: dict[frozenset[Clock], Clock] = {}

    def refutes(self, facts: list[_Fact], proof: Any, lemmas: dict[int, list[_Fact]]) -> bool:
        """Whether the facts lead to a contradiction. What follows from them is then forgotten."""
        mark, closed = len(self.undo), False
        try:
            for fact in facts:
                self.learn(fact)
            for place, step in enumerate(proof):
                if step[0] == "suppose":
                    _, listed, inner = step
                    supposed = [self.fact(*fact) for fact in listed]
                    require(self.refutes(supposed, inner, {}), "a supposition is not refuted")
                    lemmas[place] = supposed
                    self.deny(supposed)
                else:
                    self.apply(*step)
        except _Contradiction:
            closed = True
        while len(self.undo) > mark:
            name, value = self.undo.pop()
            self.known[name] = value
        return closed

    def apply(self, rule: str, *given: Any) -> None:
        if rule == "follow":
            kind, *pair = given
            self.follow(kind, *self.holders(kind, pair))
        elif rule == "recall":
            [place] = given
            self.deny(self.lemmas[place])
        elif rule == "crowd":
            kind, places = given
            self.crowd(kind, self.holders(kind, places))
        elif rule == "overload":
            kind, since, until, places = given
            self.overload(kind, since, until, self.holders(kind, places))
        elif rule == "cycle":
            [arcs] = given
            facts = [self.fact("before", *arc) for arc in arcs]
            firsts, seconds = ({name[side] for name, _ in facts} for side in (2, 3))
            require(facts and firsts == seconds, "a cycle does not close")
            self.deny(facts)
        elif rule == "window":
            [place] = given
            name = "from", self.cited[place]
            self.learn((name, self.known[name]))
        elif rule == "short":
            self.short(*given)
        else:
            raise Refused(f"the proof uses the unknown rule {rule!r:.40}")

    def follow(self, kind: str, first: Campaign, second: Campaign) -> None:
        """If `first` lets go before `second` starts, each bounds the other; or else it cannot."""
        before = ("before", kind, first, second), 1
        work, floor = first.hold(kind)
        released = first.clock.finishes(max(self.known["from", first] + work, floor))
        soonest, latest = second.clock.worked(released), -self.known["by", second]
        if second.stays_on or soonest > latest:
            self.learn(self.opposite(before))
        elif self.holds(before):
            self.learn((("from", second), soonest))
            self.learn((("by", first), work - first.clock.worked(second.clock.resumes(latest))))

    def crowd(self, kind: str, holders: list[Campaign]) -> None:
        """Of more holders than there is room for, some one lets go before another starts."""
        require(len(holders) > self.capacity(kind, holders[0]), "a crowd is not too many")
        self.spend(len(holders) ** 2)
        pairs = list(permutations(holders, 2))
        for pair in pairs:
            self.follow(kind, *pair)
        self.deny([self.opposite((("before", kind, *pair), 1)) for pair in pairs])

    def overload(self, kind: str, since: int, until: int, holders: list[Campaign]) -> None:
        """Between two moments, the holders must work longer than the resource can serve them."""
        require({type(since), type(until)} == {int} and since < until, "an overload has no span")
        load = 0
        for holder in holders:
            opens, closes = holder.clock.worked(since), holder.clock.worked(until)
            work, earliest, latest = holder.hold(kind)[0], *self.bounds(holder)
            load += max(0, min(work, closes - opens, earliest + work - opens, closes - latest))
        clocks = frozenset(holder.clock for holder in holders)
        if clocks not in self.shared_clocks:
            spans = [span for clock in clocks for span in clock.spans]
            self.spend(10 * len(spans))
            self.shared_clocks[clocks] = Clock(spans, self.steps.reach)
        shared = self.shared_clocks[clocks]
        if load > self.capacity(kind, holders[0]) * (shared.worked(until) - shared.worked(since)):
            raise _Contradiction

    def short(self, product: str, day: int) -> None:
        """Even at the earliest starts, an order whose deadline is that day lacks the product."""
        steps, makers = self.steps, self.steps.makers[product]
        begins = steps.begins({campaign: self.known["from", campaign] for campaign in makers})
        output = steps.output(product, begins)
        self.spend(len(begins) + len(output) + len(steps.orders.by_due.get(product, ())))
        if any(steps.orders.short(product, output, day)):
            raise _Contradiction

    def deny(self, facts: list[_Fact]) -> None:
        """These cannot all hold. If all but one do, that one does not."""
        self.spend(len(facts))
        unsettled = [fact for fact in facts if not self.holds(fact)]
        if not unsettled:
            raise _Contradiction
        if len(unsettled) == 1:
            self.learn(self.opposite(unsettled[0]))

    def learn(self, fact: _Fact) -> None:
        if self.holds(self.opposite(fact)):
            raise _Contradiction
        if not self.holds(fact):
            self.undo.append((fact[0], self.known.get(fact[0], 0)))
            self.known[fact[0]] = fact[1]

    def holds(self, fact: _Fact) -> bool:
        return self.known.get(fact[0], 0) >= fact[1]

    def bounds(self, campaign: Campaign) -> tuple[int, int]:
        return self.known["from", campaign], -self.known["by", campaign]

    def opposite(self, fact: _Fact) -> _Fact:
        name, value = fact
        if len(name) == 2:
            return ("by" if name[0] == "from" else "from", name[1]), 1 - value
        word, kind, first, second = name
        if word == "before" and kind != "machine" and self.capacity(kind, first) == 1:
            return (word, kind, second, first), 1
        return ("not-before" if word == "before" else "before", kind, first, second), 1

    def fact(self, word: str, *about: Any) -> _Fact:
        if word in ("before", "not-before"):
            kind, first, second = about
            return (word, kind, *self.holders(kind, [first, second])), 1
        place, ticks = about
        require(word in ("from", "by") and type(ticks) is int, "a fact is not a bound in ticks")
        return (word, self.cited[place]), ticks if word == "from" else -ticks

    def holders(self, kind: str, places: list[int]) -> list[Campaign]:
        self.spend(len(places))
        holders = [self.cited[place] for place in places]
        if kind == "machine":
            share = [holder.previous for holder in holders[1:]] == holders[:1]
        elif kind == "mold":
            share = len({holder.mold for holder in holders}) == 1
        else:
            share = kind == "setter" and all(holder.setter_work for holder in holders)
        distinct = len(set(holders)) == len(holders)
        require(share and distinct, "a step cites campaigns that do not share what it names")
        return holders

    def capacity(self, kind: str, holder: Campaign) -> int:
        if (capacity := self.steps.capacity(kind, holder.mold)) is None:
            raise Refused(f"the proof competes for a {kind} that has no limit")
        return capacity

    def spend(self, work: int) -> None:
        self.work += work * self.cost
        if self.work > MAX_PROOF_WORK:
            raise TooLarge(f"the proof is beyond the limit of {MAX_PROOF_WORK:,} things to look at")
