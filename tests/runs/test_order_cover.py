"""Validity, the cover of orders at their deadlines, and which orders are late."""

import pytest

from tests.runs.small_shop import audited, late, order, run

ALLOW_LATE = {"allow_late": True}


def broken(result):
    return [(v.rule, v.place.get("run") or v.place["order"], v.amount) for v in result.violations]


def test_each_rule_names_its_run_or_order():
    fits = [{"machine": "A", "mold": "K"}]
    runs = [
        run("A", "K", -1),
        run("B", "K", 2),
        run("A", "K", 3, product="lid"),
        {"machine": "A", "product": "ring", "quantity": 7},
        run("A", "R", 4),
    ]
    shortfall = [{"order": "O", "outsourced": -5, "unmet": 50}]
    shop = {"machine_molds": fits, "R": {"cycle_seconds": None}}
    result = audited(*runs, shortfall=shortfall, orders=[order("O", "cap", 260, 1)], **shop)
    assert result.verdict == "invalid"
    assert sorted(broken(result)) == [
        ("compatibility", "3", 300),
        ("compatibility", "4", 7),
        ("compatibility", "5", 400),
        ("demand", "O", 10),
        ("mold-fit", "2", 200),
        ("mold-fit", "5", 400),
        ("nonnegative", "1", 100),
        ("nonnegative", "O", 5),
    ]
    assert len({entry["message"] for entry in result.summary()["violations"]}) == 8
    assert [row.run for row in result.forecast] == ["2"]
    assert late(result) == [("O", 1, None, 10)]


def test_a_run_of_none_breaks_no_rule_and_the_least_below_none_does():
    assert audited(run("A", "K", 0, product="lid")).verdict == "executable"
    result = audited(run("A", "K", 0, quantity="-1/100"), run("A", "K", 0, quantity="1/100"))
    assert ([v.rule for v in result.violations], len(result.timetable)) == (["nonnegative"], 1)


def test_the_least_quantity_counts_and_one_below_none_breaks_only_that_rule():
    def rules(quantity, **shop):
        result = audited(
            run("A", "K", 0, product="lid", quantity=quantity), machine_molds=[], **shop
        )
        return sorted(violation.rule for violation in result.violations)

    assert rules("1/2", orders=[order("O", "lid", "1/2", 1)]) == ["compatibility", "mold-fit"]
    unmet = {"orders": [order("O", "lid", 0, 1)], "shortfall": [{"order": "O", "unmet": -1}]}
    assert rules("-1/2", **unmet) == ["nonnegative"] * 2


def test_an_order_is_short_by_just_what_its_own_runs_leave():
    runs = run("A", "K", 1, order="O"), run("A", "K", 0, order="O", quantity="-1/2")
    result = audited(*runs, orders=[order("O", "cap", "100.5", 1)])
    assert broken(result) == [("nonnegative", "2", 0.5), ("demand", "O", 0.5)]


def test_a_rate_does_not_make_a_mold_fit_a_product():
    rates = [{"machine": "A", "product": "lid", "seconds_per_unit": 5}]
    assert broken(audited(run("A", "K", 1, product="lid"), rates=rates)) == [
        ("compatibility", "1", 100)
    ]


def test_deadlines_are_taken_in_order():
    orders = [order("P", "cap", 100, 8), order("O", "cap", 100, 1)]
    result = audited(run("A", "K", 2, day=3), orders=orders, horizon=9, time_limit=0)
    assert (result.verdict, late(result)) == ("infeasible", [("O", 1, 3, 100)])


def test_units_for_a_later_order_are_not_free_but_its_surplus_is():
    orders = [order("soon", "cap", 100, 1), order("later", "cap", 300, 9)]
    assert broken(audited(run("A", "K", 3, order="later"), orders=orders)) == [
        ("demand", "soon", 100)
    ]
    assert audited(run("A", "K", 4, order="later"), orders=orders).verdict == "executable"


def test_a_shortfall_beyond_the_order_frees_nothing():
    orders = [order("O", "cap", 100, 1), order("P", "cap", 150, 1)]
    result = audited(
        run("A", "K", 1, order="O"), orders=orders, shortfall=[{"order": "O", "unmet": 500}]
    )
    assert broken(result) == [("demand", "P", 50)]


def test_a_run_counts_with_what_it_has_made_by_the_deadline():
    for quantity, verdict in ((2400, "executable"), ("2400.001", "infeasible")):
        assert (
            audited(run("A", "K", 30), orders=[order("O", "cap", quantity, 1)]).verdict == verdict
        )


def test_what_a_run_makes_after_its_orders_deadline_is_free():
    orders = [order("O", "cap", 100, 1), order("P", "cap", 100, 2)]
    result = audited(run("A", "K", 1, order="O", day=2), orders=orders, cap={"initial_stock": 100})
    assert (result.verdict, late(result)) == ("executable", [])


