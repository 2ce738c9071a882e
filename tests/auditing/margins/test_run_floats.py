"""Floats against a naive replay of the timetable, and the gate for run lists."""

import random
from collections import defaultdict
from fractions import Fraction
from itertools import groupby

import pytest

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
from tests.runs import small_shop as shop
from tests.support import FIXTURES, rows

HAIR = Fraction(1, 10**7)
MAKES = {"caps": ["cap"], "lids": ["lid"], "either": ["cap", "lid"], "family": ["cap", "lid"]}


def example(name):
    plant = load_instance(path := FIXTURES / "runs" / f"{name}.json")
    return plant, load_envelope(path, plant)


def random_list(rng):
    names, runs, book = "ABCD"[: rng.randint(2, 4)], [], []
    molds = rng.sample(sorted(MAKES), rng.randint(1, 3))
    for _ in range(rng.randint(3, 10)):
        run = {"machine": rng.choice(names), "mold": rng.choice(molds)}
        if runs and rng.random() < 0.35:
            run = {name: runs[-1][name] for name in run}
        run |= {"product": rng.choice(MAKES[run["mold"]]), "quantity": rng.randint(2, 14)}
        order = {"order": f"O{len(book)}", "product": run["product"], "due": rng.randint(1, 7)}
        book.append(order | {"quantity": run["quantity"] - rng.choice([0, 0, 1])})
        if rng.random() < 0.4:
            run["order"] = order["order"]
            book[-1]["release"] = min(order["due"], rng.choice([1, 1, 2]))
        elif run["mold"] != "family" and rng.random() < 0.2:
            run["start"] = f"day {rng.randint(1, 2)} {rng.randint(0, 23):02}:00"
        runs.append(run)
    machines = [
        {"machine": m, "hours_per_day": rng.choice([10, 24]), "changeover_hours": rng.randint(0, 4)}
        for m in names
    ]
    for machine, mold in zip(
        machines, rng.sample(molds, rng.randrange(len(molds) + 1)), strict=False
    ):
        machine["initial_mold"] = mold
    plant = {
        "horizon": rng.choice([4, 6]),
        "machines": machines,
        "molds": rows(
            "mold copies cycle_seconds family",
            *(
                (k, rng.choice([1, 2, 2, None]), rng.choice([3600, 3000]), k == "family")
                for k in MAKES
            ),
        ),
        "products": rows("product initial_stock", ("cap", rng.choice([0, 0, 2])), ("lid", 0)),
        "machine_molds": [{"machine": m, "mold": mold} for m in names for mold in MAKES],
        "product_molds": [{"product": p, "mold": mold} for mold in MAKES for p in MAKES[mold]],
        "changeovers": [{"from_product": "cap", "to_product": "lid", "hours": rng.randint(0, 1)}],
        "orders": book,
    } | ({"setters": rng.randint(1, 2)} if rng.random() < 0.7 else {})
    return (
        Instance.model_validate(plant),
        RunList(runs=runs),
        Options(allow_late=rng.random() < 0.5),
    )


def campaigns_in_turn(plant, timetable):
    """Each with the hour from which it holds its mold, and its rows in groups made together."""
    found = []
    for (machine, mold), group in groupby(timetable, lambda row: (row.machine, row.mold)):
        group = list(group)
        first, opening = group[0], all(row.machine != machine for _, [[row, *_], *_] in found)
        since = first.changeover_start if first.changeover_end else first.start
        stays_on = opening and plant.machines[machine].initial_mold == mold
        batches = [group] if mold == "family" else [[row] for row in group]
        found.append((-1 if stays_on else since, batches))
    return [batches for _, batches in sorted(found, key=lambda campaign: campaign[0])]


