"""A run list's workbook and JUnit file."""

import shlex
from datetime import datetime
from xml.etree import ElementTree

import openpyxl
import pytest

from refinecheck import Options, audit
from refinecheck.report.junit import junit_xml
from refinecheck.report.sections import Section
from refinecheck.report.write import write_report
from tests.runs.small_shop import audited, order, run
from tests.support import FIXTURES, cli, envelope, instance

RUNS = FIXTURES / "runs"
DOWN = [{"machine": "A", "start": "day 1 02:00", "end": "day 1 05:00"}]
RESULTS = {
    "typed": lambda: audit(RUNS / "eight-presses.json"),
    "late": lambda: audit(RUNS / "over-the-weekend.json"),
    "family": lambda: audit(RUNS / "family.json"),
    "slip": lambda: audited(run("A", "K", 5, day=1), options={"slip": 90, "downtime": DOWN}),
    "invalid": lambda: audited(
        run("A", "K", -1),
        run("B", "K", 1, product="lid"),
        orders=[order("O", "ring", 5, 1)],
        shortfall=[{"order": "O", "unmet": -1}],
    ),
    "as runs": lambda: audit(instance(), envelope(), Options(as_runs=True, downtime=DOWN)),
    "setters": lambda: audit(instance(setters=1), envelope()),
}


def workbook_of(result, folder, extra=()):
    write_report(folder / "report.xlsx", result, extra)
    return openpyxl.load_workbook(folder / "report.xlsx")


def values(sheet):
    return [list(row) for row in sheet.iter_rows(values_only=True)]


@pytest.mark.parametrize("case", RESULTS)
def test_the_workbook_audits_again_by_its_own_command(case, tmp_path, monkeypatch):
    result = RESULTS[case]()
    workbook = workbook_of(result, tmp_path, [Section("Repair", ["Run 1 moves."])])
    lines = [line for [line] in values(workbook["Summary"]) if line]
    assert "Run 1 moves." in lines
    assert all(any(one.message in line for line in lines) for one in result.assumptions)
    assert "Setter dispatch" in workbook.sheetnames
    [command] = [line for line in lines if line.startswith("refinecheck audit")]
    monkeypatch.chdir(tmp_path)
    again = cli(*shlex.split(command)[1:], "--out", "again")
    result.save("first")
    assert again.out.startswith(result.verdict.upper())
    for name in ("instance.json", "options.json", "trace.jsonl"):
        assert (tmp_path / "again" / name).read_text() == (tmp_path / "first" / name).read_text()
    assert "dispatch" not in again.out.lower()


def test_dispatch_lists_hold_real_dates_and_numbers(tmp_path):
    workbook = workbook_of(audit(RUNS / "one-setter.json"), tmp_path)
    midnight, four, eight = (datetime(2026, 3, 2, hour) for hour in (0, 4, 8))
    change, work = [row for row in values(workbook["Dispatch"]) if row[0] == "B"]
    assert change[1:4] + change[8:10] == ["mold change", midnight, four, None, 4]
    assert work[1:4] + work[8:10] == ["run", four, datetime(2026, 3, 3), 2000, 20]
    assert [row[:7] for row in values(workbook["Setter dispatch"])[1:]] == [
        [1, midnight, four, "B", "Y", "L", 4],
        [1, four, eight, "A", "X", "K", 4],
    ]


def test_a_forecast_is_not_for_release_and_its_late_order_is_marked(tmp_path):
    workbook = workbook_of(RESULTS["late"](), tmp_path)
    for name in ("Dispatch", "Setter dispatch"):
        assert workbook[name]["A1"].value.startswith("Not for release")
    *_, name, due, complete, days, units, link = values(workbook["Findings"])[1]
    assert (name, due.day, complete.day, days, units) == ("O1", 6, 9, 3, 200)
    table, cell = link.split("!")
    assert "3 days late for 200 units" in workbook[table][cell].comment.text


def failures(result):
    cases = ElementTree.fromstring(junit_xml(result)).iter("testcase")
    return {(case.get("name"), one.tag): one.text for case in cases for one in case}


def test_junit_fails_just_what_the_audit_does():
    assert failures(RESULTS["typed"]()) == {}
    broken = {name for name, _ in failures(RESULTS["invalid"]())}
    assert broken >= {"nonnegative", "compatibility", "demand"}
    [(case, text)] = failures(audit(RUNS / "one-setter-short.json")).items()
    assert case == ("timetable", "failure")
    assert text.startswith("1 order will be late: O2")
    assert "Enough by itself: one more setter" in text


def test_junit_has_an_undecided_list_as_an_error():
    result = audit(RUNS / "one-setter.json", time_limit=0)
    assert list(failures(result)) == [("timetable", "error")]
