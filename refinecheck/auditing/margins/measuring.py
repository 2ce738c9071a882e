"""From a plan to its margins, each checked by the kernel."""

from collections.abc import Iterator

from refinecheck.auditing.auditor import audit
from refinecheck.auditing.margins.floats import run_margins
from refinecheck.auditing.margins.growth import day_margin
from refinecheck.auditing.margins.lost_hours import machine_margin, with_timetable
from refinecheck.auditing.margins.results import Margins
from refinecheck.auditing.margins.rows import DayMargin, MachineMargin, Shown
from refinecheck.auditing.margins.run_outages import TimedRuns
from refinecheck.auditing.margins.running_plan import RunningPlan
from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.options import Options
from refinecheck.model.run_list import RunList
from refinecheck.solvers.deadline import Deadline, Progress, quietly


def margins(
    instance: Instance,
    envelope: Envelope | RunList,
    options: Options | None = None,
    *,
    time_limit: float = 60,
    progress: Progress = quietly,
) -> Margins:
    """Audit a plan, and if it is executable, find how much it is proved to survive.

    Args:
        instance: The plant and its orders.
        envelope: The plan: an envelope or a run list.
        options: The audit's options. Margins are on top of its downtime.
        time_limit: Seconds for all searches. A margin that it cuts short is an interval.
        progress: Is called with a line about each stage.

    Raises:
        InputError: For bad input.
        ToolError: Rather than give a margin that is not checked.
    """
    deadline = Deadline.after(time_limit)
    result = audit(instance, envelope, options, time_limit=time_limit, progress=progress)
    return margins_of(result, deadline, progress)


def margins_of(
    result: AuditResult | RunListResult, deadline: Deadline, progress: Progress
) -> Margins:
    if result.verdict != "executable":
        return Margins(result)
    if isinstance(result, RunListResult):
        return Margins(result, runs=list(run_margins(result.evidence, progress)))
    plan, timed = RunningPlan(result.evidence), TimedRuns.of_schedule(result.evidence)
    days = list(_day_margins(plan, deadline.share(0.3), progress))
    machines = list(_machine_margins(plan, deadline.share(0.5) if timed else deadline, progress))
    if timed:
        progress("Timing the schedule after each loss")
        days = [Shown(one.margin._replace(growth=0), None, one.proof) for one in days]
        machines = [
            with_timetable(one, plan, timed, _share(deadline, len(machines) - turn))
            for turn, one in enumerate(machines)
        ]
    progress("Checking the margins")
    return Margins(result, machines, days)


def _day_margins(
    plan: RunningPlan, deadline: Deadline, progress: Progress
) -> Iterator[Shown[DayMargin]]:
    for turn, day in enumerate(plan.days):
        progress(f"Growing the work of day {day}")
        yield day_margin(plan, day, _share(deadline, len(plan.days) - turn))


def _machine_margins(
    plan: RunningPlan, deadline: Deadline, progress: Progress
) -> Iterator[Shown[MachineMargin]]:
    busy = len(plan.loads)
    for machine in plan.plant.machines:
        progress(f"Taking hours off {machine}")
        for day in plan.plant.days:
            yield machine_margin(plan, machine, day, _share(deadline, busy))
            busy -= (machine, day) in plan.loads


def _share(deadline: Deadline, waiting: int) -> Deadline:
    """Most need far less than an equal share, so a hard one may take many."""
    return deadline.share(100 / (waiting + 200))
