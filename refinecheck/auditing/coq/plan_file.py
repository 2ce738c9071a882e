"""`Plan.v`: a bundle's instance, envelope and options, as the record `plan` of `proofs/Spec.v`.

The theorem is about this text, so this file is trusted. It copies numbers, and takes from `Plant`
only the look-ups for a day's hours, downtime, a mold change and a unit's time. Opening stock is
handed out as the audit hands it out.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import pairwise
from typing import Any

from refinecheck.auditing.coq.syntax import (
    Numbering,
    boolean,
    integer,
    listing,
    optional,
    rational,
    table,
)
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number
from refinecheck.model.options import Options
from refinecheck.model.plant import Plant
from refinecheck.model.stock import stock_used

_SAME_MOLD = """\
Definition is_mold (a b : option positive) : bool :=
  match a, b with Some a, Some b => a =? b | None, None => true | _, _ => false end.
"""


def plan_text(documents: dict[str, Any], name: Numbering) -> str:
    """Defines `plan`, and the names that stand for the user's."""
    translation = _Translation(documents, name)
    fields = translation.plant_fields() | translation.envelope_fields()
    fields |= translation.option_fields()
    record = ";\n".join(f"{field} := {text}" for field, text in fields.items())
    return f"{name.definitions()}\n{_SAME_MOLD}\nDefinition plan := {{|\n{record} |}}.\n"


