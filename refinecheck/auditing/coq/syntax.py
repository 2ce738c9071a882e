"""Numbers, names, lists and tables as Coq text. A user's text only ever goes into comments."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from refinecheck.kernel.basics import number

HEADER = """\
Open Scope Q_scope.
Notation "key |-> value" := (key%positive, value) (at level 80, only parsing).
"""
_LETTERS = {"machine": "m", "mold": "k", "product": "f", "order": "o"}
_LONGEST_LIST = 200  # Coq reads a list by recursion, and a long one overflows its stack
_PLAIN_MARKS = " _-+.,:;/#&%'"


def rational(value: Any) -> str:
    top, bottom = number(value).as_integer_ratio()
    if bottom != 1:
        return f"({top} # {bottom})"
    return f"({top})" if top < 0 else str(top)


def integer(value: Any) -> str:
    return f"{rational(value)}%Z"


def boolean(value: bool) -> str:
    return "true" if value else "false"


def optional(term: str | None) -> str:
    return "None" if term is None else f"(Some {term})"


def listing(items: Iterable[str], between: str = " ") -> str:
    terms = list(items)
    if len(terms) <= _LONGEST_LIST:
        return f"[{f';{between}'.join(terms)}]"
    starts = range(0, len(terms), _LONGEST_LIST)
    parts = (listing(terms[start : start + _LONGEST_LIST], between) for start in starts)
    return f"(concat {listing(parts, between)})"


def table(default: str, rows: Mapping[Any, str], keys: int) -> str:
    """A function of so many keys, with a line for each value of the first."""
    return _table(default, [row for row in rows.items() if row[1] != default], keys, "\n  ")


def _table(default: str, rows: Sequence[tuple[Sequence[str], str]], keys: int, between: str) -> str:
    if keys == 0:
        return rows[0][1]
    groups = defaultdict(list)
    for (first, *others), value in rows:
        groups[first].append((others, value))
    entries = (f"{key} |-> {_table(default, rest, keys - 1, ' ')}" for key, rest in groups.items())
    elsewhere = f"(fun {'_ ' * (keys - 1)}=> {default})" if keys > 1 else default
    return f"table {elsewhere}{between if groups else ' '}{listing(entries, between)}"


def comment(text: str) -> str:
    """Coq reads quotes and brackets even in a comment, so they are written as code points."""
    plain = (c if c.isalnum() or c in _PLAIN_MARKS else f"<U+{ord(c):04X}>" for c in text)
    return f"(* {''.join(plain)} *)"


class Numbering:
    """Machines, molds, products and orders are numbered as listed: m1, k1, f1 and o1."""

    def __init__(self, instance: Any) -> None:
        self._numbers = {
            column: {row[column]: count for count, row in enumerate(instance[f"{column}s"], 1)}
            for column in _LETTERS
        }

    def __call__(self, column: str, name: Any) -> str:
        if column == "day":
            return f"{name:d}"
        return f"{_LETTERS[column]}{self._numbers[column][name]}"

    def job(self, kind: str, name: str) -> str:
        if kind == "order":
            return f"(Order {self('order', name)})"
        return f"(Parts {self('product', name)})"

    def give(self, kind: str, job: str, machine: str, units: Any) -> str:
        """An allocation."""
        return f"give {self.job(kind, job)} {self('machine', machine)} {rational(units)}"

    def definitions(self) -> str:
        return "".join(
            f"Definition {self(column, name)} := {count}%positive. {comment(name)}\n"
            for column, numbers in self._numbers.items()
            for name, count in numbers.items()
        )

    def cells(self, rows: Iterable[Any], keys: str, column: str) -> dict[tuple[str, ...], str]:
        """A column of a bundle's table, by these key columns."""
        return {
            tuple(self(key, row[key]) for key in keys.split()): rational(row[column])
            for row in rows
            if column in row
        }

    def table(self, rows: Iterable[Any], keys: str, column: str) -> str:
        """That column as a function, which is zero where there is no row."""
        return table("0", self.cells(rows, keys, column), len(keys.split()))
