"""What no single obligation shows: that the claims add up to the theorems."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import z3

from refinecheck.research.proving.logic.claims import Claim, ClaimGroup, Use
from refinecheck.research.proving.logic.symbols import Sum, Symbol, Vocabulary

Hypotheses = frozenset[Symbol]


class Argument:
    """The facts and lemmas that follow from the claims so far, if the provers confirm each."""

    def __init__(self, earlier: Iterable["Argument"] = ()) -> None:
        self.facts: dict[Symbol, Hypotheses] = {}
        """Each with the hypotheses that it rests on."""
        self.lemmas: set[Callable[..., Use]] = set()
        self.faults: list[str] = []
        self._inductions: dict[Symbol, None] = {}
        for argument in earlier:
            self.facts |= argument.facts
            self.lemmas |= argument.lemmas

    def add(self, section: ClaimGroup) -> None:
        names = section.vocabulary
        steps = {fact.induction.step: fact for fact in names.values() if fact.induction}
        bases = {fact.induction.base: fact for fact in names.values() if fact.induction}
        for claim in section.claims:
            goal = claim.goal
            faults = [*self._misuses(claim, names), *self._unproved(claim, steps.get(goal), names)]
            self.faults += [f"{goal.name} {fault}" for fault in faults]
            if not faults:
                needs = (self._needs(fact) for fact in claim.given if fact is not steps.get(goal))
                self.facts[goal] = Hypotheses().union(*needs)
            if (fact := steps.get(goal) or bases.get(goal)) is not None:
                self._inductions[fact] = None
                self._close(fact)
        self.lemmas |= {lemma for fact, lemma in section.lemmas if fact in self.facts}

    def finish(self, conclusions: Iterable[Symbol]) -> None:
        """Every induction that was begun must be whole, and every conclusion reached."""
        for fact in self._inductions:
            assert fact.induction
            for part, claim in (("base", fact.induction.base), ("step", fact.induction.step)):
                if claim not in self.facts:
                    self.faults.append(
                        f"the induction for {fact.name} lacks its {part}, {claim.name}"
                    )
        self.faults += [f"{c.name} is not proved" for c in conclusions if c not in self.facts]

    def _needs(self, fact: Symbol) -> Hypotheses:
        return Hypotheses([fact]) if fact.assumed else self.facts[fact]

    def _unproved(self, claim: Claim, inductive: Symbol | None, names: Vocabulary) -> Iterator[str]:
        if claim.goal.assumed:
            yield "is both a claim and a hypothesis"
        for fact in (claim.goal, *claim.given):
            if names.get(fact.name) is not fact:  # a file refers to a fact by its name
                yield f"names {fact.name}, which means something else there"
        for fact in claim.given:
            if not (fact.assumed or fact in self.facts or fact is inductive):
                yield f"uses {fact.name} before it is proved"

    def _close(self, fact: Symbol) -> None:
        assert fact.induction
        base, step, at_base, at_step = fact.induction
        if base not in self.facts or step not in self.facts:
            return
        rests_on = (self.facts[base] - {at_base}) | (self.facts[step] - {at_step})
        if momentary := sorted(h.name for h in rests_on if h.assumed == "at one moment"):
            self.faults.append(f"the induction for {fact.name} may not assume {momentary[0]}")
        else:
            self.facts[fact] = rests_on

    def _misuses(self, claim: Claim, names: Vocabulary) -> Iterator[str]:
        for use in claim.uses:
            if use.source is None or not _is_instance(use, names):
                yield f"uses something that is no instance of the lemma {use.lemma}"
            elif use.source not in self.lemmas:
                yield f"uses the lemma {use.lemma} before it is proved"


def _is_instance(use: Use, names: Vocabulary) -> bool:
    """Whether the lemma gives this very statement, and each sum put into it is a sum."""
    true_use = use.source(*use.arguments)
    elements = [z3.FreshConst(sort) for sort in true_use.sorts]
    if use.sorts != true_use.sorts or not use.statement(*elements).eq(
        true_use.statement(*elements)
    ):
        return False
    return all(_is_sum(found, names) for found in _sums_among(use.arguments))


def _sums_among(arguments: tuple[Any, ...]) -> Iterator[Sum]:
    """A function among the arguments gives a sum for each term of the sum before it."""
    for index, argument in enumerate(arguments):
        if isinstance(argument, Sum):
            yield argument
        elif callable(argument):
            yield argument(z3.FreshConst(arguments[index - 1].sort))


def _is_sum(claimed: Sum, names: Vocabulary) -> bool:
    element, zero = z3.FreshConst(claimed.sort), z3.RealVal(0)
    if claimed.value.eq(zero):
        return bool(claimed.term(element).eq(zero))
    symbol = names.get(claimed.value.decl().name())
    if symbol is None or symbol.summand is None:
        return False
    true_sum = symbol.sum(*claimed.value.children())
    return bool(true_sum.sort == claimed.sort and true_sum.term(element).eq(claimed.term(element)))
