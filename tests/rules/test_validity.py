"""Each rule has a case that breaks it, the numeric ones by a billionth of a unit."""

from fractions import Fraction

import pytest

from refinecheck import ToolError
from refinecheck.rules.validity import RULES
from refinecheck.solvers import smt
from tests.cases import TWO_MOLDS, fulfillment, installed, machines, orders, quotas, run, with_rings
from tests.support import document, rows

TINY = Fraction(1, 10**9)
ON = [("A", 1, "K"), ("A", 2, "K"), ("B", 1, "K"), ("B", 2, "K")]
QUOTAS = [("A", "red", 1, 1200), ("A", "blue", 1, 1200), ("B", "red", 1, 1200)]
DAY_2 = {
    "orders": orders(("O1", "red", 1200, 1, 2), ("O2", "blue", 1200, 1, 2)),
    "material_lead_days": 1,
}
PLAN_2 = {
    "production": quotas(("A", "red", 2, 1200), ("A", "blue", 2, 1200)),
    "fulfillment": fulfillment(("O1", 2, 1200), ("O2", 2, 1200)),
}
FREE_RINGS = {"products": [{"product": "red", "accessory_per_unit": 2}, {"product": "blue"}]}


def made(*values):
    return rows("product day produced", *values)


def broken(plant=None, plan=None):
    """Each violation as its rule, its place, both sides and the amount."""
    found = run(plant, plan, tolerance=0).violations
    return [(v.rule, *v.place.values(), v.left, v.right, v.amount) for v in found]


BREAKING = {
    "nonnegative": (
        {},
        {"shortfall": [{"order": "O1", "outsourced": TINY, "unmet": -TINY}]},
        ("unmet", "O1", -TINY, 0, TINY),
    ),
    "one-mold": (TWO_MOLDS, {"installed": installed(*ON, ("B", 2, "L"))}, ("B", 2, 2, 1, 1)),
    "mold-fit": (
        {"molds": TWO_MOLDS["molds"]},
        {"installed": installed(*ON[:3], ("B", 2, "L"))},
        ("B", "L", 2, 1, 0, 1),
    ),
    "mold-copies": (
        {"molds": [{"mold": "K", "copies": 1}]},
        {"installed": installed(*ON[:3]), "production": quotas(*QUOTAS[:2])},
        ("K", 1, 2, 1, 1),
    ),
    "compatibility": (
        {},
        {"installed": installed(*ON[:3]), "production": quotas(*QUOTAS, ("B", "red", 2, TINY))},
        ("B", "red", 2, TINY, 0, TINY),
    ),
    "capacity": (
        {},
        {"production": quotas(("A", "red", 1, 1200 + TINY), *QUOTAS[1:])},
        ("A", 1, 86400 + 36 * TINY, 86400, 36 * TINY),
    ),
    "production-cover": (
        {},
        {"production": quotas(QUOTAS[0], ("A", "blue", 1, 1200 - TINY))},
        ("blue", 1, 1200 - TINY, 1200, TINY),
    ),
    "window": (
        {},
        {
            "production": quotas(*QUOTAS, ("A", "red", 2, 1)),
            "fulfillment": fulfillment(("O1", 1, 1200), ("O1", 2, TINY), ("O2", 1, 1200)),
        },
        ("O1", 2, TINY, 0, TINY),
    ),
    "demand": (
        {},
        {"fulfillment": fulfillment(("O1", 1, 1200 - TINY), ("O2", 1, 1200))},
        ("O1", 1200 - TINY, 1200, TINY),
    ),
    "stock": (
        {},
        {
            "fulfillment": fulfillment(("O1", 1, 1200 - TINY), ("O2", 1, 1200)),
            "shortfall": rows("order from_stock", ("O1", TINY)),
        },
        ("red", TINY, 0, TINY),
    ),
    "inventory": (
        FREE_RINGS,
        {"accessories": made(("red", 1, 2400 - TINY))},
        ("stock", "red", 1, -TINY, 0, TINY),
    ),
    "accessory-supply": (
        *with_rings(accessories=made(("red", 1, 1600 + TINY), ("red", 2, 800))),
        ("ring", 1, 1600, 1600 + TINY, TINY),
    ),
    "material-lead": (
        DAY_2,
        PLAN_2 | {"production": PLAN_2["production"] + quotas(("B", "red", 1, TINY))},
        ("quota", "B", "red", 1, TINY, 0, TINY),
    ),
}


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_can_be_the_only_one_broken(rule):
    plant, plan, expected = BREAKING[rule]
    assert broken(plant, plan) == [(rule, *expected)]


@pytest.mark.parametrize("case", [(), (DAY_2, PLAN_2), with_rings(), (TWO_MOLDS, {})])
def test_the_cases_are_valid_before_they_are_broken(case):
    assert broken(*case) == []


