from datetime import date
from fractions import Fraction

import pytest

from refinecheck import InputError, Options, audit, load_envelope, load_instance, repair
from refinecheck.repairing.days import envelope_repairer, least_draft
from refinecheck.repairing.days import goal_step as step
from refinecheck.repairing.days.goal_search import SearchReport
from refinecheck.repairing.short_orders import FROZEN
from refinecheck.solvers.highs import Solution
from tests.repairing.presses import (
    ALL_THREE,
    BREAKS,
    QUOTAS,
    TWO_KINDS,
    down,
    edited,
    figures,
    values,
    with_rings,
)
from tests.support import SHARED, envelope, instance, needs_shared, rows


@pytest.mark.parametrize("options", [Options(), down(("A", 1, 6)), Options(keep_molds=True)])
def test_an_executable_plan_comes_back_unchanged(options):
    cheaper_to_buy = instance(orders=edited("orders", {"outsourcing_cost": 0}))
    result = repair(cheaper_to_buy, envelope(), options, remold=True)
    assert (result.status, result.envelope, result.changes) == ("unchanged", envelope(), ())


def test_a_breakdown_moves_no_delivery_when_another_press_has_room():
    result = repair(instance(), envelope(), down(("A", 1, 14)))
    assert result.envelope.fulfillment == envelope().fulfillment
    assert [change[:4] for change in result.changes] == [
        ("quota", {"machine": "B", "product": "blue", "day": 1}, 0, 200)
    ]
    assert (result.status, result.least, result.reason) == ("repaired", ALL_THREE, None)


def test_moving_a_delivery_comes_before_losing_profit():
    result = repair(instance(), envelope(), down(("A", 1, 24)))
    assert figures(result) == (0, 800, 2)
    assert values(result, "fulfillment") == {("O1", 1): 1200, ("O2", 1): 400, ("O2", 2): 800}


@pytest.mark.parametrize(("cost", "way", "loss"), [(2.5, "outsourced", 1.5), (9, "unmet", 6)])
def test_what_cannot_be_made_goes_the_cheaper_way(cost, way, loss):
    plant = instance(orders=edited("orders", {"outsourcing_cost": cost}))
    result = repair(plant, envelope(), down(("A", 1, 24), ("B", 1, 6)))
    assert values(result, way) == {("O1",): 200}
    assert result.profit_lost == 200 * loss


@pytest.mark.parametrize("factor", [Fraction(1, 10**12), Fraction(1, 10**9), 10**12])
def test_the_size_of_the_currency_does_not_matter(factor):
    prices = {"unit_revenue": 4 * factor, "outsourcing_cost": 3 * factor, "unmet_penalty": factor}
    plant = instance(
        products=rows("product unit_cost", ("red", factor), ("blue", factor)),
        orders=edited("orders", prices, prices),
    )
    result = repair(plant, envelope(), down(("A", 1, 24), ("B", 1, 6)))
    assert (figures(result), result.least) == ((400 * factor, 1400, 1), ALL_THREE)


def test_what_is_unmet_stays_so_though_there_is_room_and_buying_is_cheaper():
    plan = envelope(
        fulfillment=edited("fulfillment", {}, {"quantity": 1100}, name="envelope"),
        shortfall=rows("order unmet", ("O2", 100)),
    )
    result = repair(instance(), plan, down(("A", 1, 14)))
    assert result.envelope.shortfall == plan.shortfall


def test_an_order_counted_twice_loses_its_dearer_shortfall_first():
    plan = envelope(
        fulfillment=edited("fulfillment", {}, {"quantity": 1100}, name="envelope"),
        shortfall=rows("order outsourced unmet", ("O2", 150, 50)),
    )
    result = repair(instance(), plan)
    assert (values(result, "outsourced"), values(result, "unmet")) == ({("O2",): 100}, {})
    assert figures(result) == (0, 0, 0)


@pytest.mark.parametrize("rule", BREAKS)
def test_each_broken_rule_is_repaired(rule):
    plant, plan, expected = BREAKS[rule]
    assert rule in {violation.rule for violation in audit(plant, plan).violations}
    result = repair(plant, plan)
    assert (figures(result), result.least) == (expected, ALL_THREE)
    assert audit(plant, result.envelope, Options(tolerance=0)).verdict == "executable"


