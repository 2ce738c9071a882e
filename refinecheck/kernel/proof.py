"""Checks that a linear system has no solution, by combination, rounding and branching."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any

from .basics import Key, Number, Refused, Row, Unreadable, key, number, require

Weighed = list[tuple[Row, Number]]

_HUGE = 10**4000
# A short proof can cite long rows over and over, so its file's size bounds neither of these.
MAX_TERMS_ADDED, MAX_BYTES_HELD = 300_000_000, 1_000_000_000


def check_proof(proof: Any, rows: Mapping[Key, Row], integers: Collection[Key]) -> set[Key]:
    """Every row reads `terms <= bound`, and no variable is negative. Returns the rows cited."""
    made: dict[int, Row] = {}  # by step: the rows that hold in the current case
    second_cases: list[tuple[int, Row]] = []
    closed, added, held = False, 0, 0
    for index, step in enumerate(proof):
        where = f"proof step {index}"
        require(not closed, f"{where} comes after the last case was closed")
        pairs = [] if step["rule"] == "branch" else _weighed(step["weights"], rows, made, where)
        added += sum(len(row[0]) for row, _ in pairs)
        if added > MAX_TERMS_ADDED or held > MAX_BYTES_HELD:
            raise Unreadable(f"{where} takes the proof beyond the limit of its size")
        if step["rule"] == "branch":
            terms, at = {key(name): number(c) for name, c in step["terms"]}, number(step["at"])
            require(all(v in integers for v in terms), f"{where} branches on a continuous variable")
            whole = all(n.denominator == 1 for n in (at, *terms.values()))
            require(whole, f"{where} leaves a case out: its numbers are not all whole")
            made[index] = (terms, at)
            second_cases.append((index, ({v: -c for v, c in terms.items()}, -at - 1)))
        elif step["rule"] == "round":
            terms, bound = _combine(pairs)
            require(all(v in integers for v in terms), f"{where} rounds a continuous variable")
            if not all(-_HUGE < n < _HUGE for n in (bound, *terms.values())):
                raise Unreadable(f"{where} has numbers beyond the limit of 4,000 digits")
            made[index] = ({v: c // 1 for v, c in terms.items()}, bound // 1)
            held += sum(100 + c.numerator.bit_length() // 8 for c in made[index][0].values())
        else:
            require(step["rule"] == "farkas", f"{where} uses the unknown rule {step['rule']!r}")
            terms, bound = _combine(pairs)
            free = [v for v, c in terms.items() if c < 0]
            require(not free, f"{where} is no contradiction: nothing limits {free[:1]}")
            require(bound < 0, f"{where} is no contradiction: its rows have {bound} to spare")
            closed = not second_cases
            if second_cases:
                branch, row = second_cases.pop()
                while made.popitem()[0] != branch:  # the first case's rows end with it
                    pass
                made[branch] = row
    require(closed, "the proof leaves a case out")
    weights = (step["weights"] for step in proof if step["rule"] != "branch")
    return {tuple(name) for cited in weights for name, _ in cited if type(name) is list}


def _weighed(weights: Any, rows: Mapping[Key, Row], made: dict[int, Row], where: str) -> Weighed:
    pairs, denominator = [], 1
    for name, text in weights:
        row, weight = made.get(name) if type(name) is int else rows.get(key(name)), number(text)
        if weight < 0:
            raise Refused(f"{where} puts the negative weight {weight} on {name}")
        if row is None:
            raise Refused(f"{where} cites {name}, which is no row of the model or this case")
        denominator = math.lcm(denominator, weight.denominator)
        if denominator > _HUGE:
            raise Unreadable(f"{where} has numbers beyond the limit of 4,000 digits")
        pairs.append((row, weight))
    return pairs


def _combine(pairs: Weighed) -> Row:
    terms: defaultdict[Key, Number] = defaultdict(int)
    bound: Number = 0
    for row, weight in pairs:
        for variable, coefficient in row[0].items():
            terms[variable] += weight * coefficient
        bound += weight * row[1]
    return {v: c for v, c in terms.items() if c}, bound
