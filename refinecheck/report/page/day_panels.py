"""The data behind each day's panel: what went wrong, the schedule, the trace and the proof."""

from refinecheck.auditing.result import AuditResult
from refinecheck.model.day import Job
from refinecheck.model.numbers import show, show_hours
from refinecheck.model.tooling import Tooling
from refinecheck.refine.days.greedy import Step
from refinecheck.refine.days.statuses import DayResult
from refinecheck.report.cases import rule_cases
from refinecheck.report.certificate import Lots, reasoning
from refinecheck.report.page.name_positions import Data, Positions


def day_entries(result: AuditResult) -> list[Data]:
    """One for each day of the horizon. An entry leaves out what its day has none of."""
    tooling = result.evidence.tooling
    at = Positions(tooling.plant)
    entries: dict[int, Data] = {day: {"status": "idle"} for day in result.instance.days}
    lots = _lots(result)
    for day in result.days:
        entries[day.day] = entry = _working_day(day, at, tooling)
        if explanation := result.account.days.get(day.day):
            entry["causes"] = [cause.text for cause in explanation.causes]
            entry["suggestions"] = [suggestion.text for suggestion in explanation.suggestions]
        if day.proof:
            entry["certificate"] = reasoning(day.proof, day.system, lots, result.instance)._asdict()
    for finding in result.findings:
        if finding.kind == "undecided":
            for number in finding.days:
                entries[number]["causes"] = [finding.text]
    if conflict := result.evidence.conflict:
        proof = reasoning(conflict.proof, conflict.system, {}, result.instance)
        entries[conflict.last_day]["conflict"] = proof._asdict()
    for case in rule_cases(result):
        if case.day is not None:
            entries[case.day].setdefault("violations", []).append((case.rule, case.text))
    return list(entries.values())


def _lots(result: AuditResult) -> Lots:
    unsplit = (day for day in result.days if day.problem.no_split)
    jobs = ((day.day, job) for day in unsplit for job in day.problem.jobs)
    return {("work", job.kind, job.name, day): job.quantity for day, job in jobs}


def _working_day(day: DayResult, at: Positions, tooling: Tooling) -> Data:
    jobs: dict[Job, int] = {}

    def place(job: Job, machine: str) -> tuple[int, int]:
        return at.machine[machine], jobs.setdefault(job, len(jobs))

    def step_row(step: Step) -> tuple[object, ...]:
        work, quota, seconds = step.left
        left = show(work), "" if quota is None else show(quota), show_hours(seconds)
        return *place(step.job, step.machine), show(step.amount), step.limit, *left

    entry: Data = {"status": day.status, "steps": list(map(step_row, day.trace.steps))}
    if day.refined:
        entry["allocations"] = [
            (
                *place(job, machine),
                show(units),
                show_hours(units * tooling.quota_rate(machine, job.product, day.day)),
            )
            for (job, machine), units in day.assignment.items()
        ]
    else:
        problem = day.problem
        routes = ((job, route) for job in problem.jobs for route in problem.routes[job.product])
        entry["routes"] = [place(job, route.machine) for job, route in routes]
    entry["stranded"] = [
        (jobs.setdefault(job, len(jobs)), show(units)) for job, units in day.trace.stranded.items()
    ]
    return entry | {"jobs": list(map(at.job, jobs))}
