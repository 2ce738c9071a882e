"""What the audit of a run list assumes, and when it could explain a failure."""

import pytest

from refinecheck import InputError, RunList, audit
from tests.runs.small_shop import audited, order, plant, run

ONE = run("A", "K", 1)
SHIFTS = [{"weekday": "mon-sun", "start": "06:00", "end": "14:00"}]


def down(hours):
    return {"options": {"downtime": [{"machine": "A", "day": 1, "hours": hours}]}}


@pytest.mark.parametrize(
    ("runs", "shop", "kinds"),
    [
        ([ONE], {}, []),
        ([ONE], {"A": {"hours_per_day": 8}}, ["hours-placed"]),
        ([ONE], {"B": {"hours_per_day": 8}}, []),
        ([ONE], {"A": {"hours_per_day": 8}, "shifts": SHIFTS}, []),
        ([ONE], {"calendar": [{"day": 1, "hours": 5}]}, ["hours-placed"]),
        ([ONE], {"calendar": [{"day": 1, "hours": 0}]}, []),
        ([ONE], down(3), ["downtime-placed"]),
        ([ONE], down(24), []),
        ([ONE], {"changeover": 2}, ["first-mold"]),
        ([ONE | {"changeover_hours": 1}], {"changeover": 2}, []),
        ([ONE], {"changeover": 2, "A": {"initial_mold": "K"}}, []),
        ([ONE, run("B", "K", 1)], {}, ["copies-not-stated"]),
        ([ONE, run("B", "K", 1, start="day 1 01:00")], {}, []),
        ([ONE], {"orders": [order("O", "cap", 100, 0)]}, ["overdue"]),
        ([ONE], {"orders": [order("O", "cap", 101, 3)]}, ["due-after-horizon"]),
        ([ONE], {"orders": [order("O", "cap", 100, 3)]}, []),
        (
            [run("A", "F", 1), run("A", "F", 1, product="lid", changeover_hours=1)],
            {},
            ["family-kept-apart"],
        ),
    ],
)
def test_what_is_assumed(runs, shop, kinds):
    summary = audited(*runs, **shop).summary()
    assert summary["verdict"] == "executable"
    assert [entry["kind"] for entry in summary["assumptions"]] == kinds


def test_the_hours_of_the_machine_that_fails_are_named_first():
    short = {"hours_per_day": 8}
    result = audited(
        ONE, run("B", "L", 1, start="day 1 09:00", end="day 1 12:00"), A=short, B=short
    )
    entries = result.summary()["assumptions"]
    assert [(e["machine"], "could_explain" in e) for e in entries] == [("B", True), ("A", False)]


def test_strict_refuses_an_assumption():
    run_list = RunList.model_validate({"runs": [ONE]})
    assert audit(plant(), run_list, strict=True).verdict == "executable"
    with pytest.raises(InputError, match="initial_mold"):
        audit(plant(changeover=2), run_list, strict=True)
