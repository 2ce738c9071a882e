"""The rules and the days as linear systems over the values that an envelope leaves open."""

from collections.abc import Iterator, Sequence

from refinecheck.model.day import Day, Job, days_for, jobs_by_day
from refinecheck.model.envelope import Envelope
from refinecheck.model.options import Options
from refinecheck.model.tooling import Tooling
from refinecheck.rules import validity
from refinecheck.rules.executability import Flexible, cell_of, day_system
from refinecheck.rules.linear import Key, Row, System
from refinecheck.rules.quantities import Quantities, stated_values


def open_rules(tooling: Tooling, envelope: Envelope) -> System:
    """What validity asks of the open values, given the stated ones."""
    stated = stated_values(envelope)
    return System(tuple(row.given(stated) for row in waiting_rows(tooling, envelope)))


def waiting_rows(tooling: Tooling, envelope: Envelope) -> list[Row]:
    """The rows that wait for an open table, over stated and open variables alike.

    There are no variables for quotas or accessories that `compatibility` or `material-lead`
    forbid, nor for accessories that take no machine time, which can always come just in time.
    """
    stated = {variable: value for variable, value in stated_values(envelope).items() if value}
    plan = Quantities(tooling, stated, _open_variables(tooling, envelope))
    rows = list(validity.accessory_supply(plan))
    if envelope.production is None:
        rows += (*validity.capacity(plan), *validity.production_cover(plan))
    if envelope.accessories is None:
        # Stock that may be understated is enough to keep the true stock from going negative.
        rows += (
            balance._replace(sense="<=")
            for stock, balance in validity.stock_balances(plan)
            if stock[1] in tooling.plant.part_of
        )
    after_lead = _days_after_lead(tooling)
    return [row for row in rows if row.name[-1] in after_lead]


def _open_variables(tooling: Tooling, envelope: Envelope) -> Iterator[Key]:
    for day in _days_after_lead(tooling):
        if envelope.production is None:
            for machine, timeline in tooling.timelines.items():
                yield from (("quota", machine, product, day) for product in timeline[day].products)
        if envelope.accessories is None:
            yield from (("produced", product, day) for product in tooling.plant.part_of)


def _days_after_lead(tooling: Tooling) -> range:
    return tooling.plant.days[tooling.plant.instance.material_lead_days :]


def accessory_days(tooling: Tooling, envelope: Envelope, options: Options) -> list[Day]:
    """Each day's accessory jobs, of a size still open, with the orders on their machines."""
    orders = jobs_by_day(tooling, envelope)
    parts = [Job("accessory", product, part, 0) for product, part in tooling.plant.part_of.items()]
    jobs = {day: [*orders.get(day, ()), *parts] for day in _days_after_lead(tooling)}
    return [
        day.only(job for part in day.components() if open_jobs(part) for job in part.jobs)
        for day in days_for(jobs, tooling, envelope, options)
    ]


def open_jobs(day: Day) -> Flexible:
    return {job: cell_of(job, day.number) for job in day.jobs if job.kind == "accessory"}


def linked_system(rules: System, days: Sequence[Day]) -> System:
    """Values for open accessories that are valid, and that every day has time to make."""
    # Open quotas need no rows here: the schedule's own quantities will serve as quotas.
    rows = [row for row in rules.rows if not any(v[0] == "quota" for v in row.terms)]
    integers: set[Key] = set()
    for day in days:
        system = day_system(day, open_jobs(day))
        rows += system.rows
        integers |= system.integers
    return System(tuple(rows), frozenset(integers))
