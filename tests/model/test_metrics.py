"""Each metric on a case that is small enough to work out on paper."""

from fractions import Fraction

import pytest

from refinecheck import audit
from refinecheck.model import metrics
from refinecheck.model.activity import Stint, Work, activity_of, machine_groups
from refinecheck.model.metrics import accessories, delivery, machines, money
from refinecheck.model.plant import Plant
from tests.research.compare.plants import HOUR, change, plant, run, timetable
from tests.support import envelope, instance, rows

# M makes O1 on time, and 400 of O2 a day late. N makes half of O3, whose other half is bought,
# and 100 of O4, whose other 200 never come.
SHOP = plant(
    ("O1", "red", 1000, 1, 1),
    ("O2", "blue", 1600, 1, 1),
    ("O3", "red", 1200, 1, 2),
    ("O4", "red", 300, 1, 1),
    machines="MN",
    horizon=2,
    calendar=rows("machine day hours", ("N", 2, 4)),
)
DAYS = timetable(
    {"M": "red", "N": "red"},
    run("M", 0, 10, "red", "O1"),
    change("M", 10, 12, "blue"),
    run("M", 12, 24, "blue", "O2"),
    run("M", 24, 28, "blue", "O2"),
    run("N", 0, 6, "red", "O3"),
    run("N", 6, 7, "red", "O4"),
    outsourced={"O3": 600},
)
ORDERS = delivery.deliveries(SHOP, DAYS)
LOADS = machines.loads(SHOP, DAYS)
PIECE_RATES = (Fraction("0.10"), Fraction("0.12"), Fraction("0.15"))


def test_every_unit_is_in_time_late_outsourced_or_unmet():
    assert [order[1:5] for order in ORDERS] == [
        (1000, 0, 0, 0),
        (1200, 400, 0, 0),
        (600, 0, 600, 0),
        (100, 0, 0, 200),
    ]


def test_otd_counts_outsourced_units_as_on_time_and_in_house_otd_does_not():
    assert delivery.otd(ORDERS) == Fraction(2, 4)
    assert delivery.in_house_otd(ORDERS) == Fraction(1, 4)
    assert delivery.late_orders(ORDERS) == 2


def test_an_order_that_never_comes_is_complete_the_day_after_the_horizon():
    assert [order.days_late for order in ORDERS] == [0, 1, 0, 2]
    assert delivery.mean_lateness(ORDERS) == Fraction(3, 4)


def test_an_unmet_order_that_is_due_after_the_horizon_is_one_day_late():
    (order,) = delivery.deliveries(plant(("O", "red", 1, 1, 9)), timetable({"M": None}))
    assert (order.on_time, order.days_late) == (False, 1)


def test_utilization_leaves_changeovers_and_closed_hours_out():
    assert machines.utilization([LOADS["M"]]) == Fraction(26, 48 - 2)
    assert machines.utilization([LOADS["N"]]) == Fraction(7, 24 + 4)
    assert machines.utilization(LOADS.values()) == (Fraction(26, 46) + Fraction(1, 4)) / 2


def test_load_sigma_of_two_groups_is_half_their_difference():
    sigma = machines.load_sigma([[LOADS["M"]], [LOADS["N"]]])
    assert sigma == pytest.approx((26 / 46 - 1 / 4) / 2)
    assert machines.load_sigma([list(LOADS.values())]) == 0


def test_the_papers_utilizations_do_not_give_its_load_sigma():
    groups = [[machines.Load(1000, working, 0, 0)] for working in (957, 980, 732)]
    assert machines.load_sigma(groups) == pytest.approx(0.1119, abs=5e-5)


def test_changeovers_and_their_share_of_the_hours():
    assert [load.changeovers for load in LOADS.values()] == [1, 0]
    assert machines.changeover_ratio([LOADS["M"]]) == Fraction(2, 48)
    assert machines.changeover_ratio(list(LOADS.values())) == Fraction(2, 48 + 28)


def test_a_groups_work_falls_on_its_machines_by_their_hours():
    settings = {"M": {"group": "G"}, "N": {"group": "G", "hours_per_day": 8}}
    shop = plant(("O", "red", 1600, 1, 1), machines="MN", horizon=1, machines_with=settings)
    half_day = Stint("G", 0, 12 * HOUR, "red", Work("red", "O"), 1600)
    loads = machines.loads(shop, timetable({}, half_day, by_group=True))
    assert [load.working for load in loads.values()] == [12 * HOUR, 4 * HOUR]


