"""Shortfalls, causes and suggestions are claims: a false one is refused."""

import pytest

from refinecheck.kernel.bundle import read_folder
from tests.forging import REMOVE, altered, honest, opened, refusal, sealed
from tests.support import FIXTURES

DAY, SHOWN = "summary/days/0/", "explanations/days/0/"
HOURS, FEWER, QUOTA, POOL = (f"{DAY}suggestions/{n}/" for n in range(4))


def shortfall(units):
    return {DAY + "shortfall": units, DAY + "causes/0/shortfall": units}


def amount(suggestion, value):
    return {suggestion + "amount": value, suggestion + "at_least": value}


def with_a_light_shortfall(proof, at_least):
    """The shortfall's row is weighed so little that any amount would leave a contradiction."""
    return {proof + "0/weights/0/1": "1/1000", **at_least}


NO_LOWER_BOUND = shortfall(None) | {DAY + "at_most": 200, DAY + "causes/0/at_most": 200}
FORGERIES = [
    (
        "farkas",
        with_a_light_shortfall(SHOWN + "causes/0/proof/", shortfall(900)),
        "nothing limits",
    ),
    (
        "conflict",
        with_a_light_shortfall(
            "explanations/conflict/proof/", {"summary/violations/0/shortfall": 900}
        ),
        "nothing limits",
    ),
    (
        "farkas",
        {
            HOURS + "at_least": 5,
            **{f"{SHOWN}suggestions/0/proof/0/weights/{n}/1": 0 for n in (0, 1)},
        },
        "no contradiction",
    ),
    ("farkas", {"explanations/format": "other"}, "format is unknown"),
    ("farkas", {SHOWN + "schedule": [["order", "O1", 1, {"B": "1200.5"}]]}, "more than is wanted"),
    ("farkas", {HOURS + "at_least": 0}, "lower bound is not above zero"),
    ("farkas", {HOURS + "amount": 0}, "amount is not above zero"),
    ("farkas", {HOURS + "amount": "14.001"}, "over 24 hours"),
    ("farkas", {FEWER + "amount": 1201}, "cuts too much"),
    ("exact", {SHOWN + "causes/0/stranded/+": ["order", "O1"]}, "not stranded"),
    ("farkas", {DAY + "shortfall": 1}, "a shortfall is wrong"),
    ("farkas", {DAY + "at_most": 300}, "a shortfall is wrong"),
    ("farkas", {DAY + "causes/0/at_most": 300}, "a shortfall is wrong"),
    ("farkas", NO_LOWER_BOUND | {SHOWN + "causes/0/proof/0/weights": []}, "no contradiction"),
    (
        "conflict",
        {"summary/violations/0/shortfall": 1600, "explanations/conflict/proof/0/weights/0/1": 18},
        "nothing limits",
    ),
    ("farkas", shortfall(1), "a shortfall is wrong"),
    ("farkas", shortfall("200.001"), "no contradiction"),
    ("farkas", shortfall(400) | {SHOWN + "causes/0/proof/0/weights/0/1": 18}, "nothing limits"),
    ("farkas", {SHOWN + "schedule": REMOVE}, "a shortfall is wrong"),
    ("farkas", {SHOWN + "schedule": [["order", "O2", 1, {"A": 1200}]]}, "of the capacity"),
    (
        "farkas",
        {SHOWN + "schedule": [["order", "O1", 1, {"B": 1300}]]},
        "makes more than is wanted",
    ),
    ("farkas", {SHOWN + "schedule/+": ["order", "O1", 2, {}]}, "stray day"),
    ("farkas", {DAY + "causes/0/orders": ["O1"]}, "other orders"),
    ("farkas", {DAY + "causes/0/orders": ["O1", "O2"]}, "other orders or machines"),
    ("farkas", {DAY + "causes/0/machines": ["B"]}, "other orders or machines"),
    (
        "farkas",
        {
            DAY + "causes/+": lambda b: b["summary"]["days"][0]["causes"][0],
            SHOWN + "causes/+": lambda b: b["explanations"]["days"][0]["causes"][0],
        },
        "another cause's",
    ),
    ("farkas", amount(HOURS, "1.999"), "of the capacity"),
    ("farkas", amount(HOURS, "2.001"), "no contradiction"),
    ("farkas", amount(HOURS, 15), "over 24 hours"),
    ("farkas", {HOURS + "machine": "B"}, "of the capacity"),
    ("farkas", amount(FEWER, 199), "unmade"),
    ("farkas", {FEWER + "at_least": 201}, "no contradiction"),
    ("farkas", {FEWER + "order": "O1"}, "fulfillment|unmade"),
    ("farkas", amount(QUOTA, 199), "of the quota"),
    ("farkas", amount(QUOTA, 201), "no contradiction"),
    ("farkas", {POOL + "option": "--no-split"}, "no quota"),
    ("farkas", {POOL + "at_least": 1}, "no contradiction|malformed"),
    ("farkas", {HOURS + "change": "prayer"}, "unknown"),
    ("farkas", {"explanations": REMOVE}, "no explanations.json"),
    ("unsplit", shortfall(201), "no contradiction"),
    ("exact", {DAY + "stranded": 599}, "stranded units are wrong"),
    ("exact", {DAY + "causes/0/stranded": 599}, "cause's stranded units"),
    ("exact", {DAY + "causes/0/machines": ["A"]}, "other orders or machines"),
    ("exact", {DAY + "causes": [], SHOWN + "causes": []}, "has no cause"),
    ("exact", {SHOWN + "causes/0/step": 2}, "a step that the schedule keeps"),
    ("exact", {DAY + "shortfall": 0}, "yet has"),
    ("conflict", {"summary/violations/0/shortfall": 801}, "no contradiction"),
    ("conflict", {"summary/violations/0/machines": ["A"]}, "other orders or machines"),
    ("linked", shortfall(101), "no contradiction"),
    ("linked", {SHOWN + "schedule": [["order", "O1", 2, {"A": 2300}]]}, "breaks inventory"),
    ("linked", {SHOWN + "suggestions/0/schedule": []}, "breaks inventory"),
]