@pytest.mark.parametrize(
    ("held", "initial", "changes_over"),
    [
        ([("A", 1, "K"), ("A", 2, "K")], None, []),
        ([("A", 1, "K"), ("A", 2, "K")], "K", []),
        ([("A", 1, "K"), ("A", 2, "K")], "L", [1]),
        ([("A", 1, "K"), ("A", 2, "L")], None, [2]),
        ([("A", 1, "K")], None, [2]),
        ([("A", 2, "K")], None, [2]),
        ([], "K", [1]),
    ],
)
def test_a_changeover_is_any_change_in_the_set_of_molds(held, initial, changes_over):
    """The changeover is longer than the day, so each one breaks `capacity` even with no quota."""
    a = {"hours_per_day": 4} | ({"initial_mold": initial} if initial else {})
    plant = TWO_MOLDS | {"machines": machines(A=a), "orders": []}
    plan = {"installed": installed(*held), "production": [], "fulfillment": []}
    assert broken(plant, plan) == [("capacity", "A", day, 0, -3600, 3600) for day in changes_over]


def test_a_changeover_may_fill_its_day_exactly():
    plant = {"calendar": rows("machine day hours", ("B", 2, 5))}
    assert broken(plant, {"installed": installed(*ON[:3])}) == []


def test_the_calendar_replaces_a_days_hours():
    plant = {"calendar": rows("machine day hours", ("A", 1, "47/2"), ("A", 2, 0))}
    assert broken(plant) == [("capacity", "A", 1, 86400, 84600, 1800)]


@pytest.mark.parametrize("table", ["rates", "machine_molds", "product_molds"])
def test_making_a_product_needs_a_rate_and_a_mold_that_fits_both(table):
    found = broken({table: document("instance")[table][1:]})
    assert ("compatibility", "A", "red", 1, 1200, 0, 1200) in found


def test_a_quota_of_zero_needs_no_mold():
    plan = {"installed": installed(*ON[:3]), "production": quotas(*QUOTAS, ("B", "red", 2, 0))}
    assert broken({}, plan) == []


def test_a_quota_without_a_rate_takes_no_time():
    plant = {"rates": document("instance")["rates"][:3]}
    plan = {"production": quotas(*QUOTAS[:2], ("B", "red", 1, 1600), ("B", "blue", 1, 5))}
    assert broken(plant, plan) == [("compatibility", "B", "blue", 1, 5, 0, 5)]


def test_fulfillment_outside_the_window_does_not_count_toward_demand():
    plant = {"orders": orders(("O1", "red", 1200, 2, 9), ("O2", "blue", 1200, 0, 1))}
    assert broken(plant) == [("window", "O1", 1, 1200, 0, 1200), ("demand", "O1", 0, 1200, 1200)]


def test_a_shortfall_that_is_left_out_is_zero_and_one_that_is_stated_counts():
    short = {"fulfillment": fulfillment(("O1", 1, 1000), ("O2", 1, 1200))}
    assert broken({}, short | {"shortfall": None}) == [("demand", "O1", 1000, 1200, 200)]
    assert (
        broken({}, short | {"shortfall": [{"order": "O1", "outsourced": 150, "unmet": 50}]}) == []
    )
    too_much = {"shortfall": [{"order": "O1", "unmet": 1}]}
    assert broken({}, too_much) == [("demand", "O1", 1201, 1200, 1)]


def test_stock_carries_over_from_the_initial_stock_and_must_match_where_stated():
    product = {"product": "red", "accessory": "ring", "initial_accessories": 100}
    stock = rows("product day produced inventory", ("red", 1, 1600, 1700), ("red", 2, 800, 99))
    case = with_rings(products=[product, {"product": "ring"}], accessories=stock)
    assert broken(*case) == [("inventory", "stated", "red", 2, 99, 100, 1)]


def test_accessories_without_a_part_take_no_machine_time_but_must_balance():
    assert broken(FREE_RINGS, {"accessories": made(("red", 1, 2400))}) == []
    assert broken(FREE_RINGS) == [("inventory", "stock", "red", 1, -2400, 0, 2400)]


def test_orders_for_a_part_come_out_of_its_production_too():
    plant, plan = with_rings()
    plant["orders"] += orders(("O2", "ring", 1, 1, 1))
    plan["fulfillment"] += fulfillment(("O2", 1, 1))
    assert broken(plant, plan) == [("accessory-supply", "ring", 1, 1600, 1601, 1)]


def test_the_lead_time_stops_quotas_fulfillment_and_parts_but_not_other_accessories():
    found = broken(
        *with_rings(material_lead_days=2, accessories=made(("red", 1, 1600), ("red", 2, 800)))
    )
    assert {violation[:2] for violation in found} == {
        ("material-lead", what) for what in ("quota", "fulfillment", "produced")
    }
    assert broken(DAY_2 | FREE_RINGS, PLAN_2 | {"accessories": made(("red", 1, 2400))}) == []


@pytest.mark.parametrize("says_valid", [True, False])
def test_the_tool_fails_when_z3_and_evaluation_disagree(monkeypatch, says_valid):
    monkeypatch.setattr(smt, "all_hold", lambda *_: says_valid)
    with pytest.raises(ToolError, match="disagree"):
        broken(*BREAKING["demand"][:2] if says_valid else ())
