"""From an envelope to the clock and back: `--timetable`, setters, product changes, `--as-runs`."""

import json
import random
from collections import Counter

import pytest

import refinecheck
from refinecheck import InputError, Options, audit
from refinecheck.cli import main
from refinecheck.kernel.verify import verify
from tests.cases import TWO_MOLDS, fulfillment, installed, machines, orders, quotas, run
from tests.plants import models
from tests.shop_plants import add_terms, random_shop, random_shop_options
from tests.support import SHARED, TWO_PRESSES, cli, needs_shared, rows

PLAN = TWO_PRESSES / "instance.json", TWO_PRESSES / "envelope.json"
CHANGING = {"initial_mold": "L", "hours_per_day": 24, "changeover_hours": 4}


def two_changes(setters, red):
    """Both presses change mold on day 1. A then has 20 h of work, and B a hundredth of `red`."""
    plant = TWO_MOLDS | {
        "setters": setters,
        "machines": machines(A=CHANGING, B=CHANGING),
        "orders": orders(("O1", "red", red, 1, 1), ("O2", "blue", 2000, 1, 1)),
    }
    plan = {
        "production": quotas(("A", "blue", 1, 2000), ("B", "red", 1, red)),
        "fulfillment": fulfillment(("O1", 1, red), ("O2", 1, 2000)),
    }
    return run(plant, plan)


@pytest.mark.parametrize(("setters", "red"), [(2, 2000), (1, 1600)])
def test_with_setters_a_pass_comes_with_a_timetable(setters, red):
    result = two_changes(setters, red)
    assert (result.verdict, verify(result.files)) == ("executable", "executable")
    times = json.loads(result.files["timetable.json"])["timetable"]
    assert [row["changeover_start"] for row in times] == [0, 0 if setters == 2 else 4]


def test_without_one_it_is_undecided_and_says_what_competes():
    result = two_changes(1, 1601)
    assert (result.verdict, verify(result.files)) == ("undecided", "undecided")
    [finding] = result.findings
    assert "on A and B compete for 1 setter" in finding.text
    assert result.timed_runs() is None


@pytest.mark.parametrize("production", [None, quotas(("A", "red", 1, 2000), ("B", "red", 1, 2000))])
@pytest.mark.parametrize(("red", "verdict"), [(1800, "executable"), (1801, "undecided")])
def test_the_machine_that_waits_for_the_setter_is_given_less(production, red, verdict):
    plant = TWO_MOLDS | {
        "setters": 1,
        "machines": machines(A=CHANGING, B=CHANGING),
        "orders": orders(("O1", "red", red, 1, 1), ("O2", "red", 1800, 1, 1)),
    }
    plan = {"production": production, "fulfillment": fulfillment(("O1", 1, red), ("O2", 1, 1800))}
    result = run(plant, plan)
    assert (result.verdict, verify(result.files)) == (verdict, verdict)
    if verdict == "executable":
        assert audit(result.instance, result.timed_runs()).verdict == "executable"
        assert refinecheck.margins(result.instance, result.envelope).machines
    if verdict == "executable" and production is None:
        chosen = json.loads(result.files["chosen.json"])["production"]
        assert sorted(row["quantity"] for row in chosen) == [1600, 2000]


@pytest.mark.parametrize(("back", "verdict"), [(0, "executable"), (1, "undecided")])
def test_products_are_put_in_an_order_that_leaves_time_for_their_changes(back, verdict):
    changes = rows("from_product to_product hours", ("red", "blue", 3), ("blue", "red", back))
    plan = {"production": quotas(("A", "red", 1, 1200), ("A", "blue", 1, 1200))}
    assert run({"changeovers": changes}, plan).verdict == verdict


def with_the_clock(rng, data):
    add_terms(rng, data)
    for mold in data["molds"]:
        mold["family"] = rng.random() < 0.3
    if rng.random() < 0.3:
        data["setters"] = 1
    if rng.random() < 0.3:
        data["changeovers"].append({"to_product": "red", "hours": "1/4"})


def test_every_executable_plan_has_timed_runs_that_are_executable_in_their_turn():
    seen = Counter()
    for rng in map(random.Random, range(80)):
        data, plan = random_shop(rng, with_the_clock)
        for mold in data["molds"]:
            days = Counter(row["day"] for row in plan["installed"] if row["mold"] == mold["mold"])
            mold["copies"] = max(days.values(), default=1)
        instance, envelope = models(data, plan)
        options = random_shop_options(rng, data, pool=False, whole_units=False, no_split=False)
        for as_runs in (False, True):
            result = audit(instance, envelope, options.model_copy(update={"as_runs": as_runs}))
            assert verify(result.files) == result.verdict
            seen[as_runs, result.verdict] += 1
            if result.verdict == "executable":
                exactly = options.model_copy(update={"slip": 0})
                assert audit(instance, result.timed_runs(), exactly).verdict == "executable"
    assert min(seen[as_runs, "executable"] for as_runs in (False, True)) >= 10


@pytest.mark.parametrize("name", ["runs.json", "runs.xlsx", "runs"])
def test_the_timetable_is_written_as_a_run_list(tmp_path, name):
    assert cli("audit", *PLAN, "--timetable", tmp_path / name).code == 0
    again = cli("audit", PLAN[0], tmp_path / name, "--slip", 0, "--json")
    assert (again.code, json.loads(again.out)["runs"]["status"]) == (0, "greedy")


