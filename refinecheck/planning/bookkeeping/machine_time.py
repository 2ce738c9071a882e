"""The exact time that given molds leave on each machine-day, and the quotas that fill it."""

from collections import defaultdict

from refinecheck.model.numbers import Number, divide, simplify
from refinecheck.planning.changeovers import seconds_after_change
from refinecheck.planning.search_plant import SearchPlant, Timelines

Slot = tuple[str, int]
"""A machine and a day."""


class MachineTime:
    def __init__(self, problem: SearchPlant, timelines: Timelines) -> None:
        self.quotas: defaultdict[tuple[str, str, int], Number] = defaultdict(int)
        """By machine, product and day."""
        self._rates = problem.plant.rates
        self._room: dict[Slot, Number] = {}
        self._makers: defaultdict[tuple[str, int], list[str]] = defaultdict(list)
        plant = problem.plant
        for machine, molds in timelines.items():
            press = problem.presses[machine]
            for day in plant.days:
                if press.seconds[day] and (products := press.rates.get(molds[day] or "")):
                    self._room[machine, day] = (
                        plant.seconds(machine, day)
                        if molds[day] == molds[day - 1]
                        else seconds_after_change(plant, machine, day)
                    )
                    for product in products:
                        self._makers[product, day].append(machine)

    def makers(self, product: str, day: int) -> list[str]:
        return self._makers.get((product, day), [])

    def fitting(self, product: str, slot: Slot, grain: int = 1) -> Number:
        """How much fits in the slot's free time, in steps of one `grain`th of a unit."""
        room = self._room[slot]
        return room and divide(room * grain // self._rates[slot[0], product], grain)

    def occupy(self, product: str, slot: Slot, units: Number) -> None:
        """Add to a quota, or with negative `units` give time back."""
        machine, day = slot
        self._room[slot] = simplify(self._room[slot] - units * self._rates[machine, product])
        self.quotas[machine, product, day] += units
        if not self.quotas[machine, product, day]:
            del self.quotas[machine, product, day]
