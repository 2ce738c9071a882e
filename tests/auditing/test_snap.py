from fractions import Fraction

import pytest

from tests.cases import down, fulfillment, installed, machines, orders, quotas, run, with_rings
from tests.support import envelope, rows


def blue(quota, made=1200):
    return {
        "production": quotas(("A", "red", 1, 1200), ("A", "blue", 1, quota)),
        "fulfillment": fulfillment(("O1", 1, 1200), ("O2", 1, made)),
    }


def moves(result):
    return {move.variable: move.after for move in result.evidence.moves}


def test_values_close_to_a_whole_number_are_rounded_and_the_summary_says_how_far():
    result = run({}, blue("1200.004", "1199.999"))
    assert result.verdict == "executable"
    assert result.envelope == envelope(**blue(1200))
    assert (result.summary()["snapped"], result.summary()["largest_move"]) == (2, 0.004)


@pytest.mark.parametrize(
    ("quota", "tolerance", "verdict"),
    [
        ("1200.01", "0.01", "executable"),
        ("1200.010000001", "0.01", "invalid"),
        ("1200.000000001", 0, "invalid"),
        ("1200.3", "0.4", "executable"),
    ],
)
def test_the_tolerance_counts_units_even_for_capacity(quota, tolerance, verdict):
    assert run({}, blue(quota), tolerance=tolerance).verdict == verdict


def test_a_plan_that_passes_is_left_as_it_is():
    assert (
        run(
            {}, {"production": blue(1200)["production"] + quotas(("B", "red", 1, "7.001"))}
        ).evidence.moves
        == ()
    )


def test_nothing_is_snapped_when_another_rule_is_missed_by_more():
    plan = blue("1200.001") | {"shortfall": [{"order": "O1", "unmet": 1}]}
    result = run({}, plan)
    assert (result.evidence.moves, len(result.violations)) == ((), 2)


@pytest.mark.parametrize(
    ("plant", "plan"),
    [
        ({"molds": [{"mold": "K", "copies": 1}]}, {}),
        (
            {"machines": machines(B={"hours_per_day": 12, "changeover_hours": "12.000001"})},
            {"installed": installed(("A", 1, "K"), ("A", 2, "K"), ("B", 1, "K"))},
        ),
    ],
)
def test_no_tolerance_excuses_a_mold_or_a_changeover(plant, plan):
    assert run(plant, plan, tolerance=5).verdict == "invalid"


def test_thirds_are_mended_so_that_the_order_total_is_exact():
    days = (1, 2, 3)
    plant = {"horizon": 3, "orders": orders(("O1", "red", 1000, 1, 3))}
    plan = {
        "installed": installed(*(("A", day, "K") for day in days)),
        "production": quotas(*(("A", "red", day, "333.333") for day in days)),
        "fulfillment": fulfillment(*(("O1", day, "333.333") for day in days)),
    }
    result = run(plant, plan)
    assert result.verdict == "executable"
    assert sum(row.quantity for row in result.envelope.fulfillment) == 1000
    assert result.envelope.shortfall == ()


def test_a_float_becomes_the_simple_fraction_that_it_was_printed_from():
    plant = {"machines": machines(A={"hours_per_day": "61/3"})}
    plan = blue("833.3333333333334", "833.3333333333334")
    result = run(plant, plan | {"shortfall": [{"order": "O2", "outsourced": "366.66666666666663"}]})
    assert set(moves(result).values()) == {Fraction(2500, 3), Fraction(1100, 3)}


def test_an_inventory_chain_is_mended_from_end_to_end():
    stock = [
        ("red", 1, "1599.5", "1599.501"),
        ("red", 2, "800.499", "0.002"),
        ("red", 3, 0, "-0.001"),
    ]
    result = run(*with_rings(accessories=rows("product day produced inventory", *stock)))
    first, second, third = result.envelope.accessories
    assert result.verdict == "executable"
    assert first.produced + second.produced - 2400 == second.inventory == third.inventory >= 0


def test_a_quota_is_never_raised_from_zero():
    plant = {"orders": orders(("O1", "red", 1200, 1, 1), ("O2", "blue", "0.005", 1, 1))}
    plan = blue(0, "0.005")
    assert moves(run(plant, plan)) == {
        ("fulfillment", "O2", 1): 0,
        ("unmet", "O2"): Fraction(1, 200),
    }


def test_a_day_may_not_shed_the_tolerance_from_each_of_many_orders():
    names = [f"O{number}" for number in range(10)]
    plant = {"orders": orders(*((name, "red", 240, 1, 1) for name in names))}
    plan = {
        "production": quotas(("A", "red", 1, 2400)),
        "fulfillment": fulfillment(*((name, 1, 240) for name in names)),
    }
    result = run(plant, plan, downtime=down(("A", 1, "0.0002")))
    assert (result.verdict, result.summary()["days"][0]["shortfall"]) == ("infeasible", 0.02)


@pytest.mark.parametrize(
    ("second_quota", "verdict", "snapped"),
    [("799.498", "executable", True), (700, "invalid", False)],
)
def test_noise_between_stated_values_and_an_open_table_is_mended(second_quota, verdict, snapped):
    plant, plan = with_rings(accessories=None, calendar=rows("machine day hours", ("B", 1, 17)))
    plan["production"] = quotas(
        ("A", "red", 2, "2399.999"), ("B", "ring", 1, "1600.5"), ("B", "ring", 2, second_quota)
    )
    result = run(plant, plan)
    assert (result.verdict, bool(result.evidence.moves)) == (verdict, snapped)


def test_a_valid_plan_is_snapped_when_that_makes_it_executable():
    plan = {
        "production": quotas(("A", "red", 1, 1200), ("A", "blue", 1, 1200), ("A", "blue", 2, 1)),
        "fulfillment": fulfillment(("O1", 1, 1200), ("O2", 1, "1199.999"), ("O2", 2, "0.001")),
    }
    assert run({}, plan, whole_units=True, tolerance=0).verdict == "infeasible"
    result = run({}, plan, whole_units=True)
    assert (result.verdict, len(result.evidence.moves)) == ("executable", 2)


@pytest.mark.parametrize(
    ("hours", "verdict"), [("0.00005", "executable"), ("0.0005", "infeasible")]
)
def test_a_day_that_downtime_leaves_short_by_noise_is_mended(hours, verdict):
    result = run({}, blue(1200), downtime=down(("A", 1, hours)))
    assert (result.verdict, bool(result.evidence.moves)) == (verdict, verdict == "executable")
