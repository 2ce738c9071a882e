"""Reports and repairs come back as the user's own workbook, and mean what they should."""

import shutil
from datetime import date, datetime, time

import openpyxl
import pytest
import xlsxwriter

import refinecheck
from refinecheck import Options
from tests.support import FIXTURES

MON, TUE, WED = (date(2027, 1, day) for day in (4, 5, 6))
PLANT = {
    "Presses": [["Press", "Setup (h)", "Hours per day", "Mold on now"], ["P1", 1, 24, "M1"]],
    "Tools": [["Mold", "Part", "Cycle (s)"], ["M1", "cap", 36], ["M2", "lid", 36]],
    "Orders": [["SO", "Part", "Qty", "Due"], ["A", "cap", 3000, WED], ["B", "lid", 1000, MON]],
}


def at(day, hour):
    return datetime.combine(day, time(hour))


def workbook(path, sheets, chart=False):
    """A formula is given with its stored value, as a tuple."""
    with xlsxwriter.Workbook(path) as book:
        shown = {date: "d mmm yyyy", datetime: "d mmm yyyy hh:mm", time: "hh:mm"}
        formats = {kind: book.add_format({"num_format": text}) for kind, text in shown.items()}
        for name, rows in (PLANT | sheets).items():
            sheet = book.add_worksheet(name)
            for down, row in enumerate(rows):
                for across, cell in enumerate(row):
                    if isinstance(cell, tuple):
                        sheet.write_formula(down, across, cell[0], None, cell[1])
                    else:
                        sheet.write(down, across, cell, formats.get(type(cell)))
        if chart:
            sheet.insert_textbox("K2", "Ask the foreman")
    return path


def repaired(path, **options):
    instance = refinecheck.load_instance(path, notify=print)
    plan = refinecheck.load_envelope(path, instance, notify=print)
    result = refinecheck.repair(instance, plan, Options(**options), time_limit=600)
    assert result.status == "repaired"
    return result


def rows(path, sheet, values_only=True):
    return [list(row) for row in openpyxl.load_workbook(path, data_only=values_only)[sheet].values]


LAYOUTS = {
    "as listed": [
        ["Press", "SO", "Qty", "Remarks"],
        ["P1", "A", ("=Orders!C2", 3000), "blue"],
        ["P1", "B", 1000, "rush"],
        ["Total", None, ("=SUM(C2:C3)", 4000)],
    ],
    "as above": [
        ["Press", "SO", "Qty", "Remarks"],
        ["P1", "A", 3000, "blue"],
        [None, "B", 1000, "rush"],
    ],
    "numbered": [
        ["Press", "Seq", "SO", "Qty", "Remarks"],
        ["P1", 1, "A", 3000, "blue"],
        ["P1", 2, "B", 1000, "rush"],
    ],
    "moments": [
        ["Press", "SO", "Qty", "Start", "End", "Remarks"],
        ["P1", "A", 3000, at(MON, 1), at(TUE, 7), "blue"],
        ["P1", "B", 1000, at(TUE, 8), at(TUE, 18), "rush"],
    ],
    "dates and times": [
        ["Press", "SO", "Qty", "Start date", "Start time", "End date", "End time", "Remarks"],
        ["P1", "A", 3000, MON, time(1), TUE, time(7), "blue"],
        ["P1", "B", 1000, TUE, time(8), TUE, time(18), "rush"],
    ],
}
SETTINGS = {"settings": [["name", "value"], ["start_date", MON], ["horizon", 3]]}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_repaired_run_list_is_in_the_users_own_rows(tmp_path, layout):
    given = workbook(tmp_path / "shop.xlsx", {"Schedule": LAYOUTS[layout]} | SETTINGS)
    before, result = given.read_bytes(), repaired(given)
    for name, write in (("out.xlsx", result.write_plan), ("report.xlsx", result.write_report)):
        assert not [remark for remark in write(tmp_path / name) if "own layout" in remark]
        again = refinecheck.audit(tmp_path / name)
        assert again.verdict == "executable"
        assert [row[1:] for row in again.timetable] == [row[1:] for row in result.audit.timetable]
        headings, *body = rows(tmp_path / name, "Schedule")
        assert headings == LAYOUTS[layout][0]
        remarks = {(row[headings.index("SO")], row[-1]) for row in body}
        assert remarks >= {("A", "blue"), ("B", "rush")}
    assert given.read_bytes() == before


