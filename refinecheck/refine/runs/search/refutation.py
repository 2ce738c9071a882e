"""Writes the learner's reasons as a certificate, leaving out all that the end does not need."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from refinecheck.refine.runs.campaigns import Campaign
from refinecheck.refine.runs.search.learning import Fact, LearnedNogood, Learner

Order = tuple[str, str, int, int]  # "before" or "not-before", the resource's kind, two campaigns


class Refutation(NamedTuple):
    """Proof that there is no timetable. `specs/run-certificates.md` gives its rules."""

    campaigns: list[str]
    """The first run of each campaign that the steps cite, by its place in this list."""
    steps: list[Any]
    resources: list[tuple[str, str]]
    """What is competed for: `("setter", "")`, or `("mold", its name)`."""


def refutation(
    learner: Learner,
    end: LearnedNogood,
    campaigns: Sequence[Campaign],
    orders: Mapping[Fact, Order],
) -> Refutation:
    writer = _Writer(campaigns, orders)
    lemmas, rises = _needed(learner, end)
    # A lemma comes after the bounds that were known when it was learned.
    parts: list[tuple[int, int, Any]] = [(lemma.position, lemma.number, lemma) for lemma in lemmas]
    parts += ((at, end.number + 1, learner.trail[at][4]) for at in rises)
    steps = []
    for _, rank, part in sorted(parts, key=lambda part: part[:2]):
        if rank > end.number:
            steps.append(writer.step(part.step))
        elif part is end:
            steps += map(writer.step, end.steps)
        else:
            facts = [writer.fact(fact) for fact in part.facts]
            steps.append(["suppose", facts, [writer.step(step) for step in part.steps]])
            writer.lemmas[part] = len(steps) - 1
    names = [campaigns[campaign].name for campaign in writer.cited]
    return Refutation(names, steps, sorted(writer.resources))


def _needed(learner: Learner, end: LearnedNogood) -> tuple[set[LearnedNogood], set[int]]:
    lemmas, rises = set[LearnedNogood](), set[int]()
    waiting: list[LearnedNogood | int] = [end]
    while waiting:
        part = waiting.pop()
        if isinstance(part, LearnedNogood):
            if part not in lemmas:
                lemmas.add(part)
                waiting += (step for step in part.steps if type(step) is LearnedNogood)
                waiting += part.roots
        elif part >= 0 and part not in rises:
            rises.add(part)
            _, _, value, _, reason = learner.trail[part]
            waiting += map(learner.rise_of, learner.grounds(part, value))
            waiting += [reason] if isinstance(reason, LearnedNogood) else []
    return lemmas, rises


class _Writer:
    def __init__(self, campaigns: Sequence[Campaign], orders: Mapping[Fact, Order]) -> None:
        self.campaigns, self.orders = campaigns, orders
        self.cited: dict[int, int] = {}
        self.lemmas: dict[LearnedNogood, int] = {}
        self.resources: set[tuple[str, str]] = set()
        self._written: dict[int, list[Any]] = {}  # the same few steps come up over and over

    def cite(self, campaign: int) -> int:
        return self.cited.setdefault(campaign, len(self.cited))

    def fact(self, fact: Fact) -> list[Any]:
        if fact in self.orders:
            word, kind, first, second = self.orders[fact]
            return [word, kind, self.cite(first), self.cite(second)]
        variable, value = fact
        campaign = self.cite(variable // 2 - 1)
        return ["by", campaign, -value] if variable & 1 else ["from", campaign, value]

    def step(self, step: Any) -> list[Any]:
        if id(step) not in self._written:
            self._written[id(step)] = self._write(step)
        return self._written[id(step)]

    def _write(self, step: Any) -> list[Any]:
        match step:
            case LearnedNogood():
                return ["recall", self.lemmas[step]]
            case ("suppose", facts, steps):
                return ["suppose", list(map(self.fact, facts)), list(map(self.step, steps))]
            case ("cycle", arcs):
                return ["cycle", [self.step(arc)[1:] for arc in arcs]]
            case ("window", campaign):
                return ["window", self.cite(campaign)]
            case ("follow", kind, first, second):
                self._note(kind, first)
                return ["follow", kind, self.cite(first), self.cite(second)]
            case ("crowd" | "overload" as rule, kind, *moments, campaigns):
                self._note(kind, campaigns[0])
                return [rule, kind, *moments, list(map(self.cite, campaigns))]
        return list(step)

    def _note(self, kind: str, campaign: int) -> None:
        if kind != "machine":
            self.resources.add((kind, self.campaigns[campaign].mold if kind == "mold" else ""))
