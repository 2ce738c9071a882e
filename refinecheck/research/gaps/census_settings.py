"""What every census shares: its settings, and its rounds of tasks."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from refinecheck.auditing.result import AuditResult
from refinecheck.refine.days.greedy import Policy
from refinecheck.research.gaps.conditions import Condition
from refinecheck.research.gaps.day_plan import audited_gap
from refinecheck.research.gaps.lone_day import LoneDay
from refinecheck.research.gaps.shrinker import Shrinker
from refinecheck.research.gaps.tally import CensusDay, StoredDay
from refinecheck.research.runner import Checkpoints, WorkItem, run_tasks
from refinecheck.research.workers import HERE, Workers
from refinecheck.solvers.deadline import Progress, quietly

Starts = Callable[[], Iterable[LoneDay]]
"""Gives the days from which to look for a counterexample."""

DEFAULT_DAYS = 1_000
_GAPS_TO_START_FROM = 8


class CensusSettings(NamedTuple):
    seed: int
    conditions: Sequence[Condition]
    seconds_per_day: float
    policies: Mapping[str, Policy]
    workers: Workers = HERE
    out: Path | None = None
    """Where finished tasks are kept, if anywhere."""
    progress: Progress = quietly

    def portable(self) -> "CensusSettings":
        """What a task needs."""
        return CensusSettings(self.seed, self.conditions, self.seconds_per_day, self.policies)

    def classify(self, tasks: Sequence[WorkItem], source: object, noun: str) -> list[CensusDay]:
        """The tasks' rows, by condition. `source` is whatever else they depend on."""
        batches = run_tasks(
            tasks, list[StoredDay], self.workers, self.checkpoints(source), self.progress, noun
        )
        turn = {condition.name: turn for turn, condition in enumerate(self.conditions)}
        days = map(CensusDay.from_stored, chain.from_iterable(batches))
        return sorted(days, key=lambda day: turn[day.condition])

    def shrink(
        self, starts: Mapping[Condition, Starts], source: object, count: int
    ) -> dict[str, AuditResult]:
        """The audit of a minimal counterexample, for each condition that has one."""
        tasks = [
            WorkItem(
                f"shrink {c.name} {count}", partial(_shrink, Shrinker(c, self.seconds_per_day), s)
            )
            for c, s in starts.items()
        ]
        found = run_tasks(
            tasks,
            list[LoneDay],
            self.workers,
            self.checkpoints(source),
            self.progress,
            "counterexamples",
        )
        return {
            condition.name: audited_gap(lone_day, condition)
            for condition, lone_days in zip(starts, found, strict=True)
            for lone_day in lone_days
        }

    def checkpoints(self, source: object) -> Checkpoints | None:
        settings = (self.seed, self.conditions, self.seconds_per_day, list(self.policies))
        return (
            None
            if self.out is None
            else Checkpoints(self.out, (CensusDay._fields, "ratio", source, settings))
        )


def smallest_gaps(days: Iterable[CensusDay], condition: Condition) -> list[CensusDay]:
    name = condition.name
    gaps = (day for day in days if day.condition == name and day.day_class == "gap")
    return sorted(gaps, key=lambda day: day.jobs)[:_GAPS_TO_START_FROM]


def _shrink(shrinker: Shrinker, starts: Starts) -> list[LoneDay]:
    lone_day = shrinker.smallest(starts())
    return [] if lone_day is None else [lone_day]
