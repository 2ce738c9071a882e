"""A linear or mixed-integer program in floats, as every search hands it to a solver."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple, SupportsFloat

from refinecheck.rules.linear import Key, Row


class Variable(NamedTuple):
    low: float
    high: float
    integer: bool
    gain: float


class Constraint(NamedTuple):
    name: Key
    terms: dict[int, float]
    """By column."""
    low: float
    high: float


class Program:
    """A linear objective to maximise, over variables named by tuples."""

    def __init__(self) -> None:
        self.columns: dict[Key, int] = {}
        self.variables: list[Variable] = []
        self.constraints: list[Constraint] = []

    @classmethod
    def numbered(
        cls,
        variables: Iterable[Variable],
        rows: Sequence[dict[int, float]],
        lows: Iterable[float],
        highs: Iterable[float],
    ) -> "Program":
        """For a search that knows its variables and rows by their places."""
        program = cls()
        program.variables = list(variables)
        program.columns = {(column,): column for column in range(len(program.variables))}
        limits = enumerate(zip(rows, lows, highs, strict=True))
        program.constraints = [Constraint((index,), *row) for index, row in limits]
        return program

    def __contains__(self, variable: Key) -> bool:
        return variable in self.columns

    def variable(
        self,
        key: Key,
        *,
        low: SupportsFloat = 0,
        high: SupportsFloat = math.inf,
        integer: bool = False,
        gain: SupportsFloat = 0,
    ) -> Key:
        """Declare a variable, or declare it anew. `gain` is its weight in the objective."""
        variable = Variable(float(low), float(high), integer, float(gain))
        if key in self.columns:
            self.variables[self.columns[key]] = variable
        else:
            self.columns[key] = len(self.columns)
            self.variables.append(variable)
        return key

    def row(
        self,
        name: Key,
        terms: Mapping[Key, SupportsFloat],
        sense: Literal["<=", ">=", "="],
        bound: SupportsFloat,
    ) -> None:
        """Add a row. A variable that was not declared is continuous and never negative."""
        columns = self.columns
        weights = {
            columns[key if key in columns else self.variable(key)]: float(weight)
            for key, weight in terms.items()
        }
        low = -math.inf if sense == "<=" else float(bound)
        high = math.inf if sense == ">=" else float(bound)
        self.constraints.append(Constraint(name, weights, low, high))

    def given(self, fixed: Mapping[Key, float]) -> "Program":
        """What is left to choose once these variables have these values."""
        part, values, places = Program(), {}, {}
        for key, column in self.columns.items():
            if key in fixed:
                values[column] = fixed[key]
            else:
                places[column] = part.columns[key] = len(part.variables)
                part.variables.append(self.variables[column])
        for name, terms, low, high in self.constraints:
            if not places.keys().isdisjoint(terms):
                used = sum(weight * values.get(column, 0) for column, weight in terms.items())
                rest = {places[c]: weight for c, weight in terms.items() if c in places}
                part.constraints.append(Constraint(name, rest, low - used, high - used))
        return part

    def add(self, rows: Iterable[Row]) -> None:
        for row in rows:
            self.row(*row)