@pytest.mark.parametrize(
    ("fractions", "whole_units", "short"),
    [(False, False, 686), (True, False, Fraction(4800, 7)), (True, True, 686)],
)
def test_numbers_are_whole_or_else_exact(fractions, whole_units, short):
    plant = instance(rates=edited("rates", {"seconds_per_unit": 7}))
    options = down(("A", 1, 23), ("B", 1, 16), whole_units=whole_units)
    result = repair(plant, envelope(), options, fractions=fractions)
    assert values(result, "outsourced") == {("O1",): short}


def test_an_order_with_fractions_keeps_them():
    plant = instance(orders=edited("orders", {"quantity": 1200.5}))
    assert values(repair(plant, envelope()), "fulfillment")["O1", 1] == 1200.5


def test_a_quota_is_whole_where_that_costs_nothing():
    plant = instance(rates=edited("rates", {}, {"seconds_per_unit": 35}))
    result = repair(plant, envelope(), down(("A", 1, 14)))
    assert [change.after for change in result.changes] == [172]  # 171.43 would do


def test_parts_move_with_their_orders_and_stated_stock_follows():
    plan = envelope(
        production=QUOTAS + rows("machine product day quantity", ("B", "ring", 1, 1200)),
        accessories=rows("product day produced inventory", ("blue", 1, 1200, 0), ("blue", 2, 0, 0)),
    )
    result = repair(with_rings(), plan, down(("A", 1, 24)))
    assert result.profit_lost == 0
    made, produced = values(result, "fulfillment"), values(result, "produced")
    assert made["O2", 1] == 320  # B's spare four hours, at 45 s a unit with its ring
    assert produced == {("blue", 1): 320, ("blue", 2): 880}
    assert [row.inventory for row in result.envelope.accessories] == [0, 0]


def test_open_tables_stay_open():
    result = repair(with_rings(), envelope(production=None, accessories=None), down(("A", 1, 24)))
    assert result.envelope.open_tables == ("production", "accessories")
    assert figures(result) == (0, 880, 0)


def test_noise_is_taken_out_and_not_counted_as_a_change():
    noisy = edited("production", {"quantity": "1200.000000001"}, name="envelope")
    result = repair(instance(), envelope(production=noisy))
    assert (result.status, result.snapped, result.envelope) == ("repaired", 1, envelope())
    assert result.changes == ()


def test_noise_too_small_for_the_solver_is_repaired_exactly_with_no_tolerance():
    noisy = edited("production", {"quantity": "1200.000000001"}, name="envelope")
    result = repair(instance(), envelope(production=noisy), down(("A", 1, 14), tolerance=0))
    assert figures(result) == (0, 0, 2)


def test_frozen_days_take_no_work():
    plan = envelope(
        production=[QUOTAS[0], QUOTAS[1] | {"day": 2}],
        fulfillment=edited("fulfillment", {}, {"day": 2}, name="envelope"),
    )
    options = down(("A", 2, 24), ("B", 2, 6))
    assert repair(instance(), plan, options).profit_lost == 0
    frozen = repair(instance(), plan, options, from_day=2)
    assert values(frozen, "outsourced") == {("O2",): 200}


@pytest.mark.parametrize(
    ("plan", "options", "verdict"),
    [
        (envelope(), down(("A", 1, 14)), "infeasible"),
        (envelope(production=[]), Options(), "invalid"),
    ],
)
def test_no_repair_exists_when_the_frozen_part_is_broken(plan, options, verdict):
    result = repair(instance(), plan, options, from_day=2, remold=True)
    assert (result.status, result.envelope, result.audit.verdict) == ("impossible", None, verdict)


def test_no_repair_exists_when_an_initial_mold_breaks_a_rule_and_cannot_come_off():
    machines = edited("machines", {"initial_mold": "L", "changeover_hours": 30})
    result = repair(instance(machines=machines, molds=TWO_KINDS), envelope())
    assert result.status == "impossible"
    assert result.audit.violations == audit(result.audit.instance, envelope()).violations


def test_an_initial_mold_that_cannot_come_off_may_still_give_way_to_another():
    machines = edited("machines", {"initial_mold": "L", "changeover_hours": 30})
    plant = instance(machines=machines, molds=rows("mold changeover_hours", ("K", 2), ("L", 2)))
    assert repair(plant, envelope()).profit_lost == 0


