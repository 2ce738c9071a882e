import csv
import io
import tempfile
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refinecheck import InputError, load_instance, save
from refinecheck.files.reading.load import load_any
from refinecheck.files.writing import atomic
from refinecheck.files.writing.export import csv_text
from refinecheck.files.writing.save import check_target
from refinecheck.files.writing.sheet_writer import workbook_bytes, write_plan_sheets
from refinecheck.research.generator import generate
from tests.files.support import folder, plant, read, refusal
from tests.support import SHARED, envelope, needs_shared, rows

TARGETS = ["plan.json", "plan.json.gz", "plan.xlsx", "plan"]
FORMULAS = ["=1+1", "+1", "-A1", "@SUM(A1)", "\t=1", "\r=1", " =1", '="007"', "{=1}"]
AWKWARD_NAMES = [
    *FORMULAS,
    *(
        "<script>",
        "<r>x</r>",
        "&amp;",
        "_x0041_",
        "http://a",
        "a\nb",
        "a\r\nb",
        'a"b',
        "\0",
        "\x1a",
    ),
    *("007", "7", "7.0", "1e5", "1,200", "2026-03-02", "TRUE", "#REF!", "'", "'a", "'=1", "' a"),
    *("a", " a ", "a\xa0", " ", "é", "e\u0301", "模具", "x|machine|day|mold|y", "a;=1", "Total"),
]
AWKWARD_NUMBERS = [
    *map(Fraction, ["1.2", "1.125", "-1.125", "25/6", "-25/6", "1e-9", "1e-400", "1e23"]),
    *(Fraction(repr(0.1 + 0.2)), Fraction("0.12345678901234567890123"), 2**53 + 1, int(1e23)),
]


def plan_of(names, numbers):
    orders = [(name, "red", 1, 0, 46083) for name in names]
    return (
        plant(
            molds=[{"mold": name} for name in dict.fromkeys(["K", *names])],
            orders=rows("order product quantity release due", *orders),
        ),
        envelope(
            fulfillment=rows(
                "order day quantity", *((n, 1, q) for n, q in zip(names, numbers, strict=False))
            ),
            shortfall=[{"order": name} for name in names],
        ),
    )


def round_trip(path, plan):
    save(path, *plan)
    assert read(path) == (*plan, [])


@pytest.mark.parametrize("target", TARGETS)
def test_awkward_names_and_numbers_come_back_unchanged(tmp_path, target):
    round_trip(tmp_path / target, plan_of(AWKWARD_NAMES, AWKWARD_NUMBERS))


@pytest.mark.parametrize("number", AWKWARD_NUMBERS)
def test_a_number_alone_in_its_column_is_not_ambiguous(tmp_path, number):
    round_trip(tmp_path / "plan", plan_of(["O1"], [number]))


@settings(max_examples=25)
@given(
    st.lists(st.text(min_size=1, max_size=6), min_size=1, max_size=12, unique=True),
    st.lists(st.fractions(-(10**9), 10**9) | st.decimals(-999, 999, places=3), max_size=12),
)
def test_any_names_and_numbers_come_back_unchanged(names, numbers):
    with tempfile.TemporaryDirectory() as scratch:
        for target in ("plan.json", "plan.xlsx", "plan"):
            round_trip(Path(scratch, target), plan_of(names, numbers))


@pytest.mark.parametrize("target", TARGETS)
def test_open_and_empty_tables_stay_apart(tmp_path, target):
    for plan in (envelope(production=[], accessories=None), envelope(production=None)):
        save(tmp_path / target, envelope=plan)
        assert load_any(tmp_path / target) == (None, plan)


@pytest.mark.parametrize("target", TARGETS)
def test_a_generated_plant_is_the_same_in_every_format(tmp_path, target):
    instance = generate(seed=3, rate_spread=0.3)
    save(tmp_path / target, instance)
    assert load_instance(tmp_path / target) == instance


