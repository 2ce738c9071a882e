"""The linear program behind the prices: a mix of packings that covers every job."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import Floats, LinearProgram
from refinecheck.solvers.integer.placement import JobPlacement
from refinecheck.solvers.program import Program


class MixPrices(NamedTuple):
    load: float
    """The packings that the busiest machine needs in all. A schedule needs one."""
    prices: Floats
    limits: Floats
    """The most that each machine's packings so far are worth at those prices."""


class Mix:
    def __init__(self, placement: JobPlacement) -> None:
        self.packings: dict[tuple[int, ...], None] = {}
        self._placement = placement
        self._machine_of = {j: m for m, sack in enumerate(placement.knapsacks) for j in sack.sizes}
        self._amounts: list[float] = []
        program = Program()
        load = program.variable(("load",), gain=-1)
        for job in range(len(placement.jobs)):
            program.row(("covered", job), {}, ">=", 1)
        for machine in range(len(placement.knapsacks)):
            program.row(("packings", machine), {load: -1}, "<=", 0)
        self._program = LinearProgram(program)
        self.offer([column] for column in placement.job_of)

    @property
    def work(self) -> int:
        return self._program.work + 15 * len(self.packings)

    def offer(self, packings: Iterable[Sequence[int]]) -> int:
        """Add the packings that are new and fit a machine. Returns how many."""
        job_of, entries = self._placement.job_of, []
        for columns in packings:
            packing = tuple(sorted(column for column in columns if column in job_of))
            if packing and packing not in self.packings:
                machine = self._machine_of[packing[0]]
                if self._placement.knapsacks[machine].holds(packing):
                    self.packings[packing] = None
                    rows = [*(job_of[j] for j in packing), len(self._placement.jobs) + machine]
                    entries.append(dict.fromkeys(rows, 1.0))
        if entries:
            self._program.add_columns(entries)
        return len(entries)

    def solve(self, deadline: Deadline) -> MixPrices | None:
        answer = self._program.solve(deadline)
        if answer.status != "solved":
            return None
        load, *self._amounts = answer.point.tolist()
        covers, limits = np.split(answer.weights, [len(self._placement.jobs)])
        return MixPrices(load, np.maximum(-covers, 0), limits)

    def shares(self, width: int) -> Floats:
        """How much of each column the last solution takes."""
        shares = np.zeros(width)
        for packing, amount in zip(self.packings, self._amounts, strict=False):
            if amount > 0:
                shares[list(packing)] += amount
        return shares
