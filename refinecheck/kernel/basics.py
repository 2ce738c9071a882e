"""Exact numbers, names, and the two ways in which a check ends badly."""

import re
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any

Number = int | Fraction
Key = tuple[Any, ...]
Row = tuple[dict[Key, Number], Number]  # terms <= bound

TOO_LONG = 10**4000
_NUMBER = re.compile(
    r"(-?\d{1,4000})(?:/([1-9]\d{0,3999})|(?:\.(\d{1,300}))?(?:[eE]([+-]?[0-3]?\d?\d))?)", re.ASCII
)


class Refused(Exception):
    """A claim in the bundle does not hold."""


class Unreadable(Exception):
    """This is no bundle that the kernel can read."""


class TooLarge(Unreadable):
    """The evidence may be sound, but it is beyond a limit."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Refused(otherwise)


def number(value: Any) -> Number:
    if type(value) is int or type(value) is Fraction:
        return value
    return _parse(value)


@lru_cache(maxsize=4096, typed=True)
def _parse(text: Any) -> Number:
    if type(text) is not str or not (match := _NUMBER.fullmatch(text)):
        raise Unreadable(f"{text!r:.60} is not a number within the limits")
    whole, denominator, decimals, exponent = match.groups("")
    shift = int(exponent or 0) - len(decimals)
    top, bottom = int(whole + decimals) * 10 ** max(0, shift), 10 ** max(0, -shift)
    return ratio(top, int(denominator or bottom))


def ratio(top: int, bottom: int) -> Number:
    """An int where it is whole: ints are many times faster than fractions."""
    return Fraction(top, bottom) if top % bottom else top // bottom


def times(left: Number, right: Number) -> Number:
    (a, b), (c, d) = left.as_integer_ratio(), right.as_integer_ratio()
    return ratio(a * c, b * d)


def bounded(value: Number) -> Number:
    """A sum of fractions can be as long as all of them together, and so take for ever."""
    if value.denominator >= TOO_LONG:
        raise TooLarge("a sum of fractions is beyond the limit of 4,000 digits")
    return value


def totals(amounts: Iterable[tuple[Key, Number]]) -> dict[Key, Number]:
    """The sum at each place, and zero at any other."""
    sums: dict[Key, Number] = defaultdict(int)
    for place, amount in amounts:
        sums[place] = bounded(sums[place] + amount) if place in sums else amount
    return sums


def gap(left: Number, right: Number) -> Number:
    return max(left - right, right - left)


def key(name: Any) -> Key:
    require(type(name) is list, f"{name!r:.60} is not the name of a row or a variable")
    return tuple(name)