@needs_shared
@pytest.mark.parametrize("target", ["plan.xlsx", "plan"])
@pytest.mark.parametrize(
    "plan_file",
    [
        "two-presses/envelope.json",
        "planted/raw-solver-envelope.json",
        "public/optimoldiq/history-envelope.json",
    ],
)
def test_the_sample_plants_are_the_same_in_every_format(tmp_path, plan_file, target):
    path = SHARED / plan_file
    round_trip(tmp_path / target, read(path.with_name("instance.json"), path)[:2])


@pytest.mark.parametrize("name", ["_x0041_x0041_", "_x0041\x01", "<r>\x01</r>"])
def test_a_name_that_a_workbook_would_alter_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="would alter"):
        save(tmp_path / "plan.xlsx", *plan_of([name], []))
    round_trip(tmp_path / "plan", plan_of([name], []))


def test_no_text_in_a_csv_file_starts_a_formula():
    text = csv_text(["=name"], [[name] for name in [*FORMULAS, "a;=1", Fraction(-25, 6)]])
    for separator in ",;":
        cells = [
            c for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator) for c in row
        ]
        assert not any(cell.startswith(tuple("=+-@\t\r ")) for cell in cells)


def test_a_workbook_holds_names_as_text_and_marks_cells():
    plan = plan_of(["=1+1", " a ", "007"], [])
    marks = {("orders", 1, "due"): "too late"}
    content = workbook_bytes(lambda book: write_plan_sheets(book, *plan, marks=marks))
    sheet = openpyxl.load_workbook(io.BytesIO(content))["orders"]
    assert [cell.value for cell in sheet["A"]] == ["order", "=1+1", " a ", "007"]
    assert {cell.data_type for cell in sheet["A"]} == {"s"}
    notes = {cell.coordinate: cell.comment.text for row in sheet for cell in row if cell.comment}
    assert notes == {"E3": "too late"}


def test_a_folder_keeps_other_files_and_gathers_both_documents(tmp_path):
    (tmp_path / "notes.md").write_text("mine")
    save(tmp_path, instance=plant())
    save(tmp_path, envelope=envelope())
    assert read(tmp_path) == (plant(), envelope(), [])
    assert (tmp_path / "notes.md").read_text() == "mine"


@pytest.mark.parametrize("name", ["production.csv", "Production.CSV", "installed.csv"])
def test_a_file_that_is_not_ours_is_neither_replaced_nor_removed(tmp_path, name):
    (tmp_path / name).write_text("shift,output\n")
    with pytest.raises(InputError, match="is in the way"):
        save(tmp_path, envelope=envelope(production=None))
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "shift,output\n"}


def test_a_full_disk_leaves_the_earlier_folder_whole(tmp_path, monkeypatch):
    path, write = folder(tmp_path), atomic.write_through
    before = sorted(path.iterdir())

    def fill_up(target, content):
        if target.name == "orders.csv":
            raise OSError("No space left on device")
        write(target, content)

    monkeypatch.setattr(atomic, "write_through", fill_up)
    with pytest.raises(OSError, match="No space"):
        save(path, plant(horizon=9), envelope())
    assert (read(path)[0], sorted(path.iterdir())) == (plant(), before)


def test_a_folder_cut_off_in_the_swap_is_refused_until_written_again(tmp_path, monkeypatch):
    path = folder(tmp_path)

    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "replace", interrupt)
        save(path, plant(), envelope())
    assert "half written" in refusal(path)
    round_trip(path, (plant(), envelope()))


@pytest.mark.parametrize("name", ["a.csv", "a.xls", "a.ods", "file", "file/a.json", "dir.json"])
def test_a_target_that_cannot_be_written_is_refused_beforehand(tmp_path, name):
    (tmp_path / "file").touch()
    (tmp_path / "dir.json").mkdir()
    with pytest.raises(InputError):
        check_target(tmp_path / name)
