"""A census's rows, and the rates that they add up to."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple, TypeVar

from refinecheck.errors import InputError, Problem
from refinecheck.model.fields import Quantity
from refinecheck.model.numbers import Number
from refinecheck.research.gaps.policies import PAPER
from refinecheck.text import listed

DayClass = Literal["greedy", "gap", "infeasible", "undecided"]
CLASSES: tuple[DayClass, ...] = ("greedy", "gap", "infeasible", "undecided")

DaySetting = dict[str, str | int | float]
Group = TypeVar("Group")

_Z_95 = 1.959964


class DayFields(NamedTuple):
    condition: str
    day: int
    setting: DaySetting
    """Its place on the grid, or the breakdown that it had."""
    day_class: DayClass
    jobs: int
    units: Quantity
    stranded: dict[str, Quantity]
    """The units that each policy leaves unmade."""


StoredDay = tuple[DayFields, Quantity]
"""A day and its ratio, as a task returns it and a checkpoint keeps it."""


class CensusDay(DayFields):
    """One day under one condition. It unpacks into the seven fields of its first release."""

    ratio: Number = 1
    """The largest ratio between two of the day's products' times on one machine."""

    @classmethod
    def from_stored(cls, stored: StoredDay) -> "CensusDay":
        day = cls(*stored[0])
        day.ratio = stored[1]
        return day


class Proportion(NamedTuple):
    hits: int
    total: int

    @property
    def share(self) -> float | None:
        return self.hits / self.total if self.total else None

    @property
    def interval(self) -> tuple[float, float] | None:
        """Wilson's 95% interval, which stays sensible at 0 and at 100%."""
        if not self.total:
            return None
        weight = self.total + _Z_95**2
        middle = (self.hits + _Z_95**2 / 2) / weight
        variance = self.hits * (self.total - self.hits) / self.total + _Z_95**2 / 4
        reach = _Z_95 * math.sqrt(variance) / weight
        return middle - reach if self.hits else 0.0, min(1.0, middle + reach)


class Score(NamedTuple):
    """A policy beside the paper's rule."""

    closed: Proportion
    """Of the paper rule's gaps, those that it finishes."""
    opened: Proportion
    """Of the days that the paper's rule finishes, those that it does not."""
    stranded: float
    """Its units left unmade on days that could have run."""


def as_decimal(value: Number) -> int | float:
    """For statistics software, which does not read "25/6"."""
    return value.numerator if value.denominator == 1 else float(value)


def grouped(
    days: Iterable[CensusDay], by: Callable[[CensusDay], Group]
) -> dict[Group, list[CensusDay]]:
    groups = defaultdict(list)
    for day in days:
        groups[by(day)].append(day)
    return dict(groups)


def classes_named(names: Sequence[str]) -> list[DayClass]:
    for name in names:
        if name not in (*CLASSES, "all"):
            message = f"must be {listed((*CLASSES, 'all'), joiner='or')}"
            raise InputError([Problem(message, "--plans", value=name)])
    return [day_class for day_class in CLASSES if day_class in names or "all" in names]


def of_class(days: Iterable[CensusDay], *classes: DayClass) -> list[CensusDay]:
    return [day for day in days if day.day_class in classes]


def rate(days: Sequence[CensusDay], day_class: DayClass) -> Proportion:
    return Proportion(len(of_class(days, day_class)), len(days))


def failure_rate(days: Sequence[CensusDay]) -> Proportion:
    """How often the paper's rule fails on a day that could have run."""
    return rate(of_class(days, "greedy", "gap"), "gap")


def units_stranded(days: Iterable[CensusDay], policy: str = PAPER) -> float:
    return math.fsum(day.stranded[policy] for day in days)


def score(days: Sequence[CensusDay], policy: str) -> Score:
    gaps, easy = of_class(days, "gap"), of_class(days, "greedy")
    return Score(
        Proportion(sum(day.stranded[policy] == 0 for day in gaps), len(gaps)),
        Proportion(sum(day.stranded[policy] > 0 for day in easy), len(easy)),
        units_stranded(gaps + easy, policy),
    )
