"""Where the greedy rule went wrong on a day that has a schedule, as sentences."""

from collections import defaultdict
from collections.abc import Iterator

from refinecheck.auditing.explain.explanation import Cause
from refinecheck.auditing.explain.wording import MOST_NAMES, job_name, job_names
from refinecheck.model.day import Assignment, Job
from refinecheck.model.numbers import Number, show
from refinecheck.refine.days.greedy import Step
from refinecheck.refine.days.statuses import DayResult
from refinecheck.text import listed


def greedy_missteps(result: DayResult) -> Iterator[Cause]:
    """For each stranded job, the greedy step that the exact schedule most plainly takes back."""
    excess = _by_product(result.trace.assignment())
    for pair, amount in _by_product(result.assignment).items():
        excess[pair] -= amount
    for part in result.problem.components():
        stranded = [job for job in part.jobs if job in result.trace.stranded]
        if not stranded:
            continue
        jobs_here = set(part.jobs)
        undone = [
            step
            for step in result.trace.steps
            if step.job in jobs_here
            and step.amount > result.assignment.get((step.job, step.machine), 0)
        ]
        victims = defaultdict(list)
        for job in stranded:
            wanted = {route.machine for route in part.routes[job.product]}
            ranks = [(s.machine in wanted, excess[s.job.product, s.machine] > 0) for s in undone]
            victims[undone[ranks.index(max(ranks))]].append(job)
        yield from (_misstep(result, step, jobs) for step, jobs in victims.items())


def _misstep(result: DayResult, step: Step, stranded: list[Job]) -> Cause:
    left = sum(result.trace.stranded[job] for job in stranded)
    greedy = result.trace.assignment()
    instead = [
        machine
        for (job, machine), amount in result.assignment.items()
        if job == step.job and amount > greedy.get((job, machine), 0)
    ]
    text = (
        f"The greedy rule put {show(step.amount)} of {job_name(step.job)} on {step.machine}, "
        f"which stranded {show(left)} of {job_names(stranded)}. "
        f"The schedule gives more of {job_name(step.job)} to {listed(instead, MOST_NAMES)}."
    )
    signature = ("greedy", step.machine, step.job.product)
    machines = [step.machine, *instead]
    cause = Cause.about(text, [step.job, *stranded], machines, (left, left), signature)
    return cause._replace(misstep=(result.trace.steps.index(step) + 1, stranded))


def _by_product(assignment: Assignment) -> dict[tuple[str, str], Number]:
    totals: dict[tuple[str, str], Number] = defaultdict(int)
    for (job, machine), amount in assignment.items():
        totals[job.product, machine] += amount
    return totals
