"""The Gantt charts draw what the timetables say."""

from xml.etree import ElementTree

import pytest

from refinecheck.model.activity import Stint, Work
from refinecheck.research.compare.gantt_charts import gantt_charts
from refinecheck.research.compare.metric_rows import step_rows
from tests.research.compare.plants import HOUR, change, plant, run, timetable
from tests.support import rows


def bars(shop, scheme, days):
    """Each bar's name, and its start, width and height as shares of the lane."""
    steps = [{"scheme": scheme} | row for row in step_rows(days)]
    (chart,) = (c for c in gantt_charts(shop, steps) if c.name == f"gantt-{scheme.lower()}")
    _, lane, *drawn = ElementTree.fromstring(chart.svg).findall("{*}rect")
    sizes = [[float(r.get(name)) for name in ("x", "width", "height")] for r in (lane, *drawn)]
    left, wide, high = sizes[0]
    return [
        (
            rect.findtext("{*}title"),
            pytest.approx([(x - left) / wide, w / wide, h / high], abs=0.01),
        )
        for rect, (x, w, h) in zip(drawn, sizes[1:], strict=True)
    ]


def test_a_stretch_with_one_mold_is_one_bar_and_a_changeover_skips_a_closed_day():
    shop = plant(horizon=4, changeover=12, calendar=rows("machine day hours", ("M", 3, 0)))
    steps = run("M", 0, 24, "red", "R"), run("M", 24, 42, "red", "R"), change("M", 42, 78, "blue")
    assert bars(shop, "B", timetable({}, *steps)) == [
        ("red", [0, 42 / 96, 1]),
        ("Changeover to blue", [42 / 96, 6 / 96, 1]),
        ("Changeover to blue", [72 / 96, 6 / 96, 1]),
    ]


def test_a_groups_molds_are_stacked_by_their_share_of_the_day():
    red = Stint("M", 0, 6 * HOUR, "red", Work("red", "R"), 600)
    days = timetable({}, red, run("M", 6, 18, "blue", "B"), by_group=True)
    assert bars(plant(horizon=2), "A", days) == [("red", [0, 0.5, 0.25]), ("blue", [0, 0.5, 0.5])]
