"""Revenue and costs: profit, cost shares and the profit rate. Missing money is zero."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from refinecheck.model.activity import DAY, Stint, midnight
from refinecheck.model.instance import Instance
from refinecheck.model.metrics.delivery import Delivery
from refinecheck.model.metrics.ratios import ratio
from refinecheck.model.numbers import Number, divide, simplify


class Accounts(NamedTuple):
    revenue: Number
    material: Number
    labor: Number
    outsourcing: Number
    delay: Number

    @property
    def profit(self) -> Number:
        """What planning maximises. Like the paper's objective, it leaves labor out."""
        return simplify(self.revenue - self.material - self.outsourcing - self.delay)

    @property
    def profit_rate(self) -> Number | None:
        return ratio(self.profit - self.labor, self.revenue)

    def share(self, cost: Number) -> Number | None:
        return ratio(cost, self.material + self.labor + self.outsourcing + self.delay)


def accounts(orders: Iterable[Delivery], material: Number, labor: Number = 0) -> Accounts:
    """Every unit that arrives earns its revenue. One that is late or unmet pays the penalty."""
    revenue: Number = 0
    outsourcing: Number = 0
    delay: Number = 0
    for order, in_time, late, outsourced, unmet, _ in orders:
        revenue += (order.unit_revenue or 0) * (in_time + late + outsourced)
        outsourcing += (order.outsourcing_cost or 0) * outsourced
        delay += (order.unmet_penalty or 0) * (late + unmet)
    return Accounts(revenue, material, labor, outsourcing, delay)


def material_cost(instance: Instance, made: Mapping[str, Number]) -> Number:
    costs = ((row.unit_cost or 0) * made.get(row.product, 0) for row in instance.products)
    return simplify(sum(costs))


def units_made(runs: Iterable[Stint]) -> dict[str, Number]:
    made: defaultdict[str, Number] = defaultdict(int)
    for run in runs:
        made[run.work.product] += run.quantity
    return dict(made)


def labor_cost(runs: Iterable[Stint], piece_rates: Sequence[Number]) -> Number:
    """Each unit, parts included, at the rate of its shift. The shifts divide the day equally."""
    length = divide(DAY, len(piece_rates))
    units: list[Number] = [0] * len(piece_rates)
    for run in runs:
        start, end = run.start - midnight(run.day), run.end - midnight(run.day)
        for shift in range(len(units)):
            overlap = min(end, (shift + 1) * length) - max(start, shift * length)
            if overlap > 0:
                units[shift] += divide(run.quantity * overlap, end - start)
    return simplify(sum(rate * made for rate, made in zip(piece_rates, units, strict=True)))
