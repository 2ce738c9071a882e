import pytest

from refinecheck.rules.validity import RULES
from tests.cases import TWO_MOLDS, fulfillment, installed, quotas, run, with_rings
from tests.support import rows

SENTENCES = {
    "nonnegative": (
        ({}, {"shortfall": rows("order unmet", ("O1", -5))}),
        "O1 has -5 unmet, which is below zero.",
    ),
    "one-mold": (
        (TWO_MOLDS, {"installed": installed(("A", 1, "K"), ("A", 1, "L"))}),
        "A holds 2 molds: K and L. To audit a change of mold within a day, use --as-runs.",
    ),
    "mold-fit": (
        ({"machine_molds": rows("machine mold", ("A", "K"))}, {}),
        "B holds K, which does not fit it.",
    ),
    "mold-copies": (
        ({"molds": rows("mold copies", ("K", 1))}, {}),
        "K is on A and B, but has 1 copy.",
    ),
    "compatibility": (
        ({}, {"installed": installed(("A", 1, "K"))}),
        "B has a quota of 1,200 for red, but holds no mold.",
    ),
    "capacity": (
        ({}, {"production": quotas(("B", "red", 1, 1700))}),
        "B has 17 h of quotas in 16 h: 1 h over.",
    ),
    "production-cover": (
        ({}, {"production": quotas(("A", "red", 1, 1200), ("A", "blue", 1, 1000))}),
        "blue has quotas of 1,000 for a fulfillment of 1,200: 200 short.",
    ),
    "window": (
        ({"horizon": 2}, {"fulfillment": fulfillment(("O1", 2, 1200))}),
        "O1 has a fulfillment of 1,200 outside its window, day 1.",
    ),
    "demand": (
        ({}, {"shortfall": rows("order unmet", ("O1", 5))}),
        "O1 is for 1,200, but has 1,205 made in its window, outsourced or unmet: 5 too many.",
    ),
    "stock": (
        ({}, {"shortfall": rows("order from_stock", ("O1", 5))}),
        "red has 5 from stock, but an initial stock of 0: 5 too many.",
    ),
    "inventory": (
        with_rings(accessories=rows("product day produced", ("red", 1, 1600))),
        "red runs out of accessories: 800 short.",
    ),
    "accessory-supply": (
        with_rings(accessories=rows("product day produced", ("red", 1, 2400))),
        "ring has quotas of 1,600, but 2,400 are needed: 800 short.",
    ),
    "material-lead": (
        ({"material_lead_days": 1}, {"production": []}),
        "O1 has a fulfillment of 1,200 in the material lead time of 1 day.",
    ),
}


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_says_what_is_wrong_and_by_how_much(rule):
    changes, sentence = SENTENCES[rule]
    violations = run(*changes).summary()["violations"]
    assert next(v["message"] for v in violations if v["rule"] == rule) == sentence
