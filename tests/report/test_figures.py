from refinecheck.report.figures import figures, figures_title
from tests.report import audits
from tests.support import document, rows


def test_the_figures_of_the_two_presses():
    assert dict(figures(audits.two_presses())) == {
        "Orders on time": "2 of 2",
        "Units on time": "2,400",
        "Changeovers": "0",
        "Profit": "3,600",
    }


def test_profit_is_left_out_unless_every_price_that_it_needs_is_given():
    assert "Profit" not in dict(figures(audits.with_rings()))
    plant = {"orders": [row | {"unmet_penalty": None} for row in document("instance")["orders"]]}
    assert "Profit" in dict(figures(audits.two_presses(plant=plant)))
    short = audits.two_presses(plant=plant, shortfall=rows("order unmet", ("O1", 5)))
    assert list(dict(figures(short)))[2:] == ["Units unmet", "Changeovers"]


def test_figures_promise_nothing_for_a_plan_that_cannot_run():
    assert figures_title(audits.two_presses(audits.down(14))).endswith("if it could run")
    assert figures_title(audits.two_presses()) == "The plan in figures"
