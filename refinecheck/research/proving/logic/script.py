"""An obligation as a standalone, commented SMT-LIB script."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from refinecheck.research.proving.logic.printing import (
    Tree,
    comment,
    conjunction,
    layout,
    names_in,
    substitute,
    tree,
)
from refinecheck.research.proving.logic.symbols import Symbol, Vocabulary

Status = Literal["sat", "unsat"]

_BUILT_IN_SORTS = {"Bool", "Int", "Real"}
_SMALL_SIZE = 2


class Assertion(NamedTuple):
    words: str
    formula: Tree


class Script:
    """Collects the symbols that formulas use, each after those that it is defined from.

    In a `small` script every sort has two elements and every sum is written out, so a model is
    a whole plant. Otherwise sorts and sums are uninterpreted.
    """

    def __init__(self, vocabulary: Vocabulary, *, small: bool = False) -> None:
        self._vocabulary = vocabulary
        self._small = small
        self._used: dict[str, Tree | None] = {}
        self._listed: set[str] = set()

    def use(self, formula: Tree, local: Iterable[str] = ()) -> None:
        for name in names_in(formula):
            if name not in local and name not in self._used and name not in self._listed:
                symbol = self._vocabulary[name]
                body = self._body(symbol)
                if body is not None:
                    self.use(body, [str(tree(p)) for p in symbol.parameters])
                if symbol.summand is not None:
                    self.use(symbol.summand.name)
                self._used[name] = body

    def elements(self, sort: str) -> list[str]:
        """Where to instantiate a fact: at every element if small, else at every one named."""
        if self._small:
            elements = [f"{sort.lower()}.{n + 1}" for n in range(_SMALL_SIZE)]
            self._listed.update(elements)
            return elements
        symbols = (self._vocabulary[name] for name in self._used)
        return [s.name for s in symbols if s.signature == (sort,)]

    def text(self, heading: Sequence[str], status: Status, asserted: Sequence[Assertion]) -> str:
        for assertion in asserted:
            self.use(assertion.formula)
        if self._small:
            asserted = [*asserted, *self._within_tables(asserted)]
        declared = [name for name, body in self._used.items() if body is None]
        defined = [name for name, body in self._used.items() if body is not None]
        blocks = [
            ";\n".join(map(comment, heading)),
            f"(set-info :smt-lib-version 2.6)\n(set-logic ALL)\n(set-info :status {status})\n",
            "".join(map(self._sort, self._sorts())),
            "".join(map(self._symbol, declared)),
            "".join(map(self._symbol, defined)),
            "".join(f"{comment(a.words)}{layout(('assert', a.formula))}\n" for a in asserted),
            "(check-sat)\n",
        ]
        return "\n".join(filter(None, blocks))

    def _within_tables(self, asserted: Sequence[Assertion]) -> list[Assertion]:
        """That no table is read outside its domain, so it is the function that it stands for."""
        reads: dict[Tree, None] = {}
        seen: set[Tree] = set()

        def visit(node: Tree) -> None:
            if node in seen:
                return
            seen.add(node)
            head, *arguments = (node,) if isinstance(node, str) else node
            for argument in arguments:
                visit(argument)
            if isinstance(head, str) and (body := self._used.get(head)) is not None:
                symbol = self._vocabulary[head]
                if symbol.table is not None:
                    reads[symbol.table.domain.name, *arguments] = None
                parameters = map(tree, symbol.parameters)
                visit(substitute(body, dict(zip(parameters, arguments, strict=True))))

        for assertion in asserted:
            visit(assertion.formula)
        if not reads:
            return []
        formula = conjunction(list(reads))
        self.use(formula)
        return [Assertion("Tables are read only where they are right.", formula)]

    def _body(self, symbol: Symbol) -> Tree | None:
        if self._small and symbol.summand is not None:
            *fixed, over = symbol.summand.parameters
            call = (symbol.summand.name, *map(tree, fixed))
            return ("+", *((*call, element) for element in self.elements(over.sort().name())))
        if self._small and symbol.table is not None:
            return tree(symbol.table.body)
        return None if symbol.body is None else tree(symbol.body)

    def _sorts(self) -> list[str]:
        sorts = {sort for name in self._used for sort in self._vocabulary[name].signature}
        return sorted(sorts - _BUILT_IN_SORTS)

    def _sort(self, sort: str) -> str:
        if not self._small:
            return f"(declare-sort {sort} 0)\n"
        elements = " ".join(f"({element})" for element in self.elements(sort))
        return f"(declare-datatype {sort} ({elements}))\n"

    def _symbol(self, name: str) -> str:
        symbol, body = self._vocabulary[name], self._used[name]
        *sorts, result = symbol.signature
        command: Tree = ("declare-fun", name, tuple(sorts), result)
        if body is not None:
            parameters = tuple(zip(map(tree, symbol.parameters), sorts, strict=True))
            command = ("define-fun", name, parameters, result, body)
        return f"{comment(symbol.words)}{layout(command, kept=4)}\n"
