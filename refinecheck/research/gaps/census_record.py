"""What a census found: all that its tables, page and lines are made from."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from refinecheck.auditing.result import AuditResult
from refinecheck.errors import InputError
from refinecheck.model.instance import Instance
from refinecheck.research.gaps.conditions import conditions_named
from refinecheck.research.gaps.day_plan import DayPlan, day_plan
from refinecheck.research.gaps.lone_day import LoneDay
from refinecheck.research.gaps.tally import CensusDay, grouped


class Replays(NamedTuple):
    """What the census of a real plan has besides."""

    instance: Instance
    times: int
    doomed: frozenset[tuple[str, int]]
    """Each condition and day that is infeasible, or undecided, even without a breakdown."""
    cautions: tuple[str, ...]


class DaySource(NamedTuple):
    """Where a census's days came from."""

    words: str
    lone_day: Callable[[CensusDay], LoneDay]
    factors: tuple[str, ...] = ()
    """The settings that the days were varied over."""


class CensusRecord:
    def __init__(
        self,
        days: Sequence[CensusDay],
        seed: int,
        counterexamples: Mapping[str, AuditResult],
        source: DaySource,
        replays: Replays | None = None,
    ) -> None:
        self.days = tuple(days)
        self.counterexamples = dict(counterexamples)
        self.seed, self.source, self.replays = seed, source, replays
        self.by_condition = grouped(days, lambda day: day.condition)
        self.policies = list(days[0].stranded)

    def plan(self, day: CensusDay) -> DayPlan:
        """A day as a plan of its own, with the options of its condition.

        Args:
            day: One of `days`.
        """
        if not isinstance(day, CensusDay):
            raise InputError(f"plan() takes one of the census's `days`, not {day!r:.100}")
        (condition,) = conditions_named([day.condition])
        return day_plan(self.source.lone_day(day), condition)
