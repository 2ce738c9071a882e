"""From a solver's floats to the exact corner of the system that they approximate."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction

from refinecheck.model.numbers import Number, divide, simplify
from refinecheck.rules.linear import Key, Row, System, Values

_CLOSE = 1e-6
_MOST_ROUNDS = 50
_LARGEST_GUESSED_DENOMINATOR = 10**6


def exact_values(system: System, floats: Mapping[Key, float], stated: Values) -> Values | None:
    """Values that satisfy the system exactly, or `None` if there seem to be none near the floats.

    A value is taken to be what it nearly is: zero, as stated, or whole. The rows that are nearly
    tight decide the rest. A row that this breaks, by less than a float can show, is put first.
    """
    integers: Values = {variable: round(floats[variable]) for variable in system.integers}
    variables = [variable for variable in system.variables() if variable not in integers]
    rows = [row.given(integers) for row in system.rows]
    guesses = [
        *_likely_values(variables, floats, stated),
        *(row for row in rows if row.sense == "=" or _is_tight(row, floats)),
    ]
    first: list[Row] = []
    for _ in range(_MOST_ROUNDS):
        equations = _Equations([*first, *guesses])
        values = equations.solve(variables, floats)
        broken = [row for row in rows if row.miss(values)]
        broken += (_equal(variable, 0) for variable in variables if values[variable] < 0)
        if not broken:
            return values | integers
        if not all(row.terms for row in broken):
            break
        first = broken + first
    return None


def _likely_values(
    variables: list[Key], floats: Mapping[Key, float], stated: Values
) -> Iterator[Row]:
    yield from (_equal(v, 0) for v in variables if abs(floats[v]) <= _CLOSE)
    others = [v for v in variables if abs(floats[v]) > _CLOSE]
    for variable in others:
        if abs(floats[variable] - stated.get(variable, 0)) <= _CLOSE:
            yield _equal(variable, stated[variable])
    for variable in others:
        if abs(floats[variable] - round(floats[variable])) <= _CLOSE:
            yield _equal(variable, round(floats[variable]))


def _equal(variable: Key, value: Number) -> Row:
    return Row(variable, {variable: 1}, "=", value)


def _is_tight(row: Row, floats: Mapping[Key, float]) -> bool:
    weights = [float(weight) for weight in row.terms.values()]
    total = sum(weight * floats[v] for v, weight in zip(row.terms, weights, strict=True))
    return abs(total - float(row.bound)) <= _CLOSE * max(map(abs, weights), default=0)


class _Equations:
    """Exact Gaussian elimination. An equation that earlier ones settle is passed over."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self.solved: dict[Key, tuple[Values, Number]] = {}
        for row in rows:
            self._add({v: weight for v, weight in row.terms.items() if weight}, row.bound)

    def solve(self, variables: list[Key], floats: Mapping[Key, float]) -> Values:
        values: Values = {
            variable: simplify(
                Fraction(floats[variable]).limit_denominator(_LARGEST_GUESSED_DENOMINATOR)
            )
            for variable in variables
            if variable not in self.solved
        }
        for variable, (others, bound) in reversed(self.solved.items()):
            values[variable] = simplify(bound - sum(w * values[v] for v, w in others.items()))
        return values

    def _add(self, terms: Values, bound: Number) -> None:
        while known := [variable for variable in terms if variable in self.solved]:
            for variable in known:
                weight = terms.pop(variable, 0)
                others, value = self.solved[variable]
                bound -= weight * value
                for other, factor in others.items():
                    terms[other] = terms.get(other, 0) - weight * factor
            terms = {variable: weight for variable, weight in terms.items() if weight}
        if terms:
            pivot, weight = terms.popitem()
            self.solved[pivot] = (
                {v: divide(w, weight) for v, w in terms.items()},
                divide(bound, weight),
            )
