"""What makes a day's schedule executable, as a linear system."""

from collections import defaultdict
from collections.abc import Mapping

from refinecheck.model.day import Assignment, Day, Job
from refinecheck.model.numbers import Number
from refinecheck.rules.linear import Key, Row, System, Values


def take(day: Day, job: Job, machine: str) -> Key:
    """The variable for a job on a machine: its units, or 1 for all of it if work is unsplit."""
    return ("take", job.kind, job.name, machine, day.number)


def day_system(day: Day) -> System:
    rows = []
    variables: list[Key] = []
    quotas: dict[tuple[str, str, Number], Values] = defaultdict(dict)
    times: dict[str, Values] = defaultdict(dict)
    for job in day.jobs:
        lot = _lot(day, job)
        takes: Values = {}
        # An unsplit job that is not a whole number of units has nowhere to go under whole units.
        for route in () if day.whole_units and lot.denominator > 1 else day.routes[job.product]:
            variable = take(day, job, route.machine)
            takes[variable] = 1
            times[route.machine][variable] = lot * route.seconds_per_unit
            if route.quota is not None:
                quotas[route.machine, job.product, route.quota][variable] = lot
        lots = 1 if day.no_split else job.quantity
        rows.append(Row(("work", job.kind, job.name, day.number), takes, ">=", lots))
        rows.append(Row(("no-extra", job.kind, job.name, day.number), takes, "<=", lots))
        variables += takes
    for (machine, product, quota), terms in quotas.items():
        rows.append(Row(("quota", machine, product, day.number), terms, "<=", quota))
    for machine, terms in times.items():
        rows.append(Row(("time", machine, day.number), terms, "<=", day.seconds[machine]))
    return System(tuple(rows), frozenset(() if day.divisible else variables))


def assignment_from(day: Day, values: Mapping[Key, Number]) -> Assignment:
    """The schedule that a solution of `day_system` stands for."""
    return {
        (job, route.machine): lots * _lot(day, job)
        for job in day.jobs
        for route in day.routes[job.product]
        if (lots := values.get(take(day, job, route.machine), 0))
    }


def _lot(day: Day, job: Job) -> Number:
    return job.quantity if day.no_split else 1
