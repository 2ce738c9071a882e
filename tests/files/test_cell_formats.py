"""A cell is read as what it shows, whatever type of workbook holds it."""

import shutil
from datetime import datetime
from fractions import Fraction

import pytest

from refinecheck import InputError, audit, load_envelope, load_instance
from refinecheck.files.writing.sheet_writer import workbook_bytes, write_plan_sheets
from tests.files import formatted
from tests.files.support import folder, plant, problems, read, refusal, workbook
from tests.support import FIXTURES, cli, envelope

CASES = FIXTURES / "cells"
FORMS = ["xlsx", "xlsb", "saved.xlsx", "saved.xls", "saved.ods"]
MACHINES = "machine,hours_per_day,changeover_hours\nB,16,0\nA,24,"


def in_form(name, book, form, tmp_path):
    if form.startswith("saved"):
        return FIXTURES / "workbooks" / form.replace("saved", name)
    path = tmp_path / f"{name}.{form}"
    formatted.save_xlsb(book, path) if form == "xlsb" else book.save(path)
    return path


def assumed(path):
    instance = load_instance(path, notify=lambda _: None)
    result = audit(instance, load_envelope(path, instance, notify=lambda _: None))
    return {(one.kind, one.place.table, one.place.row) for one in result.assumptions}


@pytest.mark.parametrize("form", FORMS)
def test_times_and_markings_in_every_type_of_workbook(tmp_path, form):
    path = in_form("shown", formatted.shown_workbook(), form, tmp_path)
    found, *_ = read(path)
    hours = [row.changeover_hours for row in found.machines[2:]]
    assert hours == [expected for _, _, expected in formatted.SHOWN_HOURS]
    assert (found.molds[-1].mold, found.start_date) == ("007", plant().start_date)
    assert {one for one in assumed(path) if one[0].startswith(("hidden", "struck"))} == {
        ("hidden-row", "machines", 5),
        ("struck-out-row", "machines", 6),
        ("hidden-column", "orders", None),
        ("hidden-sheet", "rates", None),
    }


@pytest.mark.parametrize("form", FORMS)
def test_a_cell_that_shows_one_thing_and_holds_another_is_refused(tmp_path, form):
    book = formatted.with_changeovers(formatted.MISLEADING_HOURS)
    found = problems(in_form("misleading", book, form, tmp_path))
    for problem, (_, _, cause) in zip(found, formatted.MISLEADING_HOURS, strict=True):
        assert cause in problem.message
        assert "type the value" in problem.message  # a new format alone would be misread


def test_an_error_in_an_xlsb_workbook(tmp_path):
    book = formatted.with_changeovers([("#N/A", "General", None)])
    assert "is a spreadsheet error" in refusal(in_form("error", book, "xlsb", tmp_path))


@pytest.mark.parametrize(
    ("name", "code", "words"),
    [
        ("struck-out-row.xlsx", 0, "struck out"),
        ("rate-as-time.xlsx", 1, ""),
        ("error-cell.ods", 2, "is a spreadsheet error"),
        ("formula-not-computed.xls", 2, "no stored value"),
        ("percent-as-hours.xlsx", 2, "is a percentage"),
        ("time-in-second-section.xlsx", 1, "invalid"),
        ("chinese-time-format.xlsx", 1, "invalid"),
        ("formula-is-zero.xlsx", 0, "executable"),
    ],
)
def test_each_case_gets_its_verdict(name, code, words):
    ran = cli("audit", CASES / name)
    assert ran.code == code
    assert words in " ".join((ran.out + ran.err).lower().split())


def test_the_cases_hold_what_they_show():
    assert 90 in {row.seconds_per_unit for row in read(CASES / "rate-as-time.xlsx")[0].rates}
    for name in ("whole-day.ods", "whole-day-1904.xlsx"):
        assert read(CASES / name)[0].machines[0].hours_per_day == 24


def test_a_due_date_before_the_release_is_refused_though_both_are_past():
    with pytest.raises(InputError, match="is after the order's due date, 2025-07-10"):
        load_instance(CASES / "due-before-release", notify=lambda _: None)


def test_a_stored_zero_beside_a_result_is_believed_aloud(tmp_path):
    def fill(book):
        sheet = write_plan_sheets(book, plant(), envelope())["machines"]
        sheet.write_formula("C2", "=3*8", None, 24)
        sheet.write_formula("D2", "=2+3")

    (tmp_path / "plan.xlsx").write_bytes(workbook_bytes(fill))
    assert ("stored-zero", "machines", 2) in assumed(tmp_path / "plan.xlsx")


