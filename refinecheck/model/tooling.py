"""The shop floor as an envelope's molds leave it: who can make what, and for how long."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from refinecheck.model.envelope import Installed
from refinecheck.model.numbers import Number
from refinecheck.model.options import Downtime
from refinecheck.model.plant import Plant


class MachineDay(NamedTuple):
    molds: tuple[str, ...]
    changes_over: bool
    changeover: Number
    """The seconds that it takes."""
    seconds: Number
    """Effective capacity. Negative where a changeover does not fit the day."""
    products: dict[str, bool]
    """What the machine can make, and for each whether with a mold that it held yesterday."""
    rates: dict[str, Number]
    """For the same products, the seconds for a unit: with the fastest, of several molds."""


class Tooling:
    def __init__(self, plant: Plant, installed: Iterable[Installed]) -> None:
        self.plant = plant
        held: dict[str, dict[int, list[str]]] = {machine: {} for machine in plant.machines}
        for row in installed:
            held[row.machine].setdefault(row.day, []).append(row.mold)
        self.timelines = {machine: self._timeline(machine, held[machine]) for machine in held}

    def at(self, machine: str, day: int) -> MachineDay:
        return self.timelines[machine][day]

    def quota_rate(self, machine: str, product: str, day: int) -> Number:
        """A quota that its machine cannot make takes time too, if it has a rate without a mold."""
        rate = self.timelines[machine][day].rates.get(product)
        return rate or self.plant.seconds_per_unit(machine, product, None) or 0

    def family_products(self, machine: str, day: int) -> list[str]:
        """What the machine makes on that day with each shot of a family mold."""
        state, plant = self.timelines[machine][day], self.plant
        shots = [plant.cavities[mold] for mold in state.molds if plant.molds[mold].family]
        return [product for product in state.rates if any(product in shot for shot in shots)]

    def installations(self) -> Iterator[tuple[str, str, int]]:
        """Every machine, mold and day on which the one holds the other."""
        for machine, timeline in self.timelines.items():
            for day, state in timeline.items():
                for mold in state.molds:
                    yield machine, mold, day

    def seconds_after(self, downtime: Iterable[Downtime]) -> dict[str, dict[int, Number]]:
        """Each machine's time for work, by day, once downtime and changeovers have taken theirs.

        A changeover that its day has no room for goes on into the next days, until the next one.
        What is still to do at the end of a day shows as negative time.
        """
        lost = self.plant.seconds_lost(downtime)
        left: dict[str, dict[int, Number]] = {}
        for machine, timeline in self.timelines.items():
            owed: Number = 0
            left[machine] = by_day = {}
            for day, state in timeline.items():
                seconds = state.seconds
                if state.changes_over:
                    seconds, owed = seconds + state.changeover, state.changeover
                if (machine, day) in lost:
                    seconds = max(0, seconds - lost[machine, day])
                by_day[day] = seconds = seconds - owed
                owed = -seconds if seconds < 0 else 0
        return left

    def _timeline(self, machine: str, listed: dict[int, list[str]]) -> dict[int, MachineDay]:
        held = {day: tuple(sorted(molds)) for day, molds in listed.items()}
        initial = self.plant.machines[machine].initial_mold
        before = held.get(1, ()) if self.plant.changes_freely(machine, 1) else (str(initial),)
        timeline: dict[int, MachineDay] = {}
        states: dict[object, MachineDay] = {}  # most days repeat the one before
        for day in self.plant.days:
            molds, seconds = held.get(day, ()), self.plant.seconds(machine, day)
            situation = (molds, before, seconds, day == 1)
            if situation not in states:
                states[situation] = self._state(machine, molds, before, seconds, day == 1)
            timeline[day], before = states[situation], molds
        return timeline

    def _state(
        self,
        machine: str,
        molds: tuple[str, ...],
        before: tuple[str, ...],
        seconds: Number,
        first_day: bool,
    ) -> MachineDay:
        products: dict[str, bool] = {}
        rates: dict[str, Number] = {}
        stayed = set() if first_day else set(before)
        for mold in molds:
            for product, rate in self.plant.makes(machine, mold).items():
                products[product] = mold in stayed or products.get(product, False)
                rates[product] = min(rate, rates.get(product, rate))
        changeover = 0 if molds == before else self._changeover(machine, before, molds)
        return MachineDay(molds, molds != before, changeover, seconds - changeover, products, rates)

    def _changeover(self, machine: str, before: tuple[str, ...], molds: tuple[str, ...]) -> Number:
        """Of several molds that go on, the longest counts; several that come off count as none."""
        old = before[0] if len(before) == 1 else None
        changes = [
            self.plant.mold_change_seconds(machine, old, k) for k in molds if k not in before
        ]
        return max(changes, default=self.plant.changeover_seconds(machine))
