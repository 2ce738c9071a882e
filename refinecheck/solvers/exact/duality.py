"""Weights on rows that show a system to have no solution."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from refinecheck.model.numbers import Number, divide
from refinecheck.rules.linear import Key, Row, System, Terms, Values
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.proofs import Farkas, Proof


def farkas_weights(rows: Sequence[Row], deadline: Deadline) -> Values | None:
    """Ask Z3 for the weights that Farkas' lemma promises. Every row reads `terms <= bound`."""
    dual = [Row(variable, terms, ">=", 0) for variable, terms in columns_of(rows).items()]
    dual.append(Row(("contradiction",), {row.name: row.bound for row in rows}, "<=", -1))
    weights = smt.solve(System(tuple(dual)), deadline)
    return weights if isinstance(weights, dict) else None


def farkas_proof(weights: Mapping[Key, Number]) -> Proof:
    """The proof with these weights, scaled to the smallest whole numbers."""
    used = {row: weight for row, weight in weights.items() if weight}
    scale = divide(
        math.lcm(*(weight.denominator for weight in used.values())),
        math.gcd(*(weight.numerator for weight in used.values())),
    )
    return (Farkas({row: int(weight * scale) for row, weight in used.items()}),)


def columns_of(rows: Iterable[Row]) -> Mapping[Key, Terms]:
    """Each variable's coefficients, by the name of the row."""
    columns: dict[Key, Values] = defaultdict(dict)
    for row in rows:
        for variable, coefficient in row.terms.items():
            columns[variable][row.name] = coefficient
    return columns
