"""Checks that a linear system has no solution, by combination, rounding and branching."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from .basics import TOO_LONG, Key, Refused, Row, TooLarge, key, number, ratio, require

# A short proof can cite long rows over and over, so its file's size does not bound its cost.
MAX_WORK = 40_000_000  # in terms added up
_WORK_TO_CITE, _WORK_TO_MAKE, _WORK_TO_KEEP = 20, 60, 10  # per row, per row, per term
_SHORT_BITS = 512


class _Whole(NamedTuple):
    """A row times a common denominator, since ints add many times faster than fractions."""

    terms: dict[Key, int]
    bound: int
    denominator: int
    bits: int  # of its longest number


def check_proof(
    proof: Any, rows: Mapping[Key, Row], integers: Collection[Key], strict: Collection[Key] = ()
) -> set[Key]:
    """Every row reads `terms <= bound`, and no variable is negative. Returns the rows cited.

    The `strict` rows read `terms < bound`.
    """
    known = _Rows(rows)
    second_cases: list[tuple[int, Row]] = []
    closed = False
    for index, step in enumerate(proof):
        where = f"proof step {index}"
        require(not closed, f"{where} comes after the last case was closed")
        if step["rule"] == "branch":
            sides, at = {key(name): number(c) for name, c in step["terms"]}, number(step["at"])
            require(all(v in integers for v in sides), f"{where} branches on a continuous variable")
            whole = all(n.denominator == 1 for n in (at, *sides.values()))
            require(whole, f"{where} leaves a case out: its numbers are not all whole")
            known.made[index] = known.whole((sides, at))
            second_cases.append((index, ({v: -c for v, c in sides.items()}, -at - 1)))
        elif step["rule"] == "round":
            terms, bound, divisor = known.combine(step["weights"], where)
            require(all(v in integers for v in terms), f"{where} rounds a continuous variable")
            rounded: Row = {v: c // divisor for v, c in terms.items()}, bound // divisor
            known.made[index] = known.whole(rounded)
        else:
            require(step["rule"] == "farkas", f"{where} uses the unknown rule {step['rule']!r}")
            terms, bound, divisor = known.combine(step["weights"], where)
            free = [v for v, c in terms.items() if c < 0]
            require(not free, f"{where} is no contradiction: nothing limits {free[:1]}")
            weighed = (key(n) for n, w in step["weights"] if type(n) is not int and number(w))
            if bound > 0 or (bound == 0 and not any(name in strict for name in weighed)):
                spare = ratio(bound, divisor)
                raise Refused(f"{where} is no contradiction: its rows have {spare} to spare")
            closed = not second_cases
            if second_cases:
                branch, row = second_cases.pop()
                while known.made.popitem()[0] != branch:  # the first case's rows end with it
                    pass
                known.made[branch] = known.whole(row)
    require(closed, "the proof leaves a case out")
    return set(known.cited)


class _Rows:
    """The rows that a step may cite, and the work that has been done on them."""

    def __init__(self, model: Mapping[Key, Row]) -> None:
        self.model, self.work = model, 0
        self.cited: dict[Key, _Whole] = {}
        self.made: dict[int, _Whole] = {}  # by step: those that hold in the current case

    def combine(self, weights: Any, where: str) -> tuple[dict[Key, int], int, int]:
        """The weighted sum's terms and bound, and the number to divide them by."""
        pairs, divisor = [], 1
        for name, text in weights:
            row, weight = self.find(name), number(text)
            top, bottom = weight.as_integer_ratio()
            if top < 0:
                raise Refused(f"{where} puts the negative weight {weight} on {name}")
            if row is None:
                raise Refused(f"{where} cites {name}, which is no row of the model or this case")
            divisor = _common(divisor, bottom * row.denominator)
            self.spend(_WORK_TO_CITE, divisor.bit_length())
            pairs.append((row, top, bottom * row.denominator))
        terms, bound = defaultdict[Key, int](int), 0
        for row, top, bottom in pairs:
            factor = top * divisor // bottom
            self.spend(len(row.terms) + 1, row.bits + max(factor, divisor).bit_length())
            for variable, coefficient in row.terms.items():
                terms[variable] += factor * coefficient
            bound += factor * row.bound
        return {v: c for v, c in terms.items() if c}, bound, divisor

    def find(self, name: Any) -> _Whole | None:
        if type(name) is int:
            return self.made.get(name)
        if (name := key(name)) not in self.cited and name in self.model:
            self.cited[name] = self.whole(self.model[name])
        return self.cited.get(name)

    def whole(self, row: Row) -> _Whole:
        numbers, denominator = [row[1], *row[0].values()], 1
        for other in {n.denominator for n in numbers}:
            denominator = _common(denominator, other)
        bits = max(n.numerator.bit_length() for n in numbers) + denominator.bit_length()
        self.spend(_WORK_TO_MAKE + _WORK_TO_KEEP * len(numbers), bits)
        bound, *scaled = (n.numerator * denominator // n.denominator for n in numbers)
        terms = {v: c for v, c in zip(row[0], scaled, strict=True) if c}
        return _Whole(terms, bound, denominator, bits)

    def spend(self, work: int, bits: int) -> None:
        self.work += work * (1 + bits // _SHORT_BITS) ** 2
        if self.work > MAX_WORK:
            raise TooLarge(f"the proof is beyond the limit of {MAX_WORK:,} terms to add up")


def _common(denominator: int, other: int) -> int:
    if (both := math.lcm(denominator, other)) >= TOO_LONG:
        raise TooLarge("the proof needs a denominator beyond the limit of 4,000 digits")
    return both
