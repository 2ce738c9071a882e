"""What a run list has made by the end of each day, and which orders that leaves short or late."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from refinecheck.model.late_orders import LateOrder as LateOrder
from refinecheck.model.numbers import Number, divide, within_limit
from refinecheck.model.order_claims import OrderClaim, OrderClaims
from refinecheck.refine.runs.workload import Workload


class Shortage(NamedTuple):
    """An order lacks units of its product, or of its accessory part, at its deadline."""

    day: int
    order: str
    product: str
    units: Number


class Deliveries:
    def __init__(self, workload: Workload, claims: OrderClaims, starts: Sequence[int]) -> None:
        self.claims = claims
        self._output = defaultdict[str, dict[int, list[tuple[str | None, Number]]]](
            lambda: defaultdict(list)
        )
        for campaign, start in zip(workload.campaigns, starts, strict=True):
            clock = campaign.clock
            for task in campaign.tasks:
                done = task.begins.at(start)
                end = done + task.work
                while (
                    done < end and (day := clock.resumes(done) // workload.day + 1) <= workload.days
                ):
                    work = min(end, clock.worked(day * workload.day)) - done
                    units = task.quantity
                    if work < task.work:
                        units = divide(units * work, task.work)
                    self._output[task.product][day].append((task.order, units))
                    done += work

    def shortages(self) -> list[Shortage]:
        """The orders that are not covered at their deadlines, the earliest first."""
        deadlines, found = self.claims.deadlines, []
        for product, queue in self.claims.by_deadline.items():
            days = {deadlines[claim.order] for claim in queue if claim.order in deadlines}
            for day, lacking in self._history(product, queue, sorted(days)):
                found += [
                    Shortage(day, claim.order, product, units)
                    for claim, units in zip(queue, lacking, strict=True)
                    if units and deadlines.get(claim.order) == day
                ]
        return sorted(found, key=lambda shortage: shortage.day)

    def late_orders(self, forecast: bool) -> list[LateOrder]:
        """As the orders are listed. Free units go to the earliest due.

        In a timetable, where that would take them from an order that may not be late, they go
        to the earliest deadline.
        """
        claims, orders = self.claims, self.claims.plant.orders
        parts = defaultdict(list)
        for product, queue in claims.by_due.items():
            late = self._late(product, queue)
            if not forecast and any(claims.deadlines.get(one.order) == one.due for one in late):
                late = self._late(product, claims.by_deadline[product])
            for one in late:
                parts[one.order].append(one)
        found = []
        for name in filter(parts.__contains__, orders):
            days = [part.finish for part in parts[name]]
            finish = max(filter(None, days)) if all(days) else None
            if name in claims.deadlines or (forecast and finish):
                units = within_limit(max(part.late_units for part in parts[name]))
                found.append(LateOrder(name, orders[name].due, finish, units))
        return found

    def _late(self, product: str, queue: Sequence[OrderClaim]) -> list[LateOrder]:
        dues = [self.claims.plant.orders[claim.order].due for claim in queue]
        missed = {i: queue[i].units for i, due in enumerate(dues) if due < 1}
        finishes: dict[int, int] = {}
        days = {max(1, due) for due in dues}

        def days_to_look_at() -> Iterator[int]:
            every = sorted(days.union(self._output[product]))
            return (day for day in every if day in days or len(finishes) < len(missed))

        for day, lacking in self._history(product, queue, days_to_look_at()):
            for index, units in enumerate(lacking):
                if units and dues[index] == day:
                    missed[index] = units
                elif not units and index in missed:
                    finishes.setdefault(index, day)
        return [
            LateOrder(queue[i].order, dues[i], finishes.get(i), divide(units, queue[i].per_unit))
            for i, units in missed.items()
        ]

    def _history(
        self, product: str, queue: Sequence[OrderClaim], days: Iterable[int]
    ) -> Iterator[tuple[int, list[Number]]]:
        """What each claim lacks at the end of each of these days, which are in order."""
        made: dict[str | None, Number] = defaultdict(int)
        output = sorted(self._output[product].items(), reverse=True)
        for day in days:
            while output and output[-1][0] <= day:
                for order, units in output.pop()[1]:
                    made[order] += units
            yield day, self.claims.shortages(product, queue, made)
