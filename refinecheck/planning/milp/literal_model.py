"""The paper's MILP as written, with the rules and the terms that the paper lacks added."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from refinecheck.model.instance import Order
from refinecheck.planning.bookkeeping.economics import open_days
from refinecheck.planning.milp.formulation import OutOfTimeError, Terms
from refinecheck.planning.search_machine import TINIEST
from refinecheck.planning.search_plant import DUST, PlannedLot, SearchPlant, Timelines
from refinecheck.planning.timelines import copied, hold_after
from refinecheck.rules.linear import Key
from refinecheck.rules.validity import mold_copies_row, one_mold_row
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.program import Program


@dataclass
class Boundary:
    """What a window inherits."""

    timelines: Timelines
    left: dict[str, float]
    """By order."""
    accessories: dict[str, float]
    stock: dict[str, float]

    @classmethod
    def opening(cls, plant: SearchPlant, timelines: Timelines) -> "Boundary":
        products = plant.exact.products
        return cls(
            timelines,
            {name: float(order.quantity) for name, order in plant.exact.orders.items()},
            {name: float(row.initial_accessories) for name, row in products.items()},
            {name: float(row.initial_stock) for name, row in products.items()},
        )


class LiteralModel:
    """The MILP of some days. Variables are named by the paper's symbols, and `s` is from stock."""

    def __init__(
        self, plant: SearchPlant, days: range, boundary: Boundary, deadline: Deadline
    ) -> None:
        self.program = Program()
        self._plant, self._exact, self._days, self._boundary = plant, plant.exact, days, boundary
        self._orders = [order for order in plant.exact.orders.values() if self._is_active(order)]
        self._late_costs = {demand.order: demand.late_cost for demand in plant.demands}
        self._made: defaultdict[tuple[str, int], Terms] = defaultdict(dict)
        self._delivered: defaultdict[tuple[str, int], Terms] = defaultdict(dict)
        for machine in plant.presses:
            for day in days:
                if deadline.passed:
                    raise OutOfTimeError
                self._add_quotas(machine, day, self._add_molds(machine, day))
        self._add_orders()
        for day in days:
            self._add_copies(day)
            self._add_products(day)

    def fix(self, values: Mapping[Key, float], days: range) -> list[PlannedLot]:
        """Take the solution's first days as decided, and move the boundary to their end."""
        boundary, timelines = self._boundary, copied(self._boundary.timelines)
        for machine, molds in timelines.items():
            for day in days:
                fitting = self._plant.presses[machine].molds
                molds[day] = next((k for k in fitting if values["x", machine, k, day]), None)
        hold_after(timelines, days[-1])
        lots = list(self._lots(values, days))
        for order in self._orders:
            if units := values.get(("s", order.order)):
                lots.append(PlannedLot(None, 0, order.product, order.order, units))
                boundary.stock[order.product] = max(0.0, boundary.stock[order.product] - units)
        for lot in lots:
            if lot.order:
                boundary.left[lot.order] = max(0.0, boundary.left[lot.order] - lot.units)
        boundary.accessories = {f: max(0.0, values["I", f, days[-1]]) for f in boundary.accessories}
        boundary.timelines.update(timelines)
        return lots

    def _is_active(self, order: Order) -> bool:
        """An order outside the horizon belongs to the window that is nearest."""
        first = min(order.release, self._plant.horizon)
        return first < self._days.stop and self._days.start <= max(
            1, self._exact.last_day(order.order)
        )

    def _lots(self, values: Mapping[Key, float], days: range) -> Iterator[PlannedLot]:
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
                        yield PlannedLot(machine, day, product, order, units)
                if quota > DUST and product in self._plant.part_costs:
                    yield PlannedLot(machine, day, product, None, quota)

    def _add_molds(self, machine: str, day: int) -> Terms:
        """Returns the seconds that the day's changeover takes."""
        program, press = self.program, self._plant.presses[machine]
        held = [program.variable(("x", machine, k, day), high=1, integer=True) for k in press.molds]
        program.row(*one_mold_row(machine, day, held))
        if self._exact.changes_freely(machine, day):
            return {}
        molds = press.molds
        if day == self._days.start:
            inherited = self._boundary.timelines[machine][day - 1]
            molds = list(dict.fromkeys(filter(None, [*molds, inherited])))
            for mold in molds:
                was_on = mold == inherited
                program.variable(("x", machine, mold, day - 1), low=was_on, high=was_on)
        if not press.changes_alike:
            return self._add_pairs(machine, day, molds)
        change = program.variable(("Delta", machine, day), high=1, integer=True)
        for mold in molds:
            for name, sign in (("on", 1), ("off", -1)):
                terms: Terms = {change: 1, ("x", machine, mold, day - 1): sign}
                if mold in press.molds:
                    terms["x", machine, mold, day] = -sign
                program.row((name, machine, mold, day), terms, ">=", 0)
        return {change: float(press.removal.seconds)}

    def _add_pairs(self, machine: str, day: int, olds: list[str]) -> Terms:
        """Where changeovers differ, `h` is at least the time from each old mold to the new one."""
        program, press = self.program, self._plant.presses[machine]
        lost = program.variable(("h", machine, day))
        for old in (None, *olds):
            seconds = {new: float(press.change(old, new).seconds) for new in (None, *press.molds)}
            longest = max(seconds.values())  # lifts the row where `old` was not on
            terms: Terms = {("x", machine, k, day): seconds[None] - seconds[k] for k in press.molds}
            if old is None:
                terms |= {("x", machine, mold, day - 1): longest for mold in olds}
            else:
                terms["x", machine, old, day - 1] = -longest
            least = seconds[None] - (0 if old is None else longest)
            program.row(("changeover", machine, old or "", day), terms | {lost: 1}, ">=", least)
        return {lost: 1}

    def _add_quotas(self, machine: str, day: int, changeover: Terms) -> None:
        exact, program, press = self._exact, self.program, self._plant.presses[machine]
        seconds = press.seconds[day] or float(exact.seconds(machine, day))
        enablers: defaultdict[str, dict[float, list[Key]]] = defaultdict(dict)
        for mold in press.molds if press.seconds[day] else ():
            for product, rate in exact.makes(machine, mold).items():
                at_that_rate = enablers[product].setdefault(max(float(rate), TINIEST), [])
                at_that_rate.append(("x", machine, mold, day))
        time = dict(changeover)
        for product, by_rate in enablers.items():
            cost = self._plant.economics.unit_cost(product)
            for per_unit, held in by_rate.items():
                with_mold = held[0][2:3] if len(by_rate) > 1 else ()
                quota = program.variable(("y", machine, product, day, *with_mold), gain=-cost)
                time[quota] = per_unit
                big_m: Terms = dict.fromkeys(held, -seconds / per_unit)
                program.row(("compatibility", *quota[1:]), big_m | {quota: 1}, "<=", 0)
                self._made[product, day][quota] = 1
        program.row(("capacity", machine, day), time, "<=", seconds)

    def _add_orders(self) -> None:
        program, economics, stock = self.program, self._plant.economics, self._boundary.stock
        taken: defaultdict[str, Terms] = defaultdict(dict)
        for order in self._orders:
            name, revenue = order.order, economics.revenue(order)
            terms = [program.variable(("v", name), gain=-economics.unmet_penalty(order))]
            if economics.is_priced and order.outsourcing_cost is not None:
                terms.append(program.variable(("u", name), gain=revenue - order.outsourcing_cost))
            if stock[order.product]:
                terms.append(program.variable(("s", name), gain=revenue))
                taken[order.product][terms[-1]] = 1
            for day in (day for day in open_days(self._exact, order) if day in self._days):
                gain = float(revenue - economics.late_cost(order, day))
                if not economics.is_priced:
                    gain -= self._late_costs.get(name, 0) * max(0, day - order.due)
                terms.append(program.variable(("q", name, day), gain=gain))
                self._delivered[order.product, day][terms[-1]] = -1
            program.row(("demand", name), dict.fromkeys(terms, 1), "=", self._boundary.left[name])
        for product, takers in taken.items():
            program.row(("stock", product), takers, "<=", stock[product])

    def _add_copies(self, day: int) -> None:
        for mold, copies in self._exact.copies.items():
            if copies is not None:
                held = (("x", machine, mold, day) for machine in self._exact.machines)
                holders = [key for key in held if key in self.program]
                self.program.row(*mold_copies_row(mold, day, holders, copies))

    def _add_products(self, day: int) -> None:
        program = self.program
        taken: defaultdict[str, Terms] = defaultdict(dict)
        for name, part in self._exact.part_of.items():
            taken[part]["p", name, day] = -1
        for name, product in self._exact.products.items():
            delivered = self._delivered[name, day]
            program.row(
                ("cover", name, day), self._made[name, day] | delivered | taken[name], ">=", 0
            )
            if day == self._days.start:
                opening = self._boundary.accessories[name]
                program.variable(("I", name, day - 1), low=opening, high=opening)
            balance: Terms = {("I", name, day): 1, ("I", name, day - 1): -1, ("p", name, day): -1}
            balance |= dict.fromkeys(delivered, float(product.accessories_used))
            program.row(("inventory", name, day), balance, "=", 0)
