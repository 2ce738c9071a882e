"""The release gate: does a plan survive any few machines each losing so many hours on one day?"""

from refinecheck.auditing.auditor import audit, audit_either
from refinecheck.auditing.margins.outages import Group, Outage, OutageSearch
from refinecheck.auditing.margins.results import Survival
from refinecheck.auditing.margins.run_outages import Retimed, TimedRuns
from refinecheck.auditing.margins.running_plan import RunningPlan
from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.errors import InputError
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, exact, times
from refinecheck.model.options import Options
from refinecheck.model.run_list import RunList
from refinecheck.solvers.deadline import Deadline, Progress, quietly
from refinecheck.solvers.exact.outcome import Undecided

_NO_TIMETABLES = Undecided(
    "every outage leaves a schedule, but for some no timetable was found that allows for the"
    " setters and product changes"
)
_NO_CERTIFICATE = Undecided("an outage leaves no schedule by the day, but its audit is undecided")


def survives(
    instance: Instance,
    envelope: Envelope | RunList,
    options: Options | None = None,
    *,
    machines: int = 1,
    hours: Number | float | str,
    time_limit: float = 60,
    progress: Progress = quietly,
) -> Survival:
    """Decide whether a plan stays executable whichever machines lose these hours on one day.

    Args:
        instance: The plant and its orders.
        envelope: The plan: an envelope or a run list.
        options: The audit's options. The losses are on top of its downtime.
        machines: How many may lose the hours, all on the same day.
        hours: What each of them loses.
        time_limit: Seconds for all searches. If they run out, the answer is undecided.
        progress: Is called with a line about each stage.

    Raises:
        InputError: For bad input.
        ToolError: Rather than give an answer that is not checked.
    """
    lost, deadline = checked_outage(machines, hours), Deadline.after(time_limit)
    result = audit(instance, envelope, options, time_limit=time_limit, progress=progress)
    return survival_of(result, envelope, (machines, lost), deadline, progress)


def checked_outage(machines: int, hours: Number | float | str) -> Number:
    """Returns the hours, exactly."""
    if type(machines) is not int or machines < 1:
        raise InputError(f"the number of machines must be a whole number, from 1: {machines!r}")
    try:
        lost = exact(hours)
    except ValueError as error:
        raise InputError(f"the number of hours {hours!r} {error}") from None
    if not 0 <= lost <= 24:
        raise InputError(f"the hours lost on a day must lie between 0 and 24: {hours}")
    return lost


def survival_of(
    result: AuditResult | RunListResult,
    given: Envelope | RunList,
    question: tuple[int, Number],
    deadline: Deadline,
    progress: Progress,
) -> Survival:
    """`question` is the number of machines, and the hours that each loses."""
    if result.verdict != "executable":
        return Survival(result, *question)
    found = _search(result, question, deadline, progress)
    if not isinstance(found, Outage):
        return Survival(result, *question, found)
    options = (
        result.evidence.given_options
        if isinstance(result, RunListResult)
        else result.evidence.options
    )
    options = found.added_to(options, question[1])
    deadline = deadline.with_grace()
    broken = audit_either(result.instance, given, options, deadline, progress)
    if broken.verdict == "executable" and (snapped := result.evidence.envelope):  # by snapping
        exactly = options.model_copy(update={"tolerance": 0})
        broken = audit_either(result.instance, snapped, exactly, deadline, progress)
    if broken.verdict == "infeasible":
        return Survival(broken, *question, found)
    return Survival(result, *question, _NO_CERTIFICATE)


def _search(
    result: AuditResult | RunListResult,
    question: tuple[int, Number],
    deadline: Deadline,
    progress: Progress,
) -> list[Group] | list[Retimed] | Outage | Undecided:
    machines, hours = question
    if isinstance(result, RunListResult):
        return TimedRuns.of_list(result.evidence).search(machines, hours, deadline, progress)
    plan, timed = RunningPlan(result.evidence), TimedRuns.of_schedule(result.evidence)
    found = OutageSearch(plan, machines, times(hours, SECONDS_PER_HOUR), deadline).run(progress)
    if timed is None or not isinstance(found, list):
        return found
    # Another schedule might have a timetable, so an outage with none proves nothing.
    retimed = _NO_TIMETABLES if found else timed.search(machines, hours, deadline, progress)
    return _NO_TIMETABLES if isinstance(retimed, Outage) else retimed
