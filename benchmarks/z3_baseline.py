"""The baseline for the audit's speed: a plain script on Z3's Python API, term by term.

It states validity and each day's executability for an envelope with no open table and no options,
and writes no evidence. It builds terms only for rows that the files have, so it is not a straw man.
"""

import gzip
import json
import sys
from collections import defaultdict
from fractions import Fraction

import z3


def load(path):
    with gzip.open(path) if path.endswith(".gz") else open(path, "rb") as file:  # noqa: PTH123
        return json.load(file, parse_float=Fraction)


def real(value):
    return z3.RealVal(str(value))


def total(terms):
    return z3.Sum(terms) if terms else real(0)


class Baseline:
    def __init__(self, instance, envelope):
        self.instance, self.envelope = instance, envelope
        self.days = range(1, instance["horizon"] + 1)
        self.orders = {row["order"]: row for row in instance["orders"]}
        self.part_of = {
            r["product"]: r["accessory"] for r in instance["products"] if "accessory" in r
        }
        self.rates = {
            (r["machine"], r["product"]): r["seconds_per_unit"] for r in instance["rates"]
        }
        self.fits = {(row["machine"], row["mold"]) for row in instance["machine_molds"]}
        self.molded = {(row["product"], row["mold"]) for row in instance["product_molds"]}
        self.molds = defaultdict(set)
        for row in envelope["installed"]:
            self.molds[row["machine"], row["day"]].add(row["mold"])
        self.seconds = dict(self._effective_capacities())

    def _effective_capacities(self):
        calendar = {(r["machine"], r["day"]): r["hours"] for r in self.instance.get("calendar", ())}
        for row in self.instance["machines"]:
            machine = row["machine"]
            before = {row["initial_mold"]} if "initial_mold" in row else self.molds[machine, 1]
            for day in self.days:
                hours = calendar.get((machine, day), row["hours_per_day"])
                if self.molds[machine, day] != before:
                    hours -= row.get("changeover_hours", 0)
                before = self.molds[machine, day]
                yield (machine, day), hours * 3600

    def can_make(self, machine, product, day):
        return (machine, product) in self.rates and any(
            (machine, mold) in self.fits and (product, mold) in self.molded
            for mold in self.molds[machine, day]
        )

    def is_valid(self):
        solver = z3.Solver()
        lead = self.instance.get("material_lead_days", 0)
        load_of, quotas, wanted, accounted, drawn = (defaultdict(list) for _ in range(5))
        for row in self.envelope["production"]:
            machine, product, day, quota = (
                row["machine"],
                row["product"],
                row["day"],
                real(row["quantity"]),
            )
            solver.add(
                quota >= 0 if day > lead and self.can_make(machine, product, day) else quota == 0
            )
            load_of[machine, day].append(quota * real(self.rates.get((machine, product), 0)))
            quotas[product, day].append(quota)
        for row in self.envelope["fulfillment"]:
            order, day, units = self.orders[row["order"]], row["day"], real(row["quantity"])
            solver.add(
                units >= 0 if max(order["release"], lead + 1) <= day <= order["due"] else units == 0
            )
            wanted[order["product"], day].append(units)
            accounted[row["order"]].append(units)
        for row in self.envelope.get("shortfall", ()):
            for units in (real(row.get("outsourced", 0)), real(row.get("unmet", 0))):
                solver.add(units >= 0)
                accounted[row["order"]].append(units)
        for row in self.envelope["accessories"]:
            from_part, units = row["product"] in self.part_of, real(row["produced"])
            solver.add(units == 0 if from_part and row["day"] <= lead else units >= 0)
            if from_part:
                drawn[self.part_of[row["product"]], row["day"]].append(units)
        for place, terms in load_of.items():
            solver.add(total(terms) <= real(self.seconds[place]))
        for place in wanted.keys() | drawn.keys():
            solver.add(total(quotas[place]) >= total(wanted[place] + drawn[place]))
        for name, order in self.orders.items():
            solver.add(total(accounted[name]) == real(order["quantity"]))
        self._add_molds(solver)
        self._add_stock(solver, wanted)
        return solver.check() == z3.sat

    def _add_molds(self, solver):
        holders = defaultdict(int)
        for (machine, day), molds in self.molds.items():
            fit = all((machine, mold) in self.fits for mold in molds)
            solver.add(z3.IntVal(len(molds)) <= 1, fit and self.seconds[machine, day] >= 0)
            for mold in molds:
                holders[mold, day] += 1
        copies = {row["mold"]: row["copies"] for row in self.instance["molds"] if "copies" in row}
        for (mold, _), count in holders.items():
            if mold in copies:
                solver.add(z3.IntVal(count) <= copies[mold])

    def _add_stock(self, solver, wanted):
        rows = {(row["product"], row["day"]): row for row in self.envelope["accessories"]}
        for product in self.instance["products"]:
            name, stock = product["product"], real(product.get("initial_accessories", 0))
            used = product.get("accessory_per_unit", int(name in self.part_of))
            for day in self.days:
                row = rows.get((name, day), {})
                if row or (used and wanted.get((name, day))):
                    stock += real(row.get("produced", 0)) - real(used) * total(wanted[name, day])
                    solver.add(stock >= 0)
                    if "inventory" in row:
                        solver.add(stock == real(row["inventory"]))

    def days_that_run(self):
        jobs, quotas = defaultdict(list), defaultdict(dict)
        for row in self.envelope["fulfillment"]:
            jobs[row["day"]].append((self.orders[row["order"]]["product"], row["quantity"]))
        for row in self.envelope["accessories"]:
            if row["product"] in self.part_of and row["produced"]:
                jobs[row["day"]].append((self.part_of[row["product"]], row["produced"]))
        for row in self.envelope["production"]:
            quotas[row["product"], row["day"]][row["machine"]] = row["quantity"]
        return [self._runs(day, work, quotas) for day, work in jobs.items()]

    def _runs(self, day, jobs, quotas):
        solver, load_of, taken = z3.Solver(), defaultdict(list), defaultdict(list)
        for index, (product, units) in enumerate(jobs):
            takes = []
            for machine in quotas[product, day]:
                if self.can_make(machine, product, day):
                    takes.append(take := z3.Real(f"take {index} {machine}"))
                    solver.add(take >= 0)
                    load_of[machine].append(take * real(self.rates[machine, product]))
                    taken[machine, product].append(take)
            solver.add(total(takes) == real(units))
        for (machine, product), takes in taken.items():
            solver.add(total(takes) <= real(quotas[product, day][machine]))
        for machine, terms in load_of.items():
            solver.add(total(terms) <= real(self.seconds[machine, day]))
        return solver.check() == z3.sat


if __name__ == "__main__":
    baseline = Baseline(*map(load, sys.argv[1:3]))
    valid, runs = baseline.is_valid(), baseline.days_that_run()
    print(f"{'valid' if valid else 'invalid'}; {sum(runs)} of {len(runs)} days run")
    sys.exit(0 if valid and all(runs) else 1)
