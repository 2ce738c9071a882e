"""A machine as the search sees it: its days, its changeovers and its rates, in floats."""

from collections.abc import Collection
from typing import NamedTuple

from refinecheck.model.numbers import Number
from refinecheck.model.plant import Plant

TINIEST = 1e-30
"""Stands in for a divisor that is too small for floats."""


class DaysAfterChange(NamedTuple):
    """What a changeover of so many `seconds` would leave of each day. Position 0 is unused."""

    seconds: Number
    fits: tuple[bool, ...]
    """A changeover that does not fit its day would break the capacity rule."""
    room: tuple[Number, ...]
    """The exact seconds for work."""
    left: tuple[float, ...]
    """The same in floats."""


class SearchMachine:
    def __init__(self, plant: Plant, machine: str, wanted: Collection[str], margin: Number) -> None:
        """`margin` is the seconds that every day keeps free."""
        self._plant, self._machine, self._margin = plant, machine, margin
        self._by_length: dict[Number, DaysAfterChange] = {}
        self._by_pair: dict[tuple[str | None, str | None], DaysAfterChange] = {}
        self.starts_free = plant.changes_freely(machine, 1)
        self.unchanged = self._days_after(0)
        self.seconds = self.unchanged.left
        self.removal = self._days_after(plant.changeover_seconds(machine))
        self.molds = [mold for mold in plant.copies if (machine, mold) in plant.fits]
        self.changes_alike = not any(row.to_mold for row in plant.instance.changeovers) and all(
            plant.molds[mold].changeover_hours is None for mold in self.molds
        )
        """Whether every mold change is known to take as long as a removal."""
        self.rates: dict[str, dict[str, float]] = {}
        """Seconds per unit, by mold and product, of everything wanted that it can make."""
        for mold in self.molds:
            made = plant.makes(machine, mold) if plant.copies[mold] != 0 else {}
            if rates := {f: max(float(rate), TINIEST) for f, rate in made.items() if f in wanted}:
                self.rates[mold] = rates

    def change(self, old: str | None, new: str | None) -> DaysAfterChange:
        if old == new:
            return self.unchanged
        if self.changes_alike:
            return self.removal
        if (old, new) not in self._by_pair:
            seconds = self._plant.mold_change_seconds(self._machine, old, new)
            self._by_pair[old, new] = self._days_after(seconds)
        return self._by_pair[old, new]

    def quickest_change_to(self, mold: str) -> DaysAfterChange:
        if self.changes_alike:
            return self.removal
        initial = self._plant.machines[self._machine].initial_mold
        changes = (self.change(old, mold) for old in (None, initial, *self.molds) if old != mold)
        return min(changes, key=lambda change: change.seconds)

    def likeness(self) -> object:
        """Equal for machines that nothing tells apart."""
        rates = tuple((mold, *made.items()) for mold, made in self.rates.items())
        if self.changes_alike:
            return rates, self.unchanged, self.removal, self.starts_free
        row = self._plant.machines[self._machine]
        listed = {change.machine for change in self._plant.instance.changeovers}
        scopes = frozenset(listed & {row.machine, row.group})
        return rates, self.unchanged, self.removal, row.initial_mold, scopes, tuple(self.molds)

    def _days_after(self, seconds: Number) -> DaysAfterChange:
        if seconds not in self._by_length:
            plant, machine = self._plant, self._machine
            rest = [plant.seconds(machine, day) - seconds for day in plant.days]
            rest[0] += seconds if self.starts_free else 0
            lead = plant.instance.material_lead_days
            room = [max(0, r - self._margin) if d >= lead else 0 for d, r in enumerate(rest)]
            self._by_length[seconds] = DaysAfterChange(
                seconds, (False, *(r >= 0 for r in rest)), (0, *room), (0.0, *map(float, room))
            )
        return self._by_length[seconds]
