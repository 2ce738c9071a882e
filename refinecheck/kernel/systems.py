"""Rebuilds the rows that certificates cite. Rows are never taken from a certificate."""

import itertools
from collections import defaultdict
from collections.abc import Container, Iterable

from .basics import Key, Number, Row
from .day_work import Day
from .envelope_rules import by_product, quota_by_product
from .plan import Plan

Terms = dict[Key, Number]


def day_rows(
    day: Day, open_jobs: Iterable[Key] = (), short: Container[Key] = ()
) -> tuple[dict[Key, Row], set[Key]]:
    """The rows of a day's schedule, and its integer variables.

    Open jobs have no stated size, and `short` jobs may be left unfinished.
    """
    plan, d = day.plan, day.day
    rows: dict[Key, Row] = {}
    integers: set[Key] = set()
    for job in [*day.jobs, *open_jobs]:
        product, units = day.product(job), day.jobs.get(job, 0)
        unsplit = plan.no_split and job in day.jobs and job not in short
        lot, lots = (units, 1) if unsplit else (1, units)  # unsplit, it counts as one lot
        takes: Terms = {} if job in day.jobs else {("produced", job[1], d): -1}
        if job in short:
            takes["short", *job, d] = 1
        routes = {} if plan.whole_units and lot.denominator != 1 else day.routes[product]
        for machine, quota in routes.items():
            take, pick = ("take", *job, machine, d), ("pick", *job, machine, d)
            rate = day.rates[machine][product]
            takes[take] = 1
            rows.setdefault(("time", machine, d), ({}, day.seconds[machine]))[0][take] = lot * rate
            if quota is not None:
                rows.setdefault(("quota", machine, product, d), ({}, quota))[0][take] = lot
            if unsplit or plan.whole_units:
                integers.add(take)
            if plan.no_split and not unsplit:
                integers.add(pick)
                rows.setdefault(("one-machine", *job, d), ({}, 1))[0][pick] = 1
                most = units * rate if job in short else day.seconds[machine]
                rows["picked", *job, machine, d] = {take: rate, pick: -most}, 0
        rows["work", *job, d] = {variable: -c for variable, c in takes.items()}, -lots
        rows["no-extra", *job, d] = takes, lots
    return rows, integers


def open_rows(plan: Plan) -> dict[Key, Row]:
    """The rules, as rows over the open tables' values, for a plan that breaks none otherwise."""
    rows: dict[Key, Row] = {}
    wanted, days = by_product(plan), [day for day in plan.days if day > plan.lead_days]
    spare = quota_by_product(plan)
    supply: dict[Key, Terms] = defaultdict(dict)
    for place, units in wanted.items():
        spare[place] -= units
    for machine, day in itertools.product(plan.machines, days) if "production" in plan.open else ():
        for product in plan.makes[machine][day]:
            quota, seconds = ("quota", machine, product, day), plan.effective[machine][day]
            supply[product, day][quota] = -1
            terms, _ = rows.setdefault(("capacity", machine, day), ({}, seconds))
            terms[quota] = plan.rates[machine][day][product]
    for place in {*spare, *supply}:
        rows["production-cover", *place] = supply[place], spare[place]
    for product, part in plan.part_of.items():
        opening: Terms = {}
        initial = plan.products[product].get("initial_accessories", 0)
        for day in days:
            name = "accessory-supply", part, day
            produced, stock = ("produced", product, day), ("stock", product, day)
            terms, bound = rows.get(name, (supply[part, day], spare[part, day]))
            if "accessories" not in plan.open:
                rows[name] = terms, bound - plan.cells["produced"].get((product, day), 0)
                continue
            rows[name] = terms | {produced: 1}, bound
            left = initial - plan.uses[product] * wanted[product, day]
            rows["inventory", "balance", product, day] = {stock: 1, produced: -1, **opening}, left
            opening, initial = {stock: -1}, 0
    return rows


def linked_rows(plan: Plan, jobs: dict[int, Terms], last: int) -> tuple[dict[Key, Row], set[Key]]:
    """The rules and the schedules up to a day, which open accessories tie together."""
    rows, integers = open_rows(plan), set()
    for day in plan.days[:last]:
        open_jobs = [("accessory", f) for f in plan.part_of if day > plan.lead_days]
        more_rows, more_integers = day_rows(Day(plan, day, jobs.get(day, {})), open_jobs)
        rows |= more_rows
        integers |= more_integers
    return rows, integers
