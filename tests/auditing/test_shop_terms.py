"""An envelope on an instance in a shop's own terms. Every audit also passes the kernel."""

import random
from collections import Counter
from fractions import Fraction

import pytest

from refinecheck import audit
from refinecheck.kernel.verify import verify
from refinecheck.model import metrics
from refinecheck.rules.quantities import stated_values, with_values
from tests.cases import down, fulfillment, orders, quotas, run
from tests.oracle import Oracle
from tests.plants import damaged, models
from tests.shop_plants import add_terms, random_shop, random_shop_options
from tests.support import rows

FAMILY = {"molds": rows("mold family", ("K", True))}
STOCKED = {
    "products": rows("product initial_stock", ("red", 300), ("blue", 0)),
    "orders": orders(
        ("O3", "red", 200, 1, 2), ("O1", "red", 1400, 1, 1), ("O2", "blue", 1200, 1, 1)
    ),
}
LATE_PLAN = {
    "production": quotas(("A", "red", 1, 1200), ("A", "blue", 2, 1200)),
    "fulfillment": fulfillment(("O1", 1, 1200), ("O2", 2, 1200)),
}


def test_the_audit_agrees_with_a_naive_reading_of_every_term():
    verdicts = Counter()
    for rng in map(random.Random, range(60)):
        data, plan = random_shop(rng)
        if rng.random() < 0.3:
            data, plan = damaged(rng, data, plan)
        inputs = (*models(data, plan), random_shop_options(rng, data))
        result, oracle = audit(*inputs), Oracle(*inputs)
        assert {violation.rule for violation in result.violations} == oracle.broken_rules()
        assert all(day.refined == oracle.day_runs(day.day) for day in result.days)
        assert verify(result.files) == result.verdict
        verdicts[result.verdict] += 1
    assert min(verdicts[verdict] for verdict in ("invalid", "infeasible", "executable")) >= 5


def with_families(rng, data):
    add_terms(rng, data)
    for mold in data["molds"]:
        mold["family"] = rng.random() < 0.9


def test_a_family_mold_passes_as_counted_and_fails_only_if_it_would_by_the_shot():
    verdicts = Counter()
    for rng in map(random.Random, range(40, 90)):
        data, plan = random_shop(rng, with_families)
        for machine in data["machines"]:
            machine["efficiency"] = Fraction(machine["efficiency"]) * rng.choice(
                [1, Fraction(3, 4)]
            )
        plan.pop(rng.choice(["production", "accessories", "neither"]), None)
        inputs = (*models(data, plan), random_shop_options(rng, data))
        verdict = audit(*inputs).verdict
        assert (verdict == "executable") == (Oracle(*inputs).verdict() == "executable")
        if verdict in ("invalid", "infeasible"):
            assert Oracle(*inputs, by_the_shot=True).verdict() != "executable"
        verdicts[verdict] += 1
    assert len(verdicts) == 4


def test_noise_is_snapped_away_with_stock_stated_or_handed_out():
    for rng in map(random.Random, range(20)):
        instance, envelope = models(*random_shop(rng))
        noise = {
            c: n + Fraction(rng.randint(-9, 9), 10**7) for c, n in stated_values(envelope).items()
        }
        noisy = audit(instance, with_values(envelope, noise))
        assert noisy.verdict == audit(instance, envelope).verdict


def test_stock_goes_to_the_orders_that_come_short_earliest_due_first():
    result = run(STOCKED)
    assert [(v.rule, v.place, v.amount) for v in result.violations] == [
        ("demand", {"order": "O3"}, 100)
    ]
    [assumed] = (one for one in result.assumptions if one.kind == "stock-handed-out")
    assert "200 to O1 and 100 to O3" in assumed.message


def test_stock_that_is_stated_is_not_handed_out():
    shortfall = rows("order from_stock unmet", ("O1", 200, 0), ("O3", 100, 100))
    result = run(STOCKED, {"shortfall": shortfall})
    assert result.verdict == "executable"
    assert "stock-handed-out" not in {one.kind for one in result.assumptions}
    assert metrics.on_time_orders(result.instance, result.envelope) == 2
    none_for_o1 = rows("order from_stock unmet", ("O3", 0, 200))
    assert run(STOCKED, {"shortfall": none_for_o1}).verdict == "invalid"


def test_an_order_may_be_late_under_the_option_or_with_a_penalty():
    late = [{"order": "O2", "due": 1, "finish": 2, "late_units": 1200}]
    first, second = orders(("O1", "red", 1200, 1, 1), ("O2", "blue", 1200, 1, 1))
    plant = {"orders": [first, second]}
    assert {violation.rule for violation in run(plant, LATE_PLAN).violations} == {
        "window",
        "demand",
    }
    assert run(plant, LATE_PLAN, allow_late=True).summary()["late_orders"] == late
    result = run({"orders": [first, second | {"late_penalty": 2, "unit_revenue": 5}]}, LATE_PLAN)
    assert (result.verdict, result.summary()["late_orders"]) == ("executable", late)
    cost = metrics.production_cost(result.instance, result.envelope)
    assert metrics.profit(result.instance, result.envelope) == 1200 * (5 - 2) - cost


@pytest.mark.parametrize(
    ("red", "verdict"),
    [(1200, "executable"), (2400, "undecided"), (2401, "invalid")],
)
def test_an_overload_that_one_shot_would_mend_is_undecided(red, verdict):
    plan = {"production": quotas(("A", "red", 1, red), ("A", "blue", 1, 1200))}
    result = run(FAMILY, plan)
    assert result.verdict == verdict
    assert any("--as-runs" in one.text for one in result.findings) == (verdict == "undecided")


@pytest.mark.parametrize(("hours", "verdict"), [(12, "undecided"), (13, "infeasible")])
def test_a_day_is_infeasible_only_if_one_part_alone_does_not_fit(hours, verdict):
    plan = {"production": quotas(("A", "red", 1, 1200), ("A", "blue", 1, 1200))}
    assert run(FAMILY, plan, downtime=down(("A", 1, hours))).verdict == verdict


def test_downtime_by_the_clock_takes_only_working_time():
    def verdict(start, end):
        stop = rows("machine start end", ("A", "day 1 00:00", "day 1 06:00"), ("B", start, end))
        return run(downtime=stop).verdict

    assert verdict("day 1 10:00", "day 1 24:00") == "executable"
    assert verdict("day 1 05:00", "day 1 16:00") == "infeasible"


def test_stock_that_is_made_ahead_points_to_as_runs():
    plant = {"orders": orders(("O1", "red", 1200, 1, 2))}
    plan = {
        "production": quotas(("A", "red", 1, 1200)),
        "fulfillment": fulfillment(("O1", 2, 1200)),
    }
    assert "--as-runs" in run(plant, plan).findings[0].text
    assert run(plant, plan, as_runs=True).verdict == "executable"
