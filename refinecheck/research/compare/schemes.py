"""The six schemes, from one plan. `docs/compare.md` defines each."""

from collections.abc import Iterator, Mapping

from refinecheck.model.metrics.delivery import deliveries
from refinecheck.model.numbers import Number
from refinecheck.model.plant import Plant
from refinecheck.model.timetable import Timetable
from refinecheck.planning.bookkeeping.economics import is_bought
from refinecheck.research.compare.dispatch import ALL_HABITS, dispatch
from refinecheck.research.compare.group_level import group_level
from refinecheck.research.compare.jobs import (
    Rule,
    earliest_due,
    ranked_jobs,
    shortest_first,
    whole_order_book,
)
from refinecheck.research.compare.machine_level import machine_level
from refinecheck.research.compare.plant_facts import PlantFacts

DISPATCHING = ("EDD", "SPT", "NoPlan")
SCHEMES = ("A", "B", "C", *DISPATCHING)


def timetables(plant: Plant, refined: Timetable) -> Iterator[tuple[str, Timetable]]:
    """Each scheme's timetable, given that of the audited plan."""
    floor = PlantFacts(plant)
    yield "A", group_level(floor, refined)
    yield "B", machine_level(floor, refined)
    yield "C", refined
    planned = {row.order.order: row.in_time for row in deliveries(plant, refined)}
    yield "EDD", _dispatched(floor, planned, refined.outsourced, earliest_due, looks_ahead=True)
    yield "SPT", _dispatched(floor, planned, refined.outsourced, shortest_first, looks_ahead=True)
    yield "NoPlan", no_plan(floor)


def no_plan(floor: PlantFacts) -> Timetable:
    workload = whole_order_book(floor)
    outsourced = {
        name: order.quantity - workload[name]
        for name, order in floor.plant.orders.items()
        if workload[name] < order.quantity and is_bought(order)
    }
    return _dispatched(floor, workload, outsourced, earliest_due, looks_ahead=False)


def _dispatched(
    floor: PlantFacts,
    workload: Mapping[str, Number],
    outsourced: Mapping[str, Number],
    rule: Rule,
    looks_ahead: bool,
) -> Timetable:
    jobs = ranked_jobs(floor, workload, rule)
    return floor.best(
        dispatch(floor, jobs, outsourced, habits, looks_ahead=looks_ahead) for habits in ALL_HABITS
    )
