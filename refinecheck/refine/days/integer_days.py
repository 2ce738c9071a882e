"""Settles a day of whole units or unsplit orders: a schedule, or a proof that there is none."""

from refinecheck.model.day import Assignment, Day
from refinecheck.model.numbers import divide
from refinecheck.refine.days.products import merge_products, spread_proof, spread_work
from refinecheck.rules.executability import assignment_from, day_system
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.outcome import Refuted, Undecided
from refinecheck.solvers.exact.proofs import Farkas, Proof, Round
from refinecheck.solvers.integer.integer_search import settle_system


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
