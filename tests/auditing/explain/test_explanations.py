import random
from collections import Counter
from fractions import Fraction

import pytest
import z3
from hypothesis import given

from refinecheck import Options, audit, load_envelope, load_instance
from refinecheck.model.numbers import exact
from refinecheck.refine.days import trial
from refinecheck.rules.quantities import stated_values, with_values
from tests.cases import down, fulfillment, installed, orders, quotas, run, statuses, with_rings
from tests.oracle import Oracle, real
from tests.plants import models, random_options, random_plan, rngs
from tests.support import FIXTURES, cli, rows


def day_entry(result):
    return next(day for day in result.summary()["days"] if "causes" in day)


def test_the_worked_example_reads_as_the_contract_says():
    entry = day_entry(run(downtime=down(("A", 1, 14))))
    (cause,) = entry["causes"]
    assert (
        cause["message"]
        == "O2 needs 12 h of blue on A, which has 10 h after downtime: 200 units short."
    )
    assert (cause["orders"], cause["machines"], entry["shortfall"]) == (["O2"], ["A"], 200)
    assert [suggestion["text"] for suggestion in entry["suggestions"]] == [
        "2 more hours on A",
        "200 fewer of O2",
        "200 more quota for blue on B",
        "let B take blue (--pool)",
    ]


def test_unsplit_orders_are_short_by_what_must_come_off_one_of_them():
    entry = day_entry(run(downtime=down(("A", 1, 14)), pool=True, no_split=True))
    assert (entry["causes"][0]["orders"], entry["shortfall"]) == (["O1", "O2"], 200)
    assert [s.get("machine") or s.get("order") or s["option"] for s in entry["suggestions"]] == [
        *("A", "B", "O1", "O2", "--no-split")
    ]


def test_an_exact_day_says_which_greedy_choice_stranded_which_order():
    (finding,) = run(downtime=down(("A", 1, 6))).findings
    assert finding.text == (
        "The greedy rule put 1,200 of O1 on A, which stranded 600 of O2. "
        "The schedule gives more of O1 to B."
    )


def test_work_that_no_machine_can_take_says_whether_a_mold_or_a_quota_is_missing():
    no_quota = run({}, {"production": quotas(("A", "red", 1, 1200))})
    assert (
        "1,200 of blue, but no machine that can make it has a quota" in no_quota.findings[-1].text
    )
    no_mold = run({"product_molds": rows("product mold", ("red", "K"))})
    assert "which no machine can make that day: 1,200 units short" in no_mold.findings[-1].text


def test_separate_causes_are_told_apart_and_days_that_share_one_are_one_finding():
    result = run(*with_rings(), downtime=down(("B", 1, 1), ("B", 2, 9), ("A", 2, 2)))
    assert [(f.machines, f.days) for f in result.findings] == [(("B",), (1, 2)), (("A",), (2,))]
    assert [day["shortfall"] for day in result.summary()["days"]] == [100, 300]
    (together,) = result.summary()["days"][1]["suggestions"]
    assert together["text"] == "2 more hours on A and 1 more hour on B together"


def test_no_day_is_offered_more_than_24_hours():
    plant = {"orders": orders(("O1", "red", 2500, 1, 1))}
    plan = {
        "installed": installed(("A", 1, "K")),
        "production": None,
        "fulfillment": fulfillment(("O1", 1, 2500)),
    }
    assert [s["text"] for s in day_entry(run(plant, plan))["suggestions"]] == ["100 fewer of O1"]


def test_a_fraction_that_must_go_under_whole_units_is_not_shown_rounded():
    plant = {"orders": orders(("O1", "red", "3001/3", 1, 1))}
    entry = day_entry(
        run(plant, {"fulfillment": fulfillment(("O1", 1, "3001/3"))}, whole_units=True)
    )
    assert (entry["suggestions"][0]["text"], entry["suggestions"][0]["amount"]) == (
        "O1 cut to 1,000",
        "1/3",
    )


def test_more_hours_are_enough_for_the_open_accessories_too():
    case = FIXTURES / "claims" / "not-enough"
    ran = cli(
        "audit", case / "instance.json", case / "envelope.json", "--downtime", case / "down.csv"
    )
    assert "each by itself: 5 more hours on A; 2.5 fewer of O1." in ran.out


def test_a_day_that_open_accessories_make_infeasible_gets_suggestions():
    plan = with_rings(accessories=None, production=None)
    entry = day_entry(run(*plan, downtime=down(("B", 1, 9))))
    assert (entry["linked"], entry["shortfall"]) == (True, 100)
    assert [one["text"] for one in entry["suggestions"]] == ["1 more hour on B", "100 fewer of O1"]


def test_a_linked_day_with_no_schedule_for_the_days_before_is_not_blamed(monkeypatch, tmp_path):
    monkeypatch.setattr(trial.Trial, "least", lambda *_: trial.Amount())
    result = run(*with_rings(accessories=None), downtime=down(("B", 1, 9)))
    assert result.findings[0].text.endswith("so the fault may be earlier.")
    result.save(tmp_path)
    assert "proves only that days 1 to 2 cannot all run" in cli("verify", tmp_path).out


def test_an_overloaded_unsplit_day_gets_its_least_shortfall():
    path = FIXTURES / "search" / "overload.json"
    plant = load_instance(path)
    entry = day_entry(audit(plant, load_envelope(path, plant), Options(no_split=True)))
    assert entry["shortfall"] == 955 - 900
    assert entry["suggestions"]


