"""Exact numbers: how they are read, divided, stored and shown."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Real

from refinecheck.errors import InputError
from refinecheck.limits import (
    MAX_DENOMINATOR_DIGITS,
    MAX_DERIVED_DIGITS,
    MAX_EXPONENT,
    MAX_MAGNITUDE,
    MAX_NUMBER_CHARACTERS,
)

# Whole numbers stay ints, which are many times faster than fractions. Beware that `/` on two
# ints gives a float: use `divide`.
Number = int | Fraction

SECONDS_PER_HOUR = 3600

_FIRST_LONG_DENOMINATOR = 10**MAX_DENOMINATOR_DIGITS
_SAFE_DIGITS = 15  # a whole number so short is within every limit, and a float holds it exactly
_FIRST_LONG_INTEGER = 10**_SAFE_DIGITS
_FIRST_TOO_LONG: int = 10**MAX_DERIVED_DIGITS
_DECIMAL = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?", re.ASCII)
_RATIO = re.compile(r"[+-]?\d+/(?P<denominator>\d+)", re.ASCII)


class NotANumberError(ValueError):
    """The value is no number at all, rather than one out of range."""


def simplify(value: Number) -> Number:
    return value.numerator if value.denominator == 1 else value


def is_too_long(value: Number) -> bool:
    return abs(value.numerator) >= _FIRST_TOO_LONG or value.denominator >= _FIRST_TOO_LONG


def within_limit(value: Number) -> Number:
    """Simplify a result. Sums of many different fractions can outgrow what evidence may hold."""
    if is_too_long(value):
        raise InputError(
            f"exact arithmetic on this plan needs a number beyond the limit of "
            f"{MAX_DERIVED_DIGITS:,} digits: round its fractions and its rates"
        )
    return simplify(value)


def times(left: Number, right: Number) -> Number:
    (a, b), (c, d) = left.as_integer_ratio(), right.as_integer_ratio()
    return Fraction(a * c, b * d) if a * c % (b * d) else a * c // (b * d)


def divide(dividend: Number, divisor: Number) -> Number:
    (a, b), (c, d) = dividend.as_integer_ratio(), divisor.as_integer_ratio()
    return Fraction(a * d, b * c) if a * d % (b * c) else a * d // (b * c)


def exact(value: object) -> Number:
    """Read a number with no rounding. A float stands for its shortest decimal: 28.8 is 144/5."""
    number: Number
    if type(value) is int:
        number = value
    elif isinstance(value, str):
        if len(value) <= _SAFE_DIGITS and value.isascii() and value.isdigit():
            return int(value)
        number = _parse(value.strip())
    elif isinstance(value, float) and value.is_integer() and abs(value) < _FIRST_LONG_INTEGER:
        return int(value)
    elif isinstance(value, Fraction):
        number = simplify(value)
    elif isinstance(value, float | Decimal | Real) and not isinstance(value, bool):  # NumPy's too
        number = _parse(str(value))
    else:
        raise NotANumberError("is not a number")
    if abs(number.numerator) > MAX_MAGNITUDE * number.denominator:
        raise ValueError(f"is too large: the limit is {MAX_MAGNITUDE:.0e}")
    return number


@lru_cache(maxsize=4096)
def _parse(text: str) -> Number:
    if len(text) > MAX_NUMBER_CHARACTERS:
        raise ValueError(f"is too long: a number may have {MAX_NUMBER_CHARACTERS:,} characters")
    if decimal := _DECIMAL.fullmatch(text):
        if abs(int(decimal["exponent"] or 0)) > MAX_EXPONENT:
            raise ValueError(f"has an exponent beyond the limit of {MAX_EXPONENT}")
    elif ratio := _RATIO.fullmatch(text):
        if int(ratio["denominator"]) == 0:
            raise ValueError("divides by zero")
    else:
        raise NotANumberError('is not a number: write it like 1200, 28.8 or "25/6"')
    number = Fraction(text)
    if number.denominator >= _FIRST_LONG_DENOMINATOR:
        raise ValueError(f"is too fine: a denominator may have {MAX_DENOMINATOR_DIGITS} digits")
    return simplify(number)


def to_json(value: Number) -> int | float | str:
    """A JSON number where that loses nothing, and otherwise a string such as "25/6"."""
    if within_limit(value).denominator == 1:
        return value.numerator
    return _ratio_to_json(value.numerator, value.denominator)


@lru_cache(maxsize=4096)
def _ratio_to_json(numerator: int, denominator: int) -> float | str:
    if abs(numerator) < MAX_MAGNITUDE * denominator:
        nearest = numerator / denominator
        if Decimal(repr(nearest)).as_integer_ratio() == (numerator, denominator):
            return nearest
    return f"{numerator}/{denominator}"


def show(value: Number, places: int = 2) -> str:
    """A number for people: grouped and rounded, but never so far that it reads as zero."""
    scaled = round(value * 10**places)
    if value != 0 and abs(value) * 10**places < 1:
        return f"{Decimal(value.numerator) / Decimal(value.denominator):.2g}"
    whole, part = divmod(abs(scaled), 10**places)
    decimals = f".{part:0{places}d}".rstrip("0") if part else ""
    return f"{'-' if scaled < 0 else ''}{whole:,}{decimals}"


def show_at_least(amount: Number) -> str:
    """Rounded up, so that the amount shown is enough too."""
    return show(divide(math.ceil(amount * 100), 100))


def show_hours(seconds: Number) -> str:
    """In hours, or in seconds where two decimals of an hour would say too little."""
    if seconds and -360 < seconds < 360:
        return f"{show(seconds)} s"
    return f"{show(divide(seconds, SECONDS_PER_HOUR))} h"
