"""The times that the kernel looks up, and the instances that it calls bad input."""

from fractions import Fraction

import pytest

from refinecheck.kernel.basics import Refused
from refinecheck.kernel.tables import Reader
from tests.cases import TWO_MOLDS, installed, machines
from tests.forging import plain_plan
from tests.support import document, rows

HOUR = 3600


def change(**row):
    return {"changeovers": [row | {"hours": 1}]}


@pytest.mark.parametrize(
    ("plant", "says"),
    [
        (change(), "unclear"),
        (change(from_mold="K"), "unclear"),
        (change(from_product="red"), "unclear"),
        (change(from_mold="K", to_product="red"), "unclear"),
        (change(from_product="red", to_mold="K"), "unclear"),
        (change(to_mold="K", to_product="red"), "unclear"),
        (change(machine="C", to_mold="K"), "not declared"),
        (
            {
                "product_molds": rows("product mold", ("blue", "K")),
                "rates": rows(
                    "machine product mold seconds_per_unit",
                    ("A", "red", "K", 1),
                    ("A", "blue", "K", 1),
                ),
            },
            "does not make its product",
        ),
        ({"molds": rows("mold family", ("K", "no"))}, "family of the wrong kind"),
        ({"setters": -1}, "setters that is out of range"),
        ({"molds": rows("mold", ("K",), ("L" * 1001,))}, "too long"),
        (
            {
                "machines": machines(A={"group": "big"}),
                "rates": rows("machine product seconds_per_unit", ("big", "red", 1)),
            },
            "not declared",
        ),
    ],
)
def test_bad_input_is_refused(plant, says):
    with pytest.raises(Refused, match=says):
        plain_plan(plant)


def test_input_at_the_limits_is_read():
    plant = {"start_date": "9999-12-30", "molds": rows("mold", ("K",), ("L" * 1000,))}
    assert len(plain_plan(plant).molds) == 2
    overdue = {"order": "O1", "product": "red", "quantity": 10**30, "release": -2, "due": -1}
    assert plain_plan({"orders": [overdue]}, {"fulfillment": []}).orders == {"O1": overdue}
    assert Reader(document("instance", horizon=3660))
    assert Reader(document("instance")).table("runs", rows("machine quantity", ("A", -1)))


def test_an_instance_may_have_every_setting_and_table():
    plant = {"start_date": "2026-03-02", "day_starts_at": "06:00", "material_lead_days": 1}
    plant |= {table: [] for table in ("calendar", "changeovers", "shifts", "closures")}
    assert plain_plan(plant | {"setters": 2}).setters == 2


def test_lateness_is_allowed_only_by_a_penalty_or_a_true_flag():
    first, second = document("instance")["orders"]
    assert plain_plan({"orders": [first | {"late_penalty": 0}, second]}).may_be_late("O1")
    assert not plain_plan().may_be_late("O1")
    with pytest.raises(Refused, match="neither true nor false"):
        plain_plan(allow_late="no")


def test_the_time_for_a_good_unit():
    plan = plain_plan(
        {
            "machines": machines(B={"efficiency": "1/2"}),
            "molds": [{"mold": "K", "cycle_seconds": 60}, {"mold": "L"}],
            "products": [{"product": "red"}, {"product": "blue", "yield": "3/4"}, {"product": "x"}],
            "product_molds": rows("product mold cavities", ("red", "K", 4), ("red", "L", 2))
            + rows("product mold", ("blue", "K")),
            "rates": rows("machine product seconds_per_unit", ("A", "red", 7))
            + rows("machine product mold seconds_per_unit", ("A", "red", "L", 5)),
        }
    )
    times = {
        ("A", "red", "L"): 5,
        ("A", "red", "K"): 7,
        ("A", "blue", "K"): 80,
        ("B", "red", "K"): 30,
        ("B", "blue", "K"): 160,
        ("B", "red", "L"): None,
        ("B", "red", None): None,
        ("B", "x", "K"): None,
    }
    assert {place: plan.unit_seconds(*place) for place in times} == times


def test_a_change_takes_the_first_time_that_is_given():
    plan = plain_plan(
        TWO_MOLDS
        | {
            "molds": [{"mold": "K"}, {"mold": "L"}, {"mold": "M", "changeover_hours": 7}],
            "machines": [*machines(A={"group": "big"}), {"machine": "C", "hours_per_day": 1}],
            "changeovers": rows("from_mold to_mold hours", ("K", "L", 1))
            + rows("to_mold hours", ("L", 2))
            + rows("machine to_mold hours", ("big", "L", 3))
            + rows("to_product hours", ("red", 4))
            + rows("machine from_product to_product hours", ("B", "blue", "red", 6)),
        }
    )
    molds = {"AKL": 1, "AML": 3, "BML": 2, "AKM": 7, "ALK": 5, "CLK": 0}
    assert {place: Fraction(plan.mold_change(*place), HOUR) for place in molds} == molds
    products = {
        ("A", "blue", "red"): 4 * HOUR,
        ("B", "blue", "red"): 6 * HOUR,
        ("A", "red", "blue"): 0,
        ("A", "red", "red"): 0,
        ("A", None, "red"): 0,
    }
    assert {place: plan.product_change(*place) for place in products} == products


def test_a_machines_name_goes_before_a_groups():
    plant = {"machines": machines(B={"group": "A"})}
    plan = plain_plan(plant | change(machine="A", to_mold="K"))
    assert [plan.mold_change(machine, None, "K") for machine in "AB"] == [HOUR, 5 * HOUR]


@pytest.mark.parametrize(
    ("before", "after", "hours"), [("K", "L", 1), ("KM", "L", 5), ("K", "LM", 5)]
)
def test_with_several_molds_the_longest_change_counts(before, after, hours):
    plant = {"molds": rows("mold", *"KLM")} | change(from_mold="K", to_mold="L")
    held = installed(*(("A", 1, k) for k in before), *(("A", 2, k) for k in after))
    assert plain_plan(plant, {"installed": held}).effective["A"][2] == (24 - hours) * HOUR


@pytest.mark.parametrize("seconds", [(1, 2), (2, 1)])
def test_with_several_molds_the_fastest_counts(seconds):
    rates = [("A", "red", mold, n) for mold, n in zip("KL", seconds, strict=True)]
    plant = TWO_MOLDS | {"rates": rows("machine product mold seconds_per_unit", *rates)}
    plan = plain_plan(plant, {"installed": installed(("A", 1, "K"), ("A", 1, "L"))})
    assert plan.rates["A"][1] == {"red": 1}
    assert plan.quota_rate("A", "red", 1) == 1
