import pytest

from refinecheck import InputError
from refinecheck.report.write import check_report_path, write_report
from tests.report import audits
from tests.support import SHARED, TWO_PRESSES, cli, needs_shared

PLAN = TWO_PRESSES / "instance.json", TWO_PRESSES / "envelope.json"


@pytest.mark.parametrize("name", ["report.pdf", "report", "report.xls", "report.html.gz"])
def test_another_suffix_is_refused(tmp_path, name):
    with pytest.raises(InputError, match=r"end its name in \.html or \.xlsx"):
        check_report_path(tmp_path / name)
    assert cli("audit", *PLAN, "--report", tmp_path / name).code == 2
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("name", "start"), [("r.HTML", b"<!doctype html>"), ("r.Xlsx", b"PK")])
def test_the_suffix_chooses_the_format_and_the_same_audit_gives_the_same_bytes(
    tmp_path, name, start
):
    for folder in ("first", "second"):
        write_report(tmp_path / folder / name, audits.every_rule_broken())
    first, second = ((tmp_path / folder / name).read_bytes() for folder in ("first", "second"))
    assert first.startswith(start)
    assert first == second


def test_a_report_never_replaces_the_workbook_that_it_is_about(tmp_path):
    path = tmp_path / "report.xlsx"
    assert cli("audit", *PLAN, "--report", path).code == 0
    before = path.read_bytes()
    assert cli("audit", path, "--report", path).code == 2
    assert path.read_bytes() == before


def test_the_page_for_a_plant_of_the_papers_size_is_under_three_megabytes(tmp_path):
    instance, plan, page = (tmp_path / name for name in ("instance.json", "plan.json", "r.html"))
    assert cli("generate", "--out", tmp_path).code == 0
    assert cli("plan", instance, "--time-limit", 2, "--out", plan).code == 0
    assert cli("audit", instance, plan, "--report", page).code == 0
    assert page.stat().st_size < 3_000_000


@needs_shared
def test_the_page_for_the_planted_plant_shows_its_profit_in_under_three_megabytes(tmp_path):
    plan = SHARED / "planted" / "instance.json", SHARED / "planted" / "envelope.json"
    assert cli("audit", *plan, "--report", tmp_path / "r.html").code == 0
    assert (tmp_path / "r.html").stat().st_size < 3_000_000
    assert "18,107,174.5" in (tmp_path / "r.html").read_text(encoding="utf-8")
