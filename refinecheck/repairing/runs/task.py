"""What the repair of a run list starts from, with every time a whole number of ticks."""

import math
from collections import defaultdict
from collections.abc import Iterable

from refinecheck.model.clock import SECONDS_PER_DAY
from refinecheck.model.instance import Order
from refinecheck.model.numbers import Number, divide, times
from refinecheck.model.options import Downtime, Options
from refinecheck.model.order_claims import OrderClaims
from refinecheck.model.plant import Plant
from refinecheck.model.run_list import RunList
from refinecheck.model.run_sequence import batches_by_machine, full_runs
from refinecheck.planning.bookkeeping.economics import Economics
from refinecheck.refine.runs.work_clock import WorkClock

# A time that no tick of this fineness divides is rounded up, which is safe.
_MOST_TICKS_PER_SECOND = 10**30
_STEPS_OF_A_FRACTION = 100


class RunRepairTask:
    """The given list, indexed.

    Args:
        frozen_until: The seconds from the beginning of day 1 in which nothing may change.
        fractions: Whether quantities may be fractions where the given ones are whole.
    """

    def __init__(
        self,
        plant: Plant,
        run_list: RunList,
        options: Options,
        frozen_until: Number = 0,
        fractions: bool = False,
    ) -> None:
        self.plant, self.run_list, self.options = plant, run_list, options
        self.frozen_until, self.fractions = frozen_until, fractions
        self.economics = Economics(plant)
        self.claims = OrderClaims(plant, run_list.shortfall)
        self.runs = [run for run in full_runs(plant, run_list) if run.quantity > 0]
        self.makers: dict[str, list[tuple[str, str]]] = defaultdict(list)
        """By product, the machines and molds that can make it."""
        for row in plant.instance.machine_molds:
            for product in (
                plant.makes(row.machine, row.mold) if plant.copies[row.mold] != 0 else ()
            ):
                self.makers[product].append((row.machine, row.mold))
        valid = [run for run in self.runs if (run.machine, run.mold) in self.makers[run.product]]
        self.batches = batches_by_machine(plant, valid)
        in_order = (run for each in self.batches.values() for batch in each for run in batch.runs)
        self.positions = {run.name: position for position, run in enumerate(in_order)}
        """Of the runs that their machines can do, rising along each machine."""
        self.planned_units: dict[str, Number] = defaultdict(int)
        for run in self.runs:
            self.planned_units[run.product] += run.quantity
        amounts = [(run.product, run.quantity) for run in self.runs]
        amounts += ((plant.orders[name].product, n) for name, n in self.claims.wanted.items())
        self._fractional = {product for product, units in amounts if units.denominator != 1}
        self.ticks_per_second = self._finest_tick()
        self.day = self.ticks(SECONDS_PER_DAY)
        self.horizon = len(plant.days) * self.day
        self.slip = None if options.slip == "all" else times(options.slip, 60)

    def ticks(self, seconds: Number) -> int:
        return -(-seconds.numerator * self.ticks_per_second // seconds.denominator)

    def clocks(self, downtime: Iterable[Downtime]) -> dict[str, WorkClock]:
        rows, clocks = tuple(downtime), {}
        for machine in self.plant.machines:
            spans = self.plant.working_time(machine, rows).intervals
            inward = ((self.ticks(start), -self.ticks(-end)) for start, end in spans)
            clocks[machine] = WorkClock(inward, self.horizon)
        return clocks

    def rounded_up(self, product: str, units: Number) -> Number:
        steps = self._steps_per_unit(product)
        return divide(math.ceil(units * steps), steps)

    def rounded_down(self, product: str, units: Number) -> Number:
        return -self.rounded_up(product, -units)

    def unit_loss(self, order: Order) -> Number:
        """What is lost on a unit that is not made. A gain is no reason not to make it."""
        return max(0, self.economics.net_gain(order))

    def _steps_per_unit(self, product: str) -> int:
        return _STEPS_OF_A_FRACTION if self.fractions or product in self._fractional else 1

    def _finest_tick(self) -> int:
        plant, ticks = self.plant, 1
        lengths = [times(run.quantity, run.seconds_per_unit or 0) for run in self.runs]
        lengths += (rate for pair in sorted(plant.fits) for rate in plant.makes(*pair).values())
        lengths += (batch.changeover for each in self.batches.values() for batch in each)
        lengths += (plant.seconds(machine, day) for machine in plant.machines for day in plant.days)
        lengths += plant.seconds_lost(self.options.downtime).values()
        for denominator in dict.fromkeys(seconds.denominator for seconds in lengths):
            if math.lcm(ticks, denominator) <= _MOST_TICKS_PER_SECOND:
                ticks = math.lcm(ticks, denominator)
        return ticks
