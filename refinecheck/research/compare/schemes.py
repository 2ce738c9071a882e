"""The schemes, with the plan and without it. `docs/compare.md` defines each."""

from collections.abc import Iterator, Mapping, Sequence

from refinecheck.model.activity import Activity
from refinecheck.model.metrics.delivery import deliveries
from refinecheck.model.numbers import Number
from refinecheck.model.plant import Plant
from refinecheck.planning.bookkeeping.economics import is_bought
from refinecheck.research.compare.dispatch import ALL_HABITS, dispatch
from refinecheck.research.compare.group_level import group_level
from refinecheck.research.compare.group_milp import group_milp
from refinecheck.research.compare.machine_level import machine_level
from refinecheck.research.compare.plant_facts import PlantFacts
from refinecheck.research.compare.ranking import (
    DispatchJob,
    Rule,
    earliest_due,
    planned_jobs,
    ranked_jobs,
    shortest_first,
    whole_order_book,
)
from refinecheck.solvers.deadline import Deadline

SCHEMES = ("A", "B", "C", "EDD", "SPT", "NoPlan", "A-MILP", "B-dispatch", "NoPlan-buy")
BY_GROUP = ("A", "A-MILP")
DISPATCHING = ("EDD", "SPT", "NoPlan", "B-dispatch", "NoPlan-buy")

_REHEARSALS = 3


def timetables(plant: Plant, refined: Activity) -> Iterator[tuple[str, Activity]]:
    """The timetables of the schemes that follow the audited plan, given its own."""
    facts = PlantFacts(plant)
    yield "A", group_level(facts, refined)
    yield "B", machine_level(facts, refined)
    yield "C", refined
    planned = {row.order.order: row.in_time for row in deliveries(plant, refined)}
    yield "EDD", _dispatched(facts, planned, refined.outsourced, earliest_due, looks_ahead=True)
    yield "SPT", _dispatched(facts, planned, refined.outsourced, shortest_first, looks_ahead=True)


def rival_timetables(plant: Plant, deadline: Deadline) -> Iterator[tuple[str, Activity, str]]:
    """The timetables of the schemes that owe nothing to that plan, each with what planned it."""
    facts = PlantFacts(plant)
    unplanned = no_plan(facts)
    yield "NoPlan", unplanned, "no plan"
    by_group, is_optimal = group_milp(facts, deadline)
    planned_by = "group MILP" if is_optimal else "group MILP, timed out"
    yield "A-MILP", by_group, planned_by
    jobs = planned_jobs(facts, by_group)
    yield "B-dispatch", _best(facts, jobs, by_group.outsourced, looks_ahead=True), planned_by
    yield "NoPlan-buy", buying(facts, unplanned), "no plan"


def buying(facts: PlantFacts, unplanned: Activity) -> Activity:
    """Rehearse NoPlan, buy the units that came late or never, and dispatch the rest anew."""
    tried = [unplanned]
    workload = whole_order_book(facts)
    for _ in range(_REHEARSALS):
        orders = deliveries(facts.plant, tried[-1])
        missed = {row.order.order: row.late + row.unmet for row in orders if is_bought(row.order)}
        if not any(missed.values()):
            break
        workload = {name: units - missed.get(name, 0) for name, units in workload.items()}
        tried.append(no_plan(facts, workload))
    return facts.best(tried)


def no_plan(facts: PlantFacts, workload: Mapping[str, Number] | None = None) -> Activity:
    workload = workload or whole_order_book(facts)
    outsourced = {
        name: order.quantity - workload[name]
        for name, order in facts.plant.orders.items()
        if workload[name] < order.quantity and is_bought(order)
    }
    return _dispatched(facts, workload, outsourced, earliest_due, looks_ahead=False)


def _dispatched(
    facts: PlantFacts,
    workload: Mapping[str, Number],
    outsourced: Mapping[str, Number],
    rule: Rule,
    looks_ahead: bool,
) -> Activity:
    return _best(facts, ranked_jobs(facts, workload, rule), outsourced, looks_ahead)


def _best(
    facts: PlantFacts,
    jobs: Sequence[DispatchJob],
    outsourced: Mapping[str, Number],
    looks_ahead: bool,
) -> Activity:
    return facts.best(
        dispatch(facts, jobs, outsourced, habits, looks_ahead=looks_ahead) for habits in ALL_HABITS
    )