class _Translation:
    def __init__(self, documents: dict[str, Any], name: Numbering) -> None:
        self.name, self.envelope = name, documents["envelope.json"]
        self.instance = Instance.model_validate(documents["instance.json"])
        self.options = Options.model_validate(documents["options.json"])
        self.plant = Plant(self.instance, self.options.allow_late)
        self.stock = stock_used(self.plant, Envelope.model_validate(self.envelope))

    def plant_fields(self) -> dict[str, str]:
        instance, plant, name = self.instance, self.plant, self.name

        def column(of: str, default: str, text: Callable[[Any], str]) -> str:
            rows = getattr(instance, f"{of}s")
            return table(default, {(name(of, getattr(row, of)),): text(row) for row in rows}, 1)

        def named(of: str, value: str | None) -> str:
            return optional(None if value is None else name(of, value))

        counts = ("machine", "mold", "product", "order")
        return {
            "horizon": f"{instance.horizon}%N",
            "material_lead_days": integer(instance.material_lead_days),
            **{f"{of}_count": f"{len(getattr(instance, f'{of}s'))}%N" for of in counts},
            "hours": column("machine", "(fun _ => 0)", lambda row: self._hours(row.machine)),
            "changeover_hours": self._changeovers(),
            "initial_mold": column("machine", "None", lambda row: named("mold", row.initial_mold)),
            "copies": column(
                "mold",
                "None",
                lambda row: optional(None if row.copies is None else integer(row.copies)),
            ),
            "machine_molds": self._molds("machine", map(dict, instance.machine_molds)),
            "product_molds": self._molds("product", map(dict, instance.product_molds)),
            **self._rates(),
            "accessory": column("product", "None", lambda row: named("product", row.accessory)),
            "accessory_per_unit": column("product", "0", lambda r: rational(r.accessories_used)),
            "initial_accessories": column(
                "product", "0", lambda r: rational(r.initial_accessories)
            ),
            "initial_stock": column("product", "0", lambda row: rational(row.initial_stock)),
            "product_of": column("order", "1%positive", lambda row: name("product", row.product)),
            "quantity": column("order", "0", lambda row: rational(row.quantity)),
            "release": column("order", "0%Z", lambda row: integer(row.release)),
            "due": column("order", "0%Z", lambda row: integer(row.due)),
            "may_be_late": column("order", "false", lambda r: boolean(plant.may_be_late(r.order))),
            "unmet_penalty": column("order", "0", lambda row: rational(row.unmet_penalty or 0)),
        }

    def envelope_fields(self) -> dict[str, str]:
        envelope, name = self.envelope, self.name

        def unless_open(title: str, keys: str, column: str) -> str:
            if title not in envelope:
                return "None"
            return optional(f"({name.table(envelope[title], keys, column)})")

        stock = self.stock.items()
        stated = name.cells(envelope.get("accessories", ()), "product day", "inventory")
        return {
            "installed": self._molds("machine day", envelope["installed"]),
            "production": unless_open("production", "machine product day", "quantity"),
            "fulfillment": name.table(envelope["fulfillment"], "order day", "quantity"),
            "accessories": unless_open("accessories", "product day", "produced"),
            "inventory": table("None", {key: optional(n) for key, n in stated.items()}, 2),
            **{
                column: name.table(envelope.get("shortfall", ()), "order", column)
                for column in ("outsourced", "unmet")
            },
            "from_stock": table("0", {(name("order", o),): rational(n) for o, n in stock}, 1),
        }

    def option_fields(self) -> dict[str, str]:
        lost = self.plant.seconds_lost(self.options.downtime)
        hours = {(self.name("machine", m), str(day)): _in_hours(s) for (m, day), s in lost.items()}
        flags = ("pool", "whole_units", "no_split")
        return {
            "downtime": table("0", hours, 2),
            **{flag: boolean(getattr(self.options, flag)) for flag in flags},
        }

    def _molds(self, keys: str, rows: Iterable[Any]) -> str:
        molds = defaultdict(list)
        for row in rows:
            place = tuple(self.name(key, row[key]) for key in keys.split())
            molds[place].append(self.name("mold", row["mold"]))
        return table("[]", {place: listing(ks) for place, ks in molds.items()}, len(keys.split()))

    def _hours(self, machine: str) -> str:
        hours = {(str(d),): _in_hours(self.plant.seconds(machine, d)) for d in self.plant.days}
        return table(Counter(hours.values()).most_common(1)[0][0], hours, 1)

    def _rates(self) -> dict[str, str]:
        plant, name = self.plant, self.name
        plain, by_mold = {}, {}
        for machine, item in {(row.machine, row.product): None for row in self.instance.rates}:
            seconds = plant.seconds_per_unit(machine, item, None)
            plain[name("machine", machine), name("product", item)] = rational(seconds or 0)
        for row in self.instance.machine_molds:
            for item, seconds in plant.makes(row.machine, row.mold).items():
                place = name("machine", row.machine), name("product", item)
                if rational(seconds) != plain.get(place):
                    by_mold[*place, name("mold", row.mold)] = optional(rational(seconds))
        return {
            "seconds_per_unit": table("0", plain, 2),
            "seconds_with_mold": table("None", by_mold, 3),
        }

    def _changeovers(self) -> str:
        """Each machine's own time, but for those of this envelope's changes that take another."""
        held = defaultdict(list)
        for row in self.envelope["installed"]:
            held[row["machine"], row["day"]].append(row["mold"])
        by_machine = {}
        for machine, row in self.plant.machines.items():
            timeline = [[row.initial_mold], *(held[machine, d] for d in self.plant.days)]
            changes = {
                (before[0] if len(before) == 1 else None, new): None
                for before, molds in pairwise(timeline)
                for new in molds
            }
            usual, cases = self.plant.changeover_seconds(machine), []
            for old, new in changes:
                seconds = self.plant.mold_change_seconds(machine, old, new)
                if old != new and seconds != usual:
                    a, b = (optional(k and self.name("mold", k)) for k in (old, new))
                    test = f"is_mold old {a} && is_mold new {b}"
                    cases.append(f"\n    if {test} then {_in_hours(seconds)} else")
            text = f"(fun old new =>{''.join(cases)} {_in_hours(usual)})"
            by_machine[self.name("machine", machine),] = text
        return table("(fun _ _ => 0)", by_machine, 1)


def _in_hours(seconds: Number) -> str:
    return rational(Fraction(seconds, SECONDS_PER_HOUR))
