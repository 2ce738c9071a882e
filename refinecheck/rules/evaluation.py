"""Exact evaluation of the rules' rows: which are broken, where, and by how much."""

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import Number, divide, within_limit
from refinecheck.model.stock import stock_handed_out
from refinecheck.model.tooling import Tooling
from refinecheck.rules.linear import Row, Values
from refinecheck.rules.quantities import Quantities, SampledQuantities, stated_values
from refinecheck.rules.rule import Violation as Violation
from refinecheck.rules.validity import RULES, stock_balances


class Evaluation(NamedTuple):
    """The rows that an envelope's stated values must satisfy, and those values."""

    rows: list[Row]
    values: Values

    @classmethod
    def of(cls, tooling: Tooling, envelope: Envelope) -> "Evaluation":
        rows, values = _rows_and_values(Quantities, tooling, envelope)
        return cls(list(rows), values)

    @classmethod
    def distinct(cls, tooling: Tooling, envelope: Envelope) -> "Evaluation":
        """One row for each that reads differently once its variables have their values.

        A large plan says the same few things over and over.
        """
        rows, values = _rows_and_values(SampledQuantities, tooling, envelope)
        value_of = values.get
        readings = {
            (row.sense, row.bound, *row.terms.values(), *map(value_of, row.terms)): row
            for row in rows
        }
        return cls(list(readings.values()), values)

    def broken(self) -> list[Row]:
        return [row for row in self.rows if row.miss(self.values)]

    def violations(self) -> tuple[Violation, ...]:
        return tuple(map(self._violation, self.broken()))

    def units_missed(self, row: Row) -> Number | None:
        """The fewest units that must move for the row to hold; `None` if no quantity can."""
        if row.name[0] != "capacity":
            about_molds = any(variable[0] == "installed" for variable in row.terms)
            return None if about_molds else row.miss(self.values)
        rates = [rate for quota, rate in row.terms.items() if self.values[quota] > 0]
        return divide(row.miss(self.values), max(rates)) if rates else None

    def _violation(self, row: Row) -> Violation:
        left = sum(c * self.values.get(v, 0) for v, c in row.terms.items() if c > 0)
        right = row.bound + left - row.total(self.values)
        place = RULES[str(row.name[0])].place_of(row.name)
        left, right = within_limit(left), within_limit(right)
        return Violation(str(row.name[0]), place, left, row.sense, right)


def _rows_and_values(
    quantities: type[Quantities], tooling: Tooling, envelope: Envelope
) -> tuple[Iterable[Row], Values]:
    plan = quantities(tooling, stated_values(envelope))
    values = plan.stated | dict.fromkeys(plan.installed, 1)
    handed = stock_handed_out(tooling.plant, envelope)
    values |= {cell: handed.get(cell[1], 0) for cell in plan.from_stock if cell not in values}
    for stock, balance in stock_balances(plan):
        values[stock] = within_limit(balance.bound - balance.total(values))
    rules = (r for r in RULES.values() if not set(r.waits_for).intersection(envelope.open_tables))
    return chain.from_iterable(rule.rows(plan) for rule in rules), values
