from fractions import Fraction

import z3
from hypothesis import given

from refinecheck import audit
from refinecheck.model.numbers import exact
from refinecheck.rules.quantities import stated_values, with_values
from tests.cases import down, fulfillment, installed, orders, quotas, run, statuses, with_rings
from tests.oracle import Oracle, real
from tests.plants import models, random_options, random_plan, rngs
from tests.support import rows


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
    assert result.summary()["days"][1]["suggestions"] == []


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


def applied(suggestion, day, instance, envelope, options):
    """The inputs as a planner would change them."""
    amount, values = suggestion.get("amount"), stated_values(envelope)
    if suggestion["change"] == "option":
        flag = suggestion["option"][2:].replace("-", "_")
        options = options.model_copy(update={flag: not getattr(options, flag)})
    elif suggestion["change"] == "more-quota":
        quota = ("quota", suggestion["machine"], suggestion["product"], day)
        envelope = with_values(envelope, {quota: values.get(quota, 0) + amount})
    elif suggestion["change"] == "fewer-units":
        made = ("fulfillment", suggestion["order"], day)
        envelope = with_values(envelope, {made: values[made] - amount})
    else:
        place = (suggestion["machine"], day)
        lost = sum(row.hours for row in options.downtime if (row.machine, row.day) == place)
        running = max(0, Oracle(instance, envelope, options).hours(*place) - lost)
        calendar = [row for row in instance.calendar if (row.machine, row.day) != place]
        calendar += rows("machine day hours", (*place, running + amount))
        instance = instance.model_validate(dict(instance) | {"calendar": calendar})
        downtime = tuple(row for row in options.downtime if (row.machine, row.day) != place)
        options = options.model_copy(update={"downtime": downtime})
    return instance, envelope, options


@given(rngs)
def test_each_suggestion_is_enough_when_applied_and_nothing_less_would_be(rng):
    data, plan = random_plan(rng)
    inputs = (*models(data, plan), random_options(rng, data))
    for entry in audit(*inputs).summary()["days"]:
        for suggestion in entry.get("suggestions", ()):
            if "amount" in suggestion:
                suggestion["amount"] = exact(suggestion["amount"])
                less = suggestion | {"amount": suggestion["amount"] * Fraction(999, 1000)}
                assert not Oracle(*applied(less, entry["day"], *inputs)).day_runs(entry["day"])
            result = audit(*applied(suggestion, entry["day"], *inputs))
            assert statuses(result).get(entry["day"], "greedy") in ("greedy", "exact")
            assert suggestion["change"] != "more-quota" or not result.violations


@given(rngs)
def test_the_shortfall_is_the_least_and_the_orders_named_account_for_all_of_it(rng):
    data, plan = random_plan(rng, parts=False)
    instance, envelope = models(data, plan)
    options = random_options(rng, data)
    for entry in audit(instance, envelope, options).summary()["days"]:
        if entry["status"] == "infeasible":
            named = {order for cause in entry["causes"] for order in cause["orders"]}
            for among in (named, {order.order for order in instance.orders}):
                assert least_shortfall(instance, envelope, options, entry["day"], among) == exact(
                    entry["shortfall"]
                )


def least_shortfall(instance, envelope, options, day, among):
    oracle, optimizer = Oracle(instance, envelope, options), z3.Optimize()
    wanted = {place: n for place, n in oracle.made.items() if place[1] == day and place[0] in among}
    oracle.made = {place: z3.FreshReal() for place in wanted}
    for place, units in wanted.items():
        optimizer.add(oracle.made[place] >= 0, oracle.made[place] <= real(units))
    optimizer.add(*oracle.schedule(day))
    most = optimizer.maximize(sum(oracle.made.values()))
    assert optimizer.check() == z3.sat
    return sum(wanted.values()) - Fraction(most.value().as_string())
