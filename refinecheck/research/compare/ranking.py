"""The work that a dispatching rule is given, in the order that the rule takes it."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from refinecheck.model.activity import Activity, Work
from refinecheck.model.instance import Order
from refinecheck.model.numbers import Number
from refinecheck.planning.bookkeeping import economics
from refinecheck.research.compare.plant_facts import PlantFacts

Rule = Callable[[PlantFacts, Order, Number], tuple[Number, ...]]
"""An order's sort key, given the units of it that are to be made."""


class DispatchJob(NamedTuple):
    work: Work
    quantity: Number
    release: int
    due: int


def earliest_due(facts: PlantFacts, order: Order, units: Number) -> tuple[Number, ...]:
    return order.due, facts.seconds_for(order, units)


def shortest_first(facts: PlantFacts, order: Order, units: Number) -> tuple[Number, ...]:
    return facts.seconds_for(order, units), order.due


def ranked_jobs(facts: PlantFacts, workload: Mapping[str, Number], rule: Rule) -> list[DispatchJob]:
    """A job for each order, after one for the parts that the opening stock leaves it to need."""
    plant, from_stock = facts.plant, _from_stock(facts, workload)
    jobs = []
    for order in sorted(plant.orders.values(), key=lambda o: rule(facts, o, workload[o.order])):
        part, per_unit = economics.parts_of(plant, order.product)
        parts = math.ceil(workload[order.order] * per_unit - from_stock[order.order])
        if part:
            jobs.append(
                DispatchJob(Work(part, parts_for=order.product), parts, order.release, order.due)
            )
        work = Work(order.product, order.order)
        jobs.append(DispatchJob(work, workload[order.order], order.release, order.due))
    return [job for job in jobs if job.quantity]


def planned_jobs(facts: PlantFacts, planned: Activity) -> list[DispatchJob]:
    """A job for each stretch of days on which the plan makes the same thing, as they begin.

    Each is due when its stretch ends, and may start as soon as its order is released.
    """
    jobs: list[DispatchJob] = []
    latest: dict[Work, int] = {}
    for run in sorted(planned.runs, key=lambda run: (run.day, bool(run.work.order))):
        place = latest.get(run.work)
        if place is not None and run.day <= jobs[place].due + 1:
            units = jobs[place].quantity + run.quantity
            jobs[place] = jobs[place]._replace(quantity=units, due=run.day)
        else:
            release = facts.plant.orders[run.work.order].release if run.work.order else run.day
            latest[run.work] = len(jobs)
            jobs.append(DispatchJob(run.work, run.quantity, release, run.day))
    return jobs


def whole_order_book(facts: PlantFacts) -> dict[str, Number]:
    """The units of each order that the plant has a machine, parts and an open day for."""
    plant = facts.plant
    workload = {
        name: order.quantity
        if facts.ways[order.product] and economics.open_days(plant, order)
        else 0
        for name, order in plant.orders.items()
    }
    for name, parts in _from_stock(facts, workload).items():
        part, per_unit = economics.parts_of(plant, plant.orders[name].product)
        if part and not facts.ways[part] and parts < workload[name] * per_unit:
            workload[name] = parts // per_unit
    return workload


def _from_stock(facts: PlantFacts, workload: Mapping[str, Number]) -> dict[str, Number]:
    """The opening stock of accessories, shared out to the orders that are due first."""
    plant = facts.plant
    stock = {name: row.initial_accessories for name, row in plant.products.items()}
    taken = {}
    for order in sorted(plant.orders.values(), key=lambda order: order.due):
        needed = workload[order.order] * plant.products[order.product].accessories_used
        taken[order.order] = min(needed, stock[order.product])
        stock[order.product] -= taken[order.order]
    return taken