def test_the_shortfall_of_an_order_that_was_due_in_the_frozen_days_may_change():
    result = repair(instance(), envelope(fulfillment=[]), from_day=2)
    assert values(result, "outsourced") == {("O1",): 1200}
    assert result.short_orders == (("O1", 1200, FROZEN),)


def test_pooling_is_named_where_it_would_let_the_frozen_days_run():
    result = repair(instance(), envelope(), down(("A", 1, 14)), from_day=2)
    assert (result.status, result.alternatives) == ("impossible", (("--pool", 0, 0, 0),))


def test_changing_a_day_before_the_first_downtime_brings_a_warning():
    plan = envelope(
        production=[QUOTAS[0], QUOTAS[1] | {"day": 2}],
        fulfillment=edited("fulfillment", {}, {"day": 2}, name="envelope"),
    )
    plant, options = instance(start_date="2026-03-02"), down(("A", 2, 24), ("B", 2, 6))
    [warning] = repair(plant, plan, options).warnings
    assert warning.endswith("add --from-day 2026-03-03.")
    frozen = repair(plant, plan, options, from_day=date(2026, 3, 3))
    assert (frozen.from_day, frozen.warnings) == (2, ())


def test_with_no_time_the_work_that_does_not_fit_is_cut():
    result = repair(instance(), envelope(), down(("A", 1, 24)), time_limit=0)
    assert values(result, "outsourced") == {("O2",): 1200}
    assert (result.least, result.reason) == ((), "time ran out")


def test_a_frozen_day_that_is_not_settled_in_time_is_not_called_broken():
    result = repair(instance(), envelope(), down(("A", 1, 6)), from_day=2, time_limit=0)
    assert (result.status, result.envelope) == ("undecided", None)


@pytest.mark.parametrize("status", ["infeasible", "optimal"])
def test_a_solver_that_is_wrong_costs_only_the_claim_to_be_least(monkeypatch, status):
    def wrong(program, *_, **__):
        zeros = dict.fromkeys(program.columns, 0.0) if status == "optimal" else None
        return Solution(status, zeros, objective=1.0)

    monkeypatch.setattr(step.highs, "solve", wrong)
    result = repair(instance(), envelope(), down(("A", 1, 24), ("B", 1, 6)))
    assert (result.audit.verdict, result.least) == ("executable", ())
    assert "could not be confirmed" in result.reason


def test_work_for_which_the_last_audit_finds_no_schedule_in_time_is_given_up(monkeypatch):
    def hurried(*arguments, time_limit):
        return audit(*arguments, time_limit=0)

    monkeypatch.setattr(envelope_repairer, "audit", hurried)
    result = repair(instance(), BREAKS["nonnegative"][1], down(("A", 1, 6)))
    assert values(result, "outsourced") == {("O2",): 600}  # what the greedy rule strands
    assert (result.audit.verdict, result.least) == ("executable", ())


def test_a_large_plan_is_first_mended_near_the_trouble(monkeypatch):
    improve = least_draft.improve

    def only_near(task, scope, *arguments, **options):
        return (
            improve(task, scope, *arguments, **options) if len(scope.days) < 40 else SearchReport()
        )

    monkeypatch.setattr(least_draft, "_LARGE_DRAFT", 0)
    monkeypatch.setattr(least_draft, "improve", only_near)
    assert figures(repair(instance(horizon=40), envelope(), down(("A", 1, 14)))) == (0, 0, 1)


def test_without_prices_the_fewest_units_are_lost():
    plant = instance(orders=edited("orders", {"unit_revenue": None}))
    result = repair(plant, envelope(), down(("A", 1, 24), ("B", 1, 6)))
    assert (result.goals[0], result.profit_lost, result.units_lost) == ("units_lost", None, 200)
    assert values(result, "unmet") == {("O1",): 200}


@pytest.mark.parametrize("day", [0, 3, -1, 1.0])
def test_from_day_must_be_a_day_of_the_plan(day):
    with pytest.raises(InputError, match="from 1 to 2"):
        repair(instance(), envelope(), from_day=day)


@needs_shared
def test_the_real_history_becomes_executable():
    folder = SHARED / "public" / "optimoldiq"
    plant = load_instance(folder / "instance.json")
    result = repair(
        plant, load_envelope(folder / "history-envelope.json", plant), remold=True, time_limit=0
    )
    assert result.audit.verdict == "executable"
