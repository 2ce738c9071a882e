"""Exact numbers, names, and the two ways in which a check ends badly."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import Any

Number = int | Fraction
Key = tuple[Any, ...]
Row = tuple[dict[Key, Number], Number]  # terms <= bound

_NUMBER = re.compile(r"-?\d{1,4000}(/[1-9]\d{0,3999}|(\.\d{1,4000})?([eE][+-]?\d{1,3})?)", re.ASCII)


class Refused(Exception):
    """A claim in the bundle does not hold."""


class Unreadable(Exception):
    """This is no bundle that the kernel can read."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Refused(otherwise)


def number(value: Any) -> Number:
    if type(value) is int or type(value) is Fraction:
        return value
    return _parse(value)


@lru_cache(maxsize=4096, typed=True)
def _parse(text: Any) -> Number:
    if type(text) is not str or not _NUMBER.fullmatch(text):
        raise Unreadable(f"{text!r:.60} is not a number within the limits")
    value = Fraction(text)
    return value.numerator if value.denominator == 1 else value


def times(left: Number, right: Number) -> Number:
    """The product, as an int where it is whole: ints are many times faster than fractions."""
    (a, b), (c, d) = left.as_integer_ratio(), right.as_integer_ratio()
    return Fraction(a * c, b * d) if a * c % (b * d) else a * c // (b * d)


def gap(left: Number, right: Number) -> Number:
    return max(left - right, right - left)


def key(name: Any) -> Key:
    require(type(name) is list, f"{name!r:.60} is not the name of a row or a variable")
    return tuple(name)
