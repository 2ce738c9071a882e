"""A failed audit names the orders that it hits, through their parts too."""

import json

import openpyxl
import pytest

from refinecheck import audit, save
from refinecheck.report.figures import figures
from refinecheck.report.page.chart_data import order_rows
from tests.repairing.presses import BREAKS, QUOTAS, down, with_rings
from tests.support import cli, envelope, instance, rows

RINGS_FIRST = {
    "production": [
        QUOTAS[0],
        QUOTAS[1] | {"day": 2},
        {"machine": "B", "product": "ring", "day": 1, "quantity": 1200},
    ],
    "fulfillment": rows("order day quantity", ("O1", 1, 1200), ("O2", 2, 1200)),
    "accessories": rows("product day produced", ("blue", 1, 1200)),
}
RING_PRESS_DOWN = down(("B", 1, 15))


def test_an_executable_plan_has_nothing_at_risk():
    result = audit(instance(), envelope())
    assert (result.at_risk, "at_risk" in result.summary()) == (None, False)


def test_a_failing_day_names_its_orders_and_its_shortfall():
    assert audit(instance(), envelope(), down(("A", 1, 14))).summary()["at_risk"] == {
        "orders": [{"order": "O2", "due": 2, "days": [1], "part": None}],
        "shortfall": 200,
        "is_lower_bound": False,
    }


@pytest.mark.parametrize("is_open", [False, True])
def test_an_order_is_hit_on_a_later_day_through_its_part(is_open):
    plan = envelope(**RINGS_FIRST | ({"accessories": None} if is_open else {}))
    result = audit(with_rings(), plan, RING_PRESS_DOWN)
    assert result.at_risk == ((("O2", 2, (2,), "ring"),), 800, is_open)
    assert [row["note"] for row in order_rows(result)] == ["at risk", "1,200 on time"]
    assert dict(figures(result))["Other orders on time"] == "1 of 1"


def test_an_order_that_the_stock_of_parts_covers_is_not_at_risk():
    products = [row.model_dump(by_alias=True) for row in with_rings().products]
    products[1]["initial_accessories"] = 800
    result = audit(with_rings(products=products), envelope(**RINGS_FIRST), RING_PRESS_DOWN)
    assert result.at_risk == ((), 800, False)


@pytest.mark.parametrize(
    ("rule", "orders", "shortfall"),
    [
        ("nonnegative", [], 0),
        ("mold-copies", ["O1", "O2"], 0),
        ("production-cover", ["O2"], 1200),
        ("window", ["O1"], 1200),
        ("demand", ["O2"], 1200),
        ("inventory", ["O1"], 2400),
        ("material-lead", ["O1", "O2"], 0),
    ],
)
def test_a_broken_rule_names_the_orders_that_it_touches(rule, orders, shortfall):
    risk = audit(*BREAKS[rule][:2]).at_risk
    assert ([one.order for one in risk.orders], risk.shortfall) == (orders, shortfall)


def test_every_report_says_so_under_its_verdict(tmp_path):
    plan, downtime = tmp_path / "plan.json", tmp_path / "down.csv"
    save(plan, with_rings(), envelope(**RINGS_FIRST))
    downtime.write_text("machine,day,hours\nB,1,15\n")
    page, book, junit = (tmp_path / name for name in ("r.html", "r.xlsx", "r.xml"))
    reports = "--report", page, "--report", book, "--junit", junit, "--out", tmp_path / "bundle"
    ran = cli("audit", plan, "--downtime", downtime, *reports)
    sentence = (
        "1 order is at risk: O2. It could run out of ring. "
        "As it stands, the plan is 800 units short, parts included."
    )
    assert " ".join(ran.out.split()).index(sentence) < 60
    assert sentence in page.read_text(encoding="utf-8")
    assert f'<property name="at_risk" value="{sentence}"' in junit.read_text(encoding="utf-8")
    assert openpyxl.load_workbook(book)["Summary"]["A3"].value == sentence
    assert json.loads((tmp_path / "bundle" / "summary.json").read_text())["at_risk"]
    verified = cli("verify", tmp_path / "bundle")
    assert (verified.code, "the orders at risk" in " ".join(verified.out.split())) == (0, True)
