"""Looks for values for an envelope's open tables, or for proof that none would do."""

from collections import defaultdict
from dataclasses import replace

from refinecheck.auditing.conflicts import settle_or_isolate
from refinecheck.auditing.evidence import Conflict, Evidence
from refinecheck.model.day import Assignment, Day, working_days
from refinecheck.model.envelope import Envelope
from refinecheck.model.numbers import Number
from refinecheck.refine.days.statuses import DayResult, refine_greedily
from refinecheck.rules.executability import assignment_from
from refinecheck.rules.linear import Key, Row, System, Values
from refinecheck.rules.open_tables import accessory_days, linked_system, open_jobs, open_rules
from refinecheck.rules.quantities import with_values
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.outcome import OUT_OF_TIME, Refuted, Undecided
from refinecheck.solvers.exact.settling import settle


def complete(evidence: Evidence, deadline: Deadline) -> Evidence:
    """Go on from days that were refined with the stated work alone."""
    linked = evidence.envelope.accessories is None and evidence.tooling.plant.part_of
    runs = all(day.refined for day in evidence.days)
    if runs and not linked:
        return with_schedule(evidence, evidence.days)
    if not evidence.tooling.plant.part_of:
        return evidence  # this is pooled work, and its days have their own proofs
    rules = open_rules(evidence.tooling, evidence.envelope)
    overloaded = _overloaded(rules, evidence, deadline.share(0.25))
    values = settle_or_isolate(_without_orders(rules, overloaded), deadline.share(0.5))
    if isinstance(values, Conflict):
        return replace(evidence, conflict=values)
    if isinstance(values, Undecided):
        return _undecided(evidence, values)
    if overloaded:
        return evidence  # the parts can be supplied, and those days have their own proofs
    evidence = replace(evidence, completed=_filled(evidence, values))
    if not runs:
        return evidence
    days = _days_with(evidence, values)
    if all(day.refined for day in days):
        return with_schedule(evidence, days)
    return _complete_with_schedules(evidence, rules, deadline)


def _overloaded(rules: System, evidence: Evidence, deadline: Deadline) -> list[Row]:
    """The `production-cover` rows of the work that no open quotas can cover, parts aside."""
    failing = {day.day for day in evidence.days if not day.refined}
    rows = (row for row in rules.rows if row.name[0] in ("capacity", "production-cover"))
    parts = rules.only(row for row in rows if row.name[-1] in failing).components()
    refuted = (p for p in parts if not p.holds({}) and isinstance(settle(p, deadline), Refuted))
    return [row for part in refuted for row in part.rows if row.name[0] == "production-cover"]


def _without_orders(rules: System, covers: list[Row]) -> System:
    """Too much work makes a day infeasible. Only unsupplied parts make a plan invalid."""
    ordered = {row.name[1:]: row.bound for row in covers}
    return rules.only(
        row._replace(bound=row.bound - ordered[row.name[1:]])
        if row.name[0] in ("production-cover", "accessory-supply") and row.name[1:] in ordered
        else row
        for row in rules.rows
    )


def _complete_with_schedules(evidence: Evidence, rules: System, deadline: Deadline) -> Evidence:
    """Choose accessories and the schedules that make them together, across days."""
    problems = accessory_days(evidence.tooling, evidence.envelope, evidence.options)
    values = settle_or_isolate(linked_system(rules, problems), deadline)
    if isinstance(values, Undecided):
        return _undecided(evidence, values)
    if isinstance(values, Conflict):
        last = next((day for day in evidence.days if day.day == values.last_day), None)
        if last is None:  # a minimal conflict ends on a working day
            return _undecided(evidence, OUT_OF_TIME)
        refuted = replace(last.settled_as(Refuted(values.proof)), linked=values.system)
        return _with_day(evidence, refuted)
    before = {day.day: day.assignment for day in evidence.days}
    found = {problem.number: problem for problem in problems}
    days = tuple(
        day
        if day.refined
        else day.settled_as(_merged(before.get(day.day, {}), found[day.day], values))
        for day in _days_with(evidence, values)
    )
    return with_schedule(evidence, days)


def _merged(orders_alone: Assignment, problem: Day, values: Values) -> Assignment:
    """The search's schedule for the jobs that it covered, and the earlier one for the rest."""
    merged = {pair: units for pair, units in orders_alone.items() if pair[0] not in problem.jobs}
    sizes = open_jobs(problem)
    for (job, machine), units in assignment_from(problem, values, sizes).items():
        merged[job._replace(quantity=values[sizes[job]]) if job in sizes else job, machine] = units
    return merged


def _days_with(evidence: Evidence, values: Values) -> tuple[DayResult, ...]:
    produced = {v: units for v, units in values.items() if v[0] == "produced" and units}
    envelope = with_values(evidence.envelope, produced)
    return tuple(map(refine_greedily, working_days(evidence.tooling, envelope, evidence.options)))


def with_schedule(evidence: Evidence, days: tuple[DayResult, ...]) -> Evidence:
    """Fill the open tables with just what the schedule makes."""
    if not evidence.envelope.open_tables:
        return replace(evidence, days=days)
    values: Values = defaultdict(int)
    for day in days:
        for (job, machine), units in day.assignment.items():
            values["quota", machine, job.product, day.day] += units
            if job.kind == "accessory":
                values["produced", job.name, day.day] += units
    return replace(evidence, days=days, completed=_filled(evidence, values))


def _filled(evidence: Evidence, values: Values) -> Envelope:
    envelope = evidence.envelope
    kinds = {"quota": envelope.production is None, "produced": envelope.accessories is None}
    chosen = {v: units for v, units in values.items() if units and kinds.get(str(v[0]))}
    if envelope.accessories is None:
        chosen |= _just_in_time(evidence)
    return with_values(envelope.model_copy(update=dict.fromkeys(envelope.open_tables, ())), chosen)


def _just_in_time(evidence: Evidence) -> Values:
    """Accessories that take no machine time, each day's as that day needs them."""
    plant = evidence.tooling.plant
    stock: dict[str, Number] = {
        name: row.initial_accessories for name, row in plant.products.items()
    }
    produced: dict[Key, Number] = defaultdict(int)
    for row in sorted(evidence.envelope.fulfillment, key=lambda row: row.day):
        product = plant.orders[row.order].product
        stock[product] -= plant.products[product].accessories_used * row.quantity
        if stock[product] < 0 and product not in plant.part_of:
            produced["produced", product, row.day] -= stock[product]
            stock[product] = 0
    return produced


def _undecided(evidence: Evidence, outcome: Undecided) -> Evidence:
    """The question is about all days together, so the last one that has no proof stands for it."""
    last = max(evidence.days, key=lambda day: (not day.proof, day.day))
    reason = f"{outcome.reason} in the search for values for the open tables"
    return _with_day(evidence, last.settled_as(Undecided(reason)))


def _with_day(evidence: Evidence, changed: DayResult) -> Evidence:
    days = tuple(changed if day.day == changed.day else day for day in evidence.days)
    return replace(evidence, days=days)
