"""The most that one machine can hold at given prices: found quickly, and proved when needed."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from refinecheck.refine.integer.facts import Assumption, Conflict, Form, Lemma, negated
from refinecheck.refine.integer.problem import Case, open_case
from refinecheck.refine.integer.propagation import propagate, tighten
from refinecheck.refine.integer.tree import Found, Split, Tree, Verdict
from refinecheck.solvers.deadline import Deadline

_MAX_PACKING_STEPS = 20_000
_MAX_PROOF_CASES = 20_000


class Knapsack(NamedTuple):
    """A capacity row over columns that are 0 or 1, with the quota rows that lie within it."""

    row: int
    sizes: Form
    room: int
    quota_of: Mapping[int, int]
    """The quota row of each column that has one."""
    quota_rooms: Mapping[int, int]
    """By quota row, in the units of `sizes`."""

    def holds(self, columns: Sequence[int]) -> bool:
        left = dict(self.quota_rooms)
        for column in columns:
            if column in self.quota_of:
                left[self.quota_of[column]] -= self.sizes[column]
        within_quotas = min(left.values(), default=0) >= 0
        return within_quotas and sum(self.sizes[column] for column in columns) <= self.room

    def by_merit(self, prices: Mapping[int, int]) -> list[int]:
        """The columns with a price, the highest for their size first."""
        shift = 2 * max(self.sizes.values()).bit_length()  # enough to tell any two ratios apart
        priced = (column for column in self.sizes if prices[column] > 0)
        return sorted(priced, key=lambda column: -((prices[column] << shift) // self.sizes[column]))


class Packing(NamedTuple):
    columns: tuple[int, ...]
    value: int
    is_best: bool
    steps: int


def best_packing(knapsack: Knapsack, prices: Mapping[int, int]) -> Packing:
    order = knapsack.by_merit(prices)
    items = [(prices[j], knapsack.sizes[j], knapsack.quota_of.get(j, -1)) for j in order]
    left = {**knapsack.quota_rooms, -1: knapsack.room}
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
        value += price * share // size if share == size else -(-price * share // size)
        room -= share
        if not room:
            break
        left[quota] -= share
    return value


class LimitProver:
    """Proves that no packing is worth more than a limit, by refuting one that is."""

    def __init__(self, case: Case, knapsack: Knapsack, prices: Mapping[int, int]) -> None:
        self.work = 0
        order = knapsack.by_merit(prices)
        self._prices = {place: prices[column] for place, column in enumerate(order)}
        self._sizes = [knapsack.sizes[column] for column in order]
        rows = [knapsack.row, *dict.fromkeys(filter(None, map(knapsack.quota_of.get, order)))]
        originals = [case.problem.forms[row] for row in rows]
        forms = [{p: form[j] for p, j in enumerate(order) if j in form} for form in originals]
        variables = [case.problem.variables[column] for column in order]
        self._root = open_case(variables, [True] * len(order), [*forms, self._prices])
        self._root.upper[:-1] = [case.upper[form] for form in (*order, *rows)]
        self._capacity, *self._quotas, self._worth = self._root.problem.rows

    def prove(self, limit: int, deadline: Deadline) -> Lemma | None:
        root = self._root.copy()
        more = Assumption(root.problem.variables, negated(self._prices), -limit - 1)
        root.restrict(self._worth, -1, more.at, more)
        tree = Tree(root, self)
        for _ in range(_MAX_PROOF_CASES):
            verdict = tree.step()
            if isinstance(verdict, Conflict):
                return Lemma(more, verdict)
            if verdict or deadline.passed:
                break
        return None

    def examine(self, case: Case) -> Verdict | Split:
        while True:
            self.work += 60 + 6 * len(self._sizes)
            weights, critical = self._duals(case)
            changed = tighten(case, case.combine(weights))
            if isinstance(changed, Conflict):
                return changed
            if conflict := propagate(case, changed or [self._capacity, *self._quotas]):
                return conflict
            free = [place for place in self._prices if not case.is_fixed(place)]
            if not free:
                return propagate(case, case.problem.rows) or Found(())
            if not changed:
                return Split(max(free, key=self._sizes.__getitem__), -1, -1)

    def _duals(self, case: Case) -> tuple[list[tuple[int, int]], int | None]:
        """Row weights that give the fractional bound: each row is priced by the item it stops."""
        last = self._first_stopped(case)
        forms = case.problem.forms
        stopped = {row: (self._prices[place], self._sizes[place]) for row, place in last.items()}
        base_price, base_size = stopped.pop(self._capacity, (0, 1))
        scale = base_size
        for row in stopped:
            scale *= forms[row][last[row]]
        weights = [(self._worth, -scale), (self._capacity, base_price * scale // base_size)]
        for row, (price, size) in stopped.items():
            excess = price * scale - base_price * size * scale // base_size
            weights.append((row, max(0, excess // forms[row][last[row]])))
        return weights, last.get(self._capacity)

    def _first_stopped(self, case: Case) -> dict[int, int]:
        """Fill by merit, in part where need be; for each row that fills up, the item at which."""
        forms = case.problem.forms
        left = {}
        quota_of = {}
        for row in (self._capacity, *self._quotas):
            bound, first = case.upper[row], next(iter(forms[row]))
            assert bound is not None
            used = sum(c * case.floor(place) for place, c in forms[row].items())
            left[row] = (bound.value - used) * (self._sizes[first] // forms[row][first])
            quota_of.update(dict.fromkeys(forms[row], row))
        last: dict[int, int] = {}
        for place, size in enumerate(self._sizes):
            quota = quota_of[place]
            if case.is_fixed(place) or quota in last:
                continue
            share = min(size, left[quota])
            if share > left[self._capacity] or (share < size and quota == self._capacity):
                return last | {self._capacity: place}
            if share < size:
                last[quota] = place
            for row in {quota, self._capacity}:
                left[row] -= share
        return last
