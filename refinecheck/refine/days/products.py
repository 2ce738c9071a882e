"""Jobs for one product are interchangeable where work may be split, so the search sees one."""

from collections import defaultdict, deque

from refinecheck.model.day import Assignment, Day, Job
from refinecheck.model.numbers import Number
from refinecheck.rules.executability import take
from refinecheck.rules.linear import Key
from refinecheck.solvers.exact.proofs import Branch, Proof, Weights


def merge_products(day: Day) -> Day:
    """The day with each product's first job standing for them all."""
    return day.only(
        jobs[0]._replace(quantity=sum(job.quantity for job in jobs))
        for jobs in _by_product(day).values()
    )


def spread_work(day: Day, merged: Assignment) -> Assignment:
    """A schedule for the merged day, shared out among the jobs in turn."""
    made: defaultdict[str, deque[tuple[str, Number]]] = defaultdict(deque)
    for (job, machine), units in merged.items():
        made[job.product].append((machine, units))
    assignment: Assignment = {}
    for job in day.jobs:
        wanted = job.quantity
        while wanted:
            machine, units = made[job.product].popleft()
            assignment[job, machine] = share = min(wanted, units)
            wanted -= share
            if units > share:
                made[job.product].appendleft((machine, units - share))
    return assignment


def spread_proof(day: Day, proof: Proof) -> Proof:
    """A proof for the merged day, with each variable and row of a job put back as a sum."""
    parts: dict[Key | int, list[Key]] = {}
    for product, jobs in _by_product(day).items():
        sums = [[take(day, job, route.machine) for job in jobs] for route in day.routes[product]]
        for rule in ("work", "no-extra"):
            sums.append([(rule, job.kind, job.name, day.number) for job in jobs])
        parts.update((names[0], names) for names in sums)

    def spread(weights: Weights) -> Weights:
        return {part: w for name, w in weights.items() for part in parts.get(name, [name])}

    return tuple(
        Branch({part: c for name, c in step.terms.items() for part in parts[name]}, step.at)
        if isinstance(step, Branch)
        else type(step)(spread(step.weights))
        for step in proof
    )


def _by_product(day: Day) -> dict[str, list[Job]]:
    jobs = defaultdict(list)
    for job in day.jobs:
        jobs[job.product].append(job)
    return jobs
