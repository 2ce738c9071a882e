from hypothesis import given

from refinecheck import audit
from tests.cases import down, fulfillment, installed, machines, orders, quotas, run, statuses
from tests.plants import models, random_options, random_plan, rngs

PLANT = {
    "machines": machines(B={"initial_mold": "K"}),
    "orders": orders(("O1", "red", 3000, 1, 1)),
}
B_LEFT_BLANK = {
    "installed": installed(("A", 1, "K")),
    "production": None,
    "fulfillment": fulfillment(("O1", 1, 3000)),
}


def hinted_days(result):
    return {
        day["day"]
        for day in result.summary()["days"]
        if any("--keep-molds" in cause["message"] for cause in day.get("causes", ()))
    }


def test_a_blank_on_a_machine_that_could_have_helped_is_pointed_out():
    assert hinted_days(run(PLANT, B_LEFT_BLANK)) == {1}
    assert run(PLANT, B_LEFT_BLANK, keep_molds=True).verdict == "executable"


def test_no_hint_where_the_blank_machine_has_no_quota_or_no_hours_anyway():
    no_quota = run(PLANT, B_LEFT_BLANK | {"production": quotas(("B", "blue", 1, 0))})
    all_down = run(PLANT, B_LEFT_BLANK, downtime=down(("B", 1, 16)))
    for result in (no_quota, all_down):
        assert (statuses(result), hinted_days(result)) == ({1: "infeasible"}, set())


@given(rngs)
def test_each_day_that_runs_with_molds_kept_says_so(rng):
    data, plan = random_plan(rng)
    plan["installed"] = [row for row in plan["installed"] if rng.random() < 0.7]
    options = random_options(rng, data)
    blank = audit(*models(data, plan), options)
    kept = audit(*models(data, plan), options.model_copy(update={"keep_molds": True}))
    mended = {day.day for day in blank.days if not day.refined}
    mended &= {day.day for day in kept.days if day.refined}
    assert mended <= hinted_days(blank)
