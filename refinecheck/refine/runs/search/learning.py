"""Bounds that only rise, and learning from each contradiction among them.

A *fact* `(variable, value)` says that the variable is at least the value. Variables come in
pairs: `v ^ 1` is minus `v`, so an upper bound is a fact too, and a choice is a variable that is
0 or 1. A *nogood* is a set of facts that cannot all hold. Every bound remembers its reason, from
which `certificate.py` writes the proof.
"""

from bisect import bisect_right, insort
from collections.abc import Callable, Iterable, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import Any, NamedTuple

Fact = tuple[int, int]
ALWAYS: Fact = (0, 0)  # the first pair of variables is the constant 0


def opposite(fact: Fact) -> Fact:
    return fact[0] ^ 1, 1 - fact[1]


class Nogood:
    """`step` is how a certificate shows it."""

    __slots__ = ("facts", "step")

    def __init__(self, facts: list[Fact], step: Any) -> None:
        self.facts, self.step = facts, step


class LearnedNogood(Nogood):
    """A nogood that was learned: `steps` refute its facts, given the bounds at `roots`."""

    __slots__ = ("levels", "number", "position", "roots", "steps", "uses")
    _numbers = count()

    def __init__(self, facts: list[Fact], steps: list[Any], roots: set[int], position: int) -> None:
        super().__init__(facts, self)
        self.steps, self.roots, self.position = steps, tuple(roots), position
        self.number, self.levels, self.uses = next(self._numbers), 0, 0


class Arc(NamedTuple):
    """While `choice` is at least `chosen`, `target` is at least `source + gap`.

    Between different calendars it is `ahead(source)` instead, and `behind` is the same function
    for the arc from minus the target to minus the source.
    """

    choice: int
    chosen: int
    target: int
    gap: int
    ahead: Callable[[int], int] | None
    behind: Callable[[int], int] | None
    source: int
    step: Any

    def source_for(self, value: int) -> Fact:
        """The least that the source must be, to push the target to this value."""
        return self.source, 1 - self.behind(1 - value) if self.behind else value - self.gap


Reason = Arc | Nogood | None
_LAPS_BEFORE_LOOKING_FOR_A_CYCLE = 4
_DECAY = 0.95


