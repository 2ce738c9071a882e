from dataclasses import replace

import pytest

from refinecheck import Options, repair
from refinecheck.repairing.change_list import Change, MoldChange
from refinecheck.report.repair_changes import change_sections
from refinecheck.report.repair_summary import report_sections
from refinecheck.report.terminal.repair_lines import repair_lines
from tests.support import envelope, instance


@pytest.fixture(scope="module")
def repaired():
    return replace(repair(instance(), envelope()), status="repaired")


def text(result):
    return "\n".join(line.text for line in repair_lines(result))


def delivery(day, before, after, order="O1"):
    return Change("fulfillment", {"order": order, "day": day}, before, after)


def quota(day, before, after):
    return Change("quota", {"machine": "A", "product": "red", "day": day}, before, after)


@pytest.mark.parametrize(
    ("changes", "line"),
    [
        (
            [Change("outsourced", {"order": "O1"}, 5, 205, 300)],
            "O1: outsource 200 units, for 205 in all. Profit lost: 300.",
        ),
        ([Change("unmet", {"order": "O1"}, 0, 1, 6)], "O1: leave 1 unit unmet. Profit lost: 6."),
        ([Change("unmet", {"order": "O1"}, 9, 4)], "O1: stop counting 5 units as unmet."),
        ([Change("unmet", {"order": "O1"}, -9, 0)], "O1: set unmet to 0."),
        ([delivery(1, 500, 300), delivery(2, 0, 200)], "O1: move 200 units from day 1 to day 2."),
        (
            [delivery(1, 500, 0), delivery(2, 0, 200)],
            "O1: make 500 fewer on day 1; 200 more on day 2.",
        ),
        (
            [delivery(day, 500, 0) for day in (1, 2, 3, 7)],
            "O1: make 2,000 fewer over 4 days between day 1 and day 7.",
        ),
        (
            [quota(1, 5, 0), quota(2, 0, 5)],
            "red on A: set day 1 to 0 (was 5) and day 2 to 5 (was 0).",
        ),
        (
            [Change("produced", {"product": "red", "day": 2}, 0, 40)],
            "For red: produce 40 more on day 2.",
        ),
    ],
)
def test_changes_read_as_instructions(repaired, changes, line):
    assert [s.lines for s in change_sections(replace(repaired, changes=changes))] == [[line]]


def test_days_with_the_same_change_of_mold_share_a_line(repaired):
    molds = [MoldChange("A", day, ("K",), "L") for day in (1, 2, 4)]
    molds += [MoldChange("B", 1, ("K", "L"), "K"), MoldChange("B", 2, ("L",), None)]
    assert change_sections(replace(repaired, mold_changes=molds))[0].lines == [
        "A, days 1–2: hold L in place of K.",
        "B, day 1: keep K and leave off L.",
        "B, day 2: leave off L.",
        "A, day 4: hold L in place of K.",
    ]


def test_hundreds_of_changes_fit_two_screens_and_the_report_has_them_all(repaired):
    result = replace(repaired, changes=[delivery(1, n, 0, f"O{n}") for n in range(1, 501)])
    lines = text(result).splitlines()
    assert len(lines) < 50
    assert lines[lines.index("Deliveries") + 1] == "  O500: make 500 fewer on day 1."
    assert "  ... and 468 more" in lines
    assert len(report_sections(result)[1].lines) == 500


def test_it_says_on_whose_word_a_repair_is_least(repaired):
    moved = replace(repaired, changes=[delivery(1, 5, 0)])
    assert "does better on units moved or quotas changed: its word, not a proof." in text(moved)
    late = text(replace(moved, least=("profit_lost",), reason="time ran out"))
    assert "HiGHS" not in late
    assert "does better on units moved or quotas changed may exist: time ran out." in late


def test_a_repair_names_the_options_that_it_needs(repaired):
    kept = replace(repair(instance(), envelope(), Options(keep_molds=True)), status="repaired")
    assert "It was made for --keep-molds: audit it with the same options." in text(kept)
    assert "made for" not in text(repaired)
