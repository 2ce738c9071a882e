"""The named things that obligations speak of: functions, definitions, facts and sums."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

import z3

Term = Any  # a Z3 expression
Sort = Any  # a Z3 sort

REAL, INT, BOOL = z3.RealSort(), z3.IntSort(), z3.BoolSort()


class Sum(NamedTuple):
    """`value` stands for the sum of `term` over every element of a sort."""

    sort: Sort
    term: Callable[[Term], Term]
    value: Term


class ByCases(NamedTuple):
    """A function of one number, written out by cases that are right wherever `domain` holds."""

    body: Term
    domain: "Symbol"


class Induction(NamedTuple):
    """The two claims that prove a fact, and the hypothesis that each alone may make."""

    base: "Symbol"
    step: "Symbol"
    at_base: "Symbol | None" = None
    at_step: "Symbol | None" = None


@dataclass(frozen=True, eq=False)
class Symbol:
    """A function, uninterpreted unless it has a body. A fact is a Boolean one with a body."""

    name: str
    words: str
    parameters: tuple[Term, ...]
    sort: Sort
    body: Term | None = None
    summand: "Symbol | None" = None
    """For a sum: its term, whose last parameter is the one summed over."""
    table: ByCases | None = None
    assumed: Literal["throughout", "at one moment"] | None = None
    """For a hypothesis. One about a single day or state cannot be carried through an induction."""
    induction: Induction | None = None

    @cached_property
    def _function(self) -> Any:
        return z3.Function(self.name, *(p.sort() for p in self.parameters), self.sort)

    @cached_property
    def signature(self) -> tuple[str, ...]:
        """The names of the parameters' sorts, then of the result's."""
        return (*(p.sort().name() for p in self.parameters), self.sort.name())

    def __call__(self, *arguments: Term) -> Term:
        return self._function(*arguments)

    def sum(self, *arguments: Term) -> Sum:
        summand = self.summand
        assert summand is not None, f"{self.name} is no sum"
        over = summand.parameters[-1].sort()
        return Sum(over, lambda element: summand(*arguments, element), self(*arguments))

    def defined_as(self, body: Term) -> "Symbol":
        return replace(self, body=self.sort.cast(body), table=None)

    def hidden(self) -> "Symbol":
        """Without its definition. What is proved of any function holds of this one."""
        return replace(
            self, body=None, words=f"{self.words} The proof needs no definition.".strip()
        )


class Vocabulary(dict[str, Symbol]):
    """Symbols by name."""

    def declare(self, name: str, words: str, parameters: Sequence[Term], sort: Sort) -> Symbol:
        return self._add(Symbol(name, words, tuple(parameters), sort))

    def constant(self, name: str, words: str, sort: Sort) -> Term:
        return self.declare(name, words, (), sort)()

    def define(self, name: str, words: str, parameters: Sequence[Term], body: Term) -> Symbol:
        return self._add(Symbol(name, words, tuple(parameters), body.sort(), body))

    def fact(self, name: str, words: str, parameters: Sequence[Term], *parts: Term) -> Symbol:
        """A statement that all its parts hold, for every value of its parameters."""
        return self.define(name, words, parameters, all_of(parts))

    def hypothesis(
        self,
        name: str,
        words: str,
        parameters: Sequence[Term],
        *parts: Term,
        momentary: bool = False,
    ) -> Symbol:
        """A fact that theorems assume, and no claim proves."""
        fact = self.fact(name, words, parameters, *parts)
        self[name] = replace(fact, assumed="at one moment" if momentary else "throughout")
        return self[name]

    def by_induction(self, fact: Symbol, induction: Induction) -> Symbol:
        self[fact.name] = replace(fact, induction=induction)
        return self[fact.name]

    def sum(
        self, name: str, words: str, parameters: Sequence[Term], over: Term, term: Term
    ) -> Symbol:
        summand = self.define(f"{name}.term", "", [*parameters, over], term)
        words = f"{words} The sum of {summand.name} over every {over.sort().name()}."
        return self._add(Symbol(name, words.strip(), tuple(parameters), REAL, summand=summand))

    def replacing(self, symbols: Iterable[Symbol]) -> "Vocabulary":
        return Vocabulary(self | {symbol.name: symbol for symbol in symbols})

    def _add(self, symbol: Symbol) -> Symbol:
        assert symbol.name not in self, f"{symbol.name} has two meanings"
        self[symbol.name] = symbol
        return symbol


def all_of(parts: Iterable[Term]) -> Term:
    return _joined(z3.And, parts, z3.BoolVal(True))


def any_of(parts: Iterable[Term]) -> Term:
    return _joined(z3.Or, parts, z3.BoolVal(False))


def total(parts: Iterable[Term]) -> Term:
    return _joined(z3.Sum, parts, z3.RealVal(0))


def _joined(join: Callable[..., Term], parts: Iterable[Term], empty: Term) -> Term:
    # SMT-LIB's operators take two arguments or more.
    terms = list(parts)
    return join(terms) if len(terms) > 1 else terms[0] if terms else empty


def only_if(condition: Term, value: Term) -> Term:
    """The value where the condition holds, and zero elsewhere."""
    return z3.If(condition, REAL.cast(value), z3.RealVal(0))


def at_least_zero(value: Term) -> Term:
    return only_if(value > 0, value)


def smaller(left: Term, right: Term) -> Term:
    return z3.If(left <= right, left, right)
