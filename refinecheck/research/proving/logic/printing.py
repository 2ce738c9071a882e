"""Z3 terms as strict SMT-LIB text. Z3's own printer changes from one version to the next."""

import textwrap
from collections.abc import Mapping, Sequence
from functools import cache

import z3

from refinecheck.research.proving.logic.symbols import Term

WIDTH = 100

Tree = str | tuple["Tree", ...]

_OPERATORS = {
    z3.Z3_OP_TRUE: "true",
    z3.Z3_OP_FALSE: "false",
    z3.Z3_OP_NOT: "not",
    z3.Z3_OP_AND: "and",
    z3.Z3_OP_OR: "or",
    z3.Z3_OP_IMPLIES: "=>",
    z3.Z3_OP_ITE: "ite",
    z3.Z3_OP_EQ: "=",
    z3.Z3_OP_DISTINCT: "distinct",
    z3.Z3_OP_LE: "<=",
    z3.Z3_OP_LT: "<",
    z3.Z3_OP_GE: ">=",
    z3.Z3_OP_GT: ">",
    z3.Z3_OP_ADD: "+",
    z3.Z3_OP_SUB: "-",
    z3.Z3_OP_UMINUS: "-",
    z3.Z3_OP_MUL: "*",
    z3.Z3_OP_DIV: "/",
    z3.Z3_OP_TO_REAL: "to_real",
    z3.Z3_OP_TO_INT: "to_int",
    z3.Z3_OP_IS_INT: "is_int",
}
RESERVED = frozenset(_OPERATORS.values())

# By Z3's id, which is unique only while the term lives: so each entry keeps its term.
_trees: dict[int, tuple[Term, Tree]] = {}


def tree(term: Term) -> Tree:
    key = term.get_id()
    if key not in _trees:
        _trees[key] = (term, _convert(term))
    return _trees[key][1]


def _convert(term: Term) -> Tree:
    function = term.decl()
    kind = function.kind()
    if kind == z3.Z3_OP_ANUM:
        return _number(term)
    head = str(function.name()) if kind == z3.Z3_OP_UNINTERPRETED else _OPERATORS[kind]
    arguments = [tree(child) for child in term.children()]
    return (head, *arguments) if arguments else head


def _number(term: Term) -> Tree:
    text = term.as_string()
    parts = [part if term.is_int() else f"{part}.0" for part in text.lstrip("-").split("/")]
    size: Tree = parts[0] if len(parts) == 1 else ("/", *parts)
    return ("-", size) if text.startswith("-") else size


def conjunction(parts: Sequence[Tree]) -> Tree:
    return parts[0] if len(parts) == 1 else ("and", *parts)


def substitute(node: Tree, values: Mapping[Tree, Tree]) -> Tree:
    if isinstance(node, str):
        return values.get(node, node)
    return (node[0], *(substitute(child, values) for child in node[1:]))


@cache
def names_in(node: Tree) -> tuple[str, ...]:
    """The names that are not SMT-LIB's own, in order of first use."""
    if isinstance(node, str):
        return () if node in RESERVED or node[0].isdigit() else (node,)
    return tuple(dict.fromkeys(name for child in node for name in names_in(child)))


@cache
def flat(node: Tree) -> str:
    return node if isinstance(node, str) else f"({' '.join(map(flat, node))})"


def layout(node: Tree, kept: int = 1, indent: int = 0) -> str:
    """On one line if it fits; otherwise the first `kept` items, then a line for each other."""
    if isinstance(node, str) or indent + len(flat(node)) <= WIDTH - 4:
        return flat(node)
    margin = "\n" + " " * (indent + 2)
    rest = "".join(margin + layout(child, 1, indent + 2) for child in node[kept:])
    return f"({' '.join(map(flat, node[:kept]))}{rest})"


@cache
def comment(words: str) -> str:
    lines = textwrap.wrap(words, WIDTH - 2, break_on_hyphens=False)
    return "".join(f"; {line}\n" for line in lines)
