"""Which orders a failed audit touches, directly or through their parts, and how much is short."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from refinecheck.auditing.evidence import Evidence
from refinecheck.auditing.explain.account import Account
from refinecheck.model.day import Job, days_for
from refinecheck.model.numbers import Number, divide, simplify
from refinecheck.model.stock import stock_used
from refinecheck.rules.rule import Violation

_MOLD_RULES = ("one-mold", "mold-fit", "mold-copies")
_ByDay = dict[int, Number]


class OrderAtRisk(NamedTuple):
    """An order whose planned units may not all be made. A repair may well save them.

    Attributes:
        order: Its name.
        due: Its due day.
        days: The days on which its planned work is in doubt.
        part: The part that it could run out of, if that is among the reasons.
    """

    order: str
    due: int
    days: tuple[int, ...]
    part: str | None


class Risk(NamedTuple):
    """What a plan that fails puts at risk.

    Attributes:
        orders: The earliest due first.
        shortfall: The units, parts included, that the plan lacks as it stands.
        is_lower_bound: Whether it may lack more, and other orders may be at risk too.
    """

    orders: tuple[OrderAtRisk, ...]
    shortfall: Number
    is_lower_bound: bool


def risk_of(evidence: Evidence, account: Account) -> Risk | None:
    """`None` unless the plan is invalid or infeasible, and the account explains its days."""
    if evidence.verdict not in ("invalid", "infeasible"):
        return None
    infeasible = [day.day for day in evidence.days if day.status == "infeasible"]
    if infeasible and not account.days:  # as in a census
        return None
    tracer, plant = _Tracer(evidence), evidence.tooling.plant
    failed = {day: account.days[day] for day in infeasible}
    causes = [(day, cause) for day, explanation in failed.items() for cause in explanation.causes]
    if evidence.conflict and account.conflict:
        causes.append((evidence.conflict.last_day, account.conflict))
    for day, cause in causes:
        for name in cause.orders:
            tracer.touch_order(name, day)
        for product in cause.accessories:
            tracer.touch_parts(product, day, cause.at_most)
    by_rules = sum(map(tracer.touch_by_rule, evidence.violations))
    by_days = sum(explanation.at_least for explanation in failed.values())
    is_open = evidence.envelope.accessories is None and bool(plant.part_of)
    # These may count the same units, so the largest stands for them all.
    shortfall = max(
        by_days + by_rules,
        account.conflict.at_least if account.conflict else 0,
        tracer.follow_open_parts() if is_open else tracer.follow_stated_accessories(),
    )
    is_settled = all(day.status != "undecided" for day in evidence.days) and not evidence.doubts
    is_measured = all(explanation.units is not None for explanation in failed.values())
    is_exact = evidence.verdict == "infeasible" and is_settled and is_measured and not is_open
    orders = (
        OrderAtRisk(name, order.due, tuple(sorted(tracer.days[name])), tracer.parts.get(name))
        for name, order in plant.orders.items()
        if name in tracer.days
    )
    return Risk(tuple(sorted(orders, key=lambda one: one.due)), simplify(shortfall), not is_exact)


class _Tracer:
    def __init__(self, evidence: Evidence) -> None:
        self.evidence, self.plant = evidence, evidence.tooling.plant
        self.days: dict[str, set[int]] = defaultdict(set)
        """By order at risk."""
        self.parts: dict[str, str] = {}
        self.results = {day.day: day for day in evidence.days}
        self.planned: dict[str, dict[int, dict[str, Number]]] = defaultdict(dict)
        """By product, day and order."""
        for row in evidence.envelope.fulfillment:
            if row.quantity > 0:
                by_day = self.planned[self.plant.orders[row.order].product]
                by_day.setdefault(row.day, {})[row.order] = row.quantity
        self.produced: dict[str, _ByDay] = defaultdict(dict)
        for made in evidence.envelope.accessories or ():
            self.produced[made.product][made.day] = max(0, made.produced)
        self.sure = {product: dict(by_day) for product, by_day in self.produced.items()}
        """The accessories that no finding puts in doubt."""

    def touch_order(self, name: str, day: int) -> None:
        """A cause that spans days is told on its last, and the order's work may lie before it."""
        planned = self.planned[self.plant.orders[name].product]
        own = [d for d, orders in planned.items() if name in orders and d <= day]
        self.days[name].update([max(own)] if own else ())

    def touch_parts(self, product: str, day: int, most: Number | None = None) -> None:
        if self.evidence.envelope.accessories is None:
            self._run_out(product, day)
        elif day in (sure := self.sure.get(product, {})):
            sure[day] = 0 if most is None else max(0, sure[day] - most)

    def touch_by_rule(self, violation: Violation) -> Number:
        """Returns the units that it leaves short, where no day's shortfall counts them."""
        rule, place = violation.rule, violation.place
        if rule in _MOLD_RULES:
            for job in self._work_on(place):
                touch = self.touch_order if job.kind == "order" else self.touch_parts
                touch(job.name, place["day"])
        elif rule in ("window", "material-lead") and "order" in place:
            self.touch_order(place["order"], place["day"])
        elif rule == "material-lead" and place["what"] == "produced":
            self.touch_parts(place["product"], place["day"])
        elif rule == "stock":
            for name in stock_used(self.plant, self.evidence.envelope):
                if self.plant.orders[name].product == place["product"]:
                    self.days.setdefault(name, set())
            return violation.amount
        elif rule == "demand" and violation.left < violation.right:
            days = self.days[place["order"]]
            is_counted = any(
                not self.results[day].refined and not self.plant.in_window(place["order"], day)
                for day in days
            )
            return 0 if is_counted else violation.amount
        return 0

    def follow_stated_accessories(self) -> Number:
        """Returns the most that the stated accessories, if all were made, would be short."""
        short: Number = 0
        for product, row in self.plant.products.items():
            if row.accessories_used and self.evidence.envelope.accessories is not None:
                needs = self._needs(product, 0)
                for day, _ in _deficits(needs, self.sure.get(product, {}), row.initial_accessories):
                    self._run_out(product, day)
                deficits = _deficits(needs, self.produced[product], row.initial_accessories)
                short += sum(units for _, units in deficits)
        return short

    def follow_open_parts(self) -> Number:
        """Returns what would be short even if each part had its machines to itself."""
        evidence = self.evidence
        short: Number = 0
        jobs = [Job("accessory", product, part, 0) for product, part in self.plant.part_of.items()]
        working = self.plant.days[self.plant.instance.material_lead_days :]
        days = days_for(
            dict.fromkeys(working, jobs), evidence.tooling, evidence.envelope, evidence.options
        )
        for part in dict.fromkeys(self.plant.part_of.values()):
            most: _ByDay = defaultdict(int)
            for day in days:
                for machine, rate, quota, _ in day.routes[part]:
                    units = divide(day.seconds[machine], rate)
                    most[day.number] += units if quota is None else min(units, quota)
            users = [product for product, its in self.plant.part_of.items() if its == part]
            needs = {p: self._needs(p, self.plant.products[p].initial_accessories) for p in users}
            together = {d: sum(one.get(d, 0) for one in needs.values()) for d in self.plant.days}
            for number, units in _deficits(together, most, 0):
                short += units
                for product in (product for product in users if needs[product].get(number)):
                    self._run_out(product, number)
        return short

    def _needs(self, product: str, stock: Number) -> _ByDay:
        """The accessories that each day uses, once this stock is gone."""
        used = self.plant.products[product].accessories_used
        needs = {day: used * sum(orders.values()) for day, orders in self.planned[product].items()}
        return dict(_deficits(needs, {}, stock))

    def _run_out(self, product: str, day: int) -> None:
        for name in self.planned[product].get(day, ()):
            self.days[name].add(day)
            if product in self.plant.part_of:
                self.parts[name] = self.plant.part_of[product]

    def _work_on(self, place: dict[str, str | int]) -> Iterable[Job]:
        """What is scheduled on the machine, or on those that hold the mold."""
        day, tooling = int(place["day"]), self.evidence.tooling
        if (result := self.results.get(day)) is None:
            return ()
        return dict.fromkeys(
            job
            for job, machine in (result.assignment if result.refined else result.trace.assignment())
            if machine == place.get("machine", machine)
            and ("machine" in place or place["mold"] in tooling.at(machine, day).molds)
        )


def _deficits(needs: _ByDay, supply: _ByDay, stock: Number) -> Iterator[tuple[int, Number]]:
    """The days on which the stock runs out, and by how much. What is missed is not made up."""
    for day in sorted({*needs, *supply}):
        stock += supply.get(day, 0) - needs.get(day, 0)
        if stock < 0:
            yield day, -stock
            stock = 0
