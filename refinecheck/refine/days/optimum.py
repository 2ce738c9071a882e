"""Exact optima: of any system, and the most of a day's work that fits."""

from collections import defaultdict

from refinecheck.model.day import Assignment, Day, Job
from refinecheck.model.numbers import Number, simplify
from refinecheck.rules.executability import assignment_from, day_system
from refinecheck.rules.linear import Row, System, Terms, Values
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.settling import is_large

_SECONDS_FOR_Z3 = 0.05


def most_that_fits(day: Day, may_shrink: tuple[Job, ...], deadline: Deadline) -> Assignment | None:
    """A schedule that makes as much of these jobs as can be made, and all of the others."""
    sizes = {job: ("size", job.kind, job.name) for job in may_shrink}
    if deadline.passed or any(job not in sizes for job in day.unmakeable_fractions()):
        return None
    system = day_system(day, sizes)
    caps = (
        Row(size, {size: 1}, "<=", job.quantity // 1 if day.whole_units else job.quantity)
        for job, size in sizes.items()
    )
    system = System((*system.rows, *caps), system.integers)
    values = optimum(system, dict.fromkeys(sizes.values(), 1), deadline)
    return None if values is None else assignment_from(day, values, sizes)


def unmade(day: Day, assignment: Assignment) -> Number:
    return simplify(sum(job.quantity for job in day.jobs) - sum(assignment.values()))


def least_let_off(system: System, deadline: Deadline) -> Number | None:
    """The fewest units to let off a conflict's needs, of those that count in units."""
    rows, let_off = [], {}
    for row in map(Row.as_at_most, system.rows):
        in_units = row.name[0] != "work" or system.integers.isdisjoint(row.terms)
        if row.bound < 0 and in_units:
            let_off["let off", *row.name] = -1
            row = row._replace(terms={**row.terms, ("let off", *row.name): -1})
        rows.append(row)
    values = optimum(System(tuple(rows), system.integers), let_off, deadline)
    return None if values is None else sum(values[variable] for variable in let_off)


def optimum(system: System, objective: Terms, deadline: Deadline) -> Values | None:
    """A best solution, if there is one and it is found in time. A missing variable is zero."""
    if not is_large(system):
        # With integers, Z3 is either done at once or very slow.
        share = deadline.share(1, at_most=_SECONDS_FOR_Z3) if system.integers else deadline
        values = smt.maximize(system, objective, share)
        if values != "unknown":
            return defaultdict(int, values) if isinstance(values, dict) else None
    from refinecheck.solvers.exact.guided import (
        guided_optimum,  # HiGHS and NumPy are slow to import
    )

    best = guided_optimum(system, objective, deadline)
    return None if best is None else defaultdict(int, best)
