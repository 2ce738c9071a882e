"""Scheme A-MILP: the most profit on machine groups, planned from the orders alone."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from refinecheck.model.activity import Activity, Work
from refinecheck.model.numbers import Number
from refinecheck.planning.bookkeeping.economics import Economics, open_days, parts_of
from refinecheck.research.compare.group_level import Pools
from refinecheck.research.compare.plant_facts import PlantFacts
from refinecheck.research.compare.top_up import top_up
from refinecheck.rules.linear import Key
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import solve
from refinecheck.solvers.program import Program

_GAP = 1e-5


class _GroupLot(NamedTuple):
    day: int
    group: str
    mold: str
    work: Work
    gain: Number


def group_milp(facts: PlantFacts, deadline: Deadline) -> tuple[Activity, bool]:
    """The timetable by groups, and whether HiGHS called its solution optimal."""
    pools, economics = Pools(facts), Economics(facts.plant)
    lots = sorted(_lots(facts, pools, economics), key=lambda lot: (lot.day, bool(lot.work.order)))
    solution = solve(_program(facts, pools, lots), deadline, relative_gap=_GAP)
    left = _book(facts, pools, lots, solution.values or {})
    bought = {o: units for o, units in left.items() if economics.is_bought(facts.plant.orders[o])}
    planned = replace(pools.timetable({}), outsourced=bought)
    return top_up(facts, pools, planned), solution.status == "optimal"


def _lots(facts: PlantFacts, pools: Pools, economics: Economics) -> Iterator[_GroupLot]:
    plant = facts.plant
    last_needed: dict[str, int] = {}
    for order in economics.worth_making():
        days, work = open_days(plant, order), Work(order.product, order.order)
        last_needed[order.product] = max(days[-1], last_needed.get(order.product, 0))
        for group, mold in pools.rates[order.product]:
            yield from (_GroupLot(day, group, mold, work, economics.gain(order)) for day in days)
    for product, last in last_needed.items():
        if part := parts_of(plant, product)[0]:
            work, gain = Work(part, parts_for=product), -economics.unit_cost(part)
            for group, mold in pools.rates[part]:
                days = range(facts.first_day, last + 1)
                yield from (_GroupLot(day, group, mold, work, gain) for day in days)


def _program(facts: PlantFacts, pools: Pools, lots: list[_GroupLot]) -> Program:
    plant, program = facts.plant, Program()
    sums: defaultdict[Key, dict[Key, Number]] = defaultdict(dict)
    for place, (day, group, mold, work, gain) in enumerate(lots):
        units = program.variable((place,), integer=True, gain=gain)
        seconds = pools.rates[work.product][group, mold]
        sums["group", group, day][units] = sums["mold", mold, day][units] = seconds
        if work.order:
            sums["order", work.order][units] = 1
            sums["parts", work.product, day][units] = parts_of(plant, work.product)[1]
        else:
            sums["parts", work.parts_for or "", day][units] = -1
    limits: dict[Key, Number] = {("order", o): row.quantity for o, row in plant.orders.items()}
    limits |= {("group", *place): seconds for place, seconds in pools.group_left.items()}
    limits |= {("mold", *place): seconds for place, seconds in pools.mold_left.items()}
    for name, terms in sums.items():
        if name in limits:
            program.row(name, terms, "<=", limits[name])
    for product in plant.part_of:
        for day in plant.days:
            stock: dict[Key, Number] = {("stock", product, day): 1}
            if day > 1:
                stock["stock", product, day - 1] = -1
            opening = plant.products[product].initial_accessories if day == 1 else 0
            program.row(("parts", product, day), sums["parts", product, day] | stock, "<=", opening)
    return program


def _book(
    facts: PlantFacts, pools: Pools, lots: list[_GroupLot], values: Mapping[Key, float]
) -> dict[str, Number]:
    """Book as much of each lot as fits exactly. Returns what each order still lacks."""
    plant = facts.plant
    left = {name: order.quantity for name, order in plant.orders.items()}
    stock = {name: row.initial_accessories for name, row in plant.products.items()}
    for place, (day, group, mold, work, _) in enumerate(lots):
        if not (wanted := math.floor(values.get((place,), 0))):
            continue
        units: Number = min(
            wanted, pools.seconds(group, mold, day) // pools.rates[work.product][group, mold]
        )
        if work.order:
            per_unit = parts_of(plant, work.product)[1]
            units = min(
                units, left[work.order], stock[work.product] // per_unit if per_unit else units
            )
            left[work.order] -= units
            stock[work.product] -= units * per_unit
        elif work.parts_for:
            stock[work.parts_for] += units
        if units:
            pools.add(group, day, mold, work, units)
    return left
