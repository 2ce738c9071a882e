"""The rules of a run list that no timing can mend, as rows for Z3 and for exact evaluation."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from refinecheck.model.envelope import Shortfall
from refinecheck.model.numbers import Number, within_limit
from refinecheck.model.order_claims import OrderClaims
from refinecheck.model.run_sequence import FullRun
from refinecheck.rules.evaluation import Violation
from refinecheck.rules.linear import Key, Row, Values


class RunRules:
    """`rows` must hold at `values`."""

    def __init__(
        self, claims: OrderClaims, runs: Sequence[FullRun], shortfall: Sequence[Shortfall]
    ) -> None:
        self._claims, self._runs = claims, {run.name: run for run in runs}
        self.values: Values = {("quantity", run.name): run.quantity for run in runs}
        for row in shortfall:
            self.values["outsourced", row.order] = row.outsourced
            self.values["unmet", row.order] = row.unmet
        self.rows = [Row(("nonnegative", *name), {name: 1}, ">=", 0) for name in self.values]
        self.rows += self._tooling_rows()
        self.rows += self._demand_rows()

    def distinct_rows(self) -> list[Row]:
        """One for each that reads differently once its variables have their values."""
        value_of = self.values.__getitem__
        readings = {(row.sense, row.bound, *map(value_of, row.terms)): row for row in self.rows}
        return list(readings.values())

    def violations(self) -> tuple[Violation, ...]:
        totals = ((row, row.total(self.values)) for row in self.rows if row.miss(self.values))
        return tuple(
            Violation(
                str(row.name[0]), self._place(row.name), within_limit(left), row.sense, row.bound
            )
            for row, left in totals
        )

    def _tooling_rows(self) -> Iterator[Row]:
        for name, run in self._runs.items():
            if (
                run.quantity > 0
                and run.mold
                and (run.machine, run.mold) not in self._claims.plant.fits
            ):
                yield Row(("mold-fit", name), {("quantity", name): 1}, "<=", 0)
            if run.quantity > 0 and not run.seconds_per_unit:
                yield Row(("compatibility", name), {("quantity", name): 1}, "<=", 0)

    def _demand_rows(self) -> Iterator[Row]:
        """An order's own runs, with the free units that are left for it, give all that it needs."""
        claims = self._claims
        made = defaultdict[str, dict[str | None, Number]](lambda: defaultdict(int))
        own = defaultdict[tuple[str, str | None], list[Key]](list)
        for name, run in self._runs.items():
            if run.quantity > 0:
                made[run.product][run.order] += run.quantity
                own[run.product, run.order].append(("quantity", name))
        for product, queue in claims.by_deadline.items():
            lacking = claims.shortages(product, queue, made[product])
            for (order, units, _), short in zip(queue, lacking, strict=True):
                if order in claims.deadlines:
                    drawn = "free", order, product
                    self.values[drawn] = max(0, units - made[product].get(order, 0)) - short
                    terms = dict.fromkeys([*own[product, order], drawn], 1)
                    yield Row(("demand", order, product), terms, ">=", units)

    def _place(self, name: Key) -> dict[str, str | int]:
        rule, *place = name
        if rule == "demand":
            return {"order": place[0], "product": place[1]}
        what = {"what": place[0]} if rule == "nonnegative" else {}
        if what and place[0] != "quantity":
            return what | {"order": place[1]}
        run = self._runs[str(place[-1])]
        mold = {"mold": run.mold} if run.mold else {}
        return what | {"run": run.name, "machine": run.machine, "product": run.product, **mold}
