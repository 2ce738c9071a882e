"""The run list that the kernel makes of an envelope's quotas, and those it takes for a schedule."""

import functools
import json

import pytest

from refinecheck.kernel.basics import Refused
from refinecheck.kernel.envelope_runs import quotas_as_runs
from tests.cases import (
    TWO_MOLDS,
    down,
    fulfillment,
    installed,
    machines,
    orders,
    quotas,
    run,
    with_rings,
)
from tests.forging import REMOVE, forged, opened, plain_inputs, refusal
from tests.support import rows

PLANT = {
    "horizon": 4,
    "molds": rows("mold", *"KLMN"),
    "machine_molds": rows("machine mold", "AK", "AL", "AM"),
    "product_molds": rows("product mold", *(("red", k) for k in "KLN"), ("blue", "M")),
    "rates": rows("machine product seconds_per_unit", ("A", "red", 36), ("A", "blue", 1))
    + rows("machine product mold seconds_per_unit", ("A", "red", "L", 9), ("A", "red", "N", 1)),
    "changeovers": rows("from_mold to_mold hours", ("L", "K", 2)),
}


def as_runs(held, *made, plant=None, **options):
    """Each run's name, mold and stated changeover. `held` is press A's molds, a word for a day."""
    days = enumerate(held.split(), 1)
    plan = {
        "installed": installed(*(("A", day, k) for day, molds in days for k in molds.strip("-"))),
        "production": quotas(*(("A", *quota) for quota in made)),
    }
    runs = quotas_as_runs(*plain_inputs(PLANT | (plant or {}), plan, **options))["runs"]
    return [(row["run"], row["mold"], row.get("changeover_hours")) for row in runs]


@pytest.mark.parametrize(
    ("held", "product", "mold"),
    [("KL", "red", "L"), ("NK", "red", "K"), ("KM", "blue", "M"), ("NKL", "blue", "N")],
)
def test_a_quota_takes_the_fastest_mold_that_can_make_it_or_else_the_first(held, product, mold):
    assert as_runs(held, (product, 1, 1)) == [("1", mold, None)]


def test_only_a_positive_quota_is_a_run_and_needs_a_mold():
    assert as_runs("K", ("red", 2, 0), ("red", 1, "1/2")) == [("2", "K", None)]
    with pytest.raises(Refused, match="quota 1 has no mold"):
        as_runs("K", ("red", 2, 1))


def test_open_production_makes_no_run_list():
    with pytest.raises(Refused, match="production to be stated"):
        quotas_as_runs(*plain_inputs({}, {"production": None}))


@pytest.mark.parametrize(
    ("held", "hours"),
    [("K K K K", None), ("K - K K", 5), ("K L K K", 2), ("K LM K K", 5), ("K K K L", None)],
)
def test_a_mold_that_was_taken_off_is_put_on_again(held, hours):
    _, second = as_runs(held, ("red", 1, 1), ("red", 4, 1))
    assert second[2] == hours


def test_a_kept_mold_is_not_put_on_again():
    assert as_runs("K - K", ("red", 1, 1), ("red", 3, 1), keep_molds=True)[1] == ("2", "K", None)


@pytest.mark.parametrize(
    ("held", "runs"),
    [
        ("K KM KM", [("2", "K", None), ("1", "M", None), ("4", "M", None), ("3", "K", None)]),
        ("L KM KM", [("1", "M", None), ("2", "K", None), ("3", "K", None), ("4", "M", None)]),
    ],
)
def test_the_mold_that_is_still_on_goes_first(held, runs):
    made = ("blue", 2, 1), ("red", 2, 1), ("red", 3, 1), ("blue", 3, 1)
    assert as_runs(held, *made, plant={"machines": machines(A={"initial_mold": "K"})}) == runs


def test_only_the_first_run_of_a_day_puts_the_mold_on_again():
    made = ("red", 1, 1), ("red", 3, 1), ("blue", 3, 1)
    assert as_runs("K L KM", *made)[1:] == [("2", "K", 2), ("3", "M", None)]


def test_the_shortfall_is_kept_without_its_stock():
    plan = {"shortfall": rows("order unmet from_stock", ("O1", 1, 2))}
    assert quotas_as_runs(*plain_inputs({}, plan))["shortfall"] == [{"order": "O1", "unmet": 1}]


# The mold comes off on day 2 and goes on again on day 3, a day ahead of its next work.
PUT_BACK = (
    {
        "horizon": 4,
        "setters": 1,
        "molds": rows("mold changeover_hours", ("K", 3)),
        "machines": machines(A={"initial_mold": "K"}),
        "orders": orders(("O1", "red", 2, 1, 4)),
    },
    {
        "installed": installed(*(("A", day, "K") for day in (1, 3, 4))),
        "production": quotas(("A", "red", 1, 1), ("A", "red", 4, 1)),
        "fulfillment": fulfillment(("O1", 1, 1), ("O1", 4, 1)),
    },
)
FIRST, SECOND = "schedule_runs/runs/0/", "schedule_runs/runs/1/"


@functools.cache
def put_back(**options):
    return run(*PUT_BACK, downtime=down(("A", 3, 1)), **options).files


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({SECOND + "changeover_hours": 0}, "not the envelope's"),
        ({FIRST + "changeover_hours": 5}, "not the envelope's"),
        ({SECOND + "day": REMOVE, SECOND + "end": "day 4"}, "has no day"),
        ({SECOND + "day": REMOVE, SECOND + "start": "day 5", SECOND + "end": "day 5"}, "no day"),
        ({SECOND + "day": 3}, "not the schedule's"),
        ({"timetable/timetable/0/start": 24, "timetable/timetable/0/end": "24.01"}, "window"),
    ],
)
def test_a_timetable_of_other_runs_than_the_schedules_is_refused(changes, says):
    assert says in refusal(forged(put_back(), changes))


def test_a_change_that_is_stated_is_from_the_day_that_the_mold_went_on():
    assert opened(put_back())["schedule_runs"]["runs"][1]["changeover_hours"] == 3
    assert refusal(forged(put_back(), {})) is None


def test_a_change_on_the_first_day_may_be_stated_too():
    plant = TWO_MOLDS | {"setters": 1, "machines": machines(A={"initial_mold": "L"})}
    plant["orders"] = orders(("O1", "red", 1, 1, 2))
    plan = {"production": quotas(("A", "red", 2, 1)), "fulfillment": fulfillment(("O1", 2, 1))}
    assert refusal(forged(run(plant, plan).files, {FIRST + "changeover_hours": 5})) is None


def test_accessories_are_timed_as_runs_of_their_part():
    files = run(*with_rings(setters=1)).files
    assert "ring" in {row["product"] for row in opened(files)["timetable"]["timetable"]}
    assert refusal(files) is None


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({}, None),
        ({"envelope/production/0/quantity": 2}, "the bundle is about another envelope"),
        ({"envelope/runs": []}, "the bundle is about an envelope"),
    ],
)
def test_a_bundle_of_quotas_as_runs_is_about_the_envelope_that_was_given(changes, says):
    files = put_back(as_runs=True)
    given = json.dumps(opened(forged(files, changes))["envelope"]).encode()
    assert refusal(files, envelope=given) == says
