"""Drives the Gantt chart in headless Chromium."""

import json

import pytest

from refinecheck import audit
from refinecheck.report.sections import Section
from tests.runs.small_shop import audited, run
from tests.support import FIXTURES, envelope, instance

RUNS = FIXTURES / "runs"


def hours(page, selector, shown):
    """Where each mark lies, of so many hours shown."""
    styles = page.eval_on_selector_all(
        selector, "all => all.map(({style: s}) => [s.left, s.width])"
    )
    shares = ((float(left[:-1]), float(width[:-1] or 0)) for left, width in styles)
    return [(round(a * shown / 100, 1), round((a + b) * shown / 100, 1)) for a, b in shares]


def test_the_chain_the_setter_and_the_limit_are_drawn_at_their_hours(show):
    page = show(audit(RUNS / "one-setter-short.json"), [Section("Repair", ["Run 1 moves."])])
    assert "O2 by 1 day (400 units)" in page.inner_text(".lead")
    assert "One more setter" in page.inner_text(".first")
    assert "B waits for the setter" in page.inner_text("#cause")
    assert "Run 1 moves." in page.inner_text(".extra")
    assert hours(page, ".lane .critical", 48) == [(0, 4), (4, 8), (8, 28)]
    assert hours(page, ".in-use.all", 48) == [(0, 8)]
    assert set(hours(page, ".lane .missed", 48)) == {(24, 24)}
    page.click(".lane .bar.critical")
    assert "Work: Mon 2026-03-02 08:00 to Tue 2026-03-03 04:00" in page.inner_text("#clock-run")


def test_shifts_downtime_and_typed_windows_are_drawn_on_the_plants_own_clock(show):
    result = audited(
        run("A", "K", 20, start="day 1 08:00", end="day 2 09:00"),
        A={"hours_per_day": 16},
        day_starts_at="06:00",
        options={"downtime": [{"machine": "A", "start": "day 1 20:00", "end": "day 1 23:00"}]},
    )
    page = show(result)
    assert hours(page, ".lane .closed", 48) == [(16, 24), (40, 48)]
    assert hours(page, ".lane .downtime", 48) == [(14, 16)]
    assert hours(page, ".lane .typed", 48) == [(2, 27)]
    assert hours(page, ".lane .past", 48) == [(27, 32)]
    assert "day 1 08:00\tday 2 14:00" in page.inner_text("#clock-list")
    assert result.assumptions[0].message in page.inner_text("main")


def test_runs_that_are_made_together_do_not_hide_each_other(show):
    page = show(audit(RUNS / "family.json"))
    upper, lower = (bar.bounding_box() for bar in page.locator(".lane .bar").all())
    assert upper["y"] + upper["height"] <= lower["y"]


def test_a_long_list_draws_only_the_days_in_view_and_finds_a_run_beyond_them(show):
    daily = (run(machine, "K", 20, day=day) for machine in "AB" for day in range(1, 300))
    page = show(audited(*daily, run("C", "L", 5, day=250), horizon=300))
    assert page.locator(".lane .bar").count() == 2 * 28
    page.select_option("#clock-find", label="lid")
    assert page.inner_text("#clock-count") == "1 run of 599, day 250 to day 277"
    assert page.locator("#clock-rows .name").all_text_contents() == ["C"]
    page.click("#clock-ticks button")
    assert page.inner_text("#clock-count") == "1 run of 599, day 250 to day 252"
    page.click("#clock-earlier")
    assert page.locator(".lane .bar").count() == 0


def test_an_envelope_with_a_timetable_shows_it(show):
    result = audit(instance(setters=1), envelope())
    assert show(result).locator(".lane .bar").count() == len(result.evidence.timetable.rows)


@pytest.mark.parametrize("name", ["</script><script>window.ran=1</script>", "<img src=x>"])
def test_names_stay_text(show, name):
    text = (RUNS / "one-setter-short.json").read_text()
    for old in ('"B"', '"O2"', '"L"', '"lid"'):
        text = text.replace(old, json.dumps(name))
    page = show(audit(json.loads(text)))
    page.click(".lane .bar.critical")
    for part in (".lead", "#cause", "#clock-rows", "#clock-run", "#clock-list"):
        assert name in page.inner_text(part)
    assert page.evaluate("window.ran ?? document.images.length") == 0
