import json

import pytest

from refinecheck.solvers import smt
from tests.cases import down, fulfillment, orders, run, statuses, with_rings
from tests.support import FIXTURES, cli, rows

BOTH_OPEN = {"production": None, "accessories": None}


def chosen(result):
    return json.loads(result.files["chosen.json"])


def test_open_production_implies_pooling_and_the_bundle_holds_the_quotas():
    result = run({}, {"production": None}, downtime=down(("A", 1, 14)))
    assert (result.verdict, result.summary()["open_tables"]) == ("executable", ["production"])
    quotas = {
        (row["machine"], row["product"]): row["quantity"] for row in chosen(result)["production"]
    }
    assert quotas == {("B", "red"): 1200, ("A", "blue"): 1000, ("B", "blue"): 200}


def test_an_empty_table_is_zeros_and_not_open():
    assert run({}, {"production": []}).verdict == "invalid"
    assert run(*with_rings(accessories=[])).verdict == "invalid"


def test_open_production_without_parts_is_pooled_work_day_by_day():
    plant = {"orders": orders(("O1", "red", 4001, 1, 1))}
    result = run(plant, {"production": None, "fulfillment": fulfillment(("O1", 1, 4001))})
    assert (result.verdict, result.summary()["days"][0]["shortfall"]) == ("infeasible", 1)


def test_accessories_without_a_part_come_just_in_time():
    products = [
        {"product": "red", "accessory_per_unit": 2, "initial_accessories": 400},
        {"product": "blue"},
    ]
    result = run({"products": products}, {"accessories": None})
    assert chosen(result) == {"accessories": [{"product": "red", "day": 1, "produced": 2000}]}


@pytest.mark.parametrize("left_open", [{"accessories": None}, BOTH_OPEN])
@pytest.mark.parametrize("options", [{}, {"whole_units": True}, {"no_split": True}, {"pool": True}])
@pytest.mark.parametrize("lost", [("B", 1, 8), ("B", 2, 8)])
def test_accessories_are_made_on_whichever_day_has_room(left_open, options, lost):
    result = run(*with_rings(**left_open), downtime=down(lost), **options)
    assert result.verdict == "executable"
    assert sum(row["produced"] for row in chosen(result)["accessories"] if row["day"] <= 2) == 2400


@pytest.mark.parametrize("left_open", [{"accessories": None}, BOTH_OPEN])
@pytest.mark.parametrize("options", [{}, {"whole_units": True}, {"no_split": True}])
def test_when_valid_values_exist_and_none_can_run_the_conflicts_last_day_is_infeasible(
    left_open, options
):
    result = run(*with_rings(**left_open), downtime=down(("B", 1, 9)), **options)
    assert (result.verdict, statuses(result)) == ("infeasible", {2: "infeasible"})
    (finding,) = result.findings
    assert finding.text.startswith("red needs 2,400 of ring by day 2, but ")
    assert finding.machines == ("B",)
    assert finding.text.endswith("at least 100 units short.")


@pytest.mark.parametrize(
    ("changes", "rule", "says"),
    [
        (
            BOTH_OPEN | {"material_lead_days": 1},
            "inventory",
            "B has 16 h: at least 800 units short",
        ),
        (
            {
                "accessories": None,
                "products": [
                    {"product": "red", "accessory": "ring", "accessory_per_unit": 2},
                    {"product": "ring"},
                ],
            },
            "inventory",
            "the quotas leave 3,200 of ring on days 1–2: at least 1,600 units short",
        ),
        (
            {"production": None, "accessories": rows("product day produced", ("red", 1, 2400))},
            "accessory-supply",
            "2,400 of ring must be made, but B has 16 h: at least 800 units short",
        ),
    ],
)
def test_when_no_values_satisfy_the_rules_the_plan_is_invalid_by_a_minimal_conflict(
    changes, rule, says
):
    result = run(*with_rings(**changes))
    (violation,) = result.summary()["violations"]
    assert (result.verdict, violation["rule"]) == ("invalid", rule)
    assert says in violation["message"]
    assert violation["certificate"] in result.files
    system = result.evidence.conflict.system
    for spared in system.rows:
        assert isinstance(smt.solve(system.only(r for r in system.rows if r != spared)), dict)


def test_too_much_work_is_infeasible_while_the_parts_can_be_supplied():
    result = run(*with_rings(**BOTH_OPEN, calendar=rows("machine day hours", ("A", 2, 20))))
    assert (result.verdict, result.days[-1].status) == ("infeasible", "infeasible")


def test_the_earliest_conflict_is_the_one_reported():
    plant, plan = with_rings(horizon=4, **BOTH_OPEN)
    plant["orders"] = orders(("O1", "red", 7200, 1, 4))
    plan["fulfillment"] = fulfillment(("O1", 2, 2400), ("O1", 3, 2400), ("O1", 4, 2400))
    result = run(plant, plan, downtime=[])
    assert (result.verdict, result.evidence.conflict.last_day) == ("invalid", 4)
    plant["material_lead_days"] = 1
    assert run(plant, plan).evidence.conflict.last_day == 2


def test_a_search_that_runs_out_of_time_is_undecided():
    result = run(*with_rings(**BOTH_OPEN), time_limit=0)
    assert result.verdict == "undecided"
    assert result.days[-1].reason == "time ran out in the search for values for the open tables"


def test_stated_values_are_judged_whatever_is_open():
    result = run(*with_rings(**BOTH_OPEN, fulfillment=fulfillment(("O1", 2, 2399))))
    assert [violation.rule for violation in result.violations] == ["demand"]


@pytest.mark.parametrize("name", ["instance.json", "instance-no-part.json"])
def test_a_part_that_nothing_uses_does_not_change_the_verdict(name):
    folder = FIXTURES / "claims" / "unused-part"
    assert cli("audit", folder / name, folder / "envelope.json").out.startswith("INFEASIBLE")
