"""Settles unsplit jobs on like machines by patterns, with no search among equal jobs or machines.

If no mix of patterns fits, the prices of the mix are the certificate. Otherwise a dive rounds the
mix, one machine at a time, and HiGHS places the jobs on which a dive gets stuck.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Generator, Iterator, Sequence

import numpy as np

from refinecheck.rules.linear import Key
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import solve
from refinecheck.solvers.integer.bounded_forms import open_case
from refinecheck.solvers.integer.facts import Contradiction, Fact, Lemma, substituted
from refinecheck.solvers.integer.knapsack import Knapsack
from refinecheck.solvers.integer.knapsack_proof import LimitProver
from refinecheck.solvers.integer.like_machines import Bin, LikeMachines, Pattern
from refinecheck.solvers.integer.linear_bound import TOLERANCE
from refinecheck.solvers.integer.patterns import (
    PatternProgram,
    Remainder,
    best_patterns,
    tight_patterns,
)
from refinecheck.solvers.integer.tree import Found
from refinecheck.solvers.program import Program

_DIVES = 8
_MOST_PATTERNS = 3_000
_MOST_NODES = 300
_FIRST_UNDONE = 8  # machines whose patterns are taken back when a dive is stuck; then twice that
_PRICE_SCALES = (*range(1, 25), 100, 1_000, 100_000)  # coarse prices make far shorter proofs


class BinPacking:
    def __init__(self, day: LikeMachines, deadline: Deadline) -> None:
        self._day, self._deadline = day, deadline
        self._whole = Remainder(
            tuple(map(len, day.items)), tuple(len(one.machines) for one in day.bins)
        )
        self._mix = PatternProgram(day.bins, self._whole)
        self._own_work = 0
        self._has_no_schedule = False

    def search(self) -> Generator[int, None, Found | Contradiction | None]:
        """Yields the work done so far. `None` leaves the day to the general searches."""
        if not (yield from self._fits(self._whole)):
            return self._refute()
        for seed in range(_DIVES):
            chosen = yield from self._dive(random.Random(seed))
            for kept in _shorter(len(chosen)):
                if (rest := self._finish(self._left_after(chosen[:kept]), seed)) is not None:
                    point = self._day.point([*chosen[:kept], *rest])
                    return Found(point) if self._day.case.admits(point) else None
                if self._has_no_schedule:
                    return None
                yield self._mix.work + self._own_work
        return None

    def _fits(self, left: Remainder) -> Generator[int, None, bool]:
        self._mix.restrict(left)
        while self._mix.improve(self._deadline):
            yield self._mix.work + self._own_work
        return self._mix.load <= 1 + TOLERANCE

    def _dive(self, chance: random.Random) -> Generator[int, None, list[Pattern]]:
        """Give a machine one of the patterns that the mix uses most, while the rest still fits."""
        chosen: list[Pattern] = []
        left = self._whole
        while any(left.jobs) and (yield from self._fits(left)):
            amounts = {p: n for p, n in self._mix.amounts.items() if left.machines[p.bin]}
            if not amounts:
                break
            chosen.append(max(amounts, key=lambda p: amounts[p] + chance.random() / 5))
            left = left.after(chosen[-1])
        return chosen

    def _left_after(self, patterns: Sequence[Pattern]) -> Remainder:
        left = self._whole
        for pattern in patterns:
            left = left.after(pattern)
        return left

    def _finish(self, left: Remainder, seed: int) -> list[Pattern] | None:
        """Patterns that cover the rest: among all that could, or else among the mix's own."""
        if not any(left.jobs):
            return []
        tight = tight_patterns(self._day.bins, left, _MOST_PATTERNS)
        patterns = list(self._mix.patterns) if tight is None else tight
        program = Program()
        covers: defaultdict[int, dict[Key, int]] = defaultdict(dict)
        uses: defaultdict[int, dict[Key, int]] = defaultdict(dict)
        for place, pattern in enumerate(patterns):
            taken = Counter(item for item in pattern.items if left.jobs[item])
            if taken and left.machines[pattern.bin]:
                uses[pattern.bin][program.variable((place,), integer=True)] = 1
                for item, count in taken.items():
                    covers[item][place,] = min(count, left.jobs[item])
        for item, count in enumerate(left.jobs):
            program.row(("covered", item), covers[item], ">=" if tight is None else "=", count)
        for at, count in enumerate(left.machines):
            program.row(("machines", at), uses[at], "<=", count)
        options = {"mip_max_nodes": _MOST_NODES << seed}
        solution = solve(program, self._deadline, seed=seed, options=options)
        self._own_work += 10_000 + 500 * len(program.variables)
        if solution.values is None:
            is_complete = tight is not None and left == self._whole
            self._has_no_schedule = is_complete and solution.status == "infeasible"
            return None
        amounts = solution.values
        return [p for at, p in enumerate(patterns) for _ in range(int(amounts.get((at,), 0)))]

    def _refute(self) -> Contradiction | None:
        """At whole prices near the mix's, the jobs are worth more than the machines can hold."""
        day, (jobs, machines) = self._day, self._whole
        for scale in self._deadline.during(_PRICE_SCALES if self._mix.prices.any() else ()):
            rounded = np.round(self._mix.prices * (scale / self._mix.prices.max()))
            prices: list[int] = rounded.astype(int).tolist()
            best = sorted(best_patterns(day.bins, jobs, rounded, generous=True))
            most = [sum(prices[item] for item in pattern.items) for pattern in best]
            worth = sum(price * count for price, count in zip(prices, jobs, strict=True))
            held = sum(value * count for value, count in zip(most, machines, strict=True))
            if worth > held:
                # The margin is shared out, since a looser limit has a shorter proof.
                limits = [value * (worth - 1) // max(1, held) for value in most]
                return self._conflict(prices, limits)
        return None

    def _conflict(self, prices: Sequence[int], limits: Sequence[int]) -> Contradiction | None:
        day = self._day
        priced = zip(day.items, prices, strict=True)
        asked = ((day.placement.jobs[job], -price) for jobs, price in priced for job in jobs)
        weights = day.case.combine(asked).weights
        for one, limit in zip(day.bins, limits, strict=True):
            lemmas = self._limit_lemmas(one, prices, limit)
            if lemmas is None:
                return None
            weights |= dict.fromkeys(lemmas, 1)
        return Contradiction(weights)

    def _limit_lemmas(self, one: Bin, prices: Sequence[int], limit: int) -> list[Fact] | None:
        """That no machine of the bin holds more than the limit: proved once, on items' counts."""
        sizes = {item: size for item, size in enumerate(one.sizes) if size and prices[item]}
        if not sizes:
            return []
        counted = open_case([(item,) for item in range(len(prices))], [True] * len(prices), [sizes])
        bounds = [*self._whole.jobs, one.room]
        givens = [Fact({}) for _ in bounds]
        for form, (bound, fact) in enumerate(zip(bounds, givens, strict=True)):
            counted.restrict(form, 1, bound, fact)
        knapsack = Knapsack(len(prices), sizes, one.room, {}, {})
        lemma = LimitProver(counted, knapsack, prices).prove(limit, self._deadline)
        if lemma is None:
            return None
        return [self._on_machine(lemma, givens, machine) for machine in one.machines]

    def _on_machine(self, lemma: Lemma, givens: Sequence[Fact], machine: Knapsack) -> Fact:
        case, columns = self._day.case, self._day.columns(machine)
        sums = (case.combine((form, 1) for form in forms) for forms in (*columns, [machine.row]))
        facts = {given: found.weights for given, found in zip(givens, sums, strict=True)}
        parts: dict[Key, list[int]] = {(item,): found for item, found in enumerate(columns)}
        return substituted(lemma, facts, parts, case.problem.variables)


def _shorter(length: int) -> Iterator[int]:
    """How many of a dive's patterns to keep: all, then ever fewer, and at last none."""
    yield length
    undone = _FIRST_UNDONE
    while undone < length:
        yield length - undone
        undone = undone * 3 // 2
    yield 0
