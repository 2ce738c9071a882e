"""Examines a case of unsplit jobs by pricing them.

If the jobs are worth more in all than the machines can hold, there is no schedule. Each machine's
limit is a knapsack problem, so this sees the room that whole jobs waste, and identical machines
cost it nothing.
"""

import math
from collections.abc import Sequence

import numpy as np

from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import Floats
from refinecheck.solvers.integer.bounded_forms import Case
from refinecheck.solvers.integer.facts import Contradiction
from refinecheck.solvers.integer.knapsack import Packing, best_packing
from refinecheck.solvers.integer.knapsack_proof import LimitProver
from refinecheck.solvers.integer.linear_bound import TOLERANCE, LinearBound
from refinecheck.solvers.integer.mix import Mix, MixPrices
from refinecheck.solvers.integer.placement import JobPlacement, job_rows, read_placement
from refinecheck.solvers.integer.reduction import Reduction, reduce_case
from refinecheck.solvers.integer.tree import Found, Split, Verdict

_HIGHEST_PRICE = 100_000
_SMOOTHING = 0.8  # how much of the best prices so far goes into the next ones
_WORK_PER_TURN = 100_000
_REMEMBERED_PER_JOB = 15


class PriceBound:
    def __init__(self, root: Case, deadline: Deadline) -> None:
        self._linear = LinearBound(root, deadline)
        self._deadline = deadline
        self._pricing_work = 0
        self._packings: list[tuple[int, ...]] = []  # the latest first, to start each mix from
        self._paused: tuple[Reduction, _ColumnGeneration, Split] | None = None

    @property
    def work(self) -> int:
        return self._linear.work + self._pricing_work

    def examine(self, case: Case) -> Verdict | Split | None:
        if self._paused is None and (finding := self._start_generation(case)):
            return finding
        assert self._paused is not None
        reduction, generation, plain_split = self._paused
        before = generation.work
        while generation.is_open and generation.work < before + _WORK_PER_TURN:
            generation.add_packings()
        self._pricing_work += generation.work - before
        if generation.is_open:
            return None
        self._paused = None
        self._remember(generation, reduction.kept)
        return generation.conflict or _follow_mix(reduction, generation) or plain_split

    def _start_generation(self, case: Case) -> Verdict | Split | None:
        plain = self._linear.examine(case)
        if not isinstance(plain, Split):
            return plain
        reduction = reduce_case(case)
        if isinstance(reduction, Contradiction):
            return reduction
        placement = read_placement(reduction.case)
        if placement is None:
            return plain
        costs = self._linear.capacity_costs()[list(reduction.kept)]
        generation = _ColumnGeneration(reduction.case, placement, costs, self._deadline)
        places = {column: place for place, column in enumerate(reduction.kept)}
        generation.mix.offer(
            [places[j] for j in packing if j in places] for packing in self._packings
        )
        self._pricing_work += generation.work + 3 * case.problem.size
        self._paused = (reduction, generation, plain)
        return None

    def _remember(self, generation: "_ColumnGeneration", kept: Sequence[int]) -> None:
        latest = [
            tuple(kept[j] for j in p) for p in reversed(generation.mix.packings) if len(p) > 1
        ]
        limit = _REMEMBERED_PER_JOB * len(job_rows(generation.case))
        self._packings = list(dict.fromkeys([*latest, *self._packings]))[:limit]


def _follow_mix(reduction: Reduction, generation: "_ColumnGeneration") -> Found | Split | None:
    """The mix as a schedule, or else a split on a large job that it shares between machines."""
    case = reduction.case
    shares = generation.mix.shares(case.problem.width).tolist()
    point = [0] * len(shares)
    for row in job_rows(case):
        point[max(case.problem.forms[row], key=shares.__getitem__)] = 1
    if case.admits(point):
        return Found(reduction.lift(point))
    scores = {
        column: min(shares[column], 1 - shares[column]) * (size / knapsack.room)
        for knapsack in generation.placement.knapsacks
        for column, size in knapsack.sizes.items()
        if TOLERANCE < shares[column] < 1 - TOLERANCE
    }
    return Split(reduction.kept[max(scores, key=scores.__getitem__)], -1, -1) if scores else None


class _ColumnGeneration:
    """Adds packings to the mix until its prices refute the case, or it shows that none can."""

    def __init__(
        self, case: Case, placement: JobPlacement, costs: Floats, deadline: Deadline
    ) -> None:
        self.case, self.placement, self.mix = case, placement, Mix(placement)
        self.is_open = True
        self.conflict: Contradiction | None = None
        self._deadline = deadline
        self._packing_work = 0
        # The relaxation prices a job at its cheapest machine, which is a good place to start.
        start = np.array([costs[list(case.problem.forms[row])].min() for row in placement.jobs])
        self._best = (0.0, start if start.any() else np.ones(len(start)))

    @property
    def work(self) -> int:
        return self.mix.work + self._packing_work

    def add_packings(self) -> None:
        solved = self.mix.solve(self._deadline)
        if solved is None or solved.load <= 1 + TOLERANCE:
            self.is_open = False
            return
        center = self._best[1] * (solved.load / self._best[1].sum())
        for prices in (_SMOOTHING * center + (1 - _SMOOTHING) * solved.prices, solved.prices):
            whole = np.round(prices * (_HIGHEST_PRICE / prices.max())).astype(int).tolist()
            packings = self._pack(whole)
            ratio = sum(whole) / max(1, sum(packing.value for packing in packings))
            if ratio > self._best[0]:
                self._best = (ratio, prices)
            # A wider margin makes a shorter proof, so the first prices that would do are not taken.
            if ratio - 1 > (solved.load - 1) / 3:
                break
            if self.mix.offer(self._gainful(packings, solved)):
                return
        self.is_open = False
        self.conflict = self._prove(whole, packings) if ratio > 1 else None

    def _gainful(self, packings: Sequence[Packing], solved: MixPrices) -> list[tuple[int, ...]]:
        return [
            packing.columns
            for packing, limit in zip(packings, solved.limits.tolist(), strict=True)
            if math.fsum(solved.prices[self.placement.job_of[j]] for j in packing.columns)
            > limit + 1e-9
        ]

    def _by_column(self, prices: Sequence[int]) -> list[int]:
        job_of = self.placement.job_of
        return [prices[job_of[j]] if j in job_of else 0 for j in range(self.case.problem.width)]

    def _pack(self, prices: Sequence[int]) -> list[Packing]:
        by_column = self._by_column(prices)
        packings = [best_packing(knapsack, by_column) for knapsack in self.placement.knapsacks]
        self._packing_work += 2 * len(by_column) + 4 * sum(packing.steps for packing in packings)
        return packings

    def _prove(self, prices: Sequence[int], packings: Sequence[Packing]) -> Contradiction | None:
        if not all(packing.is_best for packing in packings):
            return None
        by_column = self._by_column(prices)
        asked = zip(self.placement.jobs, prices, strict=True)
        weights = self.case.combine((row, -price) for row, price in asked).weights
        held = sum(packing.value for packing in packings)
        margin = sum(prices) - held - 1
        if margin < 0:
            return None
        for knapsack, packing in zip(self.placement.knapsacks, packings, strict=True):
            if any(by_column[column] for column in knapsack.sizes):
                prover = LimitProver(self.case, knapsack, by_column)
                limit = packing.value + margin * packing.value // max(1, held)
                lemma = prover.prove(limit, self._deadline)
                self._packing_work += prover.work
                if lemma is None:
                    return None
                weights[lemma] = 1
        return Contradiction(weights)
