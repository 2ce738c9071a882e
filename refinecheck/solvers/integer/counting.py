"""Counting bounds: of these large jobs, this machine holds only so many."""

from collections.abc import Iterator
from itertools import accumulate

from refinecheck.solvers.highs import Floats
from refinecheck.solvers.integer.bounded_forms import Case
from refinecheck.solvers.integer.facts import Form, Lemma, implied, merged

_WORTH_ADDING = 0.05


def with_counting_rows(case: Case, point: Floats) -> Case | None:
    """A case over columns that are 0 or 1, with the bounds that the point breaks, if any."""
    found = list(_broken_counts(case, point.tolist()))
    if not found:
        return None
    # Written as `-count >= -most`, so that nothing takes them for capacities.
    extended = case.extended([dict.fromkeys(columns, -1) for columns, _, _ in found])
    for row, (_, most, lemma) in enumerate(found, len(case.problem.forms)):
        extended.restrict(row, -1, most, lemma)
    return extended


def _broken_counts(case: Case, point: list[float]) -> Iterator[tuple[list[int], int, Lemma]]:
    for row in filter(case.is_capacity, case.problem.rows):
        sizes, room, _ = case.capacity(row)
        order = sorted(sizes, key=lambda column: -sizes[column])
        total = [0, *accumulate(sizes[column] for column in order)]
        worst, count, fitting = _WORTH_ADDING, 0, 0
        start = 0  # the last of the `end` largest jobs fit together from here on
        for end, taken in enumerate(accumulate(point[column] for column in order), 1):
            while total[end] - total[start] > room:
                start += 1
            if start and taken - (end - start) >= worst:
                worst, count, fitting = taken - (end - start), end, end - start
        if count:
            yield order[:count], fitting, _at_most(case, row, order[:count], fitting)


def _at_most(case: Case, row: int, largest_first: list[int], most: int) -> Lemma:
    """One more than `most` would take at least the room of the smallest that many."""
    sizes: Form = case.problem.forms[row]
    pivot = sizes[largest_first[-most - 1]]
    smaller = case.combine((j, pivot - sizes[j]) for j in largest_first if sizes[j] < pivot)
    weights = merged(case.combine([(row, 1)]).weights, smaller.weights)
    return implied(case.problem.variables, dict.fromkeys(largest_first, 1), most, weights, pivot)
