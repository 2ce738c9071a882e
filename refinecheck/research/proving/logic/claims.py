"""From a claim to its obligations: the proof, a witness of its hypotheses, and its mutants.

No obligation has a quantifier. A hypothesis is asserted at each element that the file names, and
the goal is denied at arbitrary ones, so the provers never have to guess an instance.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import wraps
from itertools import product
from typing import Any, Literal, NamedTuple

import z3

from refinecheck.research.proving.logic.printing import Tree, conjunction, tree
from refinecheck.research.proving.logic.script import Assertion, Script, Status
from refinecheck.research.proving.logic.symbols import Sort, Symbol, Term, Vocabulary

Kind = Literal["proof", "witness", "mutant", "counterexample", "bounded"]

_SMALL = "Here any sort has two elements, and any sum is written out."


class Obligation(NamedTuple):
    name: str
    kind: Kind
    status: Status
    text: str
    replay: Callable[[Any], Any] | None = None
    """For a counterexample: tries Z3's model on the real scheduler."""


class Use(NamedTuple):
    """A lemma, applied: if the premise holds at every element, the conclusion does."""

    lemma: str
    sorts: tuple[Sort, ...]
    premise: Callable[..., Term]
    conclusion: Term
    arguments: tuple[Any, ...] = ()
    source: Any = None
    """The function that stated this, given those arguments."""

    def statement(self, *elements: Term) -> Term:
        premise = self.premise(*elements)
        return self.conclusion if z3.is_true(premise) else z3.Implies(premise, self.conclusion)


def lemma(state: Callable[..., Use]) -> Callable[..., Use]:
    """Marks the one statement of a lemma, so that each use of it can be traced and checked."""

    @wraps(state)
    def applied(*arguments: Any) -> Use:
        return state(*arguments)._replace(arguments=arguments, source=applied)

    return applied


class Mutant(NamedTuple):
    """A deliberate mistake: other definitions for some symbols."""

    name: str
    words: str
    symbols: Sequence[Symbol]

    def without(self, fact: Symbol) -> "Mutant":
        return self._replace(symbols=[*self.symbols, fact.defined_as(True)])


class Claim(NamedTuple):
    goal: Symbol
    given: Sequence[Symbol] = ()
    uses: Sequence[Use] = ()
    mutants: Sequence[Mutant] = ()
    hiding: Sequence[Symbol] = ()
    """Definitions to leave out of the proof, which spares the provers hard arithmetic."""


def without(fact: Symbol) -> Mutant:
    words = f"the hypothesis {fact.name} is dropped"
    return Mutant(f"without-{fact.name}", words, [fact.defined_as(True)])


def arbitrary(sort: Sort) -> Term:
    """The element at which a goal about every element of the sort is checked."""
    return z3.Const(f"any-{sort.name().lower()}", sort)


