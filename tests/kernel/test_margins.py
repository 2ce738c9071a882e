"""A margin that is too large or too small is refused, and so is a gate with a case missing."""

import functools

import pytest

from refinecheck import Options, load_envelope, load_instance, margins, survives
from tests.cases import with_rings
from tests.forging import REMOVE, forged, refusal
from tests.support import FIXTURES, envelope, instance

POOLED = Options(pool=True)


def rings():
    plant, plan = with_rings(accessories=None)
    return instance(**plant), envelope(**plan)


def run_list():
    plant = load_instance(path := FIXTURES / "runs" / "mid-day-change.json")
    return plant, load_envelope(path, plant)


FOUND = {
    "days": lambda: margins(instance(), envelope()),
    "open": lambda: margins(*rings()),
    "runs": lambda: margins(*run_list()),
    "one": lambda: survives(instance(), envelope(), POOLED, hours=16),
    "breaks": lambda: survives(instance(), envelope(), POOLED, machines=2, hours=9),
    "list": lambda: survives(*run_list(), hours=4),
}
A1, DAY, RUN = "margins/machines/0/", "margins/days/0/", "margins/runs/0/"
FORGERIES = [
    ("days", {A1 + "hours": "12.001", A1 + "at_most": "12.001"}, "of the capacity"),
    ("days", {A1 + "hours": "11.999", A1 + "at_most": "11.999"}, "no contradiction"),
    ("days", {A1 + "at_most": 11}, "out of range"),
    ("days", {"margins/machines/1/hours": 25, "margins/machines/1/at_most": 25}, "out of range"),
    ("days", {A1 + "schedule": REMOVE}, "of the capacity"),
    ("days", {A1 + "orders": ["O1"]}, "other orders"),
    ("days", {"margins/machines/0": REMOVE}, "each machine-day"),
    ("days", {"margins/days": []}, "each working day"),
    ("days", {DAY + "growth": "0.667"}, "of the capacity"),
    ("days", {DAY + "growth": "0.6", DAY + "at_most": "0.6"}, "no contradiction"),
    ("days", {"margins/format": "other"}, "format is unknown"),
    ("days", {"margins/verdict": "survives"}, "no known kind"),
    ("open", {"margins/machines/3/hours": 7, "margins/machines/3/at_most": 7}, "no contradiction"),
    (
        "open",
        {"margins/machines/3/schedule": [["accessory", "red", d, {}] for d in (1, 2)]},
        "breaks inventory",
    ),
    ("runs", {RUN + "float": "4.001", RUN + "at_most": 5}, "too large"),
    ("runs", {RUN + "float": 3, RUN + "at_most": "3.999"}, "too small"),
    ("runs", {RUN + "orders": ["O1"]}, "wrong orders"),
    ("runs", {"margins/runs/1": REMOVE}, "each run"),
    ("one", {"margins/hours": "16.001"}, "of the capacity"),
    ("one", {"margins/any": 2}, "nothing shows that the plan survives"),
    ("one", {"margins/groups": []}, "nothing shows that A"),
    ("one", {"margins/groups/0/cases": []}, "nothing shows that the plan survives"),
    ("one", {"margins/groups/0/machines": ["A"]}, "another group"),
    ("one", {"margins/verdict": "breaks"}, "not that of a plan that is executable"),
    ("one", {"margins/any": 0}, "out of range"),
    ("breaks", {"margins/any": 1}, "does not ask about"),
    ("breaks", {"margins/hours": 8}, "does not ask about"),
    ("breaks", {"margins/verdict": "survives"}, "not that of a plan that is infeasible"),
    ("list", {"margins/hours": 5}, "does not take its time"),
    ("list", {"margins/cases": []}, "nothing shows that the list survives"),
]


@functools.cache
def honest(kind):
    return {
        name: content for name, content in FOUND[kind]().files.items() if name != "downtime.csv"
    }


@pytest.mark.parametrize("kind", FOUND)
def test_honest_margins_are_accepted(kind):
    assert refusal(forged(honest(kind), {})) is None


@pytest.mark.parametrize(("kind", "changes", "reason"), FORGERIES)
def test_a_false_margin_is_refused_with_its_reason(kind, changes, reason):
    assert reason in refusal(forged(honest(kind), changes))
