"""The least share of a day that the greedy rule places, as proofs/Bound.v proves it."""

from collections import defaultdict
from fractions import Fraction

from refinecheck.model.day import Day
from refinecheck.model.numbers import Number, divide


def time_ratio(day: Day) -> Number:
    """Rho: the largest ratio between two of the day's products' times on one machine."""
    times = defaultdict(list)
    for routes in day.routes.values():
        for route in routes:
            times[route.machine].append(route.seconds_per_unit)
    return max((divide(max(own), min(own)) for own in times.values()), default=1)


def least_share(ratio: Number) -> Fraction:
    """Of the most units that can be placed, where work can be divided."""
    return 1 / Fraction(1 + ratio)
