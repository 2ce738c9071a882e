"""Which jobs and limits make a day infeasible, and the least that must go unmade."""

from collections import defaultdict
from typing import NamedTuple

from refinecheck.model.day import Assignment, Day, Job, Route
from refinecheck.model.groups import linked_groups
from refinecheck.model.numbers import Number, simplify
from refinecheck.refine.days import DayResult
from refinecheck.refine.exact import irreducible, is_cited, solve_day
from refinecheck.refine.outcome import Refuted
from refinecheck.refine.proof import Proof, cited_rows
from refinecheck.rules.executability import assignment_from, day_system
from refinecheck.rules.linear import Row, System
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import Deadline


class Bottleneck(NamedTuple):
    jobs: list[Job]
    out_of_time: list[str]
    out_of_quota: list[tuple[str, str, Number]]
    """Machine, product and quota."""
    shortfall: Number | None


def bottlenecks(result: DayResult, deadline: Deadline) -> list[Bottleneck]:
    day, stranded = result.problem, result.trace.stranded
    parts = [part for part in day.components() if any(job in stranded for job in part.jobs)]
    if day.divisible:
        troubled = day.only(job for part in parts for job in part.jobs)
        best = most_that_fits(troubled, troubled.jobs, deadline)
        if best is not None:
            return _full_limits(troubled, best)
    found = []
    cited = set(cited_rows(result.proof))
    for part in parts:
        proof = result.proof
        if not any(is_cited(day, job, cited) for job in part.jobs):
            outcome = solve_day(part, deadline.share(1 / len(parts)))
            if not isinstance(outcome, Refuted):
                continue
            _, proof = irreducible(part, outcome.proof, deadline.share(1 / len(parts)))
        found.append(_from_proof(part, proof, deadline.share(1 / len(parts))))
    return found


def most_that_fits(day: Day, may_shrink: tuple[Job, ...], deadline: Deadline) -> Assignment | None:
    """A schedule that makes as much of these jobs as can be made, and all of the others."""
    sizes = {job: ("size", job.kind, job.name) for job in may_shrink}
    system = day_system(day, sizes)
    caps = (Row(size, {size: 1}, "<=", job.quantity) for job, size in sizes.items())
    system = System((*system.rows, *caps), system.integers)
    values = smt.maximize(system, dict.fromkeys(sizes.values(), 1), deadline)
    return assignment_from(day, values, sizes) if isinstance(values, dict) else None


def unmade(day: Day, assignment: Assignment) -> Number:
    return simplify(sum(job.quantity for job in day.jobs) - sum(assignment.values()))


def _from_proof(part: Day, proof: Proof, deadline: Deadline) -> Bottleneck:
    rows = cited_rows(proof)
    cited = set(rows)
    quotas = {(r.machine, f): r.quota for f, routes in part.routes.items() for r in routes}
    best = most_that_fits(part, part.jobs, deadline)
    return Bottleneck(
        [job for job in part.jobs if is_cited(part, job, cited)],
        [machine for machine in part.seconds if ("time", machine, part.number) in cited],
        [
            (*pair, quota)
            for pair, quota in quotas.items()
            if quota is not None and ("quota", *pair, part.number) in cited
        ],
        None if best is None else unmade(part, best),
    )


def _full_limits(day: Day, best: Assignment) -> list[Bottleneck]:
    """From each job that is short, follow the limits that stop it to the jobs that fill them.

    These are the jobs at fault: they alone account for the least shortfall.
    """
    short = {job: job.quantity for job in day.jobs}
    used: dict[tuple[str, str], Number] = defaultdict(int)
    fillers: dict[tuple[str, ...], list[Job]] = defaultdict(list)
    for (job, machine), units in best.items():
        short[job] -= units
        used[machine, job.product] += units
        fillers[machine, job.product].append(job)
        fillers[machine,].append(job)

    def limit(job: Job, route: Route) -> tuple[str, ...]:
        pair = route.machine, job.product
        return pair if route.quota == used[pair] else (route.machine,)

    limits = {job: [limit(job, route) for route in day.routes[job.product]] for job in day.jobs}
    at_fault = {job for job in day.jobs if short[job]}
    waiting = list(at_fault)
    while waiting:
        for full in limits[waiting.pop()]:
            waiting += (job for job in fillers[full] if job not in at_fault)
            at_fault.update(fillers[full])
    found = []
    guilty = [job for job in day.jobs if job in at_fault]
    for jobs in linked_groups(
        guilty, lambda job: [("product", job.product), *(x[0] for x in limits[job])]
    ):
        reached = dict.fromkeys(full for job in jobs for full in limits[job])
        found.append(
            Bottleneck(
                jobs,
                [full[0] for full in reached if len(full) == 1],
                [(full[0], full[1], used[full[0], full[1]]) for full in reached if len(full) == 2],
                simplify(sum(short[job] for job in jobs)),
            )
        )
    return found
