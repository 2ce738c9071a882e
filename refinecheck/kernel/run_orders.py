"""Whether a run list's output covers the orders, and which of them it makes late."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from .basics import Number, bounded, ratio
from .plant_terms import Plant

Output = list[tuple[int, str | None, Number]]  # of one product: the day, the order named, units
_Queue = list[tuple[str, Number]]  # orders, and what each claims of one product


class Orders:
    def __init__(self, plant: Plant, shortfall: dict[tuple[str, str], Number]) -> None:
        self.plant, self.horizon = plant, len(plant.days)
        self.due, self.wanted, self.deadline = {}, {}, {}
        for name, row in plant.orders.items():
            less = sum(max(0, shortfall.get((name, what), 0)) for what in ("outsourced", "unmet"))
            self.wanted[name], self.due[name] = max(0, row["quantity"] - less), row["due"]
            if row["due"] <= self.horizon:
                loose = plant.may_be_late(name) or row["due"] < 1
                self.deadline[name] = self.horizon if loose else row["due"]
        by_due = sorted(plant.orders, key=self.due.__getitem__)
        self.by_due = self.queues(by_due)
        self.by_deadline = self.queues(
            sorted(by_due, key=lambda name: self.deadline.get(name, self.horizon + 1))
        )

    def queues(self, orders: list[str]) -> dict[str, _Queue]:
        plant, queues = self.plant, defaultdict(list)
        ordered, parts = defaultdict[str, Number](int), defaultdict[str, Number](int)
        for name in orders:
            product = plant.orders[name]["product"]
            queues[product].append((name, self.wanted[name]))
            if product in plant.part_of:
                row = plant.products[product]
                ordered[product] = bounded(ordered[product] + self.wanted[name])
                to_make = max(0, ordered[product] - row.get("initial_stock", 0))
                total = max(0, plant.uses[product] * to_make - row.get("initial_accessories", 0))
                queues[plant.part_of[product]].append((name, total - parts[product]))
                parts[product] = total
        return {product: [claim for claim in queues[product] if claim[1]] for product in queues}

    def history(
        self, product: str, queue: _Queue, output: Output, days: Iterable[int]
    ) -> Iterator[tuple[int, list[Number]]]:
        """At the end of each day, what each order needs beyond the free units left for it."""
        coming = sorted(output, key=lambda entry: -entry[0])
        made = defaultdict[str | None, Number](int)
        for day in days:
            while coming and coming[-1][0] <= day:
                _, order, units = coming.pop()
                made[order] = bounded(made[order] + units)
            free = self.plant.products[product].get("initial_stock", 0)
            for order, units in made.items():
                free = bounded(free + max(0, units - (self.wanted[order] if order else 0)))
            lacking = []
            for order, units in queue:
                need = max(0, units - made.get(order, 0))
                lacking.append(max(0, need - free))
                free = bounded(max(0, free - need))
            yield day, lacking

    def short(
        self, product: str, output: Output, *only: int
    ) -> Iterator[tuple[str, Number, Number]]:
        """Each order that lacks some at its deadline, with what it claims and what it lacks.

        Days may be named, to look at no other deadlines.
        """
        queue = self.by_deadline.get(product, [])
        days = only or sorted({self.deadline[o] for o, _ in queue if o in self.deadline})
        for day, lacking in self.history(product, queue, output, days):
            for (order, units), lacks in zip(queue, lacking, strict=True):
                if lacks and self.deadline.get(order) == day:
                    yield order, units, lacks

    def late(self, outputs: dict[str, Output], forecast: bool) -> list[dict[str, Any]]:
        units_late, finishes = defaultdict[str, Number](int), defaultdict(list)
        for product, queue in self.by_due.items():
            late = self._late(product, queue, outputs[product])
            if not forecast and any(self.deadline.get(o) == self.due[o] for o in late):
                late = self._late(product, self.by_deadline[product], outputs[product])
            for order, (units, finish) in late.items():
                ordered = self.plant.orders[order]["product"]
                if ordered != product:
                    top, bottom = self.plant.uses[ordered].as_integer_ratio()
                    units = ratio(units.numerator * bottom, units.denominator * top)
                units_late[order] = max(units_late[order], units)
                finishes[order].append(finish)
        rows = []
        for order in (order for order in self.due if order in finishes):
            finish = None if None in finishes[order] else max(finishes[order])
            if order in self.deadline or (forecast and finish):
                row = {"order": order, "due": self.due[order], "finish": finish}
                rows.append(row | {"late_units": units_late[order]})
        return rows

    def _late(self, product: str, queue: _Queue, output: Output) -> dict[str, Any]:
        """By late order, what it lacks on its due day, and the day when it no longer does."""
        late: dict[str, Any] = {o: (units, None) for o, units in queue if self.due[o] < 1}
        due_days = {max(1, self.due[order]) for order, _ in queue}
        every = sorted(due_days.union(day for day, _, _ in output))
        days = (day for day in every if day in due_days or not all(f for _, f in late.values()))
        for day, lacking in self.history(product, queue, output, days):
            for (order, _), lacks in zip(queue, lacking, strict=True):
                if lacks and self.due[order] == day:
                    late[order] = lacks, None
                elif not lacks and order in late and late[order][1] is None:
                    late[order] = late[order][0], day
        return late