def test_a_plan_that_fails_gets_no_timetable(tmp_path):
    target, downtime = tmp_path / "runs.json", TWO_PRESSES / "down-14h.csv"
    ran = cli("audit", *PLAN, "--downtime", downtime, "--timetable", target)
    assert (ran.code, target.exists(), f"Did not write {target}" in ran.out) == (1, False, True)


MID_DAY = (
    TWO_MOLDS
    | {
        "product_molds": rows("product mold", ("red", "K"), ("blue", "L")),
        "machines": machines(A={"initial_mold": "L", "changeover_hours": 2}),
        "orders": orders(("O1", "red", 1000, 1, 1), ("O2", "blue", 1200, 1, 1)),
    },
    {
        "installed": installed(("A", 1, "K"), ("A", 1, "L")),
        "production": quotas(("A", "red", 1, 1000), ("A", "blue", 1, 1200)),
        "fulfillment": fulfillment(("O1", 1, 1000), ("O2", 1, 1200)),
    },
)


def test_as_runs_changes_mold_within_a_day_and_the_mold_that_is_on_goes_first():
    assert "--as-runs" in run(*MID_DAY).findings[0].text
    times = [
        (row.run, row.mold, row.start, row.end) for row in run(*MID_DAY, as_runs=True).timetable
    ]
    assert times == [("2", "L", 0, 12), ("1", "K", 14, 24)]


def test_as_runs_puts_a_mold_on_again_unless_molds_are_kept():
    plant = {"horizon": 3, "orders": []}
    plan = {
        "installed": installed(("A", 1, "K"), ("A", 3, "K")),
        "production": quotas(("A", "red", 1, 100), ("A", "red", 3, 100)),
        "fulfillment": [],
    }
    for keep_molds in (False, True):
        _, second = run(plant, plan, as_runs=True, keep_molds=keep_molds).timetable
        assert (second.changeover_start is None) == keep_molds


@pytest.mark.parametrize(
    ("plan", "says"), [({"production": None}, "production"), ({"installed": []}, "holds no mold")]
)
def test_as_runs_needs_quotas_and_their_molds(plan, says):
    with pytest.raises(InputError, match=says):
        run({}, plan, as_runs=True)


def noisy(red):
    return MID_DAY[0], MID_DAY[1] | {
        "production": quotas(("A", "red", 1, red), ("A", "blue", 1, 1200))
    }


@pytest.mark.parametrize(
    ("red", "tolerance", "verdict", "snapped"),
    [
        ("999.9999999", "0.01", "executable", 1),
        ("999.9999999", 0, "invalid", 0),
        ("999.98", "0.01", "invalid", 0),
        ("1000.0000001", "0.01", "executable", 1),
        ("1000.02", "0.01", "infeasible", 0),
    ],
)
def test_as_runs_snaps_noise_and_nothing_larger(red, tolerance, verdict, snapped, tmp_path):
    plant, plan = noisy(red)
    result = run(plant | {"horizon": 1}, plan, as_runs=True, tolerance=tolerance)
    assert (result.verdict, result.summary()["snapped"]) == (verdict, snapped)
    result.save(tmp_path / "bundle")
    given = run(plant, plan, tolerance=0).envelope
    assert refinecheck.verify(tmp_path / "bundle", None, given).verdict == verdict


def test_as_runs_lets_a_sliver_go_unmet_and_the_given_plan_is_told_from_the_snapped(tmp_path):
    plant, plan = noisy("999.4951")
    plant = plant | {"orders": orders(("O1", "red", "999.5", 1, 1), ("O2", "blue", 1200, 1, 1))}
    result = run(plant, plan, as_runs=True)
    assert result.verdict == "executable"
    [move] = json.loads(result.files["changes.json"])["moves"]
    assert (move["what"], move["order"], move["to"]) == ("unmet", "O1", 0.0049)
    result.save(tmp_path / "bundle")
    given, snapped = run(plant, plan).envelope, result.evidence.envelope
    assert refinecheck.verify(tmp_path / "bundle", None, given).verdict == "executable"
    assert "another envelope" in refinecheck.verify(tmp_path / "bundle", None, snapped).failure


def test_compare_refuses_a_shops_terms_before_it_asks_for_prices(tmp_path, capsys):
    plant = json.loads(PLAN[0].read_text()) | {"format": "refinecheck-instance/2", "setters": 1}
    for order in plant["orders"]:
        order.pop("unit_revenue", None)
    (tmp_path / "plant.json").write_text(json.dumps(plant))
    assert main.run(["compare", str(tmp_path / "plant.json"), "--out", str(tmp_path / "out")]) == 2
    assert "cannot take account of setters" in capsys.readouterr().err


def test_a_bundle_of_quotas_as_runs_is_about_its_envelope(tmp_path):
    result = run(*MID_DAY, as_runs=True)
    result.save(tmp_path / "bundle")
    given = run(*MID_DAY).envelope
    assert refinecheck.verify(tmp_path / "bundle", result.instance, given).verdict == "executable"
    other = given.model_copy(update={"production": given.production[:1]})
    assert "another envelope" in refinecheck.verify(tmp_path / "bundle", None, other).failure


@needs_shared
def test_the_real_shops_history_is_valid_as_runs_and_infeasible_as_dated():
    folder = SHARED / "public" / "optimoldiq"
    instance = refinecheck.load_instance(folder / "instance.json")
    envelope = refinecheck.load_envelope(folder / "history-envelope.json", instance)
    result = audit(instance, envelope, Options(as_runs=True))
    assert (result.verdict, result.violations) == ("infeasible", ())
    assert result.late_orders
