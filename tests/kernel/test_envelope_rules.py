"""The kernel's rules for an envelope at their edges: the lead, stock, and orders that are late."""

from fractions import Fraction

import pytest

from refinecheck.kernel.basics import Refused
from refinecheck.kernel.envelope_rules import late_orders, place_of, violations
from tests.cases import fulfillment, machines, orders, quotas
from tests.forging import plain_plan
from tests.support import rows

HALF = Fraction(1, 2)
WITH_A_PART = {"products": [{"product": "red", "accessory": "blue"}, {"product": "blue"}]}
NOTHING = {"production": [], "fulfillment": []}


def broken(rule, plant, plan, **options):
    found = violations(plain_plan(plant, NOTHING | plan, **options))
    return [tuple(rest) for name, *rest in found if name == rule]


def stocked(units):
    return {"products": rows("product initial_stock", ("red", units), ("blue", 0))}


def test_only_what_takes_material_waits_for_it():
    plan = {
        "production": quotas(("A", "red", 1, 1), ("B", "red", 1, 0), ("A", "red", 2, 1)),
        "fulfillment": fulfillment(("O1", 1, 2)),
        "accessories": rows("product day produced inventory", ("red", 1, 3, 1), ("blue", 1, 4, 4)),
    }
    assert broken("material-lead", WITH_A_PART | {"material_lead_days": 1}, plan) == [
        (("quota", "A", "red", 1), 1, 0),
        (("fulfillment", "O1", 1), 2, 0),
        (("produced", "red", 1), 3, 0),
    ]


def test_a_changeover_longer_than_the_day_overloads_an_idle_machine():
    plant = {"machines": machines(B={"changeover_hours": 17})}
    held = {"installed": rows("machine day mold", ("B", 2, "K"))}
    assert broken("capacity", plant, held) == [(("B", 2), 0, -3600)]


@pytest.mark.parametrize(("allow_late", "days"), [(False, [1, 3]), (True, [1])])
def test_an_order_that_may_be_late_still_may_not_be_early(allow_late, days):
    plant = {"horizon": 3, "orders": orders(("O1", "red", 3, 2, 2))}
    plan = {"fulfillment": fulfillment(*(("O1", day, 1) for day in (1, 2, 3)))}
    found = broken("window", plant, plan, allow_late=allow_late)
    assert found == [(("O1", day), 1, 0) for day in days]


@pytest.mark.parametrize(("stock", "found"), [(3, []), (2, [(("red",), 3, 2)])])
def test_no_more_comes_from_stock_than_there_is(stock, found):
    plant = stocked(stock) | {"orders": orders(("O1", "red", 1, 1, 1), ("O2", "red", 2, 1, 1))}
    plan = {"shortfall": rows("order from_stock", ("O1", 1), ("O2", 2))}
    assert (broken("stock", plant, plan), broken("demand", plant, plan)) == (found, [])


def test_a_product_with_no_stock_has_none_to_give():
    plan = {"shortfall": rows("order from_stock", ("O1", 1))}
    assert broken("stock", {}, plan) == [(("red",), 1, 0)]


def test_stock_is_handed_out_once_to_those_that_come_short_earliest_due_first():
    wanted = orders(("O3", "red", 5, 1, 3), ("O2", "red", 5, 1, 2), ("O1", "red", 5, 1, 1))
    plant, plan = stocked(7) | {"orders": wanted}, {"fulfillment": fulfillment(("O1", 1, 6))}
    assert broken("demand", plant, plan) == [(("O1",), 6, 5), (("O3",), 2, 5)]
    stated = plan | {"shortfall": rows("order from_stock", ("O2", 5))}
    assert broken("demand", plant, stated) == [(("O1",), 6, 5), (("O3",), 0, 5)]


@pytest.mark.parametrize(("allow_late", "late"), [(False, []), (True, [("O1", 1, 3, 1 + HALF)])])
def test_an_order_is_late_until_its_last_units(allow_late, late):
    made = fulfillment(("O1", 1, 7), ("O1", 2, 1), ("O1", 3, "1/2"), ("O1", 4, 0), ("O2", 2, 1))
    plan = plain_plan({"horizon": 4}, {"fulfillment": made}, allow_late=allow_late)
    assert late_orders(plan) == late


@pytest.mark.parametrize(("quota", "found"), [(3, []), (2, [(("blue", 1), 2, 3)])])
def test_a_parts_quota_covers_its_own_orders_and_the_accessories(quota, found):
    plan = {
        "production": quotas(("A", "blue", 1, quota)),
        "fulfillment": fulfillment(("O2", 1, 1)),
        "accessories": rows("product day produced", ("red", 1, 2)),
    }
    assert broken("accessory-supply", WITH_A_PART, plan) == found


def test_a_place_has_the_columns_of_its_rule():
    with pytest.raises(Refused, match="a place is given by"):
        place_of({"rule": "demand", "product": "O1"})
