"""Drives an envelope's page in headless Chromium."""

import pytest

from refinecheck.report.sections import Section
from tests.report import audits
from tests.report.audits import HOSTILE
from tests.support import rows


def texts(page, selector):
    return page.locator(f"{selector}:visible").all_text_contents()


def table(page, part):
    lines = page.locator(f"#day-{part} tbody tr").all()
    return [line.locator("td").all_text_contents() for line in lines]


def focused(page):
    return page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.id")


@pytest.mark.parametrize("case", audits.CASES)
def test_every_kind_of_audit_is_drawn_and_its_days_open(show, case):
    result = audits.CASES[case]()
    page = show(result)
    assert result.verdict.capitalize() in page.inner_text("h1")
    assert page.locator(".finding").count() == len(result.findings)
    assert texts(page, "#machines .name") == [row.machine for row in result.instance.machines]
    page.click("#strip button")
    page.keyboard.press("ArrowRight")
    assert page.inner_text("#day-title").startswith(result.instance.day_name(2).capitalize())


def test_an_infeasible_day_gives_its_cause_its_certificate_and_its_trace(show):
    page = show(audits.two_presses(audits.down(14)))
    assert "2 more hours on A" in page.inner_text(".first")
    assert page.locator("#machines .track .downtime, #machines .track .failing").count() == 2
    page.click(".finding button")
    assert "200 units short" in page.inner_text("#day-causes")
    assert ["A has 10 h", "100 an hour", "1,000"] in table(page, "certificate")
    assert table(page, "trace")[1] == ["2", "O2", "A", "1,000", "time used up", "200", "200", "0 h"]
    assert "O2: 200 stranded" in page.inner_text("#day-trace")


def test_a_click_on_a_chart_opens_the_day_under_it(show):
    page = show(audits.two_presses(audits.down(14, pool=True)))
    track = page.locator("#load .track").first
    track.click(position={"x": track.bounding_box()["width"] - 5, "y": 5})
    assert page.inner_text("#day-title") == "Day 2"
    page.click("#day-before")
    assert ["B", "O2", "blue", "200", "2 h"] in table(page, "allocations")


def test_the_keyboard_reaches_opens_and_leaves_a_day(show):
    page = show(audits.two_presses(audits.down(14)))
    for _ in range(20):
        page.keyboard.press("Tab")
        if focused(page) == "Day 1: Cannot run":
            break
    page.keyboard.press("ArrowRight")
    assert focused(page) == "Day 2: No work"
    page.keyboard.press("Home")
    page.keyboard.press("Enter")
    assert page.is_visible("#day-certificate")
    page.keyboard.press("Escape")
    assert not page.is_visible("#day")
    assert focused(page) == "Day 1: Cannot run"


def test_a_shorter_span_follows_the_keyboard_and_shows_dates(show):
    page = show(audits.two_presses(plant={"horizon": 60, "start_date": "2026-03-02"}))
    page.select_option("#span", label="1 week")
    assert page.locator("#strip button").count() == 7
    page.press("#strip button", "End")
    assert focused(page) == "Thu 2026-04-30: No work"
    page.click("#earlier")
    assert page.get_attribute("#strip button", "data-day") == "47"


def test_the_last_day_label_is_whole_however_few_days_it_spans(show):
    page = show(audits.two_presses(plant={"horizon": 337, "start_date": "2026-03-02"}))
    page.select_option("#span", label="Whole plan")
    page.locator(".ruler").first.scroll_into_view_if_needed()
    shows_its_end = """tick => {
        const label = document.createRange();
        label.selectNode(tick.firstChild);
        const { right, top, height } = label.getBoundingClientRect();
        return document.elementFromPoint(right - 2, top + height / 2) === tick;
    }"""
    last = page.locator(".ruler").first.locator(".tick").last
    assert last.inner_text().startswith("01 Feb")
    assert last.evaluate(shows_its_end)


def test_filters_narrow_the_findings_the_charts_and_the_day(show):
    page = show(audits.with_rings(audits.down(14)))
    page.select_option("#filter-order", label="O2")
    assert (texts(page, "#machines .name"), texts(page, "#orders .name")) == (["A"], ["O2"])
    assert len(texts(page, ".finding")) == 1
    page.click("#clear")
    page.select_option("#filter-product", label="red")
    assert texts(page, "#machines .name") == ["A", "B", "C"]
    assert (texts(page, "#stock .name"), texts(page, "#orders .name")) == (["red"], ["O1"])
    page.select_option("#filter-machine", label="C")
    assert texts(page, ".finding") == []
    page.click("#strip button")
    assert [step[1:3] for step in table(page, "trace")] == [["Accessories for red", "C"]]


def test_long_lists_are_short_on_screen_and_whole_on_paper(show):
    orders = rows(
        "order product quantity release due", *((f"N{n}", "red", 5, 1, 1) for n in range(30))
    )
    page = show(audits.two_presses(plant={"orders": orders}, fulfillment=[]))
    assert (len(texts(page, ".finding")), len(texts(page, "#orders .name"))) == (6, 20)
    page.click("#orders .more")
    assert len(texts(page, "#orders .name")) == 30
    page.emulate_media(media="print")
    assert len(texts(page, ".finding")) == 30
    assert not page.is_visible(".toolbar")


def test_names_that_look_like_code_stay_text(show):
    page = show(audits.hostile(), [Section(HOSTILE["K"], [HOSTILE["A"]])])
    assert texts(page, ".extra:not(#assumptions) :is(h2, li)") == [HOSTILE["K"], HOSTILE["A"]]
    assert texts(page, "#machines .name") == [HOSTILE["A"], HOSTILE["B"]]
    page.select_option("#filter-machine", label="__proto__")
    assert texts(page, "#orders .name") == ["=1+1"]
    page.click("#clear")
    page.click("#strip button")
    shown = page.inner_text("main") + page.inner_text("#day") + page.text_content("#filters")
    assert [name for name in HOSTILE.values() if name not in shown] == []
    assert page.evaluate("[window.ran, document.scripts.length, document.images.length]") == [
        None,
        2,
        0,
    ]
