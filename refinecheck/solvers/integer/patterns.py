"""The linear program over machines' loads (Gilmore and Gomory), and the patterns that it mixes."""

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import Bounds, Floats, LinearProgram
from refinecheck.solvers.integer.like_machines import Bin, Pattern, Sizes
from refinecheck.solvers.integer.linear_bound import TOLERANCE
from refinecheck.solvers.program import Program

_FINEST_GRID = 100_000  # the longest table of a knapsack; a day's seconds fit


class Remainder(NamedTuple):
    """The jobs of each item that are still to place, and the idle machines of each bin."""

    jobs: tuple[int, ...]
    machines: tuple[int, ...]

    def after(self, pattern: Pattern) -> "Remainder":
        taken = Counter(pattern.items)
        return Remainder(
            tuple(max(0, count - taken[item]) for item, count in enumerate(self.jobs)),
            tuple(count - (at == pattern.bin) for at, count in enumerate(self.machines)),
        )


class PatternProgram:
    """Makes the machines' load least: the share of them that a mix of patterns needs."""

    def __init__(self, bins: Sequence[Bin], whole: Remainder) -> None:
        self.patterns: dict[Pattern, Counter[int]] = {}
        self.load = np.inf
        self.prices: Floats = np.zeros(len(whole.jobs))
        self.amounts: dict[Pattern, float] = {}
        self._bins, self._whole, self._left = bins, whole, whole
        self._own_work = 0
        program = Program()
        load = program.variable(("load",), gain=-1)
        for item, count in enumerate(whole.jobs):
            program.row(("covered", item), {}, ">=", count)
        for at, count in enumerate(whole.machines):
            program.row(("machines", at), {load: -count}, "<=", 0)
        self._program = LinearProgram(program)
        for at, one in enumerate(bins):
            self._offer(Pattern(at, (item,)) for item, size in enumerate(one.sizes) if size)
        self._offer(self._best_at(np.array([max(s) for s in _by_item(bins)], dtype=float)))

    @property
    def work(self) -> int:
        return self._program.work + self._own_work

    def restrict(self, left: Remainder) -> None:
        self._left = left
        most = [
            np.inf if all(n <= left.jobs[item] for item, n in taken.items()) else 0
            for taken in self.patterns.values()
        ]
        in_use = np.subtract(self._whole.machines, left.machines)
        rows = Bounds(
            np.append(left.jobs, np.full(len(in_use), -np.inf)),
            np.append(np.full(len(left.jobs), np.inf), -in_use),
        )
        self._program.set_bounds(Bounds(np.zeros(len(most) + 1), np.array([np.inf, *most])), rows)
        self._own_work += len(most)

    def improve(self, deadline: Deadline) -> bool:
        """Solve, and add patterns that pay. False once the jobs fit, or no pattern would help."""
        answer = self._program.solve(deadline)
        if answer.status != "solved":
            self.load = np.inf
            return False
        self.load, *amounts = answer.point.tolist()
        self.amounts = {p: n for p, n in zip(self.patterns, amounts, strict=True) if n > TOLERANCE}
        covers, limits = np.split(answer.weights, [len(self.prices)])
        self.prices = np.maximum(-covers, 0)
        return self.load > 1 + TOLERANCE and self._offer(
            pattern
            for pattern in self._best_at(self.prices)
            if self.prices[list(pattern.items)].sum() > limits[pattern.bin] * (1 + 1e-9)
        )

    def _best_at(self, prices: Floats) -> Iterator[Pattern]:
        """Each bin's best pattern, then the best of what those leave, so that they fit together."""
        left = self._left
        for _ in range(4):
            for pattern in best_patterns(self._bins, left.jobs, prices):
                self._own_work += len(prices) * (4 + _grid(self._bins[pattern.bin].room) // 1000)
                yield pattern
                left = left.after(pattern)

    def _offer(self, patterns: Iterable[Pattern]) -> bool:
        entries = []
        for pattern in patterns:
            if pattern.items and pattern not in self.patterns:
                taken = self.patterns[pattern] = Counter(pattern.items)
                entries.append({**taken, len(self.prices) + pattern.bin: 1.0})
        if entries:
            self._program.add_columns(entries)
        return bool(entries)


def best_patterns(
    bins: Sequence[Bin], counts: Sequence[int], prices: Floats, *, generous: bool = False
) -> Iterator[Pattern]:
    """The most valuable pattern of each bin, by one table for the bins that share their sizes.

    On a grid, sizes are rounded up, so each pattern fits. `generous` rounds them down, so no
    pattern that fits is worth more.
    """
    for sizes in dict.fromkeys(one.sizes for one in bins):
        rooms = {at: one.room for at, one in enumerate(bins) if one.sizes == sizes}
        largest = max(rooms.values())
        grid = _grid(largest)
        worth, steps = np.zeros(grid + 1), []
        for item, size in enumerate(sizes):
            length = size * grid // largest if generous else -(-size * grid // largest)
            wanted = min(counts[item], largest // size) if size and prices[item] > 0 else 0
            for count in _in_powers_of_two(wanted):
                if (taken := count * length) <= grid:
                    with_them = worth[: grid + 1 - taken] + count * prices[item]
                    steps.append((item, count, taken, with_them > worth[taken:]))
                    np.maximum(worth[taken:], with_them, out=worth[taken:])
        for at, room in rooms.items():
            left, items = room * grid // largest, []
            for item, count, taken, pays in reversed(steps):
                if taken <= left and pays[left - taken]:
                    left -= taken
                    items += [item] * count
            yield Pattern(at, tuple(reversed(items)))


def tight_patterns(bins: Sequence[Bin], left: Remainder, most: int) -> list[Pattern] | None:
    """Every pattern that wastes no more than the machines have to spare between them.

    `None` if there are more than `most`, or if the machines' speeds differ.
    """
    sizes = bins[0].sizes
    if any(one.sizes != sizes or one.room > _FINEST_GRID for one in bins):
        return None
    spare = sum(one.room * count for one, count in zip(bins, left.machines, strict=True))
    spare -= sum(size * count for size, count in zip(sizes, left.jobs, strict=True))
    items = [item for item, count in enumerate(left.jobs) for _ in range(count)]
    # Bit n of `sums[k]` says that some of the jobs from the k-th on take exactly n.
    sums, within = [1], (2 << max(one.room for one in bins)) - 1
    for item in reversed(items):
        sums.append((sums[-1] | sums[-1] << sizes[item]) & within)
    sums.reverse()

    def filling(at: int) -> Iterator[Pattern]:
        waiting: list[tuple[int, int, tuple[int, ...]]] = [(0, bins[at].room, ())]
        while waiting:
            first, room, taken = waiting.pop()
            if room <= spare:
                yield Pattern(at, taken)
            for k in range(first, len(items)):
                rest = room - sizes[items[k]]
                is_new = k == first or items[k] != items[k - 1]
                if is_new and rest >= 0 and (sums[k + 1] & (2 << rest) - 1) >> max(0, rest - spare):
                    waiting.append((k + 1, rest, (*taken, items[k])))

    every = (pattern for at, idle in enumerate(left.machines) if idle for pattern in filling(at))
    found = list(itertools.islice(every, most + 1))
    return found if len(found) <= most else None


def _by_item(bins: Sequence[Bin]) -> Iterator[Sizes]:
    return zip(*(one.sizes for one in bins), strict=True)


def _grid(room: int) -> int:
    return min(room, _FINEST_GRID)


def _in_powers_of_two(count: int) -> Iterator[int]:
    """Parts of the count, some of which add up to any smaller one."""
    part = 1
    while count:
        yield (taken := min(part, count))
        count, part = count - taken, 2 * part
