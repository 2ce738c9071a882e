"""Named linear rows, the one form in which rules reach evaluation, solvers and certificates."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from refinecheck.model.groups import linked_groups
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
        if excess > 0:
            return 0 if self.sense == ">=" else excess
        return 0 if self.sense == "<=" else -excess

    def given(self, values: Mapping[Key, Number]) -> "Row":
        """The row over the variables that remain once these have their values."""
        free = {v: c for v, c in self.terms.items() if v not in values}
        return Row(self.name, free, self.sense, self.bound - self.total(values))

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

    def only(self, rows: Iterable[Row]) -> "System":
        rows = tuple(rows)
        return System(rows, self.integers & {variable for row in rows for variable in row.terms})

    def components(self) -> list["System"]:
        """The system, split into parts that share no variable."""
        return [self.only(rows) for rows in linked_groups(self.rows, lambda row: row.terms)]

    def holds(self, values: Mapping[Key, Number]) -> bool:
        return (
            all(value >= 0 for value in values.values())
            and all(values.get(variable, 0).denominator == 1 for variable in self.integers)
            and not any(row.miss(values) for row in self.rows)
        )
