"""What both kinds of census share: their settings, and the two rounds of tasks."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from refinecheck.auditing.auditor import audit
from refinecheck.auditing.result import AuditResult
from refinecheck.errors import ToolError
from refinecheck.refine.days.greedy import Policy
from refinecheck.research.gaps.conditions import Condition
from refinecheck.research.gaps.lone_day import LoneDay, plan_of
from refinecheck.research.gaps.shrink import Shrinker
from refinecheck.research.gaps.tally import CensusDay
from refinecheck.research.runner import Checkpoints, Task, run_tasks
from refinecheck.research.workers import HERE, Workers
from refinecheck.solvers.deadline import Progress, quietly

Starts = Callable[[], Iterable[LoneDay]]
"""Gives the days from which to look for a counterexample."""

DEFAULT_DAYS = 1_000
_GAPS_TO_START_FROM = 8


class Run(NamedTuple):
    seed: int
    conditions: Sequence[Condition]
    seconds_per_day: float
    policies: Mapping[str, Policy]
    workers: Workers = HERE
    out: Path | None = None
    """Where finished tasks are kept, if anywhere."""
    progress: Progress = quietly

    def portable(self) -> "Run":
        """What a task needs."""
        return Run(self.seed, self.conditions, self.seconds_per_day, self.policies)

    def classify(self, tasks: Sequence[Task], source: object, noun: str) -> list[CensusDay]:
        """The tasks' rows, by condition. `source` is whatever else they depend on."""
        batches = run_tasks(
            tasks, list[CensusDay], self.workers, self._kept(source), self.progress, noun
        )
        turn = {condition.name: turn for turn, condition in enumerate(self.conditions)}
        return sorted(chain.from_iterable(batches), key=lambda day: turn[day.condition])

    def shrink(
        self, starts: Mapping[Condition, Starts], source: object, count: int
    ) -> dict[str, AuditResult]:
        """The audit of a minimal counterexample, for each condition that has one."""
        tasks = [
            Task(f"shrink {c.name} {count}", partial(_shrink, Shrinker(c, self.seconds_per_day), s))
            for c, s in starts.items()
        ]
        found = run_tasks(
            tasks, list[LoneDay], self.workers, self._kept(source), self.progress, "counterexamples"
        )
        return {
            condition.name: _audited(case, condition)
            for condition, cases in zip(starts, found, strict=True)
            for case in cases
        }

    def _kept(self, source: object) -> Checkpoints | None:
        settings = (self.seed, self.conditions, self.seconds_per_day, list(self.policies))
        return None if self.out is None else Checkpoints(self.out, ("gaps", source, settings))


def smallest_gaps(days: Iterable[CensusDay], condition: Condition) -> list[CensusDay]:
    name = condition.name
    gaps = (day for day in days if day.condition == name and day.day_class == "gap")
    return sorted(gaps, key=lambda day: day.jobs)[:_GAPS_TO_START_FROM]


def _shrink(shrinker: Shrinker, starts: Starts) -> list[LoneDay]:
    case = shrinker.smallest(starts())
    return [] if case is None else [case]


def _audited(case: LoneDay, condition: Condition) -> AuditResult:
    instance, envelope, downtime = plan_of([case])
    result = audit(instance, envelope, condition.options(downtime))
    if result.verdict != "executable" or [day.status for day in result.days] != ["exact"]:
        raise ToolError(f"the counterexample for {condition.name} does not audit as a gap")
    return result
