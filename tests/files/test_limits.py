import gzip

import pytest

from benchmarks import bulk_files
from refinecheck import InputError, limits
from refinecheck.files.reading.choices import Reading
from refinecheck.files.reading.load import load_plan
from tests.files.support import folder, json_files, problems, read, refusal, workbook
from tests.support import FIXTURES, envelope, instance, rows


@pytest.mark.parametrize(
    ("limit", "most"),
    [("MAX_UNPACKED_BYTES", 500), ("MAX_ROWS", 10), ("MAX_CELLS", 30), ("MAX_TABLES", 4)],
)
@pytest.mark.parametrize("form", ["json", "folder", "xlsx", "xls", "ods"])
def test_every_format_is_held_to_each_limit(tmp_path, monkeypatch, form, limit, most):
    makers = {"json": lambda: json_files(tmp_path), "folder": lambda: [folder(tmp_path)]}
    paths = makers.get(form, lambda: [FIXTURES / "workbooks" / f"starter.{form}"])()
    monkeypatch.setattr(limits, limit, most)
    assert f"is too large: the limit is {most} " in problems(*paths)[0].message


@pytest.mark.parametrize("form", ["json", "csv", "xlsx", "ods"])
def test_a_table_may_not_be_too_wide(tmp_path, form):
    width = limits.MAX_COLUMNS + 1
    molds = [("mold", *map(str, range(1, width))), [1] * width]
    bulk_files.write(tmp_path / f"plan.{form}", {"molds": molds, "installed": [["machine"]]})
    messages = [problem.message for problem in problems(tmp_path / f"plan.{form}")]
    assert "molds is too wide: the limit is 16,384 columns" in messages


def test_packed_files_count_at_their_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 20_000)
    (tmp_path / "a.json.gz").write_bytes(gzip.compress(b" " * 100_000))
    for path in (tmp_path / "a.json.gz", workbook(tmp_path)):
        assert path.stat().st_size < limits.MAX_UNPACKED_BYTES
        assert "bytes when unpacked" in refusal(path)


def test_a_workbooks_markup_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_XML_TAGS", 100)
    assert "the limit is 100 XML tags" in refusal(workbook(tmp_path))


def test_too_many_rows_are_refused_before_their_xml_is_parsed(tmp_path, monkeypatch):
    sheet = "<not XML" + "<row><c><f>1</f><v>1</v></c></row>" * 3
    bulk_files.write_xlsx(tmp_path / "a.xlsx", {"molds": sheet}, [])
    monkeypatch.setattr(limits, "MAX_ROWS", 3)
    assert "cannot be read as a workbook" in refusal(tmp_path / "a.xlsx")
    monkeypatch.setattr(limits, "MAX_ROWS", 2)
    assert "the limit is 2 rows" in refusal(tmp_path / "a.xlsx")


def test_one_far_cell_is_named(tmp_path):
    path = workbook(tmp_path, lambda book: book["orders"].__setitem__("XFD1048576", 1))
    assert "sheet orders reaches XFD1048576" in refusal(path)


def test_a_far_cell_that_is_only_formatted_does_no_harm(tmp_path):
    path = workbook(tmp_path, lambda b: setattr(b["orders"]["XFD9999"], "number_format", "0.0"))
    assert len(read(path)[0].orders) == 2


@pytest.mark.parametrize("depth", [limits.MAX_NESTING, 100_000])
def test_deep_nesting_is_refused(tmp_path, depth):
    (tmp_path / "a.json").write_text('{"notes": ' + "[" * depth + "]" * depth + "}")
    assert "is nested too deeply" in refusal(tmp_path / "a.json")


def test_a_vast_object_is_refused_before_it_is_parsed(tmp_path):
    keys = "".join(f'"{number}": 0, ' for number in range(700_000))
    (tmp_path / "a.json").write_text("{" + keys + "not JSON")
    assert "has an object with too many keys" in refusal(tmp_path / "a.json")


def test_a_long_text_is_no_vast_object(tmp_path):
    *_, [notice] = read(*json_files(tmp_path, notes='"a": 0, ' * 1_000_000))
    assert "table notes: is not a known table" in notice


def test_a_huge_integer_is_refused(tmp_path):
    (tmp_path / "a.json").write_text('{"horizon": ' + "9" * 100_000 + "}")
    assert "digits" in refusal(tmp_path / "a.json")


def test_a_long_name_is_refused(tmp_path):
    assert "is too long" in refusal(folder(tmp_path, molds="mold\nK\n" + "x" * 1_001))


def test_the_list_of_problems_ends(tmp_path):
    bad = rows("order day quantity", *((f"X{n}", 1, "?") for n in range(3_000)))
    found = problems(*json_files(tmp_path, fulfillment=bad))
    assert len(found) == limits.MAX_PROBLEMS_LISTED + 1
    assert "there are more problems" in found[-1].message


def test_a_long_table_is_not_read_on_after_a_problem(tmp_path, monkeypatch):
    bad = rows("order day quantity", *((f"O{n}", "?", "?") for n in (1, 2, 3, 4)))
    paths, notices = json_files(tmp_path, fulfillment=bad), []
    monkeypatch.setattr(limits, "MAX_ROWS_AFTER_A_PROBLEM", 4)
    assert {problem.column for problem in problems(*paths)} == {"order", "day", "quantity"}
    monkeypatch.setattr(limits, "MAX_ROWS_AFTER_A_PROBLEM", 3)
    with pytest.raises(InputError) as refused:
        load_plan(*paths, reading=Reading(notify=notices.append))
    assert {problem.column for problem in refused.value.problems} == {"day"}
    assert "table fulfillment: is long, so reading stops here" in notices[0]


def test_a_long_table_with_no_problem_is_read(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS_AFTER_A_PROBLEM", 0)
    assert read(*json_files(tmp_path)) == (instance(), envelope(), [])
