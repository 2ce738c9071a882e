"""An instance and options: how long things take, when machines work, what may be late."""

from collections import defaultdict
from fractions import Fraction
from typing import Any

from .basics import Number, number, ratio, require, times
from .tables import INSTANCE_TABLES, SETTINGS, Reader
from .working_hours import Clock, Scopes, WorkingTime

_FORMATS = ("refinecheck-instance/1", "refinecheck-instance/2")


class Plant:
    def __init__(self, instance: Any, options: Any) -> None:
        require(instance["format"] in _FORMATS, "the instance's format is unknown")
        require(set(instance) <= {*SETTINGS, *INSTANCE_TABLES}, "the instance has an unknown table")
        self.reader = Reader(instance)
        tables = {name: self.reader.table(name, instance.get(name, [])) for name in INSTANCE_TABLES}
        tables["downtime"] = self.reader.table("downtime", options["downtime"])
        self.days = range(1, instance["horizon"] + 1)
        self.lead_days = number(instance.get("material_lead_days", 0))
        self.setters = number(instance["setters"]) if "setters" in instance else None
        self.allow_late = options.get("allow_late", False)
        require(type(self.allow_late) is bool, "a flag is neither true nor false")
        self.machines, self.molds, self.products, self.orders = (
            {name: row for (name,), row in tables[table].items()}
            for table in ("machines", "molds", "products", "orders")
        )
        self.fits = tables["machine_molds"]
        self.cavities: dict[str, dict[str, Number]] = defaultdict(dict)  # by mold, then product
        for (product, mold), row in tables["product_molds"].items():
            self.cavities[mold][product] = row.get("cavities", 1)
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
        self._rates, self._changes = tables["rates"], tables["changeovers"]
        molded = all(k is None or f in self.cavities[k] for _, f, k in self._rates)
        require(molded, "a rate is for a mold that does not make its product")
        for _, from_mold, to_mold, from_product, to_product in self._changes:
            of_mold, of_product = from_mold or to_mold, from_product or to_product
            require((to_mold or to_product) and not (of_mold and of_product), "a change is unclear")
        self.changes_products = any(place[4] for place in self._changes)
        self._scopes: Scopes = {}
        for name, row in self.machines.items():
            group = row.get("group", name)  # a machine's name goes before a group's
            self._scopes[name] = (name, None) if group in self.machines else (name, group, None)
        self.clock = Clock(instance)
        self.working_time = WorkingTime(self.clock, len(self.days), self._scopes, tables)

    def unit_seconds(self, machine: str, product: str, mold: str | None) -> Number | None:
        """For one good unit, whether or not the mold fits the machine."""
        rates, settings = self._rates, self.molds.get(mold, {})
        shot: Number
        if row := rates.get((machine, product, mold)) or rates.get((machine, product, None)):
            seconds, shot = row["seconds_per_unit"], 1
        elif mold is not None and "cycle_seconds" in settings and product in self.cavities[mold]:
            seconds, shot = settings["cycle_seconds"], self.cavities[mold][product]
        else:
            return None
        shot *= self.machines[machine].get("efficiency", 1) * self.products[product].get("yield", 1)
        return seconds if shot == 1 else ratio(*Fraction(seconds, shot).as_integer_ratio())

    def mold_change(self, machine: str, old: str | None, new: str | None) -> Number:
        """Seconds from one mold, or none, to a different one, or none."""
        places = ((s, a, new, None, None) for a in (old, None) for s in self._scopes[machine])
        hours = [self._changes[place]["hours"] for place in places if place in self._changes]
        for row in (self.molds.get(new, {}), self.machines[machine]):
            hours += [row["changeover_hours"]] if "changeover_hours" in row else []
        return times(hours[0], 3600) if hours else 0

    def product_change(self, machine: str, old: str | None, new: str) -> Number:
        """Seconds from one product to the next. Before a machine's first, `old` is `None`."""
        places = ((s, None, None, a, new) for a in (old, None) for s in self._scopes[machine])
        hours = [self._changes[place]["hours"] for place in places if place in self._changes]
        return times(hours[0], 3600) if hours and old not in (None, new) else 0

    def may_be_late(self, order: str) -> bool:
        return bool(self.allow_late or "late_penalty" in self.orders[order])
