import pytest

from refinecheck.report.advice import MEANINGS, advise, first_steps
from refinecheck.rules.validity import RULES
from tests.report import audits
from tests.support import rows


def actions(result):
    return [one.action for one in advise(result)]


def test_every_rule_has_a_meaning_and_a_change():
    advice = advise(audits.every_rule_broken())
    assert {one.finding.kind for one in advice} == {*RULES, "infeasible"} <= set(MEANINGS)
    assert {
        "Free 6 h on A on Mon 2026-03-02",
        "Take K off 1 of its machines on Mon 2026-03-02",
        "Add 1,195 to the quotas of red on Tue 2026-03-03, or fulfill less",
        "Plan, outsource or declare unmet another 1,201 of O1",
        "Take 100 off what is made, outsourced or unmet of O2",
        "Produce 1,100 more accessories for red by Tue 2026-03-03",
    } <= {one.action for one in advice}


@pytest.mark.parametrize(
    ("case", "action"),
    [
        ("infeasible", "Day 1: 2 more hours on A, or let B take blue (--pool)"),
        ("exact", "Dispatch day 1 from the schedule, not by the greedy rule"),
        ("undecided", "Audit again with a longer --time-limit, to settle day 1"),
        ("linked", "Day 1: 2 more hours on C, or 200 fewer of O1"),
    ],
)
def test_each_kind_of_day_has_a_change(case, action):
    assert actions(audits.CASES[case]()) == [action]


def test_a_misstated_inventory_is_told_its_value():
    stock = rows("product day produced inventory", ("red", 1, 1500, 7))
    expected = "Set the inventory of red on day 1 to 300, or leave it blank"
    assert actions(audits.with_rings(accessories=stock)) == [expected]


def test_only_a_change_that_was_tried_is_called_enough():
    labels = {one.finding.kind: one.label for one in advise(audits.every_rule_broken())}
    assert labels["infeasible"].startswith("Enough for ")
    assert labels["capacity"] == "Suggested change"


def test_the_first_steps_are_few_and_of_different_rules():
    kinds = [one.finding.kind for one in first_steps(advise(audits.every_rule_broken()))]
    assert len(kinds) == len(set(kinds)) == 3
    assert set(kinds) <= set(RULES)
