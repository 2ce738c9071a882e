"""Unsplit jobs on like machines, as bin packing: so many of each size, so many of each room."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from refinecheck.solvers.integer.bounded_forms import Case
from refinecheck.solvers.integer.knapsack import Knapsack
from refinecheck.solvers.integer.placement import JobPlacement, job_rows

Sizes = tuple[int, ...]
"""What one job of each item takes of a machine, or 0 where the machine cannot take it."""


class Bin(NamedTuple):
    """Machines that nothing tells apart."""

    sizes: Sizes
    room: int
    machines: Sequence[Knapsack]


class Pattern(NamedTuple):
    """One machine's load: its bin, and an item for each job, in order."""

    bin: int
    items: tuple[int, ...]


class LikeMachines(NamedTuple):
    case: Case
    placement: JobPlacement
    items: Sequence[Sequence[int]]
    """Jobs that nothing tells apart."""
    bins: Sequence[Bin]

    def columns(self, machine: Knapsack) -> list[list[int]]:
        """For each item, its jobs' columns on the machine."""
        column_of = {self.placement.job_of.get(column): column for column in machine.sizes}
        return [[column_of[job] for job in jobs if job in column_of] for jobs in self.items]

    def point(self, patterns: Iterable[Pattern]) -> list[int]:
        """The schedule that gives each pattern a machine. They must cover every job."""
        problem = self.case.problem
        point, placed = [0] * problem.width, Counter[int]()
        idle = [iter(one.machines) for one in self.bins]
        for pattern in patterns:
            columns = self.columns(next(idle[pattern.bin]))
            for item in pattern.items:
                if placed[item] < len(columns[item]):
                    point[columns[item][placed[item]]] = 1
                    placed[item] += 1
        limited = {column for one in self.placement.knapsacks for column in one.sizes}
        for row in set(job_rows(self.case)) - set(self.placement.jobs):
            point[next(column for column in problem.forms[row] if column not in limited)] = 1
        return point


def like_machines(case: Case, placement: JobPlacement) -> LikeMachines | None:
    """`None` unless most machines share their speeds with another, and no quota can bind."""
    if any(machine.quota_of for machine in placement.knapsacks):
        return None
    machines: defaultdict[tuple[Sizes, int], list[Knapsack]] = defaultdict(list)
    for machine in placement.knapsacks:
        size_of = {placement.job_of.get(column): size for column, size in machine.sizes.items()}
        by_job = tuple(size_of.get(job, 0) for job in range(len(placement.jobs)))
        machines[by_job, machine.room].append(machine)
    speeds = list(dict.fromkeys(by_job for by_job, _ in machines))
    if 2 * len(speeds) > len(placement.knapsacks):
        return None
    alike: defaultdict[Sizes, list[int]] = defaultdict(list)
    for job, sizes in enumerate(zip(*speeds, strict=True)):
        alike[sizes].append(job)
    items = [alike[sizes] for sizes in sorted(alike, key=max, reverse=True)]
    bins = [
        Bin(tuple(by_job[jobs[0]] for jobs in items), room, same)
        for (by_job, room), same in machines.items()
    ]
    return LikeMachines(case, placement, items, bins)
