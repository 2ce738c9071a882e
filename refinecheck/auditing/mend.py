"""Makes nearly true rows exactly true, by the smallest moves that it finds close to the trouble."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from refinecheck.model.numbers import Number, simplify
from refinecheck.rules.linear import Key, Row, System, Values
from refinecheck.rules.quantities import CELLS
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import Deadline

# How many rows away from a broken one to look, before a sliver of an order may go unmet.
_REACH_WITHOUT_NEW_SHORTFALL = 8


def mend(
    rows: Sequence[Row], start: Values, stated: Values, tolerance: Number, deadline: Deadline
) -> Values | None:
    """New values for some of the envelope's cells, each within the tolerance of its stated one."""
    if not any(row.miss(start) for row in rows):
        return {}
    mender = _Mender(rows, start, stated, tolerance)
    for index, row in enumerate(rows):
        if row.miss(mender.values) and not mender.mend_row(index, deadline):
            return None
    return {
        v: value for v, value in mender.values.items() if v[0] in CELLS and value != start.get(v, 0)
    }


class _Mender:
    """Mends one row at a time, and never breaks one that holds."""

    def __init__(
        self, rows: Sequence[Row], start: Values, stated: Values, tolerance: Number
    ) -> None:
        self.rows, self.stated, self.tolerance = rows, stated, tolerance
        self.values = dict(start)
        self.rows_with: dict[Key, list[int]] = defaultdict(list)
        for index, row in enumerate(rows):
            for variable in row.terms:
                self.rows_with[variable].append(index)

    def mend_row(self, index: int, deadline: Deadline) -> bool:
        for new_shortfall in (False, True):
            for free in self._neighborhoods(index, new_shortfall):
                if self._move(index, free, deadline):
                    return True
        return False

    def _neighborhoods(self, index: int, new_shortfall: bool) -> Iterator[list[Key]]:
        """Ever wider sets of variables that may move."""
        free: dict[Key, None] = {}
        reached: Iterable[int] = [index]
        reach = 0
        while new_shortfall or reach < _REACH_WITHOUT_NEW_SHORTFALL:
            found = dict.fromkeys(
                variable
                for near in reached
                for variable in self.rows[near].terms
                if variable not in free and self._may_move(variable, new_shortfall)
            )
            free |= found
            reach += 1
            if not found or reach.bit_count() == 1:
                yield list(free)
            if not found:
                return
            reached = self._rows_touching(found)

    def _may_move(self, variable: Key, new_shortfall: bool) -> bool:
        kind, stated = variable[0], self.stated.get(variable, 0)
        if kind in ("quota", "fulfillment"):
            return stated > 0 or self.values.get(variable, 0) < 0
        if kind in ("outsourced", "unmet"):
            return new_shortfall or stated > 0
        return variable in self.stated or kind in ("stock", "take")

    def _rows_touching(self, variables: Iterable[Key]) -> list[int]:
        return list(dict.fromkeys(near for v in variables for near in self.rows_with[v]))

    def _move(self, index: int, free: list[Key], deadline: Deadline) -> bool:
        """Solve for each variable's rise and fall, so that the solver starts from no move at all."""
        rows = [row for variable in free for row in self._limits(variable)]
        movable = set(free)
        for near in dict.fromkeys([index, *self._rows_touching(free)]):
            row = self.rows[near]
            terms = {
                (way, *variable): sign * coefficient
                for variable, coefficient in row.terms.items()
                if variable in movable
                for way, sign in (("rise", 1), ("fall", -1))
            }
            rows.append(Row(row.name, terms, row.sense, row.bound - row.total(self.values)))
        costs = {
            (way, *v): -self._cost(v) for v in free if v[0] in CELLS for way in ("rise", "fall")
        }
        moves = smt.maximize(System(tuple(rows)), costs, deadline)
        if not isinstance(moves, dict):
            return False
        for variable in free:
            move = moves.get(("rise", *variable), 0) - moves.get(("fall", *variable), 0)
            self.values[variable] = simplify(self.values.get(variable, 0) + move)
        return True

    def _limits(self, variable: Key) -> Iterator[Row]:
        value, stated = self.values.get(variable, 0), self.stated.get(variable, 0)
        move: Values = {("rise", *variable): 1, ("fall", *variable): -1}
        if variable[0] not in CELLS:
            yield Row(variable, move, ">=", -value)
            return
        stays_zero = variable[0] in ("quota", "fulfillment") and stated <= 0
        yield Row(variable, move, ">=", max(0, stated - self.tolerance) - value)
        yield Row(variable, move, "<=", (0 if stays_zero else stated + self.tolerance) - value)

    def _cost(self, variable: Key) -> int:
        """Whole numbers are likelier to be meant, and so is a shortfall of zero."""
        value = self.values.get(variable, 0)
        if value == 0 and variable[0] in ("outsourced", "unmet"):
            return 20 if variable[0] == "outsourced" else 10
        return 3 if value.denominator == 1 else 1
