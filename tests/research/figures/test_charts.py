import base64
import re
from xml.etree import ElementTree

import pytest

from refinecheck.research.figures.canvas import WIDTH, Scale
from refinecheck.research.figures.charts import Points, Series, grouped_bars, plot, stacked_bars
from refinecheck.research.figures.page import Heading, Note, page_files
from refinecheck.research.table import TextTable

MARKUP = '</svg><script>alert("x")</script>&\x00'


def drawn(figure, tag):
    """The elements that stand for data, by their tooltips."""
    elements = ElementTree.fromstring(figure.svg).findall(f"{{*}}{tag}")
    return {e.findtext("{*}title"): e.attrib for e in elements if e.findtext("{*}title")}


def span(box):
    return float(box["x"]), float(box["x"]) + float(box["width"])


def figures(text):
    series = [Series(text, [1], [(0.5, 2)]), Series("other", [None])]
    return [
        grouped_bars("grouped", text, [text], series, axis=text, caption=text),
        stacked_bars("stacked", text, [text], series, axis=text),
        plot("lines", text, [Points(text, [(1, 2)])], x_axis=text, y_axis=text),
    ]


def test_bars_start_at_zero_and_are_as_long_as_their_values():
    boxes = drawn(grouped_bars("f", "F", ["a", "b", "c"], [Series("s", [1, 3, -2])]), "rect")
    (zero, one), (start, three), (minus_two, end) = map(span, boxes.values())
    assert (start, end) == pytest.approx((zero, zero), abs=0.2)
    assert (three - zero, zero - minus_two) == pytest.approx(
        (3 * (one - zero), 2 * (one - zero)), abs=0.5
    )
    assert minus_two > 0 and three < WIDTH


def test_stacked_bars_follow_one_another_in_different_hatches():
    figure = stacked_bars("f", "F", ["a"], [Series(f"s{n}", [1]) for n in range(7)])
    spans = list(map(span, drawn(figure, "rect").values()))
    assert [s[1] for s in spans[:-1]] == pytest.approx([s[0] for s in spans[1:]], abs=0.2)
    hatches = ElementTree.fromstring(figure.svg).findall(".//{*}pattern/{*}path")
    assert len({hatch.get("d") for hatch in hatches}) == 7


def test_a_scatter_plot_has_the_points_and_no_lines():
    series = [Points("p", [(0, 1), (2, 5)])]
    lines, scatter = (plot("f", "F", series, x_axis="", y_axis="", joined=j) for j in (True, False))
    assert list(drawn(scatter, "path")) == ["p: 0, 1", "p: 2, 5"]
    assert "<polyline" in lines.svg and "<polyline" not in scatter.svg


@pytest.mark.parametrize("values", [[], [0], [5, 5], [0, 1], [-3e9, 7e9], [0, 1e-9], [0.8, 1.2]])
def test_a_scale_covers_its_values_with_a_few_ticks(values):
    scale = Scale(values, 10, 90)
    assert 2 <= len(scale.ticks) <= 9
    assert all(10 - 1e-6 <= scale(value) <= 90 + 1e-6 for value in values)


def test_users_text_stays_text():
    blocks = [
        Heading(MARKUP),
        Note(MARKUP),
        TextTable(MARKUP, [MARKUP], [[MARKUP]]),
        *figures(MARKUP),
    ]
    page = page_files(MARKUP, blocks)["index.html"]
    assert "<script" not in page and "\x00" not in page
    for figure in figures(MARKUP):
        assert ElementTree.fromstring(figure.svg).findtext("{*}title") == MARKUP[:-1] + "\\x00"


def test_each_figure_is_saved_and_can_be_saved_from_a_page_that_fetches_nothing():
    files = page_files("Title", figures("é"))
    page = files["index.html"]
    links = re.findall(r'download="(.*?)" href="data:image/svg\+xml;base64,(.*?)"', page)
    assert [name for name, _ in links] == ["grouped.svg", "stacked.svg", "lines.svg"]
    for name, content in links:
        assert base64.b64decode(content) == files[f"figures/{name}"].encode()
    assert not re.search(r'(src|href)="(?!data:)', page)
