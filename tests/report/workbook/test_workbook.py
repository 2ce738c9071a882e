import json
import shlex
from datetime import datetime

import openpyxl
import pytest

from refinecheck.report.sections import Section
from refinecheck.report.workbook.marks import CellFinder
from refinecheck.report.write import write_report
from tests.report import audits
from tests.report.audits import HOSTILE
from tests.support import cli, rows


@pytest.fixture
def written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(result, extra=()):
        write_report(tmp_path / "my report.xlsx", result, extra)
        return openpyxl.load_workbook("my report.xlsx")

    return write


def audit_again(book):
    """Run the command that the workbook's own summary gives."""
    lines = (line for (line,) in book["Summary"].values if line)
    command = next(line for line in lines if line.startswith("refinecheck audit"))
    ran = cli(*shlex.split(command)[1:], "--json")
    assert ran.code in (0, 1), ran.err
    return json.loads(ran.out)


def marked(book):
    cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
    return {f"{c.parent.title}!{c.coordinate}": c.comment.text for c in cells if c.comment}


@pytest.mark.parametrize("case", [case for case in audits.CASES if case != "undecided"])
def test_the_workbook_audits_again_to_the_same_answer(written, case):
    result = audits.CASES[case]()
    again, first = audit_again(written(result)), result.summary()
    for key in ("verdict", "violations", "days", "open_tables"):
        assert again[key] == first[key]


def test_the_marked_cell_is_linked_and_an_edit_there_changes_the_verdict(written):
    result = audits.two_presses(audits.down(14))
    book = written(result)
    assert book.sheetnames[:3] == ["Summary", "Findings", "Dispatch"]
    note = f"Day 1 cannot run: {result.findings[0].text}"
    assert marked(book) == {"fulfillment!C3": note, "downtime!C2": note}
    assert book["Findings"]["H2"].hyperlink.location == "fulfillment!C3"
    book["downtime"]["C2"] = 12
    book.save("my report.xlsx")
    assert audit_again(book)["verdict"] == "executable"


def test_every_violation_has_a_cell_with_its_message(written):
    result = audits.every_rule_broken()
    notes = marked(written(result))
    assert [m for m in result.account.messages if m not in "\n".join(notes.values())] == []
    assert "capacity: A has 30 h" in notes["production!D2"]
    assert "window: O1" in notes["fulfillment!C2"]


def test_a_changeover_with_no_row_to_mark_points_at_its_hours():
    plant = {"calendar": rows("machine day hours", ("B", 2, 0))}
    held = rows("machine day mold", ("A", 1, "K"), ("A", 2, "K"), ("B", 1, "K"))
    marks = CellFinder(audits.two_presses(plant=plant, installed=held)).marks()
    assert list(marks) == [("machines", 1, "changeover_hours")]


def test_dispatch_lists_each_machines_work_by_day(written):
    result = audits.with_rings(audits.down(14, pool=True), {"start_date": "2026-03-02"})
    day = 1, datetime(2026, 3, 2)
    assert list(written(result)["Dispatch"].values)[1:] == [
        ("A", *day, "K", "O2", "blue", 1000, 10, "14 h of downtime"),
        ("B", *day, "K", "O1", "red", 1200, 12, None),
        ("B", *day, "K", "O2", "blue", 200, 2, None),
        ("C", *day, "jig", "Accessories for red", "ring", 1500, 15, None),
    ]


def test_dispatch_warns_of_a_plan_that_cannot_run(written):
    warning, _, *lines = written(audits.two_presses(audits.down(14)))["Dispatch"].values
    assert warning[0].startswith("Not for release: the plan is infeasible")
    assert [(line[0], line[6]) for line in lines] == [("A", None), ("B", None)]
    assert all("no schedule" in line[-1] for line in lines)


def test_names_that_look_like_formulas_stay_text(written):
    book = written(audits.hostile(), [Section("=2+2", ["{=SUM(A1)}", "=3+3"])])
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert [cell.value for cell in cells if cell.data_type == "f"] == []
    assert {*HOSTILE.values(), "=2+2", "{=SUM(A1)}", "=3+3"} <= {cell.value for cell in cells}
