"""How often the earliest-first rule misses a timetable that exists."""

from collections.abc import Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

from refinecheck.auditing.runs.run_auditor import audit_runs
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.errors import ToolError
from refinecheck.model.options import Options
from refinecheck.research.gaps.census_settings import CensusSettings
from refinecheck.research.gaps.run_list_grid import CREWINGS, Crewing, generate_run_list
from refinecheck.research.gaps.tally import DayClass, Proportion
from refinecheck.research.runner import WorkItem, run_tasks
from refinecheck.solvers.deadline import Deadline

_LISTS_PER_TASK = 10


class CensusList(NamedTuple):
    """One run list under one crewing."""

    number: int
    crewing: Crewing
    list_class: DayClass


class RunListCensus(NamedTuple):
    seed: int
    lists: Sequence[CensusList]
    example: RunListResult | None
    """The audit of its first gap."""

    def counted(self, crewing: Crewing, list_class: DayClass) -> int:
        return sum(row[1:] == (crewing, list_class) for row in self.lists)

    def missed(self, crewing: Crewing) -> Proportion:
        """Of the lists that have a timetable, those on which the rule does not find one."""
        gaps = self.counted(crewing, "gap")
        return Proportion(gaps, gaps + self.counted(crewing, "greedy"))


def run_list_census(count: int, settings: CensusSettings) -> RunListCensus:
    numbers, seed, seconds = range(1, count + 1), settings.seed, settings.seconds_per_day
    batches = (numbers[at : at + _LISTS_PER_TASK] for at in range(0, count, _LISTS_PER_TASK))
    tasks = [WorkItem(str(batch), partial(_classify, seed, batch, seconds)) for batch in batches]
    kept, noun = settings.checkpoints("run lists"), f"batches of {_LISTS_PER_TASK} run lists"
    found = run_tasks(tasks, list[CensusList], settings.workers, kept, settings.progress, noun)
    lists = list(chain.from_iterable(found))
    gaps = (row for row in lists if row.list_class == "gap")
    audits = (_audited(seed, gap.number, gap.crewing, seconds) for gap in gaps)
    return RunListCensus(seed, lists, next((a for a in audits if a.status == "exact"), None))


def _classify(seed: int, numbers: range, seconds: float) -> list[CensusList]:
    rows = []
    for number in numbers:
        for crewing in CREWINGS:
            status = _audited(seed, number, crewing, seconds).status
            rows.append(CensusList(number, crewing, "gap" if status == "exact" else status))
    return rows


def _audited(seed: int, number: int, crewing: Crewing, seconds: float) -> RunListResult:
    plan = generate_run_list(seed, number, crewing)
    result = audit_runs(*plan, Options(slip=0), Deadline.after(seconds))
    if result.violations:
        raise ToolError(f"a generated run list is invalid: {result.violations[0]}")
    return result