def replayed(result, stretched, overrun):
    """Each run's start, end and work in seconds, once it has waited for the steps before it."""
    plant, timed = Plant(result.instance), []
    free, held = dict.fromkeys(plant.machines, 0), defaultdict(list)

    def turn(resource, capacity):
        ends = sorted(held[resource], reverse=True)
        return ends[capacity - 1] if capacity and len(ends) >= capacity else 0

    for batches in campaigns_in_turn(plant, result.timetable):
        machine, mold = batches[0][0].machine, batches[0][0].mold
        clock = plant.working_time(machine)
        now = max(free[machine], turn(mold, plant.copies[mold]))
        for batch in batches:
            if (first := batch[0]).changeover_end:
                change = first.changeover_start * 3600, first.changeover_end * 3600
                mold_change = batch is batches[0] and plant.machines[machine].changeover_hours
                setters = result.instance.setters if mold_change else None
                now = max(now, change[0], turn("setter", setters))
                now = clock.end_of(now, clock.between(*change))
                held["setter"] += [now] if setters else []
            lanes = {}
            for row in batch:
                work = clock.between(row.start * 3600, row.end * 3600)
                work += 3600 * overrun * (row.run == stretched)
                start = max(lanes.get(row.product, now), row.start * 3600)
                lanes[row.product] = clock.end_of(start, work)
                timed.append((row, clock, start, lanes[row.product], work))
            now = free[machine] = max(lanes.values())
        held[mold].append(now)
    return timed


def harm_done(result, stretched, overrun):
    """`None`, or the orders whose deadline fails: none, if a run passes the horizon."""
    plant, timed = result.instance, replayed(result, stretched, overrun)
    if any(end > plant.horizon * 86400 for _, _, _, end, _ in timed):
        return set()
    deadlines = {row.order: row.due for row in plant.orders if row.due <= plant.horizon}
    deadlines |= {late.order: late.finish for late in result.late_orders}
    hit = set()
    for day in set(deadlines.values()):
        spare = {row.product: row.initial_stock for row in plant.products}
        named = dict.fromkeys((row.order for row in plant.orders), 0)
        for row, clock, start, end, work in timed:
            worked = clock.between(start, max(start, min(end, day * 86400)))
            made = row.quantity * Fraction(worked) / work
            (named if row.order else spare)[row.order or row.product] += made
        for row in plant.orders:
            beyond = named[row.order] - row.quantity
            spare[row.product] += beyond if deadlines.get(row.order, 99) <= day else max(0, beyond)
        due = (row for row in plant.orders if deadlines.get(row.order) == day)
        hit |= {row.order for row in due if spare[row.product] < 0}
    return hit or None


@pytest.mark.parametrize("seed", range(12))
def test_a_run_can_overrun_by_just_its_float(seed):
    rng, floats = random.Random(seed), []
    while len(floats) < 80:
        found = margins(*random_list(rng))
        for run in found.runs:
            assert harm_done(found.audit, run.run, run.float) is None
            assert harm_done(found.audit, run.run, run.at_most + HAIR) == set(run.orders)
            assert run.at_most - run.float < HAIR
            floats.append(run)
    assert sum(run.float == run.at_most for run in floats) > 70


@pytest.mark.parametrize(
    "on_a",
    [
        [shop.run("A", "F", 1, start="day 1 19:00")],
        [shop.run("A", "F", 2), shop.run("A", "F", 20, product="lid")],
    ],
    ids=["mounted and idle", "the longer part of a family"],
)
def test_a_copy_that_is_held_elsewhere_passes_a_delay_on(on_a):
    """A holds one copy until 20:00, so C waits for B's, and has 4 hours to spare."""
    runs = [shop.run("B", "F", 10), shop.run("C", "F", 10), *on_a]
    caps = sum(run["quantity"] for run in runs if run["product"] == "cap")
    plant = shop.plant(copies=2, A={"initial_mold": "F"}, orders=[shop.order("O", "cap", caps, 1)])
    assert {run.machine: run.float for run in margins(plant, RunList(runs=runs)).runs}["B"] == 4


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
