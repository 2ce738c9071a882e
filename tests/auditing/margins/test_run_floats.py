"""Floats against a naive replay of the timetable, and the gate for run lists."""

import random
from fractions import Fraction

from refinecheck import (
    Instance,
    Options,
    RunList,
    audit,
    load_envelope,
    load_instance,
    margins,
    survives,
)
from refinecheck.model.plant import Plant
from tests.cases import down
from tests.support import FIXTURES, rows

HAIR = Fraction(1, 10**7)


def example(name):
    plant = load_instance(path := FIXTURES / "runs" / f"{name}.json")
    return plant, load_envelope(path, plant)


def random_list(rng):
    names, products = "ABC"[: rng.randint(2, 3)], ("cap", "lid")
    runs = [
        {
            "machine": rng.choice(names),
            "product": rng.choice(products),
            "quantity": rng.randint(2, 14),
        }
        for _ in range(rng.randint(3, 7))
    ]
    book = []
    for run in runs:
        name = f"O{len(book)}"
        units = run["quantity"] - rng.choice([0, 0, 1])
        book.append(
            {"order": name, "product": run["product"], "quantity": units, "due": rng.randint(1, 7)}
        )
        run |= {"order": name} if rng.random() < 0.4 else {}
    plant = {
        "horizon": 6,
        "machines": rows(
            "machine hours_per_day changeover_hours", *((m, rng.choice([10, 24]), 3) for m in names)
        ),
        "molds": rows(
            "mold copies cycle_seconds",
            *((p, rng.randint(1, 2), rng.choice([3600, 3000])) for p in products),
        ),
        "products": [{"product": product} for product in products],
        "machine_molds": [{"machine": m, "mold": p} for m in names for p in products],
        "product_molds": [{"product": p, "mold": p} for p in products],
        "orders": book,
    } | ({"setters": rng.randint(1, 2)} if rng.random() < 0.7 else {})
    return (
        Instance.model_validate(plant),
        RunList(runs=runs),
        Options(allow_late=rng.random() < 0.5),
    )


def replayed(result, stretched, overrun):
    """Each run's start, end and work in seconds, once it has waited for the steps before it."""
    plant, campaigns = Plant(result.instance), []
    clocks = {machine: plant.working_time(machine) for machine in plant.machines}
    for row in result.timetable:
        if row.changeover_end or not campaigns or campaigns[-1][0].machine != row.machine:
            campaigns.append([])
        campaigns[-1].append(row)
    campaigns.sort(key=lambda c: c[0].changeover_start if c[0].changeover_end else c[0].start)
    free, held, timed = dict.fromkeys(plant.machines, 0), {"setter": [], "cap": [], "lid": []}, []

    def turn(resource, capacity):
        ends = sorted(held[resource], reverse=True)
        return ends[capacity - 1] if capacity and len(ends) >= capacity else 0

    for first, *others in campaigns:
        clock = clocks[first.machine]
        now = max(free[first.machine], turn(first.mold, plant.copies[first.mold]))
        if first.changeover_end:
            now = max(now, first.changeover_start * 3600, turn("setter", result.instance.setters))
            now = clock.end_of(now, 3 * 3600)
            held["setter"].append(now)
        for row in (first, *others):
            work = clock.between(row.start * 3600, row.end * 3600) + 3600 * overrun * (
                row.run == stretched
            )
            start = max(now, row.start * 3600)
            now = free[first.machine] = clock.end_of(start, work)
            timed.append((row, clock, start, now, work))
        held[first.mold].append(now)
    return timed


def does_no_harm(result, stretched, overrun):
    plant, timed = result.instance, replayed(result, stretched, overrun)
    deadlines = {row.order: row.due for row in plant.orders if row.due <= plant.horizon}
    deadlines |= {late.order: late.finish for late in result.late_orders}
    for day in deadlines.values():
        spare = {"cap": 0, "lid": 0}
        named = dict.fromkeys((row.order for row in plant.orders), 0)
        for row, clock, start, end, work in timed:
            made = (
                row.quantity
                * Fraction(clock.between(start, max(start, min(end, day * 86400))))
                / work
            )
            (named if row.order else spare)[row.order or row.product] += made
        for row in plant.orders:
            beyond = named[row.order] - row.quantity
            spare[row.product] += beyond if deadlines.get(row.order, 99) <= day else max(0, beyond)
        if min(spare.values()) < 0:
            return False
    return all(end <= plant.horizon * 86400 for _, _, _, end, _ in timed)


def test_a_run_can_overrun_by_just_its_float():
    rng, floats = random.Random(1), []
    while len(floats) < 250:
        found = margins(*random_list(rng))
        for run in found.runs:
            assert does_no_harm(found.audit, run.run, run.float)
            assert not does_no_harm(found.audit, run.run, run.at_most + HAIR)
            assert run.at_most - run.float < HAIR
            floats.append(run)
    assert sum(run.float == run.at_most for run in floats) > 240


def test_the_worked_examples():
    assert [(run.float, run.orders) for run in margins(*example("one-setter")).runs] == [
        (0, ("O1",)),
        (0, ("O2",)),
    ]
    assert [run.float for run in margins(*example("mid-day-change")).runs] == [4, 4]
    assert [run.float for run in margins(*example("family")).runs] == [4, 4]


def test_the_gate_times_a_list_again_for_each_outage():
    plant, runs = example("mid-day-change")
    assert survives(plant, runs, hours=4)
    broken = survives(plant, runs, hours="4.1")
    assert audit(plant, runs, Options(downtime=broken.downtime)).verdict == "infeasible"


def test_the_gate_agrees_with_an_audit_of_every_outage():
    rng, verdicts = random.Random(2), []
    while len(verdicts) < 12:
        plant, runs, options = random_list(rng)
        if audit(plant, runs, options).verdict == "executable":
            outages = (down((row.machine, day, 24)) for row in plant.machines for day in plant.days)
            audits = (
                audit(plant, runs, Options(allow_late=options.allow_late, downtime=o))
                for o in outages
            )
            verdicts.append(bool(survives(plant, runs, options, hours=24)))
            assert verdicts[-1] == all(result.verdict == "executable" for result in audits)
    assert set(verdicts) == {True, False}
