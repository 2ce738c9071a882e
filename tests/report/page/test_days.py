from refinecheck.report.page.day_panels import day_entries
from tests.report import audits


def test_an_undecided_day_says_why():
    result = audits.CASES["undecided"]()
    (cause,) = day_entries(result)[0]["causes"]
    assert result.days[0].reason in cause


def test_each_violation_with_a_day_is_listed_on_it():
    result = audits.every_rule_broken()
    for day, entry in enumerate(day_entries(result), 1):
        rules = [one.rule for one in result.violations if one.place.get("day") == day]
        assert [rule for rule, _ in entry["violations"]] == rules


def test_a_conflict_over_open_tables_is_a_broken_rule_on_its_last_day():
    result = audits.rings_in_conflict()
    assert day_entries(result)[0]["violations"] == [("inventory", result.findings[0].text)]
