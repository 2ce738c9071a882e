"""A run list: its runs, the rules that no timing can mend, and each machine's order of work."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from operator import attrgetter
from typing import Any, NamedTuple

from .basics import Number, number, require, times
from .plant_terms import Plant
from .run_orders import Orders, Output
from .working_hours import DAY


class Run(NamedTuple):
    name: str
    machine: str
    order: str | None
    product: str
    mold: str | None
    quantity: Number
    seconds: Number | None  # `None` if the machine cannot make the product with the mold
    start: Number | None
    end: Number | None
    closed_days: int  # the first days, on which the material or the order is not released
    stated_change: Number | None


class Batch(NamedTuple):
    """Runs that are made together."""

    runs: list[Run]
    mold_change: Number | None
    changeover: Number


class RunPlan:
    def __init__(self, instance: Any, run_list: Any, options: Any) -> None:
        require(run_list["format"] == "refinecheck-runs/1", "the run list's format is unknown")
        tables = {"format", "runs", "shortfall"}
        require(set(run_list) <= tables, "the run list has an unknown table")
        self.plant = plant = Plant(instance, options)
        slip = options.get("slip", 1)
        self.slip = None if slip == "all" else times(number(slip), 60)
        require(self.slip is None or self.slip >= 0, "the slip is negative")
        self.molds_for = defaultdict(list)
        for mold, products in plant.cavities.items():
            for product in products:
                self.molds_for[product].append(mold)
        self.unit_seconds = cache(plant.unit_seconds)
        rows = plant.reader.table("runs", run_list["runs"])
        self.runs = [self._run(str(at + 1), row) for (at,), row in rows.items() if row["quantity"]]
        require(len({run.name for run in self.runs}) == len(self.runs), "two runs share a name")
        excused = plant.reader.table("shortfall", run_list.get("shortfall", []))
        self.shortfall = {
            (order, what): units
            for (order,), row in excused.items()
            for what, units in row.items()
            if units and what != "order"
        }
        require("from_stock" not in {what for _, what in self.shortfall}, "runs have from_stock")
        self.orders = Orders(plant, self.shortfall)
        listed = defaultdict(list)
        for run in self.runs:
            if run.seconds is not None and run.seconds > 0:
                listed[run.machine].append(run)
        self.batches = {m: self._batches(m, listed[m]) for m in plant.machines if m in listed}

    def _run(self, row_number: str, row: Any) -> Run:
        plant, machine, name = self.plant, row["machine"], row.get("run", row_number)
        order = plant.orders[row["order"]] if "order" in row else row
        product, released = order["product"], order.get("release", 1)
        closed_days = max(int(plant.lead_days), released - 1)
        fitting = [mold for mold in self.molds_for[product] if (machine, mold) in plant.fits]
        molds = [row["mold"]] if "mold" in row else fitting
        start, end = (
            plant.clock.moment(row[side], side == "end") if side in row else None
            for side in ("start", "end")
        )
        clear = row.get("product", product) == product and len(molds) <= 1
        if "day" in row:
            clear &= start is None and end is None
            start, end = (row["day"] - 1) * DAY, row["day"] * DAY
        require(clear and (start is None or end is None or start <= end), f"run {name} is unclear")
        mold, rate = next(iter(molds), None), None
        if mold in self.molds_for[product]:
            rate = self.unit_seconds(machine, product, mold)
        seconds = None if rate is None else times(row["quantity"], rate)
        change = times(row["changeover_hours"], 3600) if "changeover_hours" in row else None
        what = row.get("order"), product, mold, row["quantity"]
        return Run(name, machine, *what, seconds, start, end, closed_days, change)

    def _batches(self, machine: str, runs: list[Run]) -> list[Batch]:
        if all(run.start is not None for run in runs):
            runs.sort(key=attrgetter("start"))
        plant, batches = self.plant, list[Batch]()
        for before, run in zip([None, *runs], runs, strict=False):
            on = before.mold if before else plant.machines[machine].get("initial_mold", run.mold)
            change = run.stated_change
            if change is None and on != run.mold:
                change = plant.mold_change(machine, on, run.mold)
            family = plant.molds[run.mold].get("family")
            if before and family and change is None and before.start == run.start:
                batches[-1].runs.append(run)
            else:
                switch = plant.product_change(machine, before and before.product, run.product)
                batches.append(Batch([run], change, max(change or 0, switch)))
        return batches

    def violations(self) -> Iterator[tuple[str, dict[str, str], Number, Number]]:
        """Each broken rule, with its place and its two sides."""
        outputs = defaultdict[str, Output](list)
        for run in self.runs:
            place = {"run": run.name, "machine": run.machine, "product": run.product}
            place |= {"mold": run.mold} if run.mold else {}
            if run.quantity < 0:
                yield "nonnegative", place | {"what": "quantity"}, run.quantity, 0
                continue
            outputs[run.product].append((1, run.order, run.quantity))  # all done in time
            if run.mold and (run.machine, run.mold) not in self.plant.fits:
                yield "mold-fit", place, run.quantity, 0
            if run.seconds is None:
                yield "compatibility", place, run.quantity, 0
        for (order, what), units in self.shortfall.items():
            if units < 0:
                yield "nonnegative", {"what": what, "order": order}, units, 0
        for product in self.orders.by_deadline:
            for order, units, lacks in self.orders.short(product, outputs[product]):
                yield "demand", {"order": order, "product": product}, units - lacks, units
