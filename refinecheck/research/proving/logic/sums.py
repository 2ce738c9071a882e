"""Lemmas about finite sums of any length, and their proofs by induction.

Each lemma is stated once. The theorems apply that statement, and the induction proves it.
"""

from collections.abc import Callable, Iterator

import z3
from z3 import And, Implies

from refinecheck.research.proving.logic.claims import (
    Claim,
    ClaimGroup,
    Use,
    element,
    lemma,
    without,
)
from refinecheck.research.proving.logic.symbols import (
    INT,
    REAL,
    Induction,
    Sum,
    Term,
    Vocabulary,
    only_if,
)


@lemma
def zero(f: Sum) -> Use:
    """Terms that are all zero add up to zero."""
    return Use("sum-zero", (f.sort,), lambda x: f.term(x) == 0, f.value == 0)


@lemma
def update(f: Sum, g: Sum, at: Term) -> Use:
    """Sums that differ in one term at most differ by as much as that term does."""
    conclusion = g.value - f.value == g.term(at) - f.term(at)
    return Use(
        "sum-update", (f.sort,), lambda x: Implies(x != at, f.term(x) == g.term(x)), conclusion
    )


@lemma
def at_most(f: Sum, g: Sum) -> Use:
    """Smaller terms make a smaller sum."""
    return Use("sum-at-most", (f.sort,), lambda x: f.term(x) <= g.term(x), f.value <= g.value)


@lemma
def gap(f: Sum, g: Sum, at: Term) -> Use:
    """Where no term of f exceeds g's, the sums lie at least as far apart as any one term."""
    conclusion = g.term(at) - f.term(at) <= g.value - f.value
    return Use("sum-gap", (f.sort,), lambda x: f.term(x) <= g.term(x), conclusion)


@lemma
def add(f: Sum, g: Sum, both: Sum) -> Use:
    """Adding term by term adds the sums."""
    conclusion = both.value == f.value + g.value
    return Use("sum-add", (f.sort,), lambda x: both.term(x) == f.term(x) + g.term(x), conclusion)


@lemma
def scale(f: Sum, g: Sum, by: Term) -> Use:
    """Scaling every term scales the sum."""
    return Use(
        "sum-scale", (f.sort,), lambda x: g.term(x) == by * f.term(x), g.value == by * f.value
    )


@lemma
def swap(rows: Sum, row: Callable[[Term], Sum], columns: Sum, column: Callable[[Term], Sum]) -> Use:
    """A table adds up to the same by rows as by columns."""

    def premise(x: Term, y: Term) -> Term:
        same_cell = row(x).term(y) == column(y).term(x)
        return And(rows.term(x) == row(x).value, columns.term(y) == column(y).value, same_cell)

    return Use("sum-swap", (rows.sort, columns.sort), premise, rows.value == columns.value)


def nothing(like: Sum) -> Sum:
    """The sum of zeros, whose value is zero by the first lemma."""
    return Sum(like.sort, lambda _: z3.RealVal(0), z3.RealVal(0))


def member(f: Sum, at: Term) -> Use:
    """No term exceeds a sum of nonnegative terms."""
    return gap(nothing(f), f, at)


def nonnegative(f: Sum) -> Use:
    return at_most(nothing(f), f)


def nonpositive(f: Sum) -> Use:
    return at_most(f, nothing(f))


