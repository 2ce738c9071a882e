"""Proves that no packing of a machine is worth more than a limit, by refuting one that is."""

import math
from collections.abc import Sequence

from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.integer.bounded_forms import Case, open_case
from refinecheck.solvers.integer.facts import Contradiction, Hypothesis, Lemma, negated
from refinecheck.solvers.integer.knapsack import Knapsack
from refinecheck.solvers.integer.propagation import propagate, tighten
from refinecheck.solvers.integer.tree import Found, Split, Tree, Verdict

_MAX_WORK = 2_000_000


class LimitProver:
    """Its own case has the priced columns by merit, the machine's rows, and a row for the worth."""

    def __init__(self, case: Case, knapsack: Knapsack, prices: Sequence[int]) -> None:
        self.work = 0
        order = knapsack.by_merit(prices)
        self._prices = {item: prices[column] for item, column in enumerate(order)}
        self._sizes = [knapsack.sizes[column] for column in order]
        quotas = dict.fromkeys(knapsack.quota_of[j] for j in order if j in knapsack.quota_of)
        rows = [knapsack.row, *quotas]
        originals = [case.problem.forms[row] for row in rows]
        forms = [{item: form[j] for item, j in enumerate(order) if j in form} for form in originals]
        variables = [case.problem.variables[column] for column in order]
        self._root = open_case(variables, [True] * len(order), [*forms, self._prices])
        self._root.upper[:-1] = [case.upper[form] for form in (*order, *rows)]
        *self._limits, self._worth = self._root.problem.rows
        self._capacity = self._limits[0]
        self._innermost = {
            item: row for row, form in zip(self._limits, forms, strict=True) for item in form
        }

    def prove(self, limit: int, deadline: Deadline) -> Lemma | None:
        root = self._root.copy()
        more = Hypothesis(root.problem.variables, negated(self._prices), -limit - 1)
        root.restrict(self._worth, -1, more.at, more)
        tree = Tree(root, self)
        verdict = None
        while verdict is None and self.work < _MAX_WORK and not deadline.passed:
            verdict = tree.step()
        return Lemma(more, verdict) if isinstance(verdict, Contradiction) else None

    def examine(self, case: Case) -> Verdict | Split | None:
        self.work += 60 + 6 * len(self._sizes)
        changed = tighten(case, case.combine(self._duals(case)))
        if isinstance(changed, Contradiction):
            return changed
        conflict = propagate(case, changed or self._limits)
        if conflict or changed:
            return conflict
        free = [item for item in self._prices if not case.is_fixed(item)]
        if not free:
            return propagate(case, case.problem.rows) or Found(())
        largest = max(free, key=self._sizes.__getitem__)
        return Split(largest, -1, -int(case.least(largest)) - 1)

    def _duals(self, case: Case) -> list[tuple[int, int]]:
        """Row weights that give the fractional bound: each row is priced by the item it stops."""
        stopped = self._stopped_items(case)
        units = {row: case.problem.forms[row][item] for row, item in stopped.items()}
        scale = math.lcm(*units.values())
        last = stopped.pop(self._capacity, None)
        base = 0 if last is None else self._prices[last] * scale // self._sizes[last]
        weights = [(self._worth, -scale), (self._capacity, base)]
        for row, item in stopped.items():
            excess = self._prices[item] * scale - base * self._sizes[item]
            weights.append((row, max(0, excess // units[row])))
        return weights

    def _stopped_items(self, case: Case) -> dict[int, int]:
        """Fill by merit, in part where need be; for each row that fills up, the item at which."""
        left = {}
        for row in self._limits:
            terms, room, _ = case.capacity(row)
            first = next(iter(terms))
            used = sum(c * case.least(item) for item, c in terms.items())
            left[row] = (room - used) * (self._sizes[first] // terms[first])
        stopped: dict[int, int] = {}
        for item, each in enumerate(self._sizes):
            row, most = self._innermost[item], case.upper[item]
            if most is None or case.is_fixed(item) or row in stopped:
                continue
            size = each * (most.value - case.least(item))
            share = size if row == self._capacity else min(size, left[row])
            if share > left[self._capacity]:
                return stopped | {self._capacity: item}
            if share < size:
                stopped[row] = item
            left[self._capacity] -= share
            if row != self._capacity:
                left[row] -= share
        return stopped
