"""Ratios and means, which are `None` where there is nothing to divide by."""

from collections.abc import Iterable

from refinecheck.model.numbers import Number, divide


def ratio(part: Number, whole: Number) -> Number | None:
    return divide(part, whole) if whole else None


def mean(values: Iterable[Number | None]) -> Number | None:
    known = [value for value in values if value is not None]
    return ratio(sum(known), len(known))