class Learner:
    def __init__(self) -> None:
        self.low: list[int] = []
        self.activity: list[float] = []  # by pair of variables: how often it is in contradictions
        self.arcs: list[list[Arc]] = []  # by source
        self.switched: list[list[Arc]] = []  # by choice
        # Each rise of a bound: its variable, the bound before and after, its variable's rise
        # before this one, and why.
        self.trail: list[tuple[int, int, int, int, Reason]] = []
        self.levels: list[int] = []  # where each decision stands on the trail
        self.lemmas: list[LearnedNogood] = []
        self._last: list[int] = []
        self._watched: list[dict[int, list[Nogood]]] = []
        self._thresholds: list[list[int]] = []
        self._head = 0
        self.bump = 1.0
        self.add_variable(0, 0)

    def add_variable(self, least: int, most: int) -> int:
        self.activity.append(0.0)
        for bound in (least, -most):
            self.low.append(bound)
            self._last.append(-1)
            self.arcs.append([])
            self.switched.append([])
            self._watched.append({})
            self._thresholds.append([])
        return len(self.low) - 2

    def add_arc(self, arc: Arc) -> tuple[Arc, Arc]:
        """Returns it with its twin for the upper bounds. Neither is followed yet."""
        back = arc._replace(
            source=arc.target ^ 1, target=arc.source ^ 1, ahead=arc.behind, behind=arc.ahead
        )
        for one in (arc, back):
            self.arcs[one.source].append(one)
            self.switched[one.choice].append(one)
        return arc, back

    def holds(self, fact: Fact) -> bool:
        return self.low[fact[0]] >= fact[1]

    def decide(self, fact: Fact) -> None:
        self.levels.append(len(self.trail))
        self._raise(*fact, None)

    def apply(self, nogood: Nogood) -> Nogood | None:
        """Deny its one open fact, if the rest hold. Returns it if they all do."""
        low = self.low
        unsettled = [fact for fact in nogood.facts if low[fact[0]] < fact[1]]
        if len(unsettled) == 1 and not self.holds(denial := opposite(unsettled[0])):
            self._raise(*denial, nogood)
        return None if unsettled else nogood

    def remember(self, nogood: Nogood) -> Nogood | None:
        """Apply it, now and whenever all but one of its facts come to hold."""
        trail_end = len(self.trail)
        nogood.facts.sort(key=lambda f: -(self.rise_of(f) if self.holds(f) else trail_end))
        for fact in nogood.facts[:2] if len(nogood.facts) > 1 else ():
            self._watch(fact, nogood)
        return self.apply(nogood)

    def follow(self, arcs: Iterable[Arc]) -> Nogood | None:
        """Raise the targets of the arcs that are chosen, and rule out those that cannot be."""
        low = self.low
        for arc in arcs:
            choice, chosen, target, gap, ahead, _, source, step = arc
            if low[choice ^ 1] > -chosen:
                continue
            value = ahead(low[source]) if ahead else low[source] + gap
            if value <= low[target]:
                continue
            room = low[target ^ 1]
            if value + room > 0:
                facts = [arc.source_for(1 - room), (target ^ 1, room), (choice, chosen)]
                if low[choice] >= chosen:
                    return Nogood(facts, step)
                self._raise(choice ^ 1, 1 - chosen, Nogood(facts, step))
            elif low[choice] >= chosen:
                self._raise(target, value, arc)
        return None

    def propagate(self) -> Nogood | None:
        """Draw every consequence of the arcs and the nogoods, up to the first contradiction."""
        trail, low, thresholds = self.trail, self.low, self._thresholds
        began = head = self._head
        patience = began + _LAPS_BEFORE_LOOKING_FOR_A_CYCLE * min(len(low), 200)
        broken = None
        while head < len(trail) and not broken:
            variable, before, after, _, _ = trail[head]
            if low[variable] == after:
                broken = self.follow(self.arcs[variable] or self.switched[variable])
            if not broken and thresholds[variable]:
                broken = self._visit_watchers(variable, before, after)
            head += 1
            if head > patience and not broken:
                broken, patience = self._cycle(), 2 * head - began
        self._head = head
        return broken

    def backjump(self, level: int) -> list[int]:
        """Undo every decision after the first `level`. Returns the variables that fell back."""
        if level >= len(self.levels):
            return []
        low, last, start = self.low, self._last, self.levels[level]
        undone = self.trail[start:]
        for variable, before, _, earlier, _ in reversed(undone):
            low[variable], last[variable] = before, earlier
        del self.trail[start:], self.levels[level:]
        self._head = min(self._head, start)
        return [rise[0] for rise in undone]

    def rise_of(self, fact: Fact) -> int:
        """Where on the trail the fact came to hold, or -1 if it always has."""
        at, trail = self._last[fact[0]], self.trail
        while at >= 0 and trail[at][1] >= fact[1]:
            at = trail[at][3]
        return at

    def grounds(self, at: int, value: int) -> Sequence[Fact]:
        """The facts from which the rise at this place reached the value."""
        variable, _, _, _, reason = self.trail[at]
        if isinstance(reason, Arc):
            return reason.source_for(value), (reason.choice, reason.chosen)
        assert reason is not None
        variable ^= 1
        return [fact for fact in reason.facts if fact[0] != variable]

    def analyse(self, broken: Nogood) -> tuple[LearnedNogood, int]:
        """A lemma with one fact from its last level, and the level at which to apply it.

        A lemma with no facts says that there is no solution.
        """
        trail, last, levels, activity = self.trail, self._last, self.levels, self.activity
        root = levels[0] if levels else len(trail)
        needed: dict[int, tuple[int, int]] = {}  # by variable: its value, and where it got there
        latest: list[int] = []
        steps, roots = [broken.step], set[int]()
        facts: Sequence[Fact] = broken.facts
        involved = set()
        while True:
            for variable, value in facts:
                if variable in needed and needed[variable][0] >= value:
                    continue
                at = last[variable]
                while at >= root and trail[at][1] >= value:
                    at = trail[at][3]
                if at >= root:
                    needed[variable] = value, at
                    heappush(latest, -at)
                    involved.add(variable >> 1)
                elif at >= 0:
                    roots.add(self.rise_of((variable, value)))
            if not needed:
                return LearnedNogood([], steps[::-1], roots - {-1}, root), 0
            at = -heappop(latest)
            variable, _, _, _, reason = trail[at]
            value, _ = needed.pop(variable)
            while latest and needed.get(trail[-latest[0]][0], (0, -1))[1] != -latest[0]:
                heappop(latest)
            if not latest or -latest[0] < levels[bisect_right(levels, at) - 1]:
                break
            assert reason is not None
            steps.append(reason.step)
            if type(reason) is LearnedNogood:
                reason.uses += 1
            facts = self.grounds(at, value)
        steps += self._drop_implied(needed, roots, root)
        lemma = LearnedNogood([(variable, value)], steps[::-1], roots - {-1}, root)
        lemma.facts += ((other, least) for other, (least, _) in needed.items())
        depths = {bisect_right(levels, at) for _, at in needed.values()}
        lemma.levels = len(depths)
        self.lemmas.append(lemma)
        self.bump /= _DECAY
        for pair in involved:
            activity[pair] += self.bump
        if self.bump > 1e50:
            activity[:] = (score / self.bump for score in activity)
            self.bump = 1.0
        return lemma, max(depths, default=0)

    def forget(self, keep: int) -> None:
        """Stop watching all but the most useful lemmas."""
        self.lemmas.sort(key=lambda lemma: lemma.levels / (1 + lemma.uses) ** 0.5)
        dropped = set(self.lemmas[keep:])
        del self.lemmas[keep:]
        for lemma in self.lemmas:
            lemma.uses //= 2
        for watched in self._watched:
            for watchers in watched.values():
                watchers[:] = (nogood for nogood in watchers if nogood not in dropped)

    def _drop_implied(
        self, needed: dict[int, tuple[int, int]], roots: set[int], root: int
    ) -> list[Any]:
        """Take out the facts that follow from the others. Returns the steps, the last first."""
        steps = []
        for variable, (value, at) in sorted(needed.items(), key=lambda item: -item[1][1]):
            reason = self.trail[at][4]
            if reason is None:
                continue
            given = []
            for fact in self.grounds(at, value):
                if fact[0] == variable or needed.get(fact[0], (fact[1] - 1,))[0] < fact[1]:
                    given.append(self.rise_of(fact))
                    if given[-1] >= root:
                        break
            else:
                del needed[variable]
                roots.update(given)
                steps.append(reason.step)
        return steps

    def _raise(self, variable: int, value: int, reason: Reason) -> None:
        self.trail.append((variable, self.low[variable], value, self._last[variable], reason))
        self.low[variable], self._last[variable] = value, len(self.trail) - 1

    def _watch(self, fact: Fact, nogood: Nogood) -> None:
        variable, value = fact
        if value not in self._watched[variable]:
            self._watched[variable][value] = []
            insort(self._thresholds[variable], value)
        self._watched[variable][value].append(nogood)

    def _visit_watchers(self, variable: int, before: int, after: int) -> Nogood | None:
        """Each nogood watches its first two facts, which it keeps to ones that do not hold."""
        low, values, watched = self.low, self._thresholds[variable], self._watched[variable]
        for value in values[bisect_right(values, before) : bisect_right(values, after)]:
            watchers, staying = watched[value], []
            for place, nogood in enumerate(watchers):
                facts = nogood.facts
                if facts[0][0] == variable:
                    facts[0], facts[1] = facts[1], facts[0]
                other, bound = facts[0]
                if low[other ^ 1] > -bound:
                    staying.append(nogood)
                    continue
                for index in range(2, len(facts)):
                    fact = facts[index]
                    if low[fact[0]] < fact[1]:
                        facts[1], facts[index] = fact, facts[1]
                        self._watch(fact, nogood)
                        break
                else:
                    if low[other] >= bound:
                        watched[value] = staying + watchers[place:]
                        return nogood
                    staying.append(nogood)
                    self._raise(other ^ 1, 1 - bound, nogood)
            watched[value] = staying
        return None

    def _cycle(self) -> Nogood | None:
        """Arcs in a circle would push each other round it until a bound is met, however far."""
        path: dict[int, Arc] = {}
        variable = self.trail[-1][0]
        while variable not in path:
            at = self._last[variable]
            if at < 0 or not isinstance(arc := self.trail[at][4], Arc):
                return None
            path[variable], variable = arc, arc.source
        circle = list(path.values())[list(path).index(variable) :]
        facts = list({(arc.choice, arc.chosen) for arc in circle} - {ALWAYS})
        return Nogood(facts, ("cycle", [arc.step for arc in circle]))
