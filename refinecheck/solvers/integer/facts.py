"""What the search has shown and why, and how that becomes a proof.

A fact stands for a row `terms <= bound` over the search's columns. The row that the kernel
derives for it may have larger coefficients, which is harmless: no variable is negative.
"""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import cast

from refinecheck.model.numbers import Number, divide, simplify
from refinecheck.rules.linear import Key
from refinecheck.solvers.exact.proofs import Branch, Farkas, Proof, Round, Weights

Form = dict[int, int]
"""A whole coefficient for each column."""

_serials = itertools.count(1)


class Fact:
    __slots__ = ("needs", "serial", "weights")

    def __init__(self, weights: "Mapping[Fact, int]") -> None:
        self.serial = next(_serials)
        self.weights = weights
        self.needs: tuple[int, ...] = tuple({n for fact in weights for n in fact.needs})
        """The serials of the assumptions that it rests on."""


class GivenRow(Fact):
    """A multiple of one of the system's rows."""

    __slots__ = ("factor", "name")

    def __init__(self, name: Key, factor: Number) -> None:
        super().__init__({})
        self.name, self.factor = name, factor


class Hypothesis(Fact):
    """`terms <= at`, where `variables` names the columns."""

    __slots__ = ("at", "terms", "variables")

    def __init__(self, variables: Sequence[Key], terms: Form, at: int) -> None:
        super().__init__({})
        self.variables, self.terms, self.at, self.needs = variables, terms, at, (self.serial,)


class Rounded(Fact):
    """A weighted sum of facts, divided and rounded down."""

    __slots__ = ("divisor",)

    def __init__(self, weights: Mapping[Fact, int], divisor: int = 1) -> None:
        super().__init__(weights)
        self.divisor = divisor


class Contradiction(Fact):
    """A weighted sum of facts with no negative coefficient and a bound below zero."""

    __slots__ = ()


class Lemma(Fact):
    """The opposite of an assumption that led to a conflict."""

    __slots__ = ("assumption",)

    def __init__(self, assumption: Hypothesis, conflict: Contradiction) -> None:
        super().__init__({})
        self.assumption, self.weights = assumption, conflict.weights
        self.needs = tuple(n for n in conflict.needs if n != assumption.serial)


def negated(terms: Form) -> Form:
    return {column: -coefficient for column, coefficient in terms.items()}


def merged(first: Mapping[Fact, int], second: Mapping[Fact, int]) -> dict[Fact, int]:
    return {**first, **{fact: weight + first.get(fact, 0) for fact, weight in second.items()}}


def implied(
    variables: Sequence[Key], terms: Form, at: int, weights: Mapping[Fact, int], multiple: int = 1
) -> Lemma:
    """`terms <= at`, where `multiple` times the opposite would contradict the weighted facts.

    Unlike rounding, this needs no fractions and leaves no stray terms, so it is quick to check.
    """
    opposite = Hypothesis(variables, negated(terms), -at - 1)
    return Lemma(opposite, Contradiction({**weights, opposite: multiple}))


def substituted(
    fact: Fact,
    givens: Mapping[Fact, Mapping[Fact, int]],
    parts: Mapping[Key, Sequence[int]],
    variables: Sequence[Key],
) -> Fact:
    """The fact with each given read as a sum of other facts, and each variable of columns."""
    support = _support([fact])
    support |= {lemma.assumption for lemma in support if isinstance(lemma, Lemma)}
    copies: dict[Fact, Fact] = {}
    for old in sorted(support - givens.keys(), key=lambda old: old.serial):
        weights: Counter[Fact] = Counter()
        for cited, weight in old.weights.items():
            for new, times in (givens[cited] if cited in givens else {copies[cited]: 1}).items():
                weights[new] += weight * times
        if isinstance(old, Hypothesis):
            terms = {j: c for place, c in old.terms.items() for j in parts[old.variables[place]]}
            copies[old] = Hypothesis(variables, terms, old.at)
        elif isinstance(old, Lemma):
            copies[old] = Lemma(cast(Hypothesis, copies[old.assumption]), Contradiction(weights))
        else:
            copies[old] = Rounded(weights, cast(Rounded, old).divisor)
    return copies[fact]


def proof_size(facts: Iterable[Fact]) -> int:
    """The weights and terms in the steps that these facts rest on."""
    return sum(
        len(fact.terms) + 2 if isinstance(fact, Hypothesis) else len(fact.weights)
        for fact in _support(facts)
    )


def write_proof(conflict: Contradiction) -> Proof:
    """The steps that a conflict rests on, each in the widest case where it holds."""
    by_case: defaultdict[int, list[Fact]] = defaultdict(list)
    for fact in sorted(_support([conflict]), key=lambda fact: fact.serial):
        if isinstance(fact, Rounded | Lemma):
            by_case[max(fact.needs, default=0)].append(fact)
    steps: list[Farkas | Round | Branch] = []
    places: dict[Fact, int] = {}
    open_cases: list[tuple[Iterator[Fact], Fact]] = [(iter(by_case[0]), conflict)]
    while open_cases:
        waiting, closer = open_cases[-1]
        following = next(waiting, None)
        if isinstance(following, Lemma):
            assumption = following.assumption
            places[assumption] = places[following] = len(steps)
            terms = {assumption.variables[column]: c for column, c in assumption.terms.items()}
            steps.append(Branch(terms, assumption.at))
            open_cases.append((iter(by_case[assumption.serial]), following))
        elif isinstance(following, Rounded):
            steps.append(Round(_cited(following, places, following.divisor)))
            places[following] = len(steps) - 1
        else:
            steps.append(Farkas(_cited(closer, places)))
            open_cases.pop()
    return tuple(steps)


def _support(facts: Iterable[Fact]) -> set[Fact]:
    found = set(facts)
    waiting = list(found)
    while waiting:
        for fact in waiting.pop().weights:
            if fact not in found:
                found.add(fact)
                waiting.append(fact)
    return found


def _cited(step: Fact, places: Mapping[Fact, int], divisor: int = 1) -> Weights:
    weights: dict[Key | int, Number] = {}
    for fact, weight in step.weights.items():
        if isinstance(fact, GivenRow):
            weights[fact.name] = simplify(weight * fact.factor)
        else:
            weights[places[fact]] = weight
    return weights if divisor == 1 else {row: divide(w, divisor) for row, w in weights.items()}