@pytest.mark.parametrize(("kind", "changes", "reasons"), FORGERIES)
def test_a_false_amount_is_refused_with_its_reason(kind, changes, reasons):
    said = refusal(altered(kind, changes))
    assert any(reason in said for reason in reasons.split("|"))


def test_a_weaker_claim_that_is_true_is_accepted():
    bounds = {"shortfall": None, "at_least": 150, "at_most": 200}
    weaker = {DAY + where + name: n for name, n in bounds.items() for where in ("", "causes/0/")}
    assert refusal(altered("farkas", weaker | {HOURS + "amount": 3})) is None
    assert refusal(altered("farkas", NO_LOWER_BOUND | {SHOWN + "causes/0/proof": REMOVE})) is None
    unsized = {"summary/violations/0/shortfall": None, "explanations/conflict/proof": REMOVE}
    assert refusal(altered("conflict", unsized)) is None


def test_a_later_day_cannot_be_blamed_for_what_an_earlier_one_cannot_make():
    """The stored proof holds, but no schedule lets day 1 run, so there can be no witness."""
    folder = FIXTURES / "claims" / "blamed-day" / "bundle"
    bundle = opened(read_folder(folder))
    bundle["manifest"] = opened(honest("linked"))["manifest"]
    bundle["summary"]["days"][1] |= {
        "shortfall": None,
        "at_most": 1,
        "causes": [],
        "suggestions": [],
    }
    for lids, reason in (({}, "breaks inventory"), ({"A": 4}, "of the capacity")):
        schedule = [["order", "O2", 3, {}], ["accessory", "cup", 1, lids]]
        shown = {"day": 3, "schedule": schedule, "causes": [], "suggestions": []}
        bundle["explanations"] = {"format": "refinecheck-explanations/1", "days": [shown]}
        assert reason in refusal(sealed(bundle))
