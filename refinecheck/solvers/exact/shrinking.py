"""Shrinks a set that has been refuted to the items that its proof needs."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from refinecheck.rules.linear import Key
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.outcome import Refuted
from refinecheck.solvers.exact.proofs import Proof, cited_rows

Item = TypeVar("Item")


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
