"""What makes a day's schedule executable, as a linear system."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from types import MappingProxyType

from refinecheck.model.day import Assignment, Day, Job
from refinecheck.model.numbers import Number
from refinecheck.rules.linear import Key, Row, System, Values

Flexible = Mapping[Job, Key]
_NONE: Flexible = MappingProxyType({})


def take(day: Day, job: Job, machine: str) -> Key:
    """The variable for a job on a machine: its units, or 1 for all of it if work is unsplit."""
    return ("take", job.kind, job.name, machine, day.number)


def unmade(day: Day, job: Job) -> Key:
    """The variable for the units by which a job goes short."""
    return ("short", job.kind, job.name, day.number)


def cell_of(job: Job, day: int) -> Key:
    """The envelope's variable that gives a job its size."""
    return ("fulfillment" if job.kind == "order" else "produced", job.name, day)


def day_system(day: Day, flexible: Flexible = _NONE, short: Container[Job] = ()) -> System:
    """The day's rows.

    A `flexible` job's quantity is the variable that it maps to. A `short` job may be left
    unfinished.
    """
    rows: list[Row] = []
    integers: list[Key] = []
    quotas: dict[tuple[str, str, Number], Values] = defaultdict(dict)
    times: dict[str, Values] = defaultdict(dict)
    for job in day.jobs:
        unsplit = day.no_split and job not in flexible and job not in short
        lot = job.quantity if unsplit else 1
        # An unsplit job that is not a whole number of units has nowhere to go under whole units.
        routes = () if day.whole_units and lot.denominator > 1 else day.routes[job.product]
        takes: Values = {}
        for route in routes:
            variable = take(day, job, route.machine)
            takes[variable] = 1
            times[route.machine][variable] = lot * route.seconds_per_unit
            if route.quota is not None:
                quotas[route.machine, job.product, route.quota][variable] = lot
        if unsplit or day.whole_units:
            integers += takes
        lots = 1 if unsplit else job.quantity
        if job in flexible:
            takes[flexible[job]], lots = -1, 0
        elif job in short:
            takes[unmade(day, job)] = 1
        rows.append(Row(("work", job.kind, job.name, day.number), takes, ">=", lots))
        rows.append(Row(("no-extra", job.kind, job.name, day.number), takes, "<=", lots))
        if day.no_split and not unsplit:
            one_machine, *picked = _one_machine(day, job, job in short)
            rows += (one_machine, *picked)
            integers += one_machine.terms
    for (machine, product, quota), terms in quotas.items():
        rows.append(Row(("quota", machine, product, day.number), terms, "<=", quota))
    for machine, terms in times.items():
        rows.append(Row(("time", machine, day.number), terms, "<=", day.seconds[machine]))
    return System(tuple(rows), frozenset(integers))


def _one_machine(day: Day, job: Job, is_short: bool) -> Iterator[Row]:
    """Keep a job of unknown size unsplit: one machine is picked, and the others take nothing."""
    routes = day.routes[job.product]
    picks = [("pick", job.kind, job.name, route.machine, day.number) for route in routes]
    yield Row(("one-machine", job.kind, job.name, day.number), dict.fromkeys(picks, 1), "<=", 1)
    for route, pick in zip(routes, picks, strict=True):
        terms = {take(day, job, route.machine): route.seconds_per_unit}
        most = job.quantity * route.seconds_per_unit if is_short else day.seconds[route.machine]
        yield Row(("picked", *pick[1:]), terms | {pick: -most}, "<=", 0)


def assignment_from(
    day: Day, values: Mapping[Key, Number], in_units: Container[Job] = ()
) -> Assignment:
    """The schedule that a solution of `day_system` stands for.

    `in_units` are the jobs that were flexible or short.
    """
    return {
        (job, route.machine): lots * (job.quantity if day.no_split and job not in in_units else 1)
        for job in day.jobs
        for route in day.routes[job.product]
        if (lots := values.get(take(day, job, route.machine), 0))
    }
