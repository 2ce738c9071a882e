"""An instance, an envelope and options, with the facts that follow from the molds."""

import copy
from collections import defaultdict
from functools import cache
from typing import Any

from .basics import Key, Number, bounded, require
from .plant_terms import Plant
from .tables import ENVELOPE_TABLES

CELLS = {
    "quota": ("production", "quantity"),
    "fulfillment": ("fulfillment", "quantity"),
    "produced": ("accessories", "produced"),
    "inventory": ("accessories", "inventory"),
    "outsourced": ("shortfall", "outsourced"),
    "unmet": ("shortfall", "unmet"),
    "from_stock": ("shortfall", "from_stock"),
}
Cells = dict[str, dict[Key, Number]]
Molds = frozenset[str]
_NO_MOLD = Molds()
_FORMATS = ("refinecheck-envelope/1", "refinecheck-envelope/2")


class Plan(Plant):
    def __init__(self, instance: Any, envelope: Any, options: Any) -> None:
        super().__init__(instance, options)
        self.pool, self.whole_units = options["pool"], options["whole_units"]
        self.no_split = options["no_split"]
        self.installed, self.cells, self.open = self.read_envelope(envelope)
        self.pool |= "production" in self.open
        self._read_molds()
        self._read_time()

    def read_envelope(self, envelope: Any) -> tuple[set[Key], Cells, list[str]]:
        require(envelope["format"] in _FORMATS, "the envelope's format is unknown")
        require(set(envelope) <= {"format", *ENVELOPE_TABLES}, "the envelope has an unknown table")
        tables = {name: self.reader.table(name, envelope.get(name, [])) for name in ENVELOPE_TABLES}
        cells = {
            kind: {place: row[column] for place, row in tables[name].items() if column in row}
            for kind, (name, column) in CELLS.items()
        }
        left_open = [name for name in ("production", "accessories") if name not in envelope]
        return set(tables["installed"]), cells, left_open

    def with_cells(self, cells: Cells, left_open: list[str]) -> "Plan":
        changed = copy.copy(self)
        changed.cells, changed.open = cells, left_open
        return changed

    def _read_molds(self) -> None:
        @cache  # most days repeat the one before
        def rates(machine: str, molds: Molds) -> dict[str, Number]:
            """What a machine can make, and the seconds for a unit with the fastest of its molds."""
            found: dict[str, Number] = {}
            for mold in (mold for mold in molds if (machine, mold) in self.fits):
                for product in self.cavities[mold]:
                    if seconds := self.unit_seconds(machine, product, mold):
                        found[product] = min(seconds, found.get(product, seconds))
            return found

        @cache
        def makes(machine: str, molds: Molds, before: Molds) -> dict[str, bool]:
            """The same products, and whether it makes each with a mold that it held yesterday."""
            return {f: f in rates(machine, molds & before) for f in rates(machine, molds)}

        listed, shared = defaultdict(list), cache(Molds)
        for machine, mold, day in self.installed:
            listed[machine, day].append(mold)
        # Like `rates`, `makes`, `effective` and `available`, this is by machine and then by day.
        self.held = {machine: dict.fromkeys(self.days, _NO_MOLD) for machine in self.machines}
        for (machine, day), molds in listed.items():
            self.held[machine][day] = shared(tuple(molds))
        self.makes = {
            machine: {
                day: makes(machine, held[day], held.get(day - 1, _NO_MOLD)) for day in self.days
            }
            for machine, held in self.held.items()
        }
        self.rates = {
            machine: {day: rates(machine, molds) for day, molds in held.items()}
            for machine, held in self.held.items()
        }

    def quota_rate(self, machine: str, product: str, day: int) -> Number:
        """A quota that its machine cannot make takes time too, if it has a rate without a mold."""
        rate = self.rates[machine][day].get(product)
        return rate or self.unit_seconds(machine, product, None) or 0

    def _changeover(self, machine: str, before: Molds, molds: Molds) -> Number:
        """Of several molds that go on, the longest counts; several that come off count as none."""
        old = min(before) if len(before) == 1 else None
        going_on: list[str | None] = [*(molds - before)] or [None]
        return max(self.mold_change(machine, old, new) for new in going_on)

    def _read_time(self) -> None:
        self.effective: dict[str, dict[int, Number]] = defaultdict(dict)  # seconds, for validity
        self.available: dict[str, dict[int, Number]] = defaultdict(dict)  # and for refinement
        self._shortened: dict[Key, tuple[Number, Number, Number]] = {}
        changeover = cache(self._changeover)
        for machine, row in self.machines.items():
            before = (
                Molds([row["initial_mold"]]) if "initial_mold" in row else self.held[machine][1]
            )
            planned, after_downtime = self.working_time.seconds(machine)
            effective, available = self.effective[machine], self.available[machine]
            owed: Number = 0
            for (day, molds), seconds in zip(self.held[machine].items(), planned, strict=True):
                effective[day] = available[day] = seconds
                if molds != before:
                    owed, before = changeover(machine, before, molds), molds
                    effective[day] -= owed
                if owed or day in after_downtime:
                    running = after_downtime.get(day, seconds)
                    left = bounded(running - owed)
                    self._shortened[machine, day] = seconds, running, left
                    available[day], owed = max(0, left), max(0, -left)

    def time_of(self, machine: str, day: int) -> tuple[Number, Number, Number]:
        """A day's seconds: in all, after downtime, and (perhaps negative) after changeovers too."""
        seconds = self.available[machine][day]
        return self._shortened.get((machine, day), (seconds, seconds, seconds))