def test_a_day_grid_keeps_its_shape_and_its_total_follows(tmp_path):
    sheets = {
        "Orders": [PLANT["Orders"][0], ["A", "cap", 3000, WED]],
        "installed": [["machine", MON, TUE, WED], ["P1", "M1", "M1", "M1"]],
        "fulfillment": [
            ["order", MON, TUE, WED, "Total"],
            ["A", 3000, None, None, ("=SUM(B2:D2)", 3000)],
        ],
    }
    result = repaired(workbook(tmp_path / "shop.xlsx", sheets, chart=True))
    remarks = result.write_plan(tmp_path / "out.xlsx")
    assert remarks == ["The copy has lost the original's shapes and text boxes."]
    _, (_, first, *later, total) = rows(tmp_path / "out.xlsx", "fulfillment")
    assert (first, sum(filter(None, later)), total) == (2400, 600, 3000)
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["fulfillment"]
    assert (sheet["B2"].comment.text, sheet["E2"].value) == ("Was 3000.", "=SUM(B2:D2)")
    assert refinecheck.audit(tmp_path / "out.xlsx").verdict == "executable"


def test_a_report_marks_the_users_cells_and_adds_no_assumption(tmp_path):
    sheets = {"Schedule": LAYOUTS["moments"], "Summary": [["Our own notes"]]}
    first = refinecheck.audit(workbook(tmp_path / "shop.xlsx", sheets))
    assert first.write_report(tmp_path / "one.xlsx") == []
    second = refinecheck.audit(tmp_path / "one.xlsx")
    assert second.verdict == first.verdict == "infeasible"
    assert [one.kind for one in second.assumptions] == [one.kind for one in first.assumptions]
    second.write_report(tmp_path / "two.xlsx")
    one, two = (openpyxl.load_workbook(tmp_path / name) for name in ("one.xlsx", "two.xlsx"))
    assert one.sheetnames == two.sheetnames
    assert one.sheetnames[0] == "Summary (refinecheck)"
    assert "late" in one["Orders"]["D3"].comment.text
    assert one["Orders"]["D3"].comment.text == two["Orders"]["D3"].comment.text
    assert "Orders!D3" in [row[-1] for row in one["Findings"].values]


def test_a_workbook_that_changed_since_is_not_passed_off_as_the_one_audited(tmp_path):
    result = refinecheck.audit(workbook(tmp_path / "shop.xlsx", {"Schedule": LAYOUTS["moments"]}))
    workbook(tmp_path / "shop.xlsx", {"Schedule": LAYOUTS["moments"][:2]})
    [remark] = result.write_report(tmp_path / "report.xlsx")
    assert "has changed since it was read" in remark
    assert len(rows(tmp_path / "report.xlsx", "runs")) == 3


def test_another_type_of_workbook_gets_our_layout_and_the_reason(tmp_path):
    given = shutil.copy(FIXTURES / "workbooks" / "starter.xls", tmp_path)
    [remark] = refinecheck.audit(given).write_report(tmp_path / "report.xlsx")
    assert "only an .xlsx workbook can be copied" in remark


def test_a_dated_run_that_outgrows_its_day_gets_a_start_and_an_end(tmp_path):
    schedule = [["Date", "Press", "SO", "Qty"], [MON, "P1", "B", 1000], [TUE, "P1", "A", 3000]]
    result = repaired(workbook(tmp_path / "shop.xlsx", {"Schedule": schedule} | SETTINGS))
    assert result.write_plan(tmp_path / "out.xlsx") == []
    assert refinecheck.audit(tmp_path / "out.xlsx").verdict == "executable"
    headings, first, second = rows(tmp_path / "out.xlsx", "Schedule")
    assert headings == [*schedule[0], "start", "end"]
    assert (first[0], second[0]) == (at(MON, 0), None)