def test_a_hard_day_gets_bounds_and_says_that_they_are(stopped_clock):
    """Two orders fit on each press, and what the rest lose is not worth searching for."""
    presses = [f"M{n}" for n in range(8)]
    plant = {
        "machines": rows("machine hours_per_day", *((m, 10) for m in presses)),
        "machine_molds": rows("machine mold", *((m, "K") for m in presses)),
        "rates": rows("machine product seconds_per_unit", *((m, "red", 36) for m in presses)),
        "orders": orders(*((f"O{n}", "red", 400, 1, 1) for n in range(17))),
    }
    plan = {
        "installed": installed(*((m, 1, "K") for m in presses)),
        "production": None,
        "fulfillment": fulfillment(*((f"O{n}", 1, 400) for n in range(17))),
    }
    entry = day_entry(run(plant, plan, no_split=True))
    assert (entry["shortfall"], entry["at_most"]) == (None, 200)
    assert entry["causes"][0]["message"].endswith("at most 200 units short.")
    assert entry["suggestions"][0]["text"].startswith("2 more hours on M")


def applied(suggestion, day, instance, envelope, options):
    """The inputs as a planner would change them."""
    amount, values = exact(suggestion.get("amount", 0)), stated_values(envelope)
    if suggestion["change"] == "together":
        for change in suggestion["changes"]:
            instance, envelope, options = applied(change, day, instance, envelope, options)
    elif suggestion["change"] == "option":
        flag = suggestion["option"][2:].replace("-", "_")
        options = options.model_copy(update={flag: not getattr(options, flag)})
    elif suggestion["change"] == "more-quota":
        quota = ("quota", suggestion["machine"], suggestion["product"], day)
        envelope = with_values(envelope, {quota: values.get(quota, 0) + amount})
    elif suggestion["change"] == "fewer-units":
        made, unmet = ("fulfillment", suggestion["order"], day), ("unmet", suggestion["order"])
        cut = {made: values[made] - amount, unmet: values.get(unmet, 0) + amount}
        envelope = with_values(envelope, cut)
    else:
        place = (suggestion["machine"], day)
        lost = sum(row.hours for row in options.downtime if (row.machine, row.day) == place)
        usual = Oracle(instance, envelope, options).hours(*place)
        wanted = max(0, usual - lost) + amount
        calendar = [row for row in instance.calendar if (row.machine, row.day) != place]
        calendar += rows("machine day hours", (*place, max(usual, wanted)))
        instance = instance.model_validate(dict(instance) | {"calendar": calendar})
        downtime = [row for row in options.downtime if (row.machine, row.day) != place]
        downtime += down((*place, max(0, usual - wanted)))
        options = Options.model_validate(dict(options) | {"downtime": downtime})
    return instance, envelope, options


def day_passes(suggestion, day, inputs):
    result = audit(*applied(suggestion, day, *inputs))
    assert suggestion["change"] != "more-quota" or not result.violations
    return statuses(result).get(day, "greedy") in ("greedy", "exact")


def plan_with_parts(rng):
    while True:
        data, plan = random_plan(rng)
        if any("accessory" in product for product in data["products"]) and plan["fulfillment"]:
            return data, plan


@pytest.mark.parametrize("left_open", [(), ("accessories",), ("accessories", "production")])
def test_the_audit_passes_a_day_with_each_suggestion_and_fails_it_with_less(left_open):
    rng, tried = random.Random(str(left_open)), Counter()
    while tried.total() < 30:
        data, plan = plan_with_parts(rng) if left_open else random_plan(rng)
        plan = {table: found for table, found in plan.items() if table not in left_open}
        inputs = (*models(data, plan), random_options(rng, data))
        days = audit(*inputs).summary()["days"]
        failing = [entry for entry in days if entry["status"] == "infeasible"]
        for entry in failing:
            for suggestion in entry["suggestions"]:
                assert day_passes(suggestion, entry["day"], inputs)
                tried[suggestion["change"]] += 1
                # While another day fails, the audit does not ask about open accessories.
                if "at_least" in suggestion and (len(failing) == 1 or not left_open):
                    less = {"amount": exact(suggestion["at_least"]) * Fraction(999, 1000)}
                    assert not day_passes(suggestion | less, entry["day"], inputs)
    assert tried["more-hours"] and tried["fewer-units"]


@given(rngs)
def test_the_shortfall_is_the_least_and_the_orders_named_account_for_all_of_it(rng):
    data, plan = random_plan(rng, parts=False)
    inputs = (*models(data, plan), random_options(rng, data))
    for entry in audit(*inputs).summary()["days"]:
        if entry["status"] == "infeasible":
            named = {order for cause in entry["causes"] for order in cause["orders"]}
            everything = {order["order"] for order in data["orders"]}
            at_most = exact(entry["shortfall"] or entry["at_most"])
            less = exact(entry["shortfall"] or entry.get("at_least", 0)) - Fraction(1, 10**6)
            assert runs_short(inputs, entry["day"], everything, at_most) != z3.unsat
            assert runs_short(inputs, entry["day"], named, less) != z3.sat


def runs_short(inputs, day, among, short):
    """Whether these orders alone can run, so many units short. Z3 may give up, but never stalls."""
    oracle, solver = Oracle(*inputs), z3.Solver()
    solver.set("rlimit", 300_000)
    wanted = {place: n for place, n in oracle.made.items() if place[1] == day and place[0] in among}
    oracle.made = {place: z3.FreshReal() for place in wanted}
    for place, units in wanted.items():
        solver.add(oracle.made[place] >= 0, oracle.made[place] <= real(units))
    solver.add(
        *oracle.schedule(day), sum(oracle.made.values()) >= real(sum(wanted.values()) - short)
    )
    return solver.check()
