import openpyxl
import pytest

from refinecheck.files import catalog
from refinecheck.files.template.guide import COLUMN_HELP, TABLE_HELP
from refinecheck.files.template.writer import starter_plan
from tests.files.support import read
from tests.support import cli


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.json", "plan"])
def test_the_template_is_executable_with_no_notice(tmp_path, name):
    assert cli("template", tmp_path / name).code == 0
    assert read(tmp_path / name) == (*starter_plan(), [])
    assert cli("audit", tmp_path / name).code == 0


def test_every_column_has_help():
    tables = [*catalog.TABLES_OF["instance"], "runs", *catalog.TABLES_OF["envelope"]]
    assert list(TABLE_HELP) == tables
    assert {t: tuple(COLUMN_HELP[t]) for t in tables} == {
        t: catalog.column_names(t) for t in tables
    }


def test_the_workbook_has_help_on_headers_and_drop_downs_for_names(tmp_path):
    cli("template", tmp_path / "plan.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "plan.xlsx")["installed"]
    assert [cell.comment.text for cell in sheet[1]] == list(COLUMN_HELP["installed"].values())
    lists = sheet.data_validations.dataValidation
    assert [(str(rule.sqref)[:2], rule.formula1.partition("!")[0]) for rule in lists] == [
        ("A2", "machines"),
        ("C2", "molds"),
    ]


@pytest.mark.parametrize(("target", "mine"), [("plan.xlsx", "plan.xlsx"), (".", "orders.csv")])
def test_a_plan_that_exists_is_not_replaced(tmp_path, target, mine):
    (tmp_path / mine).write_text("a week's work")
    assert cli("template", tmp_path / target).code == 2
    assert (tmp_path / mine).read_text() == "a week's work"


def test_an_untouched_template_may_be_written_again(tmp_path):
    assert [cli("template", tmp_path / "plan.xlsx").code for _ in range(2)] == [0, 0]


def test_the_template_of_a_run_list_is_executable_with_no_assumption(tmp_path):
    for name in ("runs.xlsx", "runs.json", "runs"):
        assert cli("template", tmp_path / name, "--runs").code == 0
        assert cli("audit", tmp_path / name, "--strict").code == 0
