"""Recognizes a case in which whole jobs are to be placed on machines."""

from collections.abc import Sequence
from typing import NamedTuple

from refinecheck.solvers.integer.bounded_forms import Case
from refinecheck.solvers.integer.knapsack import Knapsack


class JobPlacement(NamedTuple):
    jobs: Sequence[int]
    """Rows that ask for one of their columns, and that could run short of room."""
    job_of: dict[int, int]
    """By column: a place in `jobs`."""
    knapsacks: Sequence[Knapsack]


def job_rows(case: Case) -> list[int]:
    return [row for row in case.problem.rows if (lower := case.lower[row]) and lower.value == 1]


def read_placement(case: Case) -> JobPlacement | None:
    """`None` unless every column is 0 or 1 and belongs to a single job."""
    problem = case.problem
    if not all(case.is_yes_or_no(column) for column in range(problem.width)):
        return None
    jobs = job_rows(case)
    entries = [entry for row in jobs for entry in problem.forms[row].items()]
    if sorted(entries) != [(column, 1) for column in range(problem.width)]:
        return None
    knapsacks = _knapsacks(case)
    limited = {column for knapsack in knapsacks for column in knapsack.sizes}
    jobs = [row for row in jobs if limited.issuperset(problem.forms[row])]
    job_of = {column: job for job, row in enumerate(jobs) for column in problem.forms[row]}
    return JobPlacement(jobs, job_of, knapsacks) if jobs else None


def _knapsacks(case: Case) -> list[Knapsack]:
    """Capacities that share no column, and the quotas in each. Other rows are left out."""
    forms = case.problem.forms
    knapsacks: list[Knapsack] = []
    owner: dict[int, Knapsack] = {}
    for row in sorted(filter(case.is_capacity, case.problem.rows), key=lambda r: -len(forms[r])):
        terms, room, _ = case.capacity(row)
        first = next(iter(terms))
        if owner.keys().isdisjoint(terms):
            knapsacks.append(Knapsack(row, terms, int(room), {}, {}))
            owner.update(dict.fromkeys(terms, knapsacks[-1]))
        elif (outer := owner.get(first)) and outer.quota_of.keys().isdisjoint(terms):
            rate = outer.sizes[first] // terms[first]
            if all(outer.sizes.get(column) == rate * c for column, c in terms.items()):
                outer.quota_of.update(dict.fromkeys(terms, row))
                outer.quota_rooms[row] = rate * int(room)
    return knapsacks
