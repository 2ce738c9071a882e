"""Settles a day or a system with integers: a solution, or a proof that there is none."""

from refinecheck.errors import ToolError
from refinecheck.model.day import Assignment, Day
from refinecheck.model.numbers import divide
from refinecheck.refine.integer.facts import Conflict, write_proof
from refinecheck.refine.integer.portfolio import decide
from refinecheck.refine.integer.problem import root_case
from refinecheck.refine.integer.products import merge_products, spread_proof, spread_work
from refinecheck.refine.outcome import OUT_OF_TIME, Refuted, Undecided
from refinecheck.refine.proof import Farkas, Proof, Round
from refinecheck.rules.executability import assignment_from, day_system
from refinecheck.rules.linear import System, Values
from refinecheck.solvers.deadline import Deadline


def settle_day(day: Day, deadline: Deadline) -> Assignment | Refuted | Undecided:
    """A schedule for a day of whole units or unsplit orders, or a proof over `day_system(day)`."""
    if proof := _one_job_at_fault(day):
        return Refuted(proof)
    if day.no_split:
        outcome = settle_system(day_system(day), deadline)
        return assignment_from(day, outcome) if isinstance(outcome, dict) else outcome
    merged = merge_products(day)
    outcome = settle_system(day_system(merged), deadline)
    if isinstance(outcome, dict):
        return spread_work(day, assignment_from(merged, outcome))
    return Refuted(spread_proof(day, outcome.proof)) if isinstance(outcome, Refuted) else outcome


def settle_system(system: System, deadline: Deadline) -> Values | Refuted | Undecided:
    """Values that satisfy a system exactly, leaving out zeros, or a proof that none do."""
    if deadline.passed:
        return OUT_OF_TIME
    variables = system.variables()
    case = root_case(system, variables)
    verdict = case if isinstance(case, Conflict) else decide(case, deadline)
    if isinstance(verdict, Undecided):
        return verdict
    if isinstance(verdict, Conflict):
        return Refuted(write_proof(verdict))
    values = {v: value for v, value in zip(variables, verdict.point, strict=True) if value}
    if not system.holds(values):
        raise ToolError("the integer search returned values that break the rows that it was given")
    return values


def _one_job_at_fault(day: Day) -> Proof | None:
    """The proof for a job that is not whole, or that fits on no machine even alone."""
    for job in day.jobs:
        work = ("work", job.kind, job.name, day.number)
        if day.whole_units and job.quantity.denominator > 1:
            if day.no_split or not day.routes[job.product]:
                return (Farkas({work: 1}),)
            no_extra = ("no-extra", job.kind, job.name, day.number)
            return Round({work: 1}), Farkas({0: 1, no_extra: 1})
        if day.no_split:
            steps = []
            for machine, seconds_per_unit, quota, _ in day.routes[job.product]:
                seconds = job.quantity * seconds_per_unit
                if seconds > day.seconds[machine]:
                    steps.append(Round({("time", machine, day.number): divide(1, seconds)}))
                elif quota is not None and job.quantity > quota:
                    row = ("quota", machine, job.product, day.number)
                    steps.append(Round({row: divide(1, job.quantity)}))
                else:
                    break
            else:
                return (*steps, Farkas({work: 1, **dict.fromkeys(range(len(steps)), 1)}))
    return None
