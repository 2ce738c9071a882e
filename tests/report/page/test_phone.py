"""Every audit's page, 390 pixels wide."""

import pytest

from refinecheck import audit
from tests.report import audits
from tests.support import FIXTURES, envelope, instance

PAGES = {
    "broken rules": audits.every_rule_broken,
    "a year, with setters": lambda: audit(
        instance(horizon=365, start_date="2026-03-02", setters=1), envelope()
    ),
    "a run list": lambda: audit(FIXTURES / "runs" / "eight-presses.json"),
    "a forecast": lambda: audit(FIXTURES / "runs" / "one-setter-short.json"),
}
CUT_OFF = (
    "all => all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.innerText)"
)
WIDTHS = "all => all.map((one) => one.getBoundingClientRect().width)"


@pytest.mark.parametrize("case", PAGES)
def test_nothing_is_blank_overlaps_or_runs_off_the_side(show, case):
    page = show(PAGES[case](), width=390)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert page.locator(".tick:visible").count() >= 2
    assert page.eval_on_selector_all(".tick:visible", CUT_OFF) == []
    assert min(page.eval_on_selector_all("#strip .status, .lane .bar", WIDTHS)) >= 1
    assert min(page.eval_on_selector_all("#strip, .lane", WIDTHS)) > 250


def test_the_axis_is_drawn_again_when_the_window_narrows(show):
    page = show(PAGES["a year, with setters"]())
    page.set_viewport_size({"width": 390, "height": 720})
    page.wait_for_function("document.querySelector('.axis .ticks').children.length <= 5")
    assert page.eval_on_selector_all(".tick:visible", CUT_OFF) == []


def test_a_days_panel_fits(show):
    page = show(audits.two_presses(audits.down(14)), width=390)
    page.click(".finding button")
    assert page.eval_on_selector_all("#day, #day-body", CUT_OFF) == []
