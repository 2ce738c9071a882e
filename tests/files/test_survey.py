"""Sifting out a workbook's plain cells finds what the XML parser alone would find."""

import random
import re
from zipfile import ZipFile

import pytest

from benchmarks.bulk_files import ods_row, write_ods, write_xlsx
from refinecheck import InputError, limits
from refinecheck.files.reading.raw import Allowance
from refinecheck.files.reading.workbooks import ods, survey, xlsx
from tests.support import FIXTURES

STRINGS = ["", "模具", "x" * 7]
XLSX_CELLS = [
    *("><v>1</v>", ' t="n"><v>1</v>', ' s="1"><v>1</v>', ' t="s"><v>1</v>', ' t="s"><v>2</v>'),
    *(' t="inlineStr"><is><t>a</t></is>', ' t="e"><v>#N/A</v>', "><f>1</f>", "><f>1</f><v>1</v>"),
    ">",
]
ODS_CELLS = [
    *[' office:value-type="float" office:value="1"/>'] * 4,
    *[' office:value-type="string"><text:p>模具</text:p></table:table-cell>'] * 4,
    ' office:value-type="string" calcext:value-type="error"><text:p>#</text:p></table:table-cell>',
    ' table:number-columns-repeated="3" office:value-type="float" office:value="1"/>',
    *(' table:formula="of:=1"/>', ' table:number-columns-repeated="9"/>', "/>"),
]


class Counted(Allowance):
    text = 0

    def spend_text(self, count):
        self.text += count


def surveyed(path):
    allowance = Counted(str(path))
    with ZipFile(path) as archive:
        look = ods.survey_ods if path.suffix == ".ods" else xlsx.survey_xlsx
        return look(archive, allowance), allowance.text


def assert_same_without_sifting(path, monkeypatch, chunk_bytes):
    monkeypatch.setattr(survey, "_CHUNK_BYTES", chunk_bytes)
    sifted, events = surveyed(path), survey._events
    with monkeypatch.context() as patch:
        patch.setattr(survey, "_events", lambda archive, part, _: events(archive, part, bytes))
        patch.setattr(xlsx, "_PLAIN_STRING", re.compile(b"(?!)"))
        assert sifted == surveyed(path)


def random_xlsx(path, chance):
    xml = ""
    for number in range(1, chance.randint(2, 9)):
        xml += chance.choice([f'<row r="{number * 2}">'] * 3 + ["<row>"])
        for letter in chance.sample("ABCDEFZ", chance.randint(0, 4)):
            place = chance.choice([f' r="{letter}{number * 2}"'] * 3 + [""])
            xml += f"<c{place}{chance.choice(XLSX_CELLS)}</c>"
        xml += "</row>"
    write_xlsx(path, {"a": xml}, STRINGS)


def random_ods(path, chance):
    def row():
        cells = (f"<table:table-cell{c}" for c in chance.choices(ODS_CELLS, k=chance.randint(0, 4)))
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    write_ods(path, {name: "".join(row() for _ in range(8)) for name in "ab"})


@pytest.mark.parametrize("chunk_bytes", [300, 1 << 20])
@pytest.mark.parametrize("name", ["starter.xlsx", "errors.xlsx", "starter.ods", "errors.ods"])
def test_as_a_spreadsheet_saves_it(monkeypatch, name, chunk_bytes):
    assert_same_without_sifting(FIXTURES / "workbooks" / name, monkeypatch, chunk_bytes)


@pytest.mark.parametrize(("name", "write"), [("a.xlsx", random_xlsx), ("a.ods", random_ods)])
def test_any_mixture_of_cells_cut_anywhere(tmp_path, monkeypatch, name, write):
    chance = random.Random(1)
    for _ in range(150):
        write(tmp_path / name, chance)
        assert_same_without_sifting(tmp_path / name, monkeypatch, chance.choice([97, 500, 10**6]))


@pytest.mark.parametrize("string", ["abcd", "ab</t><t>cd"])
def test_a_shared_string_counts_each_time_that_it_is_used(tmp_path, string):
    cells = "".join(f'<c r="{letter}1" t="s"><v>1</v></c>' for letter in "ABC")
    write_xlsx(tmp_path / "a.xlsx", {"a": f'<row r="1">{cells}</row>'}, ["unused", string])
    assert surveyed(tmp_path / "a.xlsx")[1] == 12


def test_repeated_errors_are_kept_as_one_block(tmp_path, monkeypatch):
    write_ods(tmp_path / "a.ods", {"a": ods_row([1], 500, 10).replace("float", "error")})
    assert [block[:2] for block in surveyed(tmp_path / "a.ods")[0]["a"].blocks] == [
        ((0, 0), (499, 9))
    ]
    monkeypatch.setattr(limits, "MAX_CELLS", 4_999)
    with pytest.raises(InputError, match="sheet a reaches J500"):
        surveyed(tmp_path / "a.ods")
