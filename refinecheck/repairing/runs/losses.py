"""What a timetable loses: the cheapest shortfall that covers the orders, and the lateness."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from refinecheck.model.numbers import Number, divide
from refinecheck.model.order_claims import Made, OrderClaim
from refinecheck.repairing.runs.placing import TimedCampaign
from refinecheck.repairing.runs.task import RunRepairTask

_MOST_KEPT = 5_000
_Campaigns = tuple[TimedCampaign, ...]
_Shortfall = tuple[tuple[str, Number], ...]


class Lack(NamedTuple):
    """So many units of a product are missing at the end of a day."""

    product: str
    day: int
    units: Number
    order: str | None


class Loss(NamedTuple):
    """The less the better, in this order."""

    money: Number
    units: Number
    lateness: Number
    """In units times days, beyond what the given list accepted."""
    dropped: Number
    """Planned units that no deadline needs, and that are no longer made."""


class Losses(NamedTuple):
    total: Loss
    shortfall: dict[str, Number]
    late: dict[str, dict[int, Number]]
    """By order, the units that it lacks at the end of each day from its due day on."""
    lacks: list[Lack]
    surplus: Number
    """The units that are run beyond the given list's, less its new shortfall."""


class LossCounter:
    """Counts the losses of many timetables that are much alike.

    Args:
        accepted: By order, the lateness that the given list has without any downtime.
    """

    def __init__(self, task: RunRepairTask, accepted: Mapping[str, Number]) -> None:
        self.task, self.plant, self.accepted = task, task.plant, accepted
        orders, self.horizon = task.plant.orders, len(task.plant.days)
        self.unit_loss = {name: task.unit_loss(order) for name, order in orders.items()}
        self.last_days = {
            name: self._last_paying_day(name, deadline)
            for name, deadline in task.claims.deadlines.items()
            if task.claims.wanted[name]
        }
        self.orders_of: dict[str, list[str]] = defaultdict(list)
        for name in self.last_days:
            self.orders_of[orders[name].product].append(name)
        self.users: dict[str, list[str]] = defaultdict(list)
        """By part, the ordered products that use it."""
        for product, part in self.plant.part_of.items():
            if product in self.orders_of and self.plant.products[product].accessories_used:
                self.users[part].append(product)
        needed = {**self.orders_of, **self.users, **task.planned_units}
        self.products = sorted(needed, key=self.users.__contains__)
        self.may_be_late = {name for name in self.last_days if self.plant.may_be_late(name)}
        self._shortfall = lru_cache(_MOST_KEPT)(self._find_shortfall)
        self._late = lru_cache(_MOST_KEPT)(self._find_late)
        self._units = lru_cache(_MOST_KEPT)(self._find_units)

    def count(self, campaigns: Iterable[TimedCampaign]) -> Losses:
        found: dict[str, list[TimedCampaign]] = defaultdict(list)
        for campaign in campaigns:
            for product in campaign.by_product:
                found[product].append(campaign)
        making = {product: tuple(found[product]) for product in self.products}
        shortfall: dict[str, Number] = {}
        lacks: list[Lack] = []
        for product in self.products:  # parts come last, since a shortfall needs none
            more, missing = self._shortfall(product, making[product], self._of(product, shortfall))
            shortfall.update(more)
            lacks += missing
        late: dict[str, dict[int, Number]] = {}
        dropped: Number = 0
        surplus: Number = 0
        for product in self.products:
            short = self._of(product, shortfall)
            for lack in self._late(product, making[product], short) if self.may_be_late else ():
                name = str(lack.order)
                by_day = late.setdefault(name, {})
                in_units = divide(lack.units, self._per_unit(product, name))
                in_units = self.task.rounded_up(self.plant.orders[name].product, in_units)
                by_day[lack.day] = max(by_day.get(lack.day, 0), in_units)
                lacks += [lack] * (len(by_day) == 1)
            excused = sum(units * self._per_unit(product, name) for name, units in short)
            planned = max(0, self.task.planned_units.get(product, 0) - excused)
            in_horizon, in_all = self._units(product, making[product])
            surplus += max(0, in_all - planned)
            if (gone := planned - in_horizon) > 0:
                gone = self.task.rounded_up(product, gone)
                dropped += gone
                lacks.append(Lack(product, self.horizon, gone, None))
        return Losses(self._total(shortfall, late, dropped), shortfall, late, lacks, surplus)

    def added_lateness(self, late: Mapping[str, Mapping[int, Number]]) -> dict[str, Number]:
        return {o: max(0, sum(days.values()) - self.accepted.get(o, 0)) for o, days in late.items()}

    def _total(
        self, shortfall: dict[str, Number], late: dict[str, dict[int, Number]], dropped: Number
    ) -> Loss:
        economics, added = self.task.economics, self.added_lateness(late)
        money = sum(self.unit_loss[name] * units for name, units in shortfall.items())
        lateness: Number = 0
        for name, unit_days in added.items():
            order = self.plant.orders[name]
            money += unit_days * economics.late_cost(order, order.due + 1)
            lateness += unit_days * economics.lateness(order, order.due + 1)
        return Loss(money, sum(shortfall.values()), lateness, dropped)

    def _last_paying_day(self, name: str, deadline: int) -> int:
        """Later than this, a unit is cheaper to give up."""
        order = self.plant.orders[name]
        penalty = self.task.economics.late_cost(order, order.due + 1)
        if not penalty or self.accepted.get(name):
            return deadline
        return min(deadline, max(0, order.due + self.unit_loss[name] // penalty))

    def _claimants(self, product: str) -> Iterator[str]:
        for each in (product, *self.users.get(product, ())):
            yield from self.orders_of.get(each, ())

    def _of(self, product: str, shortfall: Mapping[str, Number]) -> _Shortfall:
        if not shortfall:
            return ()
        return tuple((o, shortfall[o]) for o in self._claimants(product) if o in shortfall)

    def _per_unit(self, product: str, order: str) -> Number:
        own = self.plant.orders[order].product
        return 1 if own == product else self.plant.products[own].accessories_used

    def _made(self, product: str, campaigns: _Campaigns, day: int) -> Made:
        moment, made = day * self.task.day, defaultdict[str | None, Number](int)
        for campaign in campaigns:
            if campaign.starts < moment:
                for order, units in campaign.made_by(product, moment).items():
                    made[order] += units
        return made

    def _find_units(self, product: str, campaigns: _Campaigns) -> tuple[Number, Number]:
        """Within the horizon, and in all."""
        in_all = sum(sum(one.made_by(product, one.ends).values()) for one in campaigns)
        return sum(self._made(product, campaigns, self.horizon).values()), in_all

    def _parts_needed(self, user: str, ordered: Number) -> Number:
        row = self.plant.products[user]
        uncovered = max(0, ordered - row.initial_stock)
        return max(0, row.accessories_used * uncovered - row.initial_accessories)

    def _find_shortfall(
        self, product: str, campaigns: _Campaigns, known: _Shortfall
    ) -> tuple[dict[str, Number], list[Lack]]:
        """At each deadline, what is missing comes off the cheapest orders that are due by then."""
        orders, given = self.plant.orders, self.task.claims.wanted
        short, lacks = dict(known), []
        claimants = sorted(self._claimants(product), key=self.last_days.__getitem__)
        ordered: dict[str, Number] = defaultdict(int)
        for count, name in enumerate(claimants, 1):
            day = self.last_days[name]
            ordered[orders[name].product] += given[name] - short.get(name, 0)
            if count < len(claimants) and self.last_days[claimants[count]] == day:
                continue
            made = self._made(product, campaigns, day)
            supply = self.plant.products[product].initial_stock + sum(
                units if o is None or self.last_days.get(o, day + 1) <= day else units - given[o]
                for o, units in made.items()
                if o is None or self.last_days.get(o, day + 1) <= day or units > given[o]
            )
            parts = (
                self._parts_needed(user, ordered[user]) for user in self.users.get(product, ())
            )
            missing = ordered[product] + sum(parts) - supply
            if missing <= 0:
                continue
            lacks.append(Lack(product, day, missing, name))
            for one, most in self._cheapest_first(product, claimants[:count], made):
                own, per_unit = orders[one].product, self._per_unit(product, one)
                asked = ordered[own] if own == product else self._parts_needed(own, ordered[own])
                units = self.task.rounded_up(own, divide(min(missing, asked), per_unit))
                units = min(units, self.task.rounded_up(own, most), given[one] - short.get(one, 0))
                if units > 0:
                    short[one] = short.get(one, 0) + units
                    ordered[own] -= units
                    missing -= min(asked, units * per_unit)
        return short, lacks

    def _cheapest_first(
        self, product: str, names: list[str], made: Made
    ) -> Iterator[tuple[str, Number]]:
        """Orders, with the most to take. In a tie, the units that an order's own runs lack."""
        given, offers = self.task.claims.wanted, []
        for rank, name in enumerate(reversed(names)):
            cost = divide(self.unit_loss[name], self._per_unit(product, name))
            offers.append((cost, 0, rank, name, given[name] - made.get(name, 0)))
            offers.append((cost, 1, rank, name, given[name]))
        return ((name, most) for *_, name, most in sorted(offers))

    def _find_late(self, product: str, campaigns: _Campaigns, short: _Shortfall) -> list[Lack]:
        """Free units go to the earliest due, unless that fails an order that may not be late."""
        orders, names = self.plant.orders, list(self._claimants(product))
        if self.may_be_late.isdisjoint(names):
            return []
        names.sort(key=lambda name: orders[name].due)
        lacks = list(self._lacks(product, campaigns, self._queue(product, names, dict(short))))
        if any(lack.order not in self.may_be_late and lack.day >= 1 for lack in lacks):
            names.sort(key=self.task.claims.deadlines.__getitem__)
            lacks = list(self._lacks(product, campaigns, self._queue(product, names, dict(short))))
        return [lack for lack in lacks if lack.order in self.may_be_late]

    def _queue(self, product: str, names: list[str], short: dict[str, Number]) -> list[OrderClaim]:
        queue, ordered = [], defaultdict[str, Number](int)
        for name in names:
            own = self.plant.orders[name].product
            units = self.task.claims.wanted[name] - short.get(name, 0)
            if own != product:
                before, ordered[own] = self._parts_needed(own, ordered[own]), ordered[own] + units
                units = self._parts_needed(own, ordered[own]) - before
            queue.append(OrderClaim(name, units, self._per_unit(product, name)))
        return queue

    def _lacks(
        self, product: str, campaigns: _Campaigns, queue: list[OrderClaim]
    ) -> Iterator[Lack]:
        dues = [
            self.plant.orders[name].due if name in self.may_be_late else self.last_days[name]
            for name, *_ in queue
        ]
        day: int | None = max(0, min(dues))
        while day is not None and day < self.horizon:
            made = self._made(product, campaigns, day)
            lacking = zip(
                queue, dues, self.task.claims.shortages(product, queue, made), strict=True
            )
            found = [
                # Day 0 stands for all the days before the plan.
                Lack(product, day, units * (1 if day else 1 - due), claim.order)
                for claim, due, units in lacking
                if units and due <= day
            ]
            yield from found
            day = day + 1 if found else min((due for due in dues if due > day), default=None)
