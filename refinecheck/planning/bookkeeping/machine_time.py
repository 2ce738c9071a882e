"""The exact time that given molds leave on each machine-day, and the quotas that fill it."""

from collections import defaultdict
from collections.abc import Mapping

from refinecheck.model.numbers import Number, divide, simplify
from refinecheck.planning.search_plant import SearchPlant, Timelines

Slot = tuple[str, int]
"""A machine and a day."""


class MachineTime:
    def __init__(
        self, plant: SearchPlant, timelines: Timelines, limits: Mapping[Slot, Number]
    ) -> None:
        """`limits` are the seconds for work where the clock leaves less than the molds do."""
        self.quotas: defaultdict[Slot, dict[str, Number]] = defaultdict(dict)
        """By product. A machine-day with no work has no entry."""
        self.rates: dict[Slot, dict[str, Number]] = {}
        self._room: dict[Slot, Number] = {}
        self._makers: defaultdict[tuple[str, int], list[str]] = defaultdict(list)
        for machine, molds in timelines.items():
            press = plant.presses[machine]
            for day in plant.exact.days:
                if press.seconds[day] and (mold := molds[day] or "") in press.rates:
                    slot, room = (machine, day), press.change(molds[day - 1], mold).room[day]
                    self._room[slot] = min(room, limits[slot]) if slot in limits else room
                    self.rates[slot] = plant.exact.makes(machine, mold)
                    for product in press.rates[mold]:
                        self._makers[product, day].append(machine)

    def makers(self, product: str, day: int) -> list[str]:
        return self._makers.get((product, day), [])

    def fitting(self, product: str, slot: Slot, *, whole: bool = True) -> Number:
        """How many units fit in the slot's free time."""
        room, rate = self._room[slot], self.rates[slot][product]
        return room and (room // rate if whole else divide(room, rate))

    def occupy(self, product: str, slot: Slot, units: Number) -> None:
        """Add to a quota, or with negative `units` give time back."""
        self._room[slot] = simplify(self._room[slot] - units * self.rates[slot][product])
        quotas = self.quotas[slot]
        quotas[product] = quotas.get(product, 0) + units
        if not quotas[product]:
            del quotas[product]
            if not quotas:
                del self.quotas[slot]
