"""Proofs that a linear system has no solution. `specs/certificates.md` is the format."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from refinecheck.model.numbers import Number, to_json
from refinecheck.rules.linear import Key

# Each weight is on a row of the system, by name, or on the row that an earlier step made, by
# that step's index. Every row is read as `terms <= bound`.
Weights = Mapping[Key | int, Number]


class Farkas(NamedTuple):
    """Closes the current case: the weighted sum has no negative coefficient and a bound below 0."""

    weights: Weights


class Round(NamedTuple):
    """Makes a row: the weighted sum, over integer variables, with every number rounded down."""

    weights: Weights


class Branch(NamedTuple):
    """Makes the row `terms <= at`; once that case is closed, it becomes `terms >= at + 1`."""

    terms: Mapping[Key, int]
    at: int


Proof = tuple[Farkas | Round | Branch, ...]
"""A tree of cases in depth-first order. A divisible day needs a single `Farkas` step."""


def cited_rows(proof: Proof) -> list[Key]:
    """The rows of the system that a proof rests on."""
    cited = (name for step in proof if not isinstance(step, Branch) for name in step.weights)
    return list(dict.fromkeys(name for name in cited if not isinstance(name, int)))


def proof_to_json(proof: Proof) -> list[dict[str, Any]]:
    return [
        {"rule": "branch", "terms": _pairs(step.terms.items()), "at": to_json(step.at)}
        if isinstance(step, Branch)
        else {
            "rule": "farkas" if isinstance(step, Farkas) else "round",
            "weights": _pairs(step.weights.items()),
        }
        for step in proof
    ]


def _pairs(numbers: Iterable[tuple[Key | int, Number]]) -> list[tuple[Key | int, object]]:
    return [(name, to_json(number)) for name, number in numbers]