def test_the_search_shares_a_deadline_between_machines():
    """Whoever goes second makes less by midnight, and only the slow machine can afford that."""
    shop = {"changeover": 4, "setters": 1, "orders": [order("O", "cap", 2800, 1)]}
    shop |= {"A": {"initial_mold": "R", "efficiency": 0.5}, "B": {"initial_mold": "R"}}
    runs = run("A", "K", 12), run("B", "K", 24)
    assert audited(*runs, **shop).status == "exact"
    assert audited(*runs, **shop | {"orders": [order("O", "cap", 2801, 1)]}).verdict == "infeasible"


@pytest.mark.parametrize(("rings", "lacking"), [(1150, []), (1149, [("demand", "P", 1)])])
def test_parts_are_needed_for_what_stock_does_not_cover(rings, lacking):
    cap = {
        "accessory": "ring",
        "accessory_per_unit": 3,
        "initial_stock": 100,
        "initial_accessories": 50,
    }
    orders = [order("O", "cap", 200, 1), order("P", "cap", 400, 2), order("far", "cap", 9, 3)]
    runs = run("A", "K", 4), run("B", "R", 0, quantity=rings)
    result = audited(*runs, orders=orders, cap=cap, shortfall=[{"order": "P", "outsourced": 100}])
    assert broken(result) == lacking


def test_an_order_is_late_by_the_units_that_its_missing_parts_go_into():
    shop = {"cap": {"accessory": "ring", "accessory_per_unit": "3/2"}, "horizon": 3}
    runs = (
        run("A", "K", 24, order="O"),
        run("A", "K", 1, order="O"),
        run("B", "R", 0, quantity=3750),
    )
    orders = [order("O", "cap", 2500, 1)]
    assert late(audited(*runs, orders=orders, **shop)) == [("O", 1, 2, 900)]
    later = audited(*runs[:2], runs[2] | {"start": 2}, orders=orders, options=ALLOW_LATE, **shop)
    assert (later.verdict, late(later)) == ("executable", [("O", 1, 3, 2500)])


def test_an_order_with_a_penalty_may_be_late_until_the_horizon():
    orders = [order("O", "cap", 3000, 1, late_penalty=0)]
    result = audited(run("A", "K", 30), orders=orders)
    assert (result.verdict, late(result)) == ("executable", [("O", 1, 2, 600)])
    assert audited(run("A", "K", 30), orders=orders, horizon=1).verdict == "infeasible"


def test_an_overdue_order_is_late_whole():
    result = audited(
        run("A", "K", 30), orders=[order("O", "cap", 100, 0), order("P", "cap", 2900, -3)]
    )
    assert (result.verdict, late(result)) == ("executable", [("O", 0, 2, 100), ("P", -3, 2, 2900)])
    stocked = audited(orders=[order("O", "cap", 100, 0)], cap={"initial_stock": 100})
    assert late(stocked) == [("O", 0, 1, 100)]


def test_an_order_that_may_be_late_gives_way_only_when_it_must():
    runs = run("A", "K", 1), run("A", "K", 1, day=3)

    def orders(due):
        return [order("soft", "cap", 100, 1, late_penalty=1), order("firm", "cap", 100, due)]

    assert late(audited(*runs, orders=orders(3), horizon=4)) == []
    assert late(audited(*runs, orders=orders(2), horizon=4)) == [("soft", 1, 3, 100)]
    forecast = audited(*runs, run("B", "L", 999), orders=orders(2), horizon=4)
    assert late(forecast) == [("firm", 2, 3, 100)]


def test_the_forecast_goes_on_past_the_horizon():
    orders = [order("O", "cap", 80_000, 2), order("P", "cap", 800, 5), order("Q", "lid", 1, 5)]
    result = audited(run("A", "K", 808), orders=orders, A={"hours_per_day": 8})
    assert late(result) == [("O", 2, 100, 78_400), ("P", 5, 101, 800)]


def test_the_forecast_stops_after_ten_years():
    def finish(days):
        return late(audited(run("A", "K", days * 24), orders=[order("O", "cap", days * 2400, 1)]))[
            0
        ][2]

    assert (finish(3662), finish(3663)) == (3662, None)


def test_a_negative_run_needs_no_mold_that_fits():
    fits = [{"machine": "B", "mold": "K"}]
    result = audited(
        run("A", "K", 0, quantity="-1/2"),
        run("B", "K", 0, quantity="-1/2", product="ring"),
        machine_molds=fits,
    )
    assert [violation.rule for violation in result.violations] == ["nonnegative"] * 2
