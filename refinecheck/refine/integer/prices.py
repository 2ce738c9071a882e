"""Examines a case of unsplit jobs by pricing them.

If the jobs are worth more in all than the machines can hold, there is no schedule. Each machine's
limit is a knapsack problem, so this sees the room that whole jobs waste, and identical machines
cost it nothing. The prices are the duals of a linear program that mixes packings.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from refinecheck.refine.integer.facts import Conflict, Fact
from refinecheck.refine.integer.knapsack import Knapsack, LimitProver, Packing, best_packing
from refinecheck.refine.integer.linear_bound import TOLERANCE, LinearBound
from refinecheck.refine.integer.problem import Case
from refinecheck.refine.integer.reduction import reduce_case
from refinecheck.refine.integer.tree import Found, Split, Verdict
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import Bounds, Floats, LinearProgram, Matrix

_HIGHEST_PRICE = 100_000
_MAX_ROUNDS = 300
_STEADINESS = 0.7  # how much of the best prices so far goes into the next ones


class Floor(NamedTuple):
    """The jobs and the machines in a case."""

    jobs: Sequence[int]
    """Rows that ask for one of their columns."""
    job_of: dict[int, int]
    """By column: a place in `jobs`."""
    knapsacks: Sequence[Knapsack]


def read_floor(case: Case) -> Floor | None:
    """`None` unless every column is 0 or 1 and belongs to a single job."""
    problem = case.problem
    if not all(bound and bound.value == 1 for bound in case.upper[: problem.width]):
        return None
    jobs = [row for row in problem.rows if (lower := case.lower[row]) and lower.value == 1]
    entries = [entry for row in jobs for entry in problem.forms[row].items()]
    if sorted(entries) != [(column, 1) for column in range(problem.width)]:
        return None
    knapsacks = _knapsacks(case)
    limited = {column for knapsack in knapsacks for column in knapsack.sizes}
    jobs = [row for row in jobs if limited.issuperset(problem.forms[row])]  # the rest fit anyway
    job_of = {column: job for job, row in enumerate(jobs) for column in problem.forms[row]}
    return Floor(jobs, job_of, knapsacks) if jobs else None


def _knapsacks(case: Case) -> list[Knapsack]:
    forms = case.problem.forms
    capacities = [row for row in case.problem.rows if case.is_capacity(row)]
    knapsacks: list[Knapsack] = []
    owner: dict[int, Knapsack] = {}
    for row in sorted(capacities, key=lambda row: -len(forms[row])):
        terms, bound = forms[row], case.upper[row]
        assert bound is not None
        first = next(iter(terms))
        if owner.keys().isdisjoint(terms):
            knapsacks.append(Knapsack(row, terms, int(bound.value), {}, {}))
            owner.update(dict.fromkeys(terms, knapsacks[-1]))
        elif (outer := owner.get(first)) and outer.quota_of.keys().isdisjoint(terms):
            rate = outer.sizes[first] // terms[first]
            if all(outer.sizes.get(column) == rate * c for column, c in terms.items()):
                outer.quota_of.update(dict.fromkeys(terms, row))
                outer.quota_rooms[row] = rate * int(bound.value)
    return knapsacks


class PriceBound:
    def __init__(self, root: Case, deadline: Deadline) -> None:
        self._linear = LinearBound(root, deadline)
        self._deadline = deadline
        self._pricing_work = 0
        self._packings: list[tuple[int, ...]] = []  # the last mix's, to start the next from
        self._prices: dict[int, float] = {}

    @property
    def work(self) -> int:
        return self._linear.work + self._pricing_work

    def examine(self, case: Case) -> Verdict | Split:
        plain = self._linear.examine(case)
        if not isinstance(plain, Split):
            return plain
        reduction = reduce_case(case)
        if isinstance(reduction, Conflict):
            return reduction
        floor = read_floor(reduction.case)
        if floor is None:
            return plain
        kept = reduction.kept
        places = {column: place for place, column in enumerate(kept)}
        market = _Market(reduction.case, floor, self._deadline)
        known = ([places[j] for j in packing if j in places] for packing in self._packings)
        conflict = market.settle(known)
        self._pricing_work += market.work + 3 * case.problem.size
        recent = [tuple(kept[j] for j in packing) for packing in market.useful()]
        self._packings = list(dict.fromkeys([*recent, *self._packings]))[: 10 * case.problem.width]
        if conflict:
            return conflict
        shares = market.shares()
        point = _rounded(reduction.case, shares)
        if reduction.case.admits(point):
            return Found(reduction.lift(point))
        column = market.most_telling(shares)
        return plain if column is None else Split(kept[column], -1, -1)


def _rounded(case: Case, shares: Floats) -> list[int]:
    """Each job on the machine that has the largest share of it."""
    point = [0] * case.problem.width
    for row in case.problem.rows:
        if case.lower[row]:
            point[max(case.problem.forms[row], key=lambda column: shares[column])] = 1
    return point


class _Market:
    """Covers every job by a mix of packings, with as few as it can on the busiest machine."""

    def __init__(self, case: Case, floor: Floor, deadline: Deadline) -> None:
        self.case, self.floor, self.deadline = case, floor, deadline
        self.work = 0
        self.machine_of = {j: m for m, sack in enumerate(floor.knapsacks) for j in sack.sizes}
        self.packings: dict[tuple[int, ...], None] = {}
        self.mix: Floats = np.zeros(0)
        jobs, machines = len(floor.jobs), len(floor.knapsacks)
        rows = Bounds(
            np.array([1.0] * jobs + [-math.inf] * machines),
            np.array([math.inf] * jobs + [0.0] * machines),
        )
        matrix = Matrix.of([{}] * jobs + [{0: -1.0}] * machines)
        self.program = LinearProgram(
            np.ones(1), matrix, Bounds(np.zeros(1), np.full(1, np.inf)), rows
        )

    def settle(self, known: Iterable[Sequence[int]]) -> Conflict | None:
        """Add packings until the prices refute the case, or the mix shows that none can."""
        self._offer([*([column] for column in self.floor.job_of), *known])
        best_ratio, steady = 0.0, np.zeros(len(self.floor.jobs))
        for _ in range(_MAX_ROUNDS):
            answer = self.program.solve(self.deadline)
            self.work += 300 + 3 * len(self.packings)
            if answer.status != "solved":
                return None
            load, self.mix = answer.point[0], answer.point[1:]
            if load <= 1 + TOLERANCE:
                return None
            duals, limits = np.split(answer.weights, [len(steady)])
            duals = np.maximum(-duals, 0) / load
            for prices in (_STEADINESS * steady + (1 - _STEADINESS) * duals, duals):
                whole = np.round(prices * (_HIGHEST_PRICE / prices.max())).astype(int).tolist()
                packings = self._pack(whole)
                ratio = sum(whole) / max(1, sum(packing.value for packing in packings))
                if ratio > 1 and ratio - 1 > (load - 1) / 3:
                    return self._prove(whole, packings)
                if ratio > best_ratio:
                    best_ratio, steady = ratio, prices
                gainful = [
                    packing.columns
                    for packing, limit in zip(packings, limits, strict=True)
                    if load * sum(duals[self.floor.job_of[j]] for j in packing.columns)
                    > limit + 1e-9
                ]
                if self._offer(gainful):
                    break
            else:
                return self._prove(whole, packings) if ratio > 1 else None
        return None

    def useful(self) -> list[tuple[int, ...]]:
        return [packing for packing in reversed(self.packings) if len(packing) > 1]

    def shares(self) -> Floats:
        """How much of each column the mix takes."""
        shares = np.zeros(self.case.problem.width)
        for packing, amount in zip(self.packings, self.mix.tolist(), strict=False):
            if amount > 0:
                shares[list(packing)] += amount
        return shares

    def most_telling(self, shares: Floats) -> int | None:
        """The column to branch on: a large job that the mix is in two minds about."""
        scores = {
            column: min(shares[column], 1 - shares[column])
            * (size / knapsack.room) ** 0.5
            * size**0.5
            for knapsack in self.floor.knapsacks
            for column, size in knapsack.sizes.items()
            if TOLERANCE < shares[column] < 1 - TOLERANCE
        }
        return max(scores, key=scores.__getitem__, default=None)

    def _offer(self, packings: Iterable[Sequence[int]]) -> int:
        job_of, entries = self.floor.job_of, []
        for columns in packings:
            packing = tuple(sorted(column for column in columns if column in job_of))
            if packing and packing not in self.packings:
                machine = self.machine_of[packing[0]]
                same = all(self.machine_of[column] == machine for column in packing)
                if same and self.floor.knapsacks[machine].holds(packing):
                    self.packings[packing] = None
                    rows = [*(job_of[j] for j in packing), len(self.floor.jobs) + machine]
                    entries.append(dict.fromkeys(rows, 1.0))
        if entries:
            self.program.add_columns(entries)
        self.work += 10 * len(entries)
        return len(entries)

    def _by_column(self, prices: Sequence[int]) -> dict[int, int]:
        priced = {column: prices[job] for column, job in self.floor.job_of.items()}
        return dict.fromkeys(self.machine_of, 0) | priced

    def _pack(self, prices: Sequence[int]) -> list[Packing]:
        by_column = self._by_column(prices)
        packings = [best_packing(knapsack, by_column) for knapsack in self.floor.knapsacks]
        self.work += 2 * len(by_column) + 5 * sum(packing.steps for packing in packings)
        return packings

    def _prove(self, prices: Sequence[int], packings: Sequence[Packing]) -> Conflict | None:
        if not all(packing.is_best for packing in packings):
            return None
        by_column = self._by_column(prices)
        asked = zip(self.floor.jobs, prices, strict=True)
        weights: dict[Fact, int] = self.case.combine((row, -price) for row, price in asked).weights
        held = sum(packing.value for packing in packings)
        margin = sum(prices) - held - 1  # shared out, since a looser limit has a shorter proof
        for knapsack, packing in zip(self.floor.knapsacks, packings, strict=True):
            if any(by_column[column] for column in knapsack.sizes):
                prover = LimitProver(self.case, knapsack, by_column)
                limit = packing.value + margin * packing.value // max(1, held)
                lemma = prover.prove(limit, self.deadline)
                self.work += prover.work
                if lemma is None:
                    return None
                weights[lemma] = 1
        return Conflict(weights)
