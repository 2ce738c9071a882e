"""Settles any linear system: values that satisfy it, or a proof that there are none."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from refinecheck.model.numbers import Number, divide
from refinecheck.refine.outcome import NO_CERTIFICATE, OUT_OF_TIME, Refuted, Undecided
from refinecheck.refine.proof import Farkas, Proof, cited_rows
from refinecheck.rules.linear import Key, Row, System, Values
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import Deadline

Item = TypeVar("Item")

# Beyond this, a floating-point search whose answer is then made exact beats Z3's exact simplex.
_MOST_VARIABLES_FOR_Z3 = 400


def settle(system: System, deadline: Deadline) -> Values | Refuted | Undecided:
    if system.integers or is_large(system):
        # Imported here: it brings in HiGHS and NumPy, which most audits never need.
        from refinecheck.refine.integer.search import settle_system

        outcome = settle_system(system, deadline)
        if system.integers or not isinstance(outcome, Undecided):
            return outcome
    values = smt.solve(system, deadline)
    if isinstance(values, dict):
        return values
    return _farkas(system, deadline) if values == "unsat" else _gave_up(deadline)


def is_large(system: System) -> bool:
    return len(system.variables()) > _MOST_VARIABLES_FOR_Z3


def _gave_up(deadline: Deadline) -> Undecided:
    return OUT_OF_TIME if deadline.passed else Undecided("a solver gave no answer")


def farkas_proof(weights: Mapping[Key, Number]) -> Proof:
    """The proof with these weights, scaled to the smallest whole numbers."""
    used = {row: weight for row, weight in weights.items() if weight}
    scale = divide(
        math.lcm(*(weight.denominator for weight in used.values())),
        math.gcd(*(weight.numerator for weight in used.values())),
    )
    return (Farkas({row: int(weight * scale) for row, weight in used.items()}),)


def _farkas(system: System, deadline: Deadline) -> Refuted | Undecided:
    """Ask Z3 for the weights that Farkas' lemma promises."""
    rows = [row.as_at_most() for row in system.rows]
    columns: dict[Key, Values] = defaultdict(dict)
    for row in rows:
        for variable, coefficient in row.terms.items():
            columns[variable][row.name] = coefficient
    dual = [Row(variable, terms, ">=", 0) for variable, terms in columns.items()]
    dual.append(Row(("contradiction",), {row.name: row.bound for row in rows}, "<=", -1))
    weights = smt.solve(System(tuple(dual)), deadline)
    if isinstance(weights, dict):
        return Refuted(farkas_proof(weights))
    return OUT_OF_TIME if deadline.passed else NO_CERTIFICATE


def shrink(
    items: Sequence[Item],
    proof: Proof,
    is_cited: Callable[[Item, set[Key]], bool],
    settle_with: Callable[[list[Item]], object],
    deadline: Deadline,
) -> tuple[list[Item], Proof]:
    """Drop items from a refuted set until each one left is needed, or time is up."""

    def cited_among(candidates: Sequence[Item]) -> list[Item]:
        names = set(cited_rows(proof))
        return [item for item in candidates if is_cited(item, names)]

    needed: list[Item] = []
    untried = cited_among(items)
    while untried and len(needed) + len(untried) > 1 and not deadline.passed:
        item = untried.pop()
        outcome = settle_with([*untried, *needed])
        if isinstance(outcome, Refuted):
            proof = outcome.proof
            untried = cited_among(untried)
        else:
            needed.insert(0, item)
    return cited_among([*untried, *needed]), proof
