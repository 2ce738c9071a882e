"""Margins against brute force: lose exactly the margin and the audit passes, more and it fails."""

import itertools
import random
from fractions import Fraction

import pytest

from refinecheck import InputError, Options, audit, margins, survives
from refinecheck.model.plant import Plant
from tests.cases import (
    TWO_MOLDS,
    down,
    fulfillment,
    installed,
    machines,
    orders,
    quotas,
    with_rings,
)
from tests.oracle import Oracle
from tests.plants import models, random_options, random_plan
from tests.support import envelope, instance

HAIR = Fraction(1, 10**7)
OPEN = [(), ("accessories",), ("accessories", "production")]


def hours_of(found):
    return {(one.machine, one.day): one.hours for one in found.machines}


def after(inputs, *losses):
    plant, plan, options = inputs
    lost = Options(downtime=down(*losses)).downtime
    return audit(plant, plan, options.model_copy(update={"downtime": options.downtime + lost}))


def executable_plans(seed, left_open, count, **fixed):
    rng = random.Random(f"{seed} {left_open}")
    while count:
        data, plan = random_plan(rng)
        if len(plan["fulfillment"]) < 2 or (left_open and "accessory" not in data["products"][0]):
            continue
        plan = {table: found for table, found in plan.items() if table not in left_open}
        inputs = (*models(data, plan), random_options(rng, data, **fixed))
        if audit(*inputs).verdict == "executable":
            count -= 1
            yield inputs


def test_the_worked_example():
    found = margins(instance(), envelope())
    assert hours_of(found) == {("A", 1): 12, ("A", 2): 24, ("B", 1): 16, ("B", 2): 16}
    assert found.machines[0].orders == ("O2",)
    assert found.days == ((1, Fraction(2, 3), Fraction(2, 3)),)
    assert hours_of(margins(instance(), envelope(), Options(pool=True)))["A", 1] == 16


def test_a_delayed_changeover_counts():
    """A has nothing to make on day 1, but has only 4 hours to spare on day 2."""
    plant = TWO_MOLDS | {
        "machines": machines(A={"initial_mold": "L"}),
        "orders": orders(("O1", "red", 2000, 1, 2)),
    }
    plan = {
        "installed": installed(("A", 1, "K"), ("A", 2, "K")),
        "production": quotas(("A", "red", 2, 2000)),
        "fulfillment": fulfillment(("O1", 2, 2000)),
    }
    assert hours_of(margins(instance(**plant), envelope(**plan)))["A", 1] == 24 - 5 + 4


def test_open_accessories_can_be_made_up_on_another_day():
    stated, left_open = (with_rings(**tables) for tables in ({}, {"accessories": None}))
    for (plant, plan), hours in ((stated, 0), (left_open, 8)):
        assert hours_of(margins(instance(**plant), envelope(**plan)))["B", 1] == hours


@pytest.mark.parametrize("left_open", OPEN)
def test_a_machine_can_lose_just_its_margin(left_open):
    limited = 0
    for inputs in executable_plans("hours", left_open, 6):
        plant, options = Plant(inputs[0]), inputs[2]
        for machine, day, hours, at_most, *_ in margins(*inputs).machines:
            assert hours == at_most or options.whole_units or options.no_split
            assert after(inputs, (machine, day, hours)).verdict == "executable"
            if at_most * 3600 < plant.seconds(machine, day):
                limited += 1
                assert after(inputs, (machine, day, at_most + HAIR)).verdict == "infeasible"
    assert limited > 5


def test_a_days_work_can_grow_by_just_its_margin():
    for plant, plan, options in executable_plans("growth", (), 8, whole_units=False):
        for day, growth, at_most in margins(plant, plan, options).days:
            for share, runs in ((growth, True), (at_most + HAIR, False)):
                data = plan.model_dump(exclude_none=True)
                for row in (*data["production"], *data["fulfillment"], *data["accessories"]):
                    row["produced" if "produced" in row else "quantity"] *= 1 + share
                assert Oracle(plant, plan.model_validate(data), options).day_runs(day) == runs


