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
from refinecheck.solvers.integer.facts import Conflict
from refinecheck.solvers.integer.knapsack import Packing, best_packing
from refinecheck.solvers.integer.knapsack_proof import LimitProver
from refinecheck.solvers.integer.linear_bound import TOLERANCE, LinearBound
from refinecheck.solvers.integer.mix import Blend, Mix
from refinecheck.solvers.integer.placement import Placement, job_rows, read_floor
from refinecheck.solvers.integer.reduction import Reduction, reduce_case
from refinecheck.solvers.integer.tree import Found, Split, Verdict

_HIGHEST_PRICE = 100_000
_STEADINESS = 0.8  # how much of the best prices so far goes into the next ones
_WORK_PER_TURN = 100_000
_REMEMBERED_PER_JOB = 15


class PriceBound:
    def __init__(self, root: Case, deadline: Deadline) -> None:
        self._linear = LinearBound(root, deadline)
        self._deadline = deadline
        self._pricing_work = 0
        self._packings: list[tuple[int, ...]] = []  # the latest first, to start each mix from
        self._paused: tuple[Reduction, _Market, Split] | None = None

    @property
    def work(self) -> int:
        return self._linear.work + self._pricing_work

    def examine(self, case: Case) -> Verdict | Split | None:
        if self._paused is None and (finding := self._open_market(case)):
            return finding
        assert self._paused is not None
        reduction, market, plain_split = self._paused
        before = market.work
        while market.is_open and market.work < before + _WORK_PER_TURN:
            market.trade()
        self._pricing_work += market.work - before
        if market.is_open:
            return None
        self._paused = None
        self._remember(market, reduction.kept)
        return market.conflict or _follow_mix(reduction, market) or plain_split

    def _open_market(self, case: Case) -> Verdict | Split | None:
        plain = self._linear.examine(case)
        if not isinstance(plain, Split):
            return plain
        reduction = reduce_case(case)
        if isinstance(reduction, Conflict):
            return reduction
        floor = read_floor(reduction.case)
        if floor is None:
            return plain
        costs = self._linear.capacity_costs()[list(reduction.kept)]
        market = _Market(reduction.case, floor, costs, self._deadline)
        places = {column: place for place, column in enumerate(reduction.kept)}
        market.mix.offer([places[j] for j in packing if j in places] for packing in self._packings)
        self._pricing_work += market.work + 3 * case.problem.size
        self._paused = (reduction, market, plain)
        return None

    def _remember(self, market: "_Market", kept: Sequence[int]) -> None:
        latest = [tuple(kept[j] for j in p) for p in reversed(market.mix.packings) if len(p) > 1]
        limit = _REMEMBERED_PER_JOB * len(job_rows(market.case))
        self._packings = list(dict.fromkeys([*latest, *self._packings]))[:limit]


def _follow_mix(reduction: Reduction, market: "_Market") -> Found | Split | None:
    """The mix as a schedule, or else a split on a large job that it is in two minds about."""
    case = reduction.case
    shares = market.mix.shares(case.problem.width).tolist()
    point = [0] * len(shares)
    for row in job_rows(case):
        point[max(case.problem.forms[row], key=shares.__getitem__)] = 1
    if case.admits(point):
        return Found(reduction.lift(point))
    scores = {
        column: min(shares[column], 1 - shares[column]) * (size / knapsack.room)
        for knapsack in market.floor.knapsacks
        for column, size in knapsack.sizes.items()
        if TOLERANCE < shares[column] < 1 - TOLERANCE
    }
    return Split(reduction.kept[max(scores, key=scores.__getitem__)], -1, -1) if scores else None


class _Market:
    """Adds packings to the mix until its prices refute the case, or it shows that none can."""

    def __init__(self, case: Case, floor: Placement, costs: Floats, deadline: Deadline) -> None:
        self.case, self.floor, self.mix = case, floor, Mix(floor)
        self.is_open = True
        self.conflict: Conflict | None = None
        self._deadline = deadline
        self._packing_work = 0
        # The relaxation prices a job at its cheapest machine, which is a good place to start.
        start = np.array([costs[list(case.problem.forms[row])].min() for row in floor.jobs])
        self._best = (0.0, start if start.any() else np.ones(len(start)))

    @property
    def work(self) -> int:
        return self.mix.work + self._packing_work

    def trade(self) -> None:
        blend = self.mix.solve(self._deadline)
        if blend is None or blend.load <= 1 + TOLERANCE:
            self.is_open = False
            return
        steady = self._best[1] * (blend.load / self._best[1].sum())
        for prices in (_STEADINESS * steady + (1 - _STEADINESS) * blend.prices, blend.prices):
            whole = np.round(prices * (_HIGHEST_PRICE / prices.max())).astype(int).tolist()
            packings = self._pack(whole)
            ratio = sum(whole) / max(1, sum(packing.value for packing in packings))
            if ratio > self._best[0]:
                self._best = (ratio, prices)
            # A wider margin makes a shorter proof, so the first prices that would do are not taken.
            if ratio - 1 > (blend.load - 1) / 3:
                break
            if self.mix.offer(self._gainful(packings, blend)):
                return
        self.is_open = False
        self.conflict = self._prove(whole, packings) if ratio > 1 else None

    def _gainful(self, packings: Sequence[Packing], blend: Blend) -> list[tuple[int, ...]]:
        return [
            packing.columns
            for packing, limit in zip(packings, blend.limits.tolist(), strict=True)
            if math.fsum(blend.prices[self.floor.job_of[j]] for j in packing.columns) > limit + 1e-9
        ]

    def _by_column(self, prices: Sequence[int]) -> list[int]:
        job_of = self.floor.job_of
        return [prices[job_of[j]] if j in job_of else 0 for j in range(self.case.problem.width)]

    def _pack(self, prices: Sequence[int]) -> list[Packing]:
        by_column = self._by_column(prices)
        packings = [best_packing(knapsack, by_column) for knapsack in self.floor.knapsacks]
        self._packing_work += 2 * len(by_column) + 4 * sum(packing.steps for packing in packings)
        return packings

    def _prove(self, prices: Sequence[int], packings: Sequence[Packing]) -> Conflict | None:
        if not all(packing.is_best for packing in packings):
            return None
        by_column = self._by_column(prices)
        asked = zip(self.floor.jobs, prices, strict=True)
        weights = self.case.combine((row, -price) for row, price in asked).weights
        held = sum(packing.value for packing in packings)
        margin = sum(prices) - held - 1
        if margin < 0:
            return None
        for knapsack, packing in zip(self.floor.knapsacks, packings, strict=True):
            if any(by_column[column] for column in knapsack.sizes):
                prover = LimitProver(self.case, knapsack, by_column)
                limit = packing.value + margin * packing.value // max(1, held)
                lemma = prover.prove(limit, self._deadline)
                self._packing_work += prover.work
                if lemma is None:
                    return None
                weights[lemma] = 1
        return Conflict(weights)
