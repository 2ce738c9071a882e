"""What planning puts first: profit or units, then lateness, whole quantities and long runs."""

from fractions import Fraction

import pytest

from refinecheck import plan
from refinecheck.planning.bookkeeping.shortages import Reason
from tests.planning.plants import AMPLE, ORDER_COLUMNS, orders, shop
from tests.planning.test_planner import MACHINE_COLUMNS, molds_of, with_rings
from tests.planning.test_search_steps import twins
from tests.planning.test_shop_terms import ONE_MOLD_FOR_BOTH, made
from tests.support import rows


def unpriced(*values, **changes):
    wanted = rows("order product quantity release due", *values)
    return shop(products=rows("product", ("red",), ("blue",)), orders=wanted, **changes)


@pytest.mark.parametrize("formulation", ["compact", "literal"])
def test_an_order_is_late_for_as_long_as_that_pays(formulation):
    """A unit gains 3, and each day late costs 2."""
    wanted = rows(f"{ORDER_COLUMNS} late_penalty", ("O1", "red", 30, 1, 1, 6, 4, 1, 2))
    result = plan(shop(orders=wanted), formulation=formulation, time_limit=AMPLE)
    assert (result.late_orders, result.profit) == ((("O1", 1, 2, 10),), 50 + 30 + 20)
    assert result.short_orders == (("O1", 10, 0, Reason.LATE_DOES_NOT_PAY),)


def test_the_order_whose_lateness_costs_less_waits():
    both = ("cheap", "red", 8, 1, 1, 6, 4, 1, "1/10"), ("dear", "blue", 8, 1, 1, 6, 4, 1, 1)
    result = plan(shop(orders=rows(f"{ORDER_COLUMNS} late_penalty", *both)), time_limit=AMPLE)
    assert made(result) == [("cheap", 2, 8), ("dear", 1, 8)]


def test_without_prices_units_come_first_and_none_is_outsourced():
    result = plan(unpriced(("O1", "red", 10, 1, 1), ("O2", "blue", 30, 1, 3)), time_limit=AMPLE)
    assert (result.goal, result.units) == ("the fewest units lost", 30)
    assert result.short_orders == (("O1", 0, 10, Reason.BEATEN),)


@pytest.mark.parametrize("search", [None, "brief_search"])
def test_less_lateness_is_worth_a_changeover(search, request):
    search and request.getfixturevalue(search)
    instance = unpriced(("O1", "red", 8, 1, 1), ("O2", "blue", 8, 1, 1), ("O3", "red", 8, 3, 3))
    result = plan(instance, allow_late=True, time_limit=AMPLE)
    assert (result.units, len(result.late_orders), result.late_orders[0].finish) == (24, 1, 2)
    assert result.changeovers == 1


def test_a_missing_outsourcing_cost_means_that_nothing_is_bought():
    wanted = rows("order product quantity due unit_revenue", ("O1", "red", 35, 3, 6))
    result = plan(shop(orders=wanted), time_limit=AMPLE)
    assert (result.goal, result.profit, result.short_orders[0].unmet) == ("the most profit", 150, 5)
    assert "No outsourcing_cost for 1 order ('O1')" in result.missing_prices[0]


def test_one_missing_revenue_is_named_and_units_are_counted():
    wanted = orders(("O1", "red", 5, 1, 3), ("O2", "red", 5, 1, 3, None, 4, 1))
    result = plan(shop(orders=wanted), time_limit=AMPLE)
    assert result.goal == "the fewest units lost"
    assert result.missing_prices == ("No unit_revenue for 1 order ('O2'), so no price is used.",)


def test_quantities_are_whole_unless_fractions_are_asked_for():
    rates = rows("machine product seconds_per_unit", ("A", "red", 4800))
    instance = shop(rates=rates, orders=orders(("O1", "red", 15, 1, 2)))
    assert made(plan(instance, time_limit=AMPLE)) == [("O1", 1, 7), ("O1", 2, 7)]
    half = Fraction(15, 2)
    assert made(plan(instance, fractions=True, time_limit=AMPLE)) == [
        ("O1", 1, half),
        ("O1", 2, half),
    ]


def test_one_long_run_is_preferred_to_two_short_ones():
    machines = rows(MACHINE_COLUMNS, ("A", 10, 2, "R"), ("A2", 10, 2, "R"))
    molds, wanted = rows("mold", ("R",), ("B",)), orders(("O1", "red", 25, 1, 3))
    result = plan(twins(machines=machines, molds=molds, orders=wanted), time_limit=AMPLE)
    assert len({row.machine for row in result.envelope.production}) == 1


def test_products_that_share_a_mold_do_not_take_turns():
    wanted = orders(("O1", "red", 30, 1, 6), ("O2", "blue", 45, 1, 6, 7, 5.5, 1))
    result = plan(shop(horizon=6, product_molds=ONE_MOLD_FOR_BOTH, orders=wanted), time_limit=AMPLE)
    products = "".join(row.product[0] for row in result.envelope.production)
    assert products in ("rrbbbbb", "bbbbbrr")
    assert molds_of(result) == ["R"] * 6


@pytest.mark.parametrize(
    ("instance", "reason"),
    [
        (shop(orders=orders(("O", "red", 5, -3, 0))), Reason.OVERDUE),
        (shop(material_lead_days=2, orders=orders(("O", "red", 5, 1, 2))), Reason.NO_MATERIAL),
        (shop(machines=rows(MACHINE_COLUMNS, ("A", 10, 11, "R"))), Reason.LONG_CHANGEOVER),
        (
            shop(
                machines=rows(MACHINE_COLUMNS, ("A", 0, 1, "B")),
                orders=orders(("O", "red", 5, 1, 2)),
            ),
            Reason.TOO_LITTLE_TIME,
        ),
        (twins(orders=orders(("O", "red", 31, 1, 3))), Reason.TOO_LITTLE_TIME),  # one copy
        (with_rings(orders=orders(("O", "red", 20, 1, 3))), Reason.TOO_LITTLE_TIME_FOR_PART),
        (shop(orders=orders(("O", "red", 10, 1, 1), ("P", "blue", 20, 1, 3))), Reason.BEATEN),
    ],
)
def test_the_reason_for_a_short_order_is_the_true_one(instance, reason):
    assert [short.reason for short in plan(instance, time_limit=AMPLE).short_orders] == [reason]
