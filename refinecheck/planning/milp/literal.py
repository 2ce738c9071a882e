"""The paper's MILP as written, with the rules for mold fit, copies, parts and material added."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress

from refinecheck.model.instance import Order
from refinecheck.planning.bookkeeping import economics
from refinecheck.planning.milp.formulation import OutOfTimeError, Terms
from refinecheck.planning.milp.rolling import Settings, windows
from refinecheck.planning.search_plant import DUST, TINIEST, Lot, SearchPlant, Timelines
from refinecheck.planning.timelines import copied, hold_after
from refinecheck.rules.linear import Key
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import solve
from refinecheck.solvers.program import Program


def roll_literal(
    problem: SearchPlant,
    timelines: Timelines,
    lots: list[Lot],
    settings: Settings,
    deadline: Deadline,
) -> Iterator[int]:
    """Plan into `timelines`, which start idle, and `lots`, yielding the last day fixed so far.

    A window with no solution stays idle.
    """
    plant = problem.plant
    left = {name: float(order.quantity) for name, order in plant.orders.items()}
    stock = {name: float(row.initial_accessories) for name, row in plant.products.items()}
    for days, last_fixed, share in windows(problem.horizon, settings, deadline):
        with suppress(OutOfTimeError):
            window = _Window(problem, days, timelines, left, stock, share)
            values = solve(window.program, share, hard_stop=deadline, seed=settings.seed).values
            if values is None:
                continue
            fixed = range(days.start, last_fixed + 1)
            timelines.update(window.timelines(values, fixed))
            lots += window.lots(values, fixed)
            for order in window.orders:
                made = sum(values.get(("q", order.order, day), 0) for day in fixed)
                left[order.order] = max(0.0, left[order.order] - made)
            stock = {name: max(0.0, values["I", name, last_fixed]) for name in stock}
            yield last_fixed


class _Window:
    """Variables are named by the paper's symbols."""

    def __init__(
        self,
        problem: SearchPlant,
        days: range,
        timelines: Timelines,
        left: dict[str, float],
        stock: dict[str, float],
        deadline: Deadline,
    ) -> None:
        self.program = Program()
        self._problem = problem
        self._plant = plant = problem.plant
        self._days = days
        self._inherited = timelines
        self.orders = [
            o for o in plant.orders.values() if o.release < days.stop and days.start <= o.due
        ]
        self._made: defaultdict[tuple[str, int], Terms] = defaultdict(dict)
        self._delivered: defaultdict[tuple[str, int], Terms] = defaultdict(dict)
        for machine in plant.machines:
            molds = [mold for mold in plant.copies if (machine, mold) in plant.fits]
            for day in days:
                if deadline.passed:
                    raise OutOfTimeError
                self._add_molds(machine, molds, day)
                self._add_quotas(machine, molds, day)
        for order in self.orders:
            self._add_order(order, left[order.order])
        for day in days:
            self._add_copies(day)
            self._add_products(day, stock)

    def timelines(self, values: Mapping[Key, float], days: range) -> Timelines:
        timelines = copied(self._inherited)
        for machine, molds in timelines.items():
            for day in days:
                held = (
                    mold for mold in self._plant.copies if values.get(("x", machine, mold, day))
                )
                molds[day] = next(held, None)
        hold_after(timelines, days[-1])
        return timelines

    def lots(self, values: Mapping[Key, float], days: range) -> Iterator[Lot]:
        """Each day's quotas, shared out among its deliveries. What is left over is stock."""
        for (product, day), quotas in self._made.items():
            if day not in days:
                continue
            owed = {str(key[1]): values[key] for key in self._delivered[product, day]}
            for key in quotas:
                machine, quota = str(key[1]), values[key]
                for order in owed:
                    if (units := min(quota, owed[order])) > DUST:
                        owed[order] -= units
                        quota -= units
                        yield Lot(machine, day, product, order, units)
                if quota > DUST and product in self._problem.part_costs:
                    yield Lot(machine, day, product, None, quota)

    def _add_molds(self, machine: str, molds: list[str], day: int) -> None:
        program, inherited = self.program, self._inherited[machine][day - 1]
        is_first = day == self._days.start
        must_remove = is_first and inherited is not None and inherited not in molds
        change = program.variable(("Δ", machine, day), low=must_remove, high=1, integer=True)
        held = [program.variable(("x", machine, mold, day), high=1, integer=True) for mold in molds]
        program.row(("one-mold", machine, day), dict.fromkeys(held, 1), "<=", 1)
        if day == 1 and inherited is None:
            return
        for mold, today in zip(molds, held, strict=True):
            yesterday = ("x", machine, mold, day - 1)
            if is_first:
                program.variable(yesterday, low=mold == inherited, high=mold == inherited)
            program.row(("on", *today), {change: 1, today: -1, yesterday: 1}, ">=", 0)
            program.row(("off", *today), {change: 1, today: 1, yesterday: -1}, ">=", 0)

    def _add_quotas(self, machine: str, molds: list[str], day: int) -> None:
        plant, program = self._plant, self.program
        seconds = float(plant.seconds(machine, day))
        time: Terms = {("Δ", machine, day): float(plant.changeover_seconds(machine))}
        enablers = defaultdict(list)
        for mold in molds if day > plant.instance.material_lead_days else ():
            for product in plant.makes(machine, mold):
                enablers[product].append(("x", machine, mold, day))
        for product, held in enablers.items():
            cost = plant.products[product].unit_cost or 0
            quota = program.variable(("y", machine, product, day), gain=-cost)
            time[quota] = rate = max(float(plant.rates[machine, product]), TINIEST)
            big_m: Terms = dict.fromkeys(held, -seconds / rate)
            program.row(("compatibility", *quota), big_m | {quota: 1}, "<=", 0)
            self._made[product, day][quota] = 1
        program.row(("capacity", machine, day), time, "<=", seconds)

    def _add_order(self, order: Order, left: float) -> None:
        program, revenue = self.program, order.unit_revenue or 0
        terms = [
            program.variable(("u", order.order), gain=revenue - (order.outsourcing_cost or 0)),
            program.variable(("v", order.order), gain=-(order.unmet_penalty or 0)),
        ]
        for day in self._days:
            if day in economics.open_days(self._plant, order):
                terms.append(program.variable(("q", order.order, day), gain=revenue))
                self._delivered[order.product, day][terms[-1]] = -1
        program.row(("demand", order.order), dict.fromkeys(terms, 1), "=", left)

    def _add_copies(self, day: int) -> None:
        for mold, copies in self._plant.copies.items():
            if copies is not None:
                held = (("x", machine, mold, day) for machine in self._plant.machines)
                terms: Terms = {key: 1 for key in held if key in self.program}
                self.program.row(("mold-copies", mold, day), terms, "<=", copies)

    def _add_products(self, day: int, stock: dict[str, float]) -> None:
        plant, program = self._plant, self.program
        taken: defaultdict[str, Terms] = defaultdict(dict)
        for name, part in plant.part_of.items():
            taken[part]["p", name, day] = -1
        for name, product in plant.products.items():
            delivered = self._delivered[name, day]
            program.row(
                ("cover", name, day), self._made[name, day] | delivered | taken[name], ">=", 0
            )
            if day == self._days.start:
                program.variable(("I", name, day - 1), low=stock[name], high=stock[name])
            balance: Terms = {("I", name, day): 1, ("I", name, day - 1): -1, ("p", name, day): -1}
            balance |= dict.fromkeys(delivered, float(product.accessories_used))
            program.row(("inventory", name, day), balance, "=", 0)