def test_part_of_a_text_struck_out(tmp_path):
    def fill(book):
        sheet = write_plan_sheets(book, plant(), envelope())["orders"]
        sheet.write_rich_string("B2", "r", book.add_format({"font_strikeout": True}), "ed")

    (tmp_path / "plan.xlsx").write_bytes(workbook_bytes(fill))
    assert ("struck-out-row", "orders", 2) in assumed(tmp_path / "plan.xlsx")


def test_minutes_typed_where_hours_go_are_not_guessed(tmp_path):
    def edit(book):
        book["rates"]["C2"] = 1.5 / 24
        book["rates"]["C2"].number_format = "h:mm"

    assert "write 90 s or 90 min" in refusal(workbook(tmp_path, edit))


@pytest.mark.parametrize(
    "text",
    ["1.5h", "90 min", "90m", "1h30", "1 h 30 min", "5400 s", '"1,5 Std."', "90分钟", "1:30"],
)
def test_a_unit_in_a_cell(tmp_path, text):
    found, *_ = read(folder(tmp_path, machines=MACHINES + text))
    assert found.machines[1].changeover_hours == Fraction(3, 2)


@pytest.mark.parametrize("text", ["1 day", "50%", "8 kg", "8 pcs", "1h75", "1.200 min"])
def test_a_unit_that_does_not_fit_is_refused(tmp_path, text):
    assert "column changeover_hours" in refusal(folder(tmp_path, machines=MACHINES + text))


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("03/05/2026", 4),
        ("05/03/2026", 4),
        ("Thu 5 Mar", 4),
        ("Mar 5", 4),
        ("3月5日", 4),
        ("5/3", 4),
    ],
)
def test_a_date_with_one_reading_inside_the_horizon(tmp_path, text, day):
    path = folder(tmp_path, calendar=f"machine,day,hours\nA,{text},8")
    assert read(path)[0].calendar[0].day == day
    assert ("date-order", "calendar", None) in assumed(path)


@pytest.mark.parametrize(
    ("days", "cause"),
    [
        (["03/04/2026"], "is ambiguous"),
        (["03/05/2026", "06/03/2026"], "is ambiguous"),
        (["Wed 5 Mar"], "2026-03-05 is a Thursday"),
        (["5 Jul"], "no year"),
    ],
)
def test_a_date_that_the_horizon_does_not_settle(tmp_path, days, cause):
    calendar = "machine,day,hours\n" + "".join(f"A,{day},8\n" for day in days)
    assert cause in problems(folder(tmp_path, calendar=calendar))[0].message


def test_the_time_of_a_due_date_is_not_dropped_in_silence(tmp_path):
    def edit(book):
        book["orders"]["E2"] = datetime(2026, 3, 2, 9, 30)

    assert ("time-dropped", "orders", None) in assumed(workbook(tmp_path, edit))


def test_korean_is_not_taken_for_chinese():
    assert "cp949 '상부커버'" in refusal(CASES / "korean")
    assert read(CASES / "korean", encoding="cp949")[0].products[1].product == "뚜껑"


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp949", ["금형", "사출기 1호", "뚜껑\n병\n손잡이"]),
        ("big5", ["模具", "外殼\n上蓋", "紅色"]),
        ("euc_jp", ["金型", "カバー", "成形機\n部品"]),
        ("cp1251", ["крышка", "КРЫШКА", "ФОРМА1\nКОРПУС"]),
        ("cp874", ["ฝาขวด1", "แม่พิมพ์"]),
        ("cp1250", ["Víčko", "Pokrywa żółta", "Tělo", "Mała"]),
        ("cp1254", ["Kalıp", "Şişe"]),
        ("cp1253", ["καλούπι", "ΚΑΠΑΚΙ"]),
    ],
)
def test_no_other_code_page_is_misread(tmp_path, encoding, names):
    for name in names:
        path = folder(tmp_path, molds=f"mold\nK\n{name}\n".encode(encoding))
        assert "--encoding" in refusal(path), name
        shutil.rmtree(path)


def test_the_files_that_macos_adds_are_ignored(tmp_path):
    path = folder(tmp_path)
    for name in ("._orders.csv", "._calendar.csv", ".DS_Store"):
        (path / name).write_bytes(b"\x00\x05\x16\x07\xff")
    assert read(path) == (plant(), envelope(), [])


def test_a_code_fence_is_no_row(tmp_path):
    assert read(folder(tmp_path, molds="```csv\nmold\nK\n```\n"))[0].molds[-1].mold == "K"


def test_a_stray_byte_in_utf8_is_named(tmp_path):
    molds = "mold\nK\nBéçà\n".encode() + b"\xeb"
    assert "line 4 is not utf-8" in refusal(folder(tmp_path, molds=molds))


def test_groups_that_differ_only_by_a_slip(tmp_path):
    machines = "machine,group,hours_per_day\nA,Presses,24\nB,presses,16"
    assert ("like-groups", "machines", None) in assumed(folder(tmp_path, machines=machines))
