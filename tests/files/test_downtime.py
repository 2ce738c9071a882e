import gzip
import json

import pytest

from refinecheck import Downtime, InputError, load_downtime
from refinecheck.files.writing.sheet_writer import workbook_bytes, write_plan_sheets
from tests.files.support import folder, plant
from tests.support import envelope, rows

ROWS = rows("machine day hours", ("A", 1, 6), ("A", 1, 0.5))
LOST = tuple(Downtime(**row) for row in ROWS)
TEXT = "Machine;Date;Hours\nA;2026-03-02;6\nA;1;0,5\n"


def only_sheet(book):
    sheet = book.add_worksheet()
    for down, row in enumerate([ROWS[0], *(row.values() for row in ROWS)]):
        sheet.write_row(down, 0, list(row))


def load(path):
    return load_downtime(path, plant(), notify=pytest.fail)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("lost.csv", lambda: TEXT.encode()),
        ("lost.txt", lambda: TEXT.replace(";", "\t").encode("utf-16")),
        ("lost.json", lambda: json.dumps(ROWS).encode()),
        ("lost.json.gz", lambda: gzip.compress(json.dumps({"downtime": ROWS}).encode())),
        ("lost.xlsx", lambda: workbook_bytes(only_sheet)),
        (
            "all.xlsx",
            lambda: workbook_bytes(lambda b: write_plan_sheets(b, plant(), envelope(), LOST)),
        ),
    ],
)
def test_downtime_in_any_format(tmp_path, name, content):
    (tmp_path / name).write_bytes(content())
    assert load(tmp_path / name) == LOST


def test_a_repeated_key_is_found_in_a_bare_list(tmp_path):
    (tmp_path / "a.json").write_text(
        '[{"machine": "A", "day": 1, "hours": 6, "hours": 0, "x": []}]'
    )
    with pytest.raises(InputError, match="given twice"):
        load_downtime(tmp_path / "a.json", plant(), notify=lambda _: None)


def test_a_folder_gives_its_table_downtime(tmp_path):
    assert load(folder(tmp_path, downtime=TEXT)) == LOST


def test_a_folders_other_file_is_not_taken_for_downtime(tmp_path):
    (tmp_path / "lost.csv").write_text(TEXT)
    with pytest.raises(InputError, match="needs one table 'downtime'"):
        load(tmp_path)


def test_a_plans_calendar_is_not_taken_for_downtime(tmp_path):
    with pytest.raises(InputError, match="needs one table 'downtime'"):
        load(folder(tmp_path))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "needs one table"),
        ("A,1,6", "has no header row"),
        ("machine,day,hours\nC,1,6", "is not declared"),
        ("machine,day,hours\nA,61,6", "outside the horizon"),
        ("machine,day,hours\nA,1,-6", "must not be negative"),
    ],
)
def test_bad_downtime_is_refused(tmp_path, text, cause):
    (tmp_path / "lost.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        load(tmp_path / "lost.csv")
