"""Days and systems for the integer search, and the checks that its answers must pass."""

import itertools
import json
from fractions import Fraction

from refinecheck.kernel.proof import check_proof
from refinecheck.model.day import Day, Job, Route
from refinecheck.refine.days.integer_days import settle_day
from refinecheck.rules.executability import day_system
from refinecheck.rules.linear import Row, System
from refinecheck.solvers.deadline import NEVER
from refinecheck.solvers.exact.outcome import Refuted
from refinecheck.solvers.exact.proofs import Branch, Round, proof_to_json

RATES = [20, 30, 36, Fraction("28.8"), Fraction(25, 6), Fraction("33.333333333333336")]


def day_of(jobs, rates, seconds, quotas=None, *, whole_units=False, no_split=False):
    """`jobs` are (product, quantity); `rates[product]` has a rate or `None` for each machine."""
    routes = {
        f"P{product}": tuple(
            Route(f"M{machine}", rate, quotas[product][machine] if quotas else None, False)
            for machine, rate in enumerate(row)
            if rate
        )
        for product, row in enumerate(rates)
    }
    orders = tuple(Job("order", f"O{n}", f"P{p}", units) for n, (p, units) in enumerate(jobs))
    times = {f"M{machine}": time for machine, time in enumerate(seconds)}
    return Day(1, orders, routes, times, whole_units, no_split)


def makespan_day(times, capacity):
    """A job for one unit of each product, with its time on each machine."""
    jobs = [(product, 1) for product in range(len(times))]
    return day_of(jobs, times, [capacity] * len(times[0]), no_split=True)


def random_day(rng, jobs, machines, most_units, **options):
    """A day with about as much time as its work needs."""
    products = rng.randint(1, jobs)
    alike = rng.random() < 0.3
    rates = [
        [rng.choice(RATES)] * machines if alike else rng.choices([*RATES, None], k=machines)
        for _ in range(products)
    ]
    work = [(rng.randrange(products), rng.randint(1, most_units)) for _ in range(jobs)]
    least = sum(units * min(filter(None, rates[p]), default=1) for p, units in work)
    share = Fraction(least) / machines
    seconds = [share * Fraction(rng.randint(95, 150), 100) for _ in range(machines)]
    quotas = [
        [sum(units for p, units in work if p == product) * Fraction(rng.randint(5, 12), 10)]
        * machines
        for product in range(products)
    ]
    return day_of(work, rates, seconds, quotas if rng.random() < 0.4 else None, **options)


def random_system(rng, continuous):
    """Four variables of at most 4 each, the last `continuous` of them not integers."""
    variables = [("x", n) for n in range(4)]
    rows = [Row(("most", n), {variable: 1}, "<=", 4) for n, variable in enumerate(variables)]
    for n in range(rng.randint(1, 3)):
        terms = {v: Fraction(rng.randint(-9, 9), rng.choice([1, 1, 3])) for v in variables}
        bound = Fraction(rng.randint(-20, 40), 2)
        rows.append(Row(("below", n), terms, "<=", bound))
        rows.append(Row(("above", n), terms, ">=", bound - rng.choice([0, 1, 1, 20])))
    return System(tuple(rows), frozenset(variables[: 4 - continuous]))


def is_schedule(day, assignment):
    """The contract's conditions, read from the day and not from its rows."""
    routes = {(p, route.machine): route for p, found in day.routes.items() for route in found}
    made, seconds = dict.fromkeys(routes, 0), dict(day.seconds)
    for (job, machine), units in assignment.items():
        if units <= 0 or (day.whole_units and units % 1) or (day.no_split and units < job.quantity):
            return False
        made[job.product, machine] += units
        seconds[machine] -= units * routes[job.product, machine].seconds_per_unit
    return (
        all(
            sum(u for (j, _), u in assignment.items() if j == job) == job.quantity
            for job in day.jobs
        )
        and all(route.quota is None or made[at] <= route.quota for at, route in routes.items())
        and min(seconds.values()) >= 0
    )


def has_schedule(day):
    """By trying every one."""

    def ways(job):
        machines = [route.machine for route in day.routes[job.product]]
        if day.no_split:
            return [{(job, machine): job.quantity} for machine in machines]
        picks = itertools.combinations_with_replacement(machines, job.quantity)
        return [{(job, machine): pick.count(machine) for machine in pick} for pick in picks]

    return any(
        is_schedule(day, {at: units for part in parts for at, units in part.items()})
        for parts in itertools.product(*map(ways, day.jobs))
    )


def check(system, proof):
    """The kernel accepts the proof, and every step that makes a row is used."""
    rows = {row.name: row.as_at_most() for row in system.rows}
    steps = json.loads(json.dumps(proof_to_json(proof)), parse_float=Fraction)
    check_proof(
        steps, {name: (row.terms, row.bound) for name, row in rows.items()}, system.integers
    )
    cited = {name for step in proof if not isinstance(step, Branch) for name in step.weights}
    assert all(n in cited for n, step in enumerate(proof) if isinstance(step, Branch | Round))


def settled(day):
    """The day's outcome, checked."""
    outcome = settle_day(day, NEVER)
    if isinstance(outcome, Refuted):
        check(day_system(day), outcome.proof)
    else:
        assert isinstance(outcome, dict), outcome
        assert is_schedule(day, outcome)
    return outcome


def is_feasible(day):
    return isinstance(settled(day), dict)
