"""Named linear rows, the one form in which rules reach evaluation, solvers and certificates."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from refinecheck.model.numbers import Number

# Tuples, because joined names can collide. The first item says what kind of thing is named.
Key = tuple[str | int, ...]
Terms = Mapping[Key, Number]
Values = dict[Key, Number]


class Row(NamedTuple):
    name: Key
    terms: Terms
    sense: Literal["<=", ">=", "="]
    bound: Number

    def total(self, values: Mapping[Key, Number]) -> Number:
        total: Number = 0
        for variable, coefficient in self.terms.items():
            total += coefficient * values.get(variable, 0)
        return total

    def miss(self, values: Mapping[Key, Number]) -> Number:
        """By how much the row fails to hold: zero when it does."""
        excess = self.total(values) - self.bound
        if self.sense == "=":
            return abs(excess)
        excess = excess if self.sense == "<=" else -excess
        return excess if excess > 0 else 0

    def as_at_most(self) -> "Row":
        """An inequality turned so that it reads `terms <= bound`, as certificates weigh it."""
        if self.sense != ">=":
            return self
        return Row(self.name, {v: -c for v, c in self.terms.items()}, "<=", -self.bound)


@dataclass(frozen=True)
class System:
    """Inequalities over variables that are never negative, some of them integers."""

    rows: tuple[Row, ...]
    integers: frozenset[Key] = frozenset()

    def variables(self) -> list[Key]:
        return list(dict.fromkeys(variable for row in self.rows for variable in row.terms))

    def holds(self, values: Mapping[Key, Number]) -> bool:
        return (
            all(value >= 0 for value in values.values())
            and all(values.get(variable, 0).denominator == 1 for variable in self.integers)
            and not any(row.miss(values) for row in self.rows)
        )
