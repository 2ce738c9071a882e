"""Accessory parts, made in whole units and only when a delivery needs them."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator

from refinecheck.model.numbers import Number
from refinecheck.planning.bookkeeping.machine_time import MachineTime, Slot
from refinecheck.planning.search_plant import SearchPlant


class PartStock:
    def __init__(self, plant: SearchPlant, time: MachineTime) -> None:
        self.produced: Counter[tuple[str, int]] = Counter()
        """By the product that the parts are for, and day."""
        self.planned: dict[str, dict[Slot, int]] = {part: {} for part in plant.part_costs}
        """Where a solver would make each part, earliest first. These are used before other time."""
        self._part_of = plant.exact.part_of
        self._time = time
        # By product, then by the day since which they have been in stock.
        self._spare: dict[str, dict[int, Number]] = {
            name: {0: plant.exact.products[name].initial_accessories} for name in plant.own_parts
        }
        self._open_slots = {
            part: [(machine, day) for day in plant.exact.days for machine in time.makers(part, day)]
            for part in plant.part_costs
        }

    def spare(self, product: str, day: int) -> Number:
        return sum(units for since, units in self._spare[product].items() if since <= day)

    def within_reach(self, product: str, day: int, needed: Number) -> Number:
        """How many of the parts that are needed could be there by the day."""
        part, found = self._part_of[product], self.spare(product, day)
        slots = self._open_slots[part]
        for index in self._back_from(part, day):
            if found >= needed:
                break
            found += self._time.fitting(part, slots[index])
        return min(found, needed)

    def draw(self, product: str, day: int, needed: Number) -> None:
        """Use up parts that are `within_reach`: from stock, as planned, then as late as can be."""
        part, spare = self._part_of[product], self._spare[product]
        for since in sorted((since for since in spare if since <= day), reverse=True):
            taken = min(needed, spare[since])
            needed -= taken
            spare[since] -= taken
            if not spare[since]:
                del spare[since]
        planned = self.planned[part]
        while needed > 0 and planned and (slot := next(iter(planned)))[1] <= day:
            wanted = min(math.ceil(needed), planned[slot])
            planned[slot] -= wanted
            if not planned[slot]:
                del planned[slot]
            needed = self._make(product, slot, wanted, needed)
        slots = self._open_slots[part]
        for index in self._back_from(part, day):
            if needed <= 0:
                break
            needed = self._make(product, slots[index], math.ceil(needed), needed)
            if not self._time.fitting(part, slots[index]):
                del slots[index]

    def _make(self, product: str, slot: Slot, most: int, needed: Number) -> Number:
        """Make up to `most` parts, and return how many are still needed."""
        part, day = self._part_of[product], slot[1]
        units = min(most, int(self._time.fitting(part, slot)))
        self._time.occupy(part, slot, units)
        self.produced[product, day] += units
        if units > needed:
            self._spare[product][day] = self._spare[product].get(day, 0) + units - needed
        return max(0, needed - units)

    def _back_from(self, part: str, day: int) -> Iterator[int]:
        return reversed(range(bisect_right(self._open_slots[part], day, key=lambda slot: slot[1])))
