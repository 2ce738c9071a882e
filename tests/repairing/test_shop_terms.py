"""The repair of an envelope on each of a shop's own terms."""

import pytest

from refinecheck import Options, repair
from refinecheck.planning.bookkeeping.shortages import Reason
from refinecheck.repairing.short_orders import MOLD_NOT_ON
from tests.repairing.presses import QUOTAS, down, edited, installed, two_molds, values
from tests.support import document, envelope, instance, rows

BOTH_DOWN = ("A", 1, 24), ("B", 1, 6)
BLUE_ON_A = envelope(
    installed=installed(("A", 1, "L"), ("A", 2, "L"), ("B", 1, "K"), ("B", 2, "K")),
    production=QUOTAS[1:],
)
A_IS_OUT = ("A", 1, 24), ("A", 2, 24)


@pytest.mark.parametrize(("penalty", "late", "lost"), [(0.5, 200, 100), (2, 0, 300)])
def test_an_order_is_made_late_only_where_that_is_cheaper(penalty, late, lost):
    plant = instance(orders=edited("orders", {"late_penalty": penalty}))
    result = repair(plant, envelope(), down(*BOTH_DOWN))
    assert (result.lateness, result.units_lost, result.profit_lost) == (late, 200 - late, lost)


def test_lateness_that_costs_nothing_is_still_kept_least():
    result = repair(instance(horizon=4), envelope(), down(*BOTH_DOWN, allow_late=True))
    assert result.late_orders == (("O1", 1, 2, 200),)


def test_an_overdue_order_is_made_only_if_it_may_be_late():
    plant = instance(orders=edited("orders", {"release": 0, "due": 0}))
    plan = envelope(fulfillment=document("envelope")["fulfillment"][1:])
    assert repair(plant, plan).short_orders == (("O1", 1200, Reason.OVERDUE),)
    assert repair(plant, plan, Options(allow_late=True)).units_lost == 0


@pytest.mark.parametrize("stated", [(), ({"order": "O2", "from_stock": 0},)])
def test_stock_makes_up_for_lost_hours(stated):
    plant = instance(products=edited("products", {"initial_stock": 150}))
    result = repair(plant, envelope(shortfall=stated), down(*BOTH_DOWN))
    assert values(result, "outsourced") == {("O1",): 50}
    assert values(result, "from_stock") == ({("O1",): 150} if stated else {})


def test_downtime_by_the_clock_counts():
    stop = {"machine": "A", "start": "day 1 10:00", "end": "day 2 00:00"}
    result = repair(instance(), envelope(), Options(downtime=[stop]))
    assert values(result, "quota")["B", "blue", 1] == 200


@pytest.mark.parametrize(("hours", "short"), [(4, 0), (7, 300)])
def test_a_change_takes_the_time_of_its_pair(hours, short):
    plant = two_molds(changeovers=rows("from_mold to_mold hours", ("K", "L", hours), ("L", "K", 0)))
    assert repair(plant, BLUE_ON_A, down(*A_IS_OUT), remold=True).units_lost == short


def test_work_goes_at_the_rate_of_the_mold_that_is_on():
    slow = {"machine": "B", "product": "blue", "mold": "K", "seconds_per_unit": 72}
    plant = two_molds(
        product_molds=rows("product mold", ("red", "K"), ("blue", "L"), ("blue", "K")),
        rates=[*document("instance")["rates"], slow],
    )
    assert repair(plant, BLUE_ON_A, down(*A_IS_OUT)).units_lost == 200  # 200 and 800 fit
    assert repair(plant, BLUE_ON_A, down(*A_IS_OUT), remold=True).units_lost == 0


def test_a_wait_for_the_setter_takes_time_from_the_work():
    machines = edited(
        "machines", *[{"initial_mold": "L", "hours_per_day": 16, "changeover_hours": 4}] * 2
    )
    plant = two_molds(machines=machines, setters=1, orders=edited("orders", {}, {"product": "red"}))
    plan = envelope(
        production=rows(
            "machine product day quantity", ("A", "red", 1, 1200), ("B", "red", 1, 1200)
        )
    )
    result = repair(plant, plan)
    assert (result.audit.verdict, result.units_lost, result.units_moved) == ("executable", 0, 400)


def test_a_change_of_product_takes_time_from_the_work():
    plant = instance(changeovers=rows("to_product hours", ("red", 3), ("blue", 3)))
    plan = envelope(production=QUOTAS[:2], installed=installed(("A", 1, "K"), ("A", 2, "K")))
    result = repair(plant, plan)
    assert (result.audit.verdict, result.units_lost, result.units_moved) == ("executable", 0, 300)


@pytest.mark.parametrize(
    ("plant", "plan", "lost", "reason"),
    [
        (instance(), envelope(), BOTH_DOWN, Reason.TOO_LITTLE_TIME),
        (instance(), envelope(), (*A_IS_OUT, ("B", 2, 16)), Reason.BEATEN),
        (two_molds(), BLUE_ON_A, A_IS_OUT, MOLD_NOT_ON),
        (
            two_molds(
                machines=edited("machines", *[{"initial_mold": "K", "changeover_hours": 30}] * 2)
            ),
            BLUE_ON_A,
            (),
            Reason.LONG_CHANGEOVER,
        ),
    ],
)
def test_the_reason_for_a_short_order_is_the_true_one(plant, plan, lost, reason):
    assert {short.reason for short in repair(plant, plan, down(*lost)).short_orders} == {reason}