def test_a_machine_with_no_group_never_joins_a_group_of_its_name():
    shop = plant(machines="MN", machines_with={"N": {"group": "M"}})
    assert machine_groups(shop) == {"M (machine)": ["M"], "M": ["N"]}


def test_labor_is_paid_at_the_rate_of_each_units_shift():
    # 00-08: 800 + 400 + 600 + 100. 08-16: 200 + 400. 16-24: 800.
    assert money.labor_cost(DAYS.runs, PIECE_RATES) == 190 + 72 + 120


def test_cost_shares_and_profit_rate():
    material = money.material_cost(SHOP.instance, money.units_made(DAYS.runs))
    accounts = money.accounts(ORDERS, material, labor=382)
    assert accounts == (3 * 3900, 3300 // 4, 382, 2 * 600, 400 + 200)
    assert [accounts.share(cost) * 3007 for cost in accounts[1:]] == [825, 382, 1200, 600]
    assert accounts.profit == 11_700 - 825 - 1200 - 600
    assert accounts.profit_rate == Fraction(11_700 - 3007, 11_700)


def ringed(**red):
    """Red is molded on days 1 and 2, 500 and 300. Its rings come on days 1 and 3, 200 and 600."""
    shop = plant(("O", "red", 800, 1, 2), machines="MN", products_with={"red": red})
    rings = [run("N", a, b, "ring", parts_for="red") for a, b in ((0, 2), (48, 54))]
    molding = run("M", 0, 5, "red", "O"), run("M", 24, 27, "red", "O")
    return shop, timetable({}, *molding, *(rings if "accessory" in red else ()))


def test_sync_acc_and_sync_gap():
    assert accessories.sync_accuracy(*ringed(accessory="ring")) == Fraction(200, 800)
    assert accessories.sync_gap(*ringed(accessory="ring")) == Fraction(300 + 300 + 600, 800)


def test_opening_stock_covers_need():
    case = ringed(accessory="ring", initial_accessories=400)
    assert accessories.sync_accuracy(*case) == Fraction(500 + 100, 800)


def test_a_unit_is_finished_only_when_its_accessories_are_there():
    (order,) = delivery.deliveries(*ringed(accessory="ring"))
    assert (order.in_time, order.late, order.days_late) == (200, 600, 1)


def test_accessories_that_take_no_machine_time_come_when_needed():
    case = ringed(accessory_per_unit=2, initial_accessories=400)
    assert accessories.sync_accuracy(*case) == 1
    assert accessories.sync_gap(*case) == Fraction(400, 1600)


def test_a_metric_with_nothing_to_divide_by_does_not_apply():
    assert accessories.sync_accuracy(SHOP, DAYS) is accessories.sync_gap(SHOP, DAYS) is None
    assert (
        delivery.otd([]) is delivery.mean_lateness([]) is money.accounts([], 0).profit_rate is None
    )
    closed = [machines.Load(0, 0, 0, 0)]
    assert machines.utilization(closed) is machines.load_sigma([closed]) is None


def test_an_envelope_and_its_timetable_measure_the_same():
    shop = Plant(instance())
    plan = envelope(
        installed=rows("machine day mold", ("A", 1, "K"), ("A", 2, "K"), ("B", 2, "K")),
        production=rows(
            "machine product day quantity", ("A", "red", 1, 1200), ("B", "blue", 2, 900)
        ),
        fulfillment=rows("order day quantity", ("O1", 1, 1200), ("O2", 2, 900)),
        shortfall=rows("order outsourced unmet", ("O2", 200, 100)),
    )
    timed = activity_of(shop, plan, audit(shop.instance, plan).schedule)
    assert timed.changeovers == (change("B", 24, 29, "K"),)
    assert timed.runs[1] == Stint("B", 29 * HOUR, 38 * HOUR, "K", Work("blue", "O2"), 900)
    orders = delivery.deliveries(shop, timed)
    profit = 3 * 2300 - 2100 - 500 - 400
    assert metrics.profit(shop.instance, plan) == money.accounts(orders, 2100).profit == profit
    assert metrics.on_time_orders(shop.instance, plan) == delivery.in_house_orders(orders) == 1
    assert metrics.changeovers(shop.instance, plan) == 1