class _Induction:
    """Items listed in some order, and sums over the first k of them."""

    def __init__(self) -> None:
        self.names = names = Vocabulary()
        self.x, _ = element(names, "Item", "x")
        self.n = z3.Int("n")
        self.k = names.constant("k", "How many items are summed so far.", INT)
        self.next = names.constant("next", "The item that comes after those.", self.x.sort())
        self.place = names.declare("place", "An item's place in the list, from 0.", [self.x], INT)
        place = self.place(self.x)
        self.listed = names.hypothesis(
            "listed",
            "Places start at 0, and the next item alone is at place k.",
            [self.x],
            And(place >= 0, (place == self.k) == (self.x == self.next)),
        )

    def section(self, state: Callable[..., Use], sums: str, *extra: Term) -> ClaimGroup:
        names, x, k = Vocabulary(self.names), self.x, self.k
        terms = [names.declare(f, "A term.", [x], REAL) for f in sums]
        firsts = [names.declare(f"sum-{f}", "Of the first n terms.", [self.n], REAL) for f in sums]
        pairs = list(zip(terms, firsts, strict=True))

        def up_to(count: Term) -> Term:
            # Terms from `count` on read as zero, so with every item counted this is the lemma.
            def cut(term: Callable[[Term], Term]) -> Callable[[Term], Term]:
                return lambda item: only_if(self.place(item) < count, term(item))

            parts = (Sum(x.sort(), cut(term), first(count)) for term, first in pairs)
            return state(*parts, *extra).conclusion

        use = state(*(Sum(x.sort(), term, first(k)) for term, first in pairs), *extra)
        name, words = use.lemma, state.__doc__ or ""
        premise = names.hypothesis("premise", "The lemma's premise.", [x], use.premise(x))
        unfolded = names.hypothesis(
            "unfolded",
            "What a sum is: zero at first, and then one more term at a time.",
            [],
            *(first(0) == 0 for _, first in pairs),
            *(first(k + 1) == first(k) + term(self.next) for term, first in pairs),
        )
        so_far = names.fact("so-far", "The lemma holds of the first k items.", [], up_to(k))
        base = names.fact(f"{name}-base", f"{words} For no items.", [], up_to(0))
        step = names.fact(f"{name}-step", f"{words} For k + 1 items.", [], up_to(k + 1))
        given = [self.listed, unfolded]
        so_far = names.by_induction(so_far, Induction(base, step))
        claims = [
            Claim(base, given),
            Claim(step, [*given, premise, so_far], mutants=[without(premise)]),
        ]
        fixed = [names["c"].defined_as(2)]
        return ClaimGroup(name, names, claims, fixed, lemmas=[(so_far, state)])

    def swap_section(self) -> ClaimGroup:
        names, x, n, k = Vocabulary(self.names), self.x, self.n, self.k
        y, _ = element(names, "Column", "y")
        cell = names.declare("cell", "A table, with a row for each item.", [x, y], REAL)
        row = names.sum("row", "", [x], y, cell(x, y))
        by_rows = names.declare("by-rows", "The sum of the first n rows.", [n], REAL)
        column = names.declare("column", "A column's sum over the first n rows.", [n, y], REAL)
        by_columns = names.sum("by-columns", "", [n], y, column(n, y))
        unfolded = names.hypothesis(
            "unfolded",
            "What a sum is: zero at first, and then one more row at a time.",
            [y],
            And(by_rows(0) == 0, by_rows(k + 1) == by_rows(k) + row(self.next)),
            And(column(0, y) == 0, column(k + 1, y) == column(k, y) + cell(self.next, y)),
        )
        so_far, base, step = (
            names.fact(name, f"{swap.__doc__} For {rows}.", [], by_rows(count) == by_columns(count))
            for name, rows, count in [
                ("so-far", "k rows", k),
                ("sum-swap-base", "no rows", 0),
                ("sum-swap-step", "k + 1 rows", k + 1),
            ]
        )
        so_far = names.by_induction(so_far, Induction(base, step))
        one_more = add(by_columns.sum(k), row.sum(self.next), by_columns.sum(k + 1))
        claims = [
            Claim(base, [unfolded], [zero(by_columns.sum(0))]),
            Claim(step, [unfolded, so_far], [one_more], [without(so_far)]),
        ]
        return ClaimGroup("sum-swap", names, claims, lemmas=[(so_far, swap)])


def sections() -> Iterator[ClaimGroup]:
    induction = _Induction()
    item = induction.names.constant("a", "Any one item.", induction.x.sort())
    factor = induction.names.constant("c", "Any factor.", REAL)
    yield induction.section(zero, "f")
    yield induction.section(update, "fg", item)
    yield induction.section(at_most, "fg")
    yield induction.section(gap, "fg", item)
    yield induction.section(add, "fgh")
    yield induction.section(scale, "fg", factor)
    yield induction.swap_section()
