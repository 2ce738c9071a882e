from refinecheck import repair
from refinecheck.repairing.change_list import MoldChange
from tests.repairing.presses import (
    ALL_THREE,
    BREAKS,
    HELD,
    QUOTAS,
    TWO_KINDS,
    down,
    edited,
    figures,
    installed,
    two_molds,
    values,
)
from tests.support import envelope, instance, rows


def test_of_two_molds_the_one_that_loses_less_stays():
    orders = edited("orders", {"due": 2, "outsourcing_cost": 5}, {})
    plan = envelope(installed=installed(*[("A", day, mold) for day in (1, 2) for mold in "KL"]))
    result = repair(two_molds(orders=orders), plan)
    assert result.profit_lost == 0  # one mold on each day
    result = repair(two_molds(orders=edited("orders", {"outsourcing_cost": 5}, {"due": 1})), plan)
    assert result.mold_changes[0] == MoldChange("A", 1, ("K", "L"), "K")
    assert values(result, "outsourced") == {("O2",): 1200}


def test_a_changeover_on_a_closed_day_is_put_off():
    plant = two_molds(horizon=3, calendar=rows("machine day hours", ("A", 2, 0)))
    held = installed(
        ("A", 1, "K"), ("A", 2, "L"), ("A", 3, "L"), *[("B", d, "L") for d in (1, 2, 3)]
    )
    quotas = rows("machine product day quantity", ("A", "red", 1, 1200), ("B", "blue", 1, 1200))
    result = repair(plant, envelope(installed=held, production=quotas))
    assert result.mold_changes == (MoldChange("A", 2, ("L",), "K"),)
    assert result.changes == ()


def test_molds_change_for_profit_only_with_remold():
    held = installed(("A", 1, "L"), ("A", 2, "L"), ("B", 1, "K"), ("B", 2, "K"))
    plan, options = (
        envelope(installed=held, production=QUOTAS[1:]),
        down(("A", 1, 24), ("A", 2, 24)),
    )
    kept = repair(two_molds(), plan, options)
    assert (kept.profit_lost, kept.mold_changes) == (1800, ())
    changed = repair(two_molds(), plan, options, remold=True)
    assert changed.mold_changes == (MoldChange("B", 2, ("K",), "L"),)
    assert (changed.profit_lost, changed.least) == (150, ALL_THREE)  # 11 hours after the changeover


def test_remold_may_put_a_mold_on_for_quotas_that_no_order_uses():
    plant = two_molds(orders=edited("orders", {}, {"quantity": 0}))
    quotas = rows(
        "machine product day quantity",
        ("B", "red", 1, 1200),
        ("A", "blue", 1, 5),
        ("A", "blue", 2, 5),
    )
    plan = envelope(production=quotas, fulfillment=rows("order day quantity", ("O1", 1, 1200)))
    assert figures(repair(plant, plan)) == (0, 0, 2)
    result = repair(plant, plan, remold=True)
    assert (figures(result), result.least) == ((0, 0, 0), ALL_THREE)


def test_remold_changes_no_mold_just_to_save_changeovers():
    held = HELD[:3] + installed(("A", 3, "K"), ("B", 3, "K"))
    result = repair(instance(horizon=3), envelope(installed=held), down(("A", 1, 14)), remold=True)
    assert (figures(result), result.mold_changes) == ((0, 0, 1), ())


def test_the_mold_before_stays_on_in_place_of_one_that_does_not_fit():
    plant, plan, _ = BREAKS["mold-fit"]
    assert repair(plant, plan).mold_changes == (MoldChange("B", 2, ("L",), "K"),)


def test_a_changeover_that_downtime_cuts_short_takes_the_next_day_s_time():
    plant = instance(
        machines=edited("machines", {"hours_per_day": 12, "initial_mold": "L"}), molds=TWO_KINDS
    )
    plan = envelope(
        installed=HELD[:2],
        production=None,
        fulfillment=rows("order day quantity", ("O2", 2, 1200)),
        shortfall=rows("order unmet", ("O1", 1200)),
    )
    result = repair(plant, plan, down(("A", 1, 10)))
    assert values(result, "fulfillment") == {("O2", 2): 900}


def test_blank_days_stay_blank_under_keep_molds():
    plan = envelope(installed=HELD[::2])
    result = repair(instance(), plan, down(("A", 1, 24), keep_molds=True))
    assert (result.envelope.installed, result.profit_lost) == (plan.installed, 0)
