"""The most that one machine can hold at given prices."""

from collections.abc import Sequence
from typing import NamedTuple

from refinecheck.solvers.integer.facts import Form

_MAX_PACKING_STEPS = 20_000
_NO_QUOTA = -1


class Knapsack(NamedTuple):
    """A capacity row over columns that are 0 or 1, with the quota rows that lie within it."""

    row: int
    sizes: Form
    room: int
    quota_of: dict[int, int]
    """The quota row of each column that has one."""
    quota_rooms: dict[int, int]
    """By quota row, in the units of `sizes`."""

    def holds(self, columns: Sequence[int]) -> bool:
        if not all(column in self.sizes for column in columns):
            return False
        left = dict(self.quota_rooms)
        for column in columns:
            if column in self.quota_of:
                left[self.quota_of[column]] -= self.sizes[column]
        within_quotas = min(left.values(), default=0) >= 0
        return within_quotas and sum(self.sizes[column] for column in columns) <= self.room

    def by_merit(self, prices: Sequence[int]) -> list[int]:
        """The columns with a price, the highest for their size first."""
        shift = 2 * max(self.sizes.values()).bit_length()  # enough to tell any two ratios apart
        priced = (column for column in self.sizes if prices[column] > 0)
        return sorted(priced, key=lambda column: -((prices[column] << shift) // self.sizes[column]))


class Packing(NamedTuple):
    columns: tuple[int, ...]
    value: int
    is_best: bool
    """False where the search was cut short."""
    steps: int


def best_packing(knapsack: Knapsack, prices: Sequence[int]) -> Packing:
    """Depth first: fill by merit, then put back the last item taken and go on without it."""
    order = knapsack.by_merit(prices)
    items = [(prices[j], knapsack.sizes[j], knapsack.quota_of.get(j, _NO_QUOTA)) for j in order]
    left = {**knapsack.quota_rooms, _NO_QUOTA: knapsack.room}
    room, value, start = knapsack.room, 0, 0
    taken: list[int] = []
    best: tuple[int, list[int]] = (0, [])
    for steps in range(1, _MAX_PACKING_STEPS):
        if value + _fractional_value(items[start:], room, left.copy()) > best[0]:
            for place in range(start, len(items)):
                price, size, quota = items[place]
                if size <= room and size <= left[quota]:
                    room, value, left[quota] = room - size, value + price, left[quota] - size
                    taken.append(place)
            if value > best[0]:
                best = (value, taken.copy())
        if not taken:
            return Packing(tuple(order[place] for place in best[1]), best[0], True, steps)
        price, size, quota = items[taken[-1]]
        room, value, left[quota] = room + size, value - price, left[quota] + size
        start = taken.pop() + 1
    return Packing(tuple(order[place] for place in best[1]), best[0], False, _MAX_PACKING_STEPS)


def _fractional_value(items: list[tuple[int, int, int]], room: int, left: dict[int, int]) -> int:
    """An upper bound: the value if the items that fit could also be taken in part."""
    value, largest = 0, room
    for price, size, quota in items:
        if size > largest:
            continue
        share = min(size, room, left[quota])
        value += price if share == size else -(-price * share // size)
        room -= share
        if not room:
            break
        left[quota] -= share
    return value