@pytest.mark.parametrize("left_open", OPEN)
def test_the_gate_agrees_with_an_audit_of_every_outage(left_open):
    verdicts = set()
    for inputs in executable_plans("gate", left_open, 5):
        plant = inputs[0]
        names = [row.machine for row in plant.machines]
        least = min(one.hours for one in margins(*inputs).machines)
        for most, hours in ((1, least), (2, least), (2, least / Fraction(2)), (3, 1)):
            outages = itertools.product(
                itertools.combinations(names, min(most, len(names))), plant.days
            )
            audits = (after(inputs, *((m, day, hours) for m in lost)) for lost, day in outages)
            found = survives(*inputs, machines=most, hours=hours)
            assert bool(found) == all(result.verdict == "executable" for result in audits)
            assert found or (found.verdict, found.audit.verdict) == ("breaks", "infeasible")
            verdicts.add(found.verdict)
    assert verdicts == {"survives", "breaks"}


def test_two_machines_that_cover_for_each_other_may_not_both_be_down():
    inputs = instance(), envelope(), Options(pool=True)
    assert survives(*inputs, hours=16) and survives(*inputs, machines=2, hours=8)
    broken = survives(*inputs, machines=2, hours="8.5")
    assert [(row.machine, row.day) for row in broken.downtime] == [("A", 1), ("B", 1)]


def test_the_gate_has_no_tolerance():
    found = survives(instance(), envelope(), hours=12 + HAIR)
    assert (found.verdict, found.audit.evidence.options.tolerance) == ("breaks", 0)


def test_a_plan_that_fails_its_audit_has_no_margins_and_survives_nothing():
    inputs = instance(), envelope(), Options(downtime=down(("A", 1, 14)))
    found = margins(*inputs)
    assert (found.verdict, found.machines, found.summary()) == (
        "infeasible",
        (),
        audit(*inputs).summary(),
    )
    assert survives(*inputs, hours=0).verdict == "breaks"


def test_with_no_time_a_search_gives_an_interval_and_the_gate_no_answer():
    found = margins(instance(), envelope(), Options(no_split=True), time_limit=0)
    assert found.machines[0][2:4] == (0, 24)
    assert survives(instance(), envelope(), hours=6, time_limit=0).verdict == "undecided"


@pytest.mark.parametrize(
    "asked", [{"hours": -1}, {"hours": 25}, {"hours": "x"}, {"hours": 1, "machines": 0}]
)
def test_a_gate_that_means_nothing_is_bad_input(asked):
    with pytest.raises(InputError):
        survives(instance(), envelope(), **asked)


def test_with_one_setter_a_margin_is_what_a_timetable_was_found_for():
    """Both presses change mold for 5 hours and then work for 12, so one of them ends at 22:00."""
    plant = TWO_MOLDS | {
        "setters": 1,
        "machines": machines(A={"initial_mold": "L"}, B={"initial_mold": "L", "hours_per_day": 24}),
    }
    plan = envelope(production=quotas(("A", "blue", 1, 1200), ("B", "red", 1, 1200)))
    inputs = instance(**plant), plan, Options(tolerance=0)
    assert [one[2:4] for one in margins(*inputs).machines if one.day == 1] == [(7, 7), (7, 7)]
    assert after(inputs, ("A", 1, 7)).verdict == "executable"
    assert survives(*inputs, hours=7) and survives(*inputs, machines=2, hours=2)
    assert survives(*inputs, machines=2, hours=3).verdict == "undecided"
    assert survives(*inputs, hours=8).verdict == "breaks"


def test_an_envelope_as_runs_gets_floats():
    plan = envelope(production=quotas(("A", "blue", 1, 1200), ("B", "red", 1, 1200)))
    found = margins(instance(), plan, Options(as_runs=True))
    assert [(run.machine, run.float) for run in found.runs] == [("A", 36), ("B", 4)]
    assert survives(instance(), plan, Options(as_runs=True), hours=5).verdict == "breaks"
