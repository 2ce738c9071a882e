"""Makes nearly true rows exactly true, by small moves in the values that are least likely meant."""

from collections.abc import Callable, Iterator, Sequence

from refinecheck.model.groups import linked_groups
from refinecheck.model.numbers import Number, simplify
from refinecheck.rules.linear import Key, Row, System, Values
from refinecheck.rules.quantities import CELLS
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import Deadline


class Mender:
    """`shortfall` is how far rows with `take` variables are from holding at their best."""

    def __init__(self, start: Values, stated: Values, tolerance: Number, shortfall: Number) -> None:
        self.start, self.values, self.stated = start, dict(start), stated
        self.tolerance, self.shortfall = tolerance, shortfall

    def mend(self, rows: Sequence[Row], deadline: Deadline) -> Values | None:
        """New values for some of the envelope's cells, each within tolerance of its stated one."""
        # Fractions move first, then whole numbers, and only then does a sliver go unmet.
        for may_move in (self._is_fraction, self._is_stated, self._is_stated_or_unmet):
            if self._mend_with(rows, may_move, deadline):
                cells = ((v, value) for v, value in self.values.items() if v[0] in CELLS)
                return {v: value for v, value in cells if value != self.start.get(v, 0)}
        return None

    def _is_fraction(self, cell: Key) -> bool:
        return self.values.get(cell, 0).denominator > 1 or cell[0] == "inventory"

    def _is_stated(self, cell: Key) -> bool:
        if cell[0] in ("produced", "inventory"):
            return cell in self.stated
        return self.stated.get(cell, 0) > 0 or self.values.get(cell, 0) < 0

    def _is_stated_or_unmet(self, cell: Key) -> bool:
        return cell[0] == "unmet" or self._is_stated(cell)

    def _mend_with(
        self, rows: Sequence[Row], may_move: Callable[[Key], bool], deadline: Deadline
    ) -> bool:
        """Mend each group of rows that these cells can mend. Says whether all rows now hold."""
        if not any(row.miss(self.values) for row in rows):
            return True
        variables = {variable for row in rows for variable in row.terms}
        free = {
            v
            for v in variables
            if v[0] in ("stock", "take", "handed") or (v[0] in CELLS and may_move(v))
        }
        groups = linked_groups(rows, lambda row: free.intersection(row.terms))
        broken = [group for group in groups if any(row.miss(self.values) for row in group)]
        return sum(not self._mend_group(group, free, deadline) for group in broken) == 0

    def _mend_group(self, rows: list[Row], free: set[Key], deadline: Deadline) -> bool:
        """Solve for each variable's rise and fall, so that the solver starts from no move."""
        variables = list(dict.fromkeys(v for row in rows for v in row.terms if v in free))
        in_moves = [
            Row(row.name, _moves(row, free), row.sense, row.bound - row.total(self.values))
            for row in rows
        ]
        for reach in self._reaches(rows):
            limits = (row for variable in variables for row in self._limits(variable, reach))
            moves = smt.solve(System((*in_moves, *limits)), deadline)
            if isinstance(moves, dict):
                for variable in variables:
                    move = moves["rise", *variable] - moves["fall", *variable]
                    self.values[variable] = simplify(self.values.get(variable, 0) + move)
                return True
        return False

    def _reaches(self, rows: list[Row]) -> list[Number]:
        """How far cells may move: about the size of the noise, and then all that they may."""
        rules = (row for row in rows if all(variable[0] != "take" for variable in row.terms))
        noise = 4 * max([self.shortfall, *(row.miss(self.values) for row in rules)])
        return [noise] * (noise < self.tolerance) + [2 * self.tolerance]

    def _limits(self, variable: Key, reach: Number) -> Iterator[Row]:
        value, stated = self.values.get(variable, 0), self.stated.get(variable, 0)
        rise, fall = value + reach, value - reach
        if variable[0] in CELLS:
            stays_zero = variable[0] in ("quota", "fulfillment") and stated <= 0
            rise = min(rise, 0 if stays_zero else stated + self.tolerance)
            fall = max(fall, 0, stated - self.tolerance)
            yield Row(variable, {("rise", *variable): 1}, "<=", rise - value)
            yield Row(variable, {("fall", *variable): 1}, "<=", max(0, value - fall))
        elif variable[0] in ("take", "handed"):
            yield Row(variable, {("fall", *variable): 1}, "<=", value)


def _moves(row: Row, free: set[Key]) -> Values:
    return {
        (way, *variable): sign * coefficient
        for variable, coefficient in row.terms.items()
        if variable in free
        for way, sign in (("rise", 1), ("fall", -1))
    }