class ClaimGroup(NamedTuple):
    """Claims whose hypotheses can all hold at once."""

    name: str
    vocabulary: Vocabulary
    claims: Sequence[Claim]
    fixed: Sequence[Symbol] = ()
    """Values that witnesses and mutants take as given, which makes their arithmetic linear."""
    cases: Sequence[Symbol] = ()
    """Further facts, each of which gets a witness of its own together with the hypotheses."""
    kind: Kind = "proof"
    lemmas: Sequence[tuple[Symbol, Callable[..., Use]]] = ()
    """Each lemma that the section proves, after the fact that stands for it."""

    def obligations(self) -> Iterator[Obligation]:
        for claim in self.claims:
            yield self._proof(claim)
            for mutant in claim.mutants:
                yield self._mutant(claim, mutant)
        if any(claim.given for claim in self.claims):
            yield from map(self._witness, self.cases) if self.cases else [self._witness(None)]

    def counterexample(self, name: str, claim: Claim) -> Obligation:
        heading = [
            f"Counterexample to this claim: {claim.goal.words}",
            "`refinecheck prove` turns Z3's model into a plan, and gives it to the scheduler.",
        ]
        vocabulary = self.vocabulary.replacing(self.fixed)
        text = _script(vocabulary, heading, "sat", claim.given, claim.uses, claim.goal)
        return Obligation(name, "counterexample", "sat", text)

    def _proof(self, claim: Claim) -> Obligation:
        label = "Bounded check" if self.kind == "bounded" else "Claim"
        heading = [
            f"{label} {claim.goal.name}: {claim.goal.words}",
            "The hypotheses are asserted and the claim is denied, so unsat proves it.",
        ]
        vocabulary = self.vocabulary.replacing(symbol.hidden() for symbol in claim.hiding)
        text = _script(vocabulary, heading, "unsat", claim.given, claim.uses, claim.goal)
        return Obligation(claim.goal.name, self.kind, "unsat", text)

    def _mutant(self, claim: Claim, mutant: Mutant) -> Obligation:
        heading = [
            f"Mutant of {claim.goal.name}: {mutant.words}.",
            f"{_SMALL} So sat is a real counterexample.",
        ]
        vocabulary = self.vocabulary.replacing([*self.fixed, *mutant.symbols])
        text = _script(vocabulary, heading, "sat", claim.given, claim.uses, claim.goal)
        return Obligation(f"{claim.goal.name}.mutant-{mutant.name}", "mutant", "sat", text)

    def _witness(self, case: Symbol | None) -> Obligation:
        heading = [
            f"Witness for the hypotheses of {', '.join(c.goal.name for c in self.claims)}.",
            f"{_SMALL} So sat shows that these hypotheses can all hold at once, everywhere.",
        ]
        given = list(dict.fromkeys(fact for claim in self.claims for fact in claim.given))
        uses = [use for claim in self.claims for use in claim.uses]
        name = f"{self.name}.witness"
        if case is not None:
            given.append(case)
            name += f"-{case.name}"
        text = _script(self.vocabulary.replacing(self.fixed), heading, "sat", given, uses, None)
        return Obligation(name, "witness", "sat", text)


def _script(
    vocabulary: Vocabulary,
    heading: Sequence[str],
    status: Status,
    given: Sequence[Symbol],
    uses: Sequence[Use],
    goal: Symbol | None,
) -> str:
    vocabulary = Vocabulary(vocabulary)
    asserted = [_applied(use, number, vocabulary) for number, use in enumerate(uses, 1)]
    if goal is not None:
        denial = z3.Not(goal(*(arbitrary(p.sort()) for p in goal.parameters)))
        asserted.append(Assertion("The claim, denied.", tree(denial)))
    script = Script(vocabulary, small=status == "sat")
    for formula in [*(fact.name for fact in given), *(a.formula for a in asserted)]:
        script.use(formula)
    for parameter in (parameter for fact in given for parameter in fact.parameters):
        if not script.elements(parameter.sort().name()):
            script.use(tree(arbitrary(parameter.sort())))
    hypotheses = [Assertion("", _instances(fact, script)) for fact in given]
    if hypotheses:
        hypotheses[0] = hypotheses[0]._replace(words="The hypotheses.")
    return script.text(heading, status, hypotheses + asserted)


def _applied(use: Use, number: int, vocabulary: Vocabulary) -> Assertion:
    words = "Where the lemma's premise fails, if it fails anywhere."
    fresh = [vocabulary.constant(f"{s.name().lower()}-{number}", words, s) for s in use.sorts]
    return Assertion(f"By the lemma {use.lemma}.", tree(use.statement(*fresh)))


def _instances(fact: Symbol, script: Script) -> Tree:
    places = product(*map(script.elements, fact.signature[:-1]))
    return conjunction([(fact.name, *place) if place else fact.name for place in places])


def element(vocabulary: Vocabulary, sort_name: str, variable: str) -> tuple[Term, Term]:
    """A new uninterpreted sort: a variable to state facts with, and its arbitrary element."""
    sort = z3.DeclareSort(sort_name)
    vocabulary.constant(str(arbitrary(sort)), "", sort)
    return z3.Const(variable, sort), arbitrary(sort)
