"""A timetable or a forecast with what a report shows beside it, for either kind of plan."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide
from refinecheck.model.options import Downtime
from refinecheck.model.plant import Plant
from refinecheck.model.run_list import RunList
from refinecheck.model.run_sequence import full_runs
from refinecheck.model.timetable_row import TimetableRow
from refinecheck.refine.runs.chain import CriticalChain


class TimedRun(NamedTuple):
    """A row, with its typed window and its working time. All are in hours."""

    row: TimetableRow
    typed_start: Number | None
    typed_end: Number | None
    work: Number
    old_mold: str | None
    """What is on the machine before it."""

    @property
    def overrun(self) -> Number:
        return 0 if self.typed_end is None else max(0, self.row.end - self.typed_end)


class TimedPlan(NamedTuple):
    plant: Plant
    downtime: Sequence[Downtime]
    runs: Mapping[str, Sequence[TimedRun]]
    """For every machine, in the order that it does them."""
    is_forecast: bool = False
    chains: Sequence[CriticalChain] = ()
    never_done: Sequence[str] = ()
    """The runs that have no times, as they have no duration or no end."""

    @property
    def critical(self) -> set[tuple[str, str]]:
        """The chains' steps, each as `run` or `changeover`, and the run's name."""
        return {(link.step, link.run) for chain in self.chains for link in chain.links}


def timed_plan(result: AuditResult | RunListResult) -> TimedPlan | None:
    """`None` for an envelope whose verdict did not need a timetable."""
    if isinstance(result, RunListResult):
        return timed_run_list(result)
    evidence = result.evidence
    if evidence.timetable is None:
        return None
    return _timed(evidence.tooling.plant, evidence.options.downtime, *evidence.timetable)


def timed_run_list(result: RunListResult) -> TimedPlan:
    evidence = result.evidence
    plan = _timed(evidence.plant, evidence.options.downtime, result.run_list, evidence.timing.rows)
    return plan._replace(is_forecast=result.timetable is None, chains=result.account.chains)


def _timed(
    plant: Plant, downtime: Sequence[Downtime], run_list: RunList, rows: Sequence[TimetableRow]
) -> TimedPlan:
    given = {run.name: run for run in full_runs(plant, run_list)}
    runs: dict[str, list[TimedRun]] = {machine: [] for machine in plant.machines}
    for row in rows:
        run, earlier = given.pop(row.run), runs[row.machine]
        start, end = (at and divide(at, SECONDS_PER_HOUR) for at in (run.start, run.end))
        work = divide(run.quantity * (run.seconds_per_unit or 0), SECONDS_PER_HOUR)
        old = earlier[-1].row.mold if earlier else plant.machines[row.machine].initial_mold
        earlier.append(TimedRun(row, start, end, work, old))
    return TimedPlan(plant, downtime, runs, never_done=list(given))
