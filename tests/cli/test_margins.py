import json

import openpyxl
import pytest

from tests.cli.support import DOWN_14, FILES, written
from tests.support import FIXTURES, TWO_PRESSES, cli, document


def test_margins_are_printed_as_json_and_verify_checks_their_bundle(tmp_path):
    ran = cli("margins", *FILES, "--json", "--out", tmp_path)
    summary = json.loads(ran.out)
    assert (ran.code, summary["runs"]) == (0, [])
    assert summary["machines"][0] == {
        "machine": "A",
        "day": 1,
        "hours": 12,
        "at_most": 12,
        "orders": ["O2"],
    }
    assert summary["days"] == [{"day": 1, "growth": "2/3", "at_most": "2/3"}]
    assert "The margins hold, for 4 machine-days and 1 working day." in cli("verify", tmp_path).out


def test_the_terminal_names_the_thinnest_places():
    out = cli("margins", *FILES).out
    assert out.startswith("EXECUTABLE: any one machine can lose 12 h on any one day.\n")
    assert "A on day 1 can lose 12 h. Hit first: O2." in out


def test_a_plan_that_is_not_executable_gets_its_audit():
    for gate in ((), ("--any", 1, "--hours", 1)):
        assert cli("margins", *FILES, *DOWN_14, *gate) == cli("audit", *FILES, *DOWN_14)


def test_the_gate_passes_with_proof_or_fails_with_downtime_that_breaks_the_plan(tmp_path):
    earlier = ("--downtime", TWO_PRESSES / "down-6h.csv", "--out", tmp_path)
    assert cli("margins", *FILES, *earlier, "--any", 1, "--hours", 4).code == 0
    assert "The plan survives any 1 machine losing 4 h" in cli("verify", tmp_path).out
    ran = cli("margins", *FILES, *earlier, "--any", 1, "--hours", 7, "--json")
    summary = json.loads(ran.out)
    assert (ran.code, summary["downtime"]) == (1, [{"machine": "A", "day": 1, "hours": 7}])
    assert (tmp_path / summary["certificate"]).is_file() and cli("verify", tmp_path).code == 0
    assert cli("audit", *FILES, "--downtime", tmp_path / "downtime.csv").code == 1
    assert (
        cli("margins", *FILES, "--any", 1, "--hours", 6, "--time-limit", 0, "--out", tmp_path).code
        == 3
    )
    assert not (tmp_path / "downtime.csv").exists()


def test_a_downtime_file_of_the_users_own_is_neither_read_nor_replaced(tmp_path):
    cli("audit", *FILES, "--out", tmp_path)
    (tmp_path / "downtime.csv").write_text("mine")
    assert cli("verify", tmp_path).code == 0
    assert cli("margins", *FILES, "--any", 1, "--hours", 13, "--out", tmp_path).code == 2
    assert (tmp_path / "downtime.csv").read_text() == "mine"


@pytest.mark.parametrize(
    "asked",
    [("--any", 1), ("--hours", 1), ("--any", 0, "--hours", 1), ("--any", 1, "--hours", "x")],
)
def test_half_a_gate_is_bad_usage(asked):
    assert cli("margins", *FILES, *asked).code == 2


def test_reports_show_the_margins_and_keep_names_as_text(tmp_path):
    name = "=A<b>"
    plant, plan = (
        json.loads(json.dumps(document(n)).replace('"A"', json.dumps(name)))
        for n in ("instance", "envelope")
    )
    reports = ("--report", tmp_path / "m.html", "--report", tmp_path / "m.xlsx")
    assert cli("margins", *written(tmp_path, plant, plan), *reports).code == 0
    page = (tmp_path / "m.html").read_text(encoding="utf-8")
    assert name not in page and 'title="=A&lt;b&gt;, day 1: can lose 12 h. Hit first: O2"' in page
    row = openpyxl.load_workbook(tmp_path / "m.xlsx")["Heat map"][2]
    assert [(cell.value, cell.data_type) for cell in row] == [(name, "s"), (12, "n"), (24, "n")]


def test_a_run_list_gets_floats(tmp_path):
    ran = cli(
        "margins",
        FIXTURES / "runs" / "eight-presses.json",
        "--json",
        "--report",
        tmp_path / "m.html",
    )
    assert (ran.code, len(json.loads(ran.out)["runs"])) == (0, 13)
    assert "Can overrun by" in (tmp_path / "m.html").read_text(encoding="utf-8")
