"""The greedy rule's choices and the day that it starts from. The kernel replays each trace too."""

from fractions import Fraction

import pytest

from tests.cases import (
    TWO_MOLDS,
    down,
    fulfillment,
    installed,
    machines,
    orders,
    quotas,
    run,
    statuses,
    with_rings,
)
from tests.support import rows

EQUAL_PRESSES = {"machines": machines(B={"hours_per_day": 24})}


def steps(result, day=1):
    trace = next(entry.trace for entry in result.days if entry.day == day)
    return [(step.job.name, step.machine, step.amount, step.limit) for step in trace.steps]


def red_orders(*values):
    """Orders for red as name, due day and penalty, each for 100 units on day 1."""
    table = [
        {"order": name, "product": "red", "quantity": 100, "release": 1, "due": due}
        | ({} if penalty is None else {"unmet_penalty": penalty})
        for name, due, penalty in values
    ]
    return {"orders": table}, {"fulfillment": fulfillment(*((v[0], 1, 100) for v in values[::-1]))}


def test_orders_go_by_due_day_then_highest_penalty_then_as_listed():
    case = red_orders(
        ("late", 2, 9), ("none", 1, None), ("zero", 1, 0), ("low", 1, "1/2"), ("high", 1, 2)
    )
    assert [step[0] for step in steps(run(*case))] == ["high", "low", "none", "zero", "late"]


def test_the_machine_with_most_time_left_goes_first_and_ties_go_to_the_one_listed_first():
    plant, plan = red_orders(("O1", 1, 0), ("O2", 1, 0), ("O3", 1, 0))
    assert [step[1] for step in steps(run(plant | EQUAL_PRESSES, plan))] == ["A", "B", "A"]
    reversed_presses = {"machines": EQUAL_PRESSES["machines"][::-1]}
    assert [step[1] for step in steps(run(plant | reversed_presses, plan))] == ["B", "A", "B"]


@pytest.mark.parametrize(("day", "first"), [(1, "A"), (2, "B")])
def test_a_machine_that_kept_its_mold_goes_first_but_none_has_on_day_one(day, first):
    plant = TWO_MOLDS | {
        "machines": machines(A={"initial_mold": "L"}, B={"initial_mold": "K"}),
        "orders": orders(("O1", "red", 100, 1, 2)),
    }
    plan = {
        "installed": installed(("A", 1, "K"), ("A", 2, "L"), ("B", 1, "K"), ("B", 2, "K")),
        "production": quotas(("A", "red", day, 100), ("B", "red", day, 100)),
        "fulfillment": fulfillment(("O1", day, 100)),
    }
    assert steps(run(plant, plan), day) == [("O1", first, 100, "order")]


def test_a_step_names_the_limit_that_bound():
    plan = {
        "production": quotas(("A", "red", 1, 500), ("A", "blue", 1, 1200), ("B", "red", 1, 700))
    }
    assert steps(run({}, plan, downtime=down(("A", 1, 7)))) == [
        ("O1", "A", 500, "quota"),
        ("O1", "B", 700, "order"),
        ("O2", "A", 1200, "order"),
    ]
    assert steps(run(downtime=down(("A", 1, 6))))[1] == ("O2", "A", 600, "capacity")


def test_accessory_work_comes_after_the_orders_in_the_order_that_products_are_listed():
    users = [{"product": name, "accessory": "ring"} for name in ("red", "blue")]
    plant, plan = with_rings(products=[*users, {"product": "ring"}])
    plan["accessories"] = rows(
        "product day produced", ("blue", 2, 5), ("red", 2, 800), ("red", 1, 1600)
    )
    result = run(plant, plan)
    assert [step[:3] for step in steps(result, 2)] == [
        ("O1", "A", 2400),
        ("red", "B", 800),
        ("blue", "B", 5),
    ]
    assert [(r.product, r.machine, r.day) for r in result.schedule.accessory_allocations] == [
        ("red", "B", 1),
        ("red", "B", 2),
        ("blue", "B", 2),
    ]


def test_a_plan_fails_when_its_accessory_machines_are_down():
    result = run(*with_rings(), downtime=down(("B", 1, 16)))
    assert statuses(result) == {1: "infeasible", 2: "greedy"}


def test_rows_of_downtime_add_up_and_leave_validity_alone():
    result = run(downtime=down(("A", 1, 7), ("A", 1, 7), ("B", 1, 30)))
    assert result.violations == ()
    assert result.days[0].problem.seconds == {"A": 36000, "B": 0}


@pytest.mark.parametrize(
    ("molds", "lost", "hours"),
    [
        ("KLLL", [22, 0, 0], [0, 21, 24]),
        ("KLLL", [24, 22, 0], [0, 0, 21]),
        ("KLKK", [22, 0, 0], [0, 19, 24]),
        ("KLLL", [19, 0, 0], [0, 24, 24]),
    ],
)
def test_changeover_hours_spill_into_later_days_while_that_mold_stays_on(molds, lost, hours):
    days = (2, 3, 4)
    plant = TWO_MOLDS | {"horizon": 4, "orders": orders(("O1", "red", 3, 1, 4))}
    plan = {
        "installed": installed(*(("A", day, mold) for day, mold in enumerate(molds, 1))),
        "production": quotas(*(("A", "red", day, 1) for day in days)),
        "fulfillment": fulfillment(*(("O1", day, 1) for day in days)),
    }
    result = run(plant, plan, downtime=down(*zip("AAA", days, lost, strict=True)))
    assert [day.problem.seconds["A"] / 3600 for day in result.days] == hours


def test_negative_quotas_and_jobs_count_as_zero_and_an_invalid_plan_is_still_refined():
    plan = {
        "production": quotas(("A", "red", 1, -5), ("B", "red", 1, 1200)),
        "fulfillment": fulfillment(("O1", 1, 1200), ("O2", 1, -7), ("O2", 2, 0)),
    }
    result = run({}, plan)
    assert (result.verdict, statuses(result)) == ("invalid", {1: "greedy"})
    assert steps(result) == [("O1", "B", 1200, "order")]


def test_pooled_work_ignores_quotas():
    assert steps(run(downtime=down(("A", 1, 14)), pool=True)) == [
        ("O1", "B", 1200, "order"),
        ("O2", "A", 1000, "capacity"),
        ("O2", "B", 200, "order"),
    ]


def test_whole_units_round_down_and_pass_over_a_machine_without_room_for_one():
    lost = down(("A", 1, Fraction(23995, 1000)), ("B", 1, Fraction(4005, 1000)))
    assert steps(run(downtime=lost, whole_units=True)) == [("O1", "B", 1199, "capacity")]


def test_unsplit_work_goes_only_where_all_of_it_fits():
    plan = {
        "production": quotas(("A", "red", 1, 1199), ("A", "blue", 1, 1200), ("B", "red", 1, 1200))
    }
    assert steps(run({}, plan, no_split=True)) == [
        ("O1", "B", 1200, "order"),
        ("O2", "A", 1200, "order"),
    ]
