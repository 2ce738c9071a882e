"""A system as the search sees it: linear forms with whole coefficients, and bounds on each."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from refinecheck.model.numbers import Number, divide, simplify
from refinecheck.rules.linear import Key, System
from refinecheck.solvers.integer.facts import Contradiction, Fact, Form, GivenRow, negated


class Bound(NamedTuple):
    value: Number
    fact: Fact | None
    """`None` for a column's lower bound of zero, and for a guess that no proof will rest on."""


class Inequality(NamedTuple):
    """`terms <= bound`, by a weighted sum of facts."""

    terms: Form
    bound: Number
    weights: dict[Fact, int]


@dataclass(frozen=True)
class BoundedForms:
    variables: Sequence[Key]
    """The variable of each column."""
    integer: Sequence[bool]
    forms: Sequence[Form]
    """First each column alone, then the rows."""

    @cached_property
    def width(self) -> int:
        return len(self.variables)

    @cached_property
    def size(self) -> int:
        return sum(map(len, self.forms))

    @property
    def rows(self) -> range:
        return range(self.width, len(self.forms))

    @cached_property
    def whole(self) -> list[bool]:
        """Whether each form takes whole values only."""
        return [all(self.integer[column] for column in form) for form in self.forms]

    @cached_property
    def rows_with(self) -> list[list[int]]:
        """For each column, the whole rows that it stands in."""
        found: list[list[int]] = [[] for _ in self.variables]
        for row in self.rows:
            for column in self.forms[row] if self.whole[row] else ():
                found[column].append(row)
        return found


class Case:
    """The best bounds known on each form, under the assumptions made so far."""

    __slots__ = ("lower", "problem", "upper")

    def __init__(
        self, problem: BoundedForms, lower: list[Bound | None], upper: list[Bound | None]
    ) -> None:
        self.problem, self.lower, self.upper = problem, lower, upper

    def copy(self) -> "Case":
        return Case(self.problem, self.lower.copy(), self.upper.copy())

    def extended(self, rows: Sequence[Form]) -> "Case":
        """The case with further rows, as yet without bounds."""
        problem = replace(self.problem, forms=[*self.problem.forms, *rows])
        unbounded = [None] * len(rows)
        return Case(problem, [*self.lower, *unbounded], [*self.upper, *unbounded])

    def least(self, column: int) -> Number:
        bound = self.lower[column]
        return bound.value if bound else 0

    def is_fixed(self, column: int) -> bool:
        bound = self.upper[column]
        return bound is not None and bound.value == self.least(column)

    def is_yes_or_no(self, column: int) -> bool:
        bound = self.upper[column]
        return bound is not None and bound.value == 1 and self.least(column) == 0

    def can_split(self, form: int, at: int) -> bool:
        """Whether `form <= at` and its opposite would each be news."""
        lower, upper = self.lower[form], self.upper[form]
        return (lower is None or lower.value <= at) and (upper is None or at < upper.value)

    def capacity(self, row: int) -> Inequality:
        """The one side of a row that `is_capacity`."""
        ((_, side),) = self.sides(row)
        return side

    def is_capacity(self, row: int) -> bool:
        one_sided = self.lower[row] is None and self.upper[row] is not None
        return one_sided and min(self.problem.forms[row].values()) > 0

    def restrict(self, form: int, sign: int, at: Number, fact: Fact) -> Contradiction | None:
        """Record that `sign × form <= at`, unless more is known already."""
        side = self.upper if sign > 0 else self.lower
        known = side[form]
        if known is None or at < sign * known.value:
            side[form] = Bound(sign * at, fact)
        lower, upper = self.lower[form], self.upper[form]
        if lower and upper and lower.value > upper.value:
            return Contradiction({bound.fact: 1 for bound in (lower, upper) if bound.fact})
        return None

    def sides(self, form: int) -> Iterator[tuple[int, Inequality]]:
        """A form's bounds as inequalities, each with the sign that it gives the form."""
        terms, lower, upper = self.problem.forms[form], self.lower[form], self.upper[form]
        if upper and upper.fact:
            yield 1, Inequality(terms, upper.value, {upper.fact: 1})
        if lower and lower.fact:
            yield -1, Inequality(negated(terms), -lower.value, {lower.fact: 1})

    def combine(self, weights: Iterable[tuple[int, int]]) -> Inequality:
        """A sum of forms: at its upper bound where a weight is positive, else at its lower."""
        terms: Form = {}
        total: Number = 0
        facts: dict[Fact, int] = {}
        for form, weight in weights:
            bound = (self.upper if weight > 0 else self.lower)[form]
            if weight and bound and bound.fact:
                facts[bound.fact] = facts.get(bound.fact, 0) + abs(weight)
                total += weight * bound.value
                for column, coefficient in self.problem.forms[form].items():
                    terms[column] = terms.get(column, 0) + weight * coefficient
        return Inequality(terms, total, facts)

    def admits(self, point: Sequence[Number]) -> bool:
        """Whether a point is within every bound, exactly. It is not checked for being whole."""
        for form, lower, upper in zip(self.problem.forms, self.lower, self.upper, strict=True):
            value = sum(c * point[column] for column, c in form.items())
            if (lower and value < lower.value) or (upper and value > upper.value):
                return False
        return True


def open_case(variables: Sequence[Key], integer: Sequence[bool], rows: Iterable[Form]) -> Case:
    """The case in which nothing is known, but that no column is negative."""
    forms = [*({column: 1} for column in range(len(variables))), *rows]
    lower: list[Bound | None] = [Bound(0, None)] * len(variables)
    lower += [None] * (len(forms) - len(variables))
    return Case(BoundedForms(variables, integer, forms), lower, [None] * len(forms))


def root_case(system: System, variables: Sequence[Key]) -> Case | Contradiction:
    """The case with no assumptions. Rows that are multiples of each other share a form."""
    columns = {variable: column for column, variable in enumerate(variables)}
    places: dict[tuple[tuple[int, int], ...], int] = {((j, 1),): j for j in columns.values()}
    limits = []
    for row in system.rows:
        if row.sense == "=":
            raise ValueError(f"a proof cannot weigh the equation {row.name}: give two inequalities")
        _, terms, _, bound = row.as_at_most()
        entries = sorted((columns[variable], c) for variable, c in terms.items() if c)
        if entries:
            form, factor = _lowest_terms(entries)
            place, sign = places.setdefault(form, len(places)), 1 if factor > 0 else -1
            factor *= sign
            limits.append((place, sign, simplify(bound * factor), GivenRow(row.name, factor)))
        elif bound < 0:
            return Contradiction({GivenRow(row.name, 1): 1})
    integer = [variable in system.integers for variable in variables]
    case = open_case(variables, integer, map(dict, list(places)[len(variables) :]))
    for limit in limits:
        if conflict := case.restrict(*limit):
            return conflict
    return case


def _lowest_terms(entries: list[tuple[int, Number]]) -> tuple[tuple[tuple[int, int], ...], Number]:
    """The multiple of a row with coprime whole coefficients, the first positive, and its factor."""
    common = math.lcm(*(c.denominator for _, c in entries))
    whole = [(column, c.numerator * (common // c.denominator)) for column, c in entries]
    divisor = math.gcd(*(c for _, c in whole)) * (1 if whole[0][1] > 0 else -1)
    return tuple((column, c // divisor) for column, c in whole), divide(common, divisor)
