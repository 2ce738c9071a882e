"""An instance, an envelope and options, with the facts that follow from the molds."""

import copy
from collections import defaultdict
from functools import cache
from typing import Any

from .basics import Key, Number, bounded, number, require, times, totals
from .tables import ENVELOPE_TABLES, INSTANCE_TABLES, Reader

CELLS = {
    "quota": ("production", "quantity"),
    "fulfillment": ("fulfillment", "quantity"),
    "produced": ("accessories", "produced"),
    "inventory": ("accessories", "inventory"),
    "outsourced": ("shortfall", "outsourced"),
    "unmet": ("shortfall", "unmet"),
}
Cells = dict[str, dict[Key, Number]]
Molds = frozenset[str]
_NO_MOLD = Molds()


class Plan:
    def __init__(self, instance: Any, envelope: Any, options: Any) -> None:
        settings = {"format", "horizon", "start_date", "material_lead_days"}
        require(instance["format"] == "refinecheck-instance/1", "the instance's format is unknown")
        require(set(instance) <= {*settings, *INSTANCE_TABLES}, "the instance has an unknown table")
        self.reader = Reader(instance)
        tables = {name: self.reader.table(name, instance.get(name, [])) for name in INSTANCE_TABLES}
        self.days = range(1, instance["horizon"] + 1)
        self.lead_days = number(instance.get("material_lead_days", 0))
        self.machines, self.molds, self.products, self.orders = (
            {name: row for (name,), row in tables[table].items()}
            for table in ("machines", "molds", "products", "orders")
        )
        self.fits = tables["machine_molds"]
        self.rates = {place: row["seconds_per_unit"] for place, row in tables["rates"].items()}
        self.part_of = {
            f: row["accessory"] for f, row in self.products.items() if "accessory" in row
        }
        self.uses = {
            f: row.get("accessory_per_unit", int(f in self.part_of))
            for f, row in self.products.items()
        }
        nested = [f for f in self.part_of.values() if f in self.part_of or self.uses[f]]
        require(not nested, "a part uses accessories itself")
        in_order = all(row["release"] <= row["due"] for row in self.orders.values())
        require(in_order, "an order is released after it is due")
        self.pool, self.whole_units = options["pool"], options["whole_units"]
        self.no_split = options["no_split"]
        self.installed, self.cells, self.open = self.read_envelope(envelope)
        self.pool |= "production" in self.open
        self._read_molds(tables["product_molds"])
        self._read_time(tables["calendar"], self.reader.table("downtime", options["downtime"]))

    def read_envelope(self, envelope: Any) -> tuple[set[Key], Cells, list[str]]:
        require(envelope["format"] == "refinecheck-envelope/1", "the envelope's format is unknown")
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

    def _read_molds(self, product_molds: dict[Key, Any]) -> None:
        molded = defaultdict(list)
        for product, mold in product_molds:
            molded[mold].append(product)

        @cache  # most days repeat the one before
        def makes(machine: str, molds: Molds, before: Molds) -> dict[str, bool]:
            """What a machine can make, and whether with a mold that it held yesterday."""
            stable: dict[str, bool] = {}
            for mold in (mold for mold in molds if (machine, mold) in self.fits):
                for product in (f for f in molded[mold] if (machine, f) in self.rates):
                    stable[product] = mold in before or stable.get(product, False)
            return stable

        listed, shared = defaultdict(list), cache(Molds)
        for machine, mold, day in self.installed:
            listed[machine, day].append(mold)
        # Like `makes`, `effective` and `available`, this is by machine and then by day.
        self.held = {machine: dict.fromkeys(self.days, _NO_MOLD) for machine in self.machines}
        for (machine, day), molds in listed.items():
            self.held[machine][day] = shared(tuple(molds))
        self.makes = {
            machine: {
                day: makes(machine, held[day], held.get(day - 1, _NO_MOLD)) for day in self.days
            }
            for machine, held in self.held.items()
        }

    def _read_time(self, calendar: dict[Key, Any], downtime: dict[Key, Any]) -> None:
        losses = downtime.values()
        lost = totals(((row["machine"], row["day"]), times(row["hours"], 3600)) for row in losses)
        special = {place: times(row["hours"], 3600) for place, row in calendar.items()}
        self.effective: dict[str, dict[int, Number]] = defaultdict(dict)  # seconds, for validity
        self.available: dict[str, dict[int, Number]] = defaultdict(dict)  # and for refinement
        self._shortened: dict[Key, tuple[Number, Number, Number]] = {}
        for machine, row in self.machines.items():
            before = {row["initial_mold"]} if "initial_mold" in row else self.held[machine][1]
            usual = times(row["hours_per_day"], 3600)
            changeover = times(row.get("changeover_hours", 0), 3600)
            effective, available = self.effective[machine], self.available[machine]
            owed: Number = 0
            for day, molds in self.held[machine].items():
                seconds = effective[day] = special.get((machine, day), usual)
                if molds != before:
                    effective[day], owed, before = seconds - changeover, changeover, molds
                if owed or (machine, day) in lost:
                    running = max(0, seconds - lost.get((machine, day), 0))
                    left = bounded(running - owed)
                    self._shortened[machine, day] = seconds, running, left
                    seconds, owed = max(0, left), max(0, -left)
                available[day] = seconds

    def time_of(self, machine: str, day: int) -> tuple[Number, Number, Number]:
        """A day's seconds: in all, after downtime, and (perhaps negative) after changeovers too."""
        seconds = self.available[machine][day]
        return self._shortened.get((machine, day), (seconds, seconds, seconds))
