from datetime import date, datetime, time
from fractions import Fraction

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from refinecheck import save
from refinecheck.files.reading.workbooks import xlsx
from refinecheck.files.template.writer import starter_plan
from refinecheck.files.writing.sheet_writer import workbook_bytes, write_plan_sheets
from tests.files.support import plant, problems, read, refusal, workbook
from tests.support import FIXTURES, envelope

SAVED_BY_LIBREOFFICE = FIXTURES / "workbooks"


def setting(sheet, cell, value):
    return lambda book: book[sheet].__setitem__(cell, value)


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_formulas_dates_times_and_merged_cells_in_each_format(suffix):
    assert read(SAVED_BY_LIBREOFFICE / f"starter.{suffix}") == (*starter_plan(), [])


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_an_error_in_an_optional_column_is_not_a_blank(suffix):
    found = problems(SAVED_BY_LIBREOFFICE / f"errors.{suffix}")
    assert [problem[2:] for problem in found] == [
        ("molds", 3, "copies", "#N/A"),
        ("machines", 2, "changeover_hours", "#DIV/0!"),
    ]


def test_a_sheet_as_people_lay_it_out(tmp_path):
    fits = [[], [None, "Which mold fits"], [], [None, "MOLD", None, " Machine"]]
    fits += [[None, "K ", None, "A"], [], [None, "K", None, "B"]]
    path = workbook(tmp_path, machine_molds=None, **{"Machine Molds": fits})
    assert read(path) == (plant(), envelope(), [])


@pytest.mark.parametrize(
    ("value", "hours"),
    [(7.2, Fraction(36, 5)), ("7,2", Fraction(36, 5)), (" 7 ", 7), (time(7, 20), Fraction(22, 3))],
)
def test_a_cells_number_is_exact(tmp_path, value, hours):
    found, _, _ = read(workbook(tmp_path, setting("machines", "C2", value)))
    assert found.machines[0].hours_per_day == hours


@pytest.mark.parametrize(
    ("cell", "value", "cause"),
    [
        ("F2", "#REF!", "is a spreadsheet error"),
        ("F2", "=1+1", "is a formula with no stored value"),
        ("C2", None, "is blank, and a number is required"),
        ("C2", True, "is not a number"),
        ("C2", "1,200", "is ambiguous"),
        ("C2", date(2026, 6, 25), "is a date, not a number"),
        ("B2", date(2026, 1, 2), "is a date, not a name"),
        ("B2", 1234567890123456789, "has lost digits"),
    ],
)
def test_a_broken_cell_is_named(tmp_path, cell, value, cause):
    def edit(book):
        book["orders"][cell].number_format = "General"
        book["orders"][cell] = value

    message = refusal(workbook(tmp_path, edit))
    assert "table orders, row 2" in message
    assert cause in message
    assert message.endswith(f"(cell {cell})")


def test_the_zero_stored_for_an_uncalculated_formula_is_not_believed(tmp_path):
    def fill(book):
        write_plan_sheets(book, plant(), envelope())["machines"].write_formula("D2", "=2+3")

    (tmp_path / "plan.xlsx").write_bytes(workbook_bytes(fill))
    assert "no stored value" in refusal(tmp_path / "plan.xlsx")


def test_a_broken_cell_in_the_wide_layout_is_not_an_empty_one(tmp_path):
    path = workbook(tmp_path, fulfillment=[["order", 1, 2], ["O1", 1200, "#REF!"]])
    assert "(cell C2)" in refusal(path)


def test_a_number_merged_across_days_is_refused(tmp_path):
    wide = [["order", 1, 2], ["O1", 1200]]
    path = workbook(tmp_path, lambda b: b["fulfillment"].merge_cells("B2:C2"), fulfillment=wide)
    assert "merged" in refusal(path)


@pytest.mark.parametrize("styles_tried", [0, 1])
def test_ids_that_became_numbers_read_as_they_are_shown(tmp_path, monkeypatch, styles_tried):
    monkeypatch.setattr(xlsx, "_MOST_STYLES_TRIED", styles_tried)

    def pad(book):
        book["molds"]["A4"].number_format = "000"

    found, _, _ = read(workbook(tmp_path, pad, molds=[["mold"], ["K"], [1001.0], [7], [1.5]]))
    assert [row.mold for row in found.molds] == ["K", "1001", "007", "1.5"]


def test_dates_counted_from_1904(tmp_path):
    calendar = [["machine", "day", "hours"], ["A", datetime(2026, 3, 4, 6, 30), 8]]
    path = workbook(tmp_path, lambda b: setattr(b, "epoch", CALENDAR_MAC_1904), calendar=calendar)
    found, _, _ = read(path)
    assert (found.start_date, found.calendar[0].day) == (date(2026, 3, 2), 3)


def test_a_second_input_replaces_a_workbooks_envelope_with_a_notice(tmp_path):
    save(tmp_path / "other.json", envelope=envelope(production=None))
    _, plan, [notice] = read(workbook(tmp_path), tmp_path / "other.json")
    assert plan == envelope(production=None)
    assert "only its plant is read" in notice


@pytest.mark.parametrize("name", ["starter.xlsx", "starter.xls", "starter.ods"])
@pytest.mark.parametrize("length", [0, 600])
def test_a_cut_off_workbook_is_bad_input(tmp_path, name, length):
    (tmp_path / name).write_bytes((SAVED_BY_LIBREOFFICE / name).read_bytes()[:length])
    assert "a workbook" in refusal(tmp_path / name)


@pytest.mark.parametrize(("value", "style"), [(1, "h:mm"), (1, "[h]:mm"), ("PT24H00M00S", "@")])
def test_a_whole_day_typed_as_a_time_is_24_hours(tmp_path, value, style):
    def edit(book):
        sheet = book["machines"]
        [column] = (cell.column for cell in sheet[1] if cell.value == "hours_per_day")
        sheet.cell(2, column, value).number_format = style

    assert read(workbook(tmp_path, edit))[0] == plant()
