import json
import shutil

import pytest

from refinecheck import save
from tests.repairing.presses import edited
from tests.support import TWO_PRESSES, cli, envelope, instance

PLAN = TWO_PRESSES / "instance.json", TWO_PRESSES / "envelope.json"
DOWN_6H, DOWN_14H = (("--downtime", TWO_PRESSES / f"down-{n}h.csv") for n in (6, 14))


@pytest.mark.parametrize("name", ["new.json", "new.xlsx", "new"])
@pytest.mark.parametrize("options", [(), ("--pool", "--no-split", "--whole-units", "--keep-molds")])
def test_the_file_audits_as_executable_under_the_same_options(tmp_path, name, options):
    out = tmp_path / name
    ran = cli("repair", *PLAN, "--out", out, *DOWN_14H, *options)
    assert (ran.code, ran.out.splitlines()[-1]) == (0, f"Wrote {out}")
    assert cli("audit", PLAN[0], out, *DOWN_14H, *options, "--tolerance", 0).code == 0


def test_a_workbook_that_holds_plant_and_plan_gives_another_that_does(tmp_path):
    save(tmp_path / "plan.xlsx", instance(), envelope())
    ran = cli("repair", tmp_path / "plan.xlsx", "--out", tmp_path / "new.xlsx", *DOWN_14H)
    assert ran.code == 0
    assert cli("audit", tmp_path / "new.xlsx", *DOWN_14H).code == 0
    assert cli("audit", tmp_path / "plan.xlsx", tmp_path / "new.xlsx", *DOWN_14H).code == 0


def test_json_is_all_that_is_printed(tmp_path):
    summary = json.loads(
        cli("repair", *PLAN, "--out", tmp_path / "n.json", *DOWN_14H, "--json").out
    )
    assert summary.pop("audit")["verdict"] == "executable"
    quota = {"kind": "quota", "machine": "B", "product": "blue", "day": 1}
    assert summary == {
        "format": "refinecheck-repair/1",
        "status": "repaired",
        "goals": ["profit_lost", "units_moved", "quotas_changed"],
        "profit_lost": 0,
        "units_lost": 0,
        "lateness": 0,
        "runs_changed": 0,
        "proved_least": ["profit_lost", "units_moved"],
        "units_moved": 0,
        "quotas_changed": 1,
        "least": ["profit_lost", "units_moved", "quotas_changed"],
        "reason": None,
        "snapped": 0,
        "changes": [quota | {"before": 0, "after": 200, "profit_lost": 0}],
        "mold_changes": [],
        "run_changes": [],
        "short_orders": [],
        "late_orders": [],
        "alternatives": [],
        "warnings": [],
    }


def test_the_report_holds_the_changes(tmp_path):
    report = tmp_path / "report.html"
    ran = cli("repair", *PLAN, "--out", tmp_path / "n.json", *DOWN_14H, "--report", report)
    assert ran.code == 0
    page = report.read_text(encoding="utf-8")
    assert "blue on B: set day 1 to 200 (was 0)." in page
    assert "Profit lost: 0" in page
    assert "<dt>Profit</dt>" not in page


@pytest.mark.parametrize(
    ("options", "code", "words"),
    [(DOWN_14H, 1, "200 units short"), ((*DOWN_6H, "--time-limit", 0), 3, "time ran out")],
)
def test_nothing_is_written_without_a_plan(tmp_path, options, code, words):
    outputs = "--out", tmp_path / "new.json", "--report", tmp_path / "report.html"
    ran = cli("repair", *PLAN, *outputs, "--from-day", 2, *options)
    assert (ran.code, list(tmp_path.iterdir())) == (code, [])
    assert words in ran.out


def test_an_input_is_never_overwritten(tmp_path):
    plan = shutil.copy(PLAN[1], tmp_path / "plan.json")
    ran = cli("repair", PLAN[0], plan, "--out", plan, *DOWN_14H)
    assert (ran.code, plan.read_bytes()) == (2, PLAN[1].read_bytes())


@pytest.mark.parametrize(
    "options",
    [
        ("--from-day", 3),
        ("--from-day", "2026-03-02"),
        ("--from", "day 1 10:00"),
        ("--time-limit", "nan"),
        ("--report", "r.pdf"),
        ("--out", "n.csv"),
    ],
)
def test_bad_usage_exits_2(tmp_path, monkeypatch, options):
    monkeypatch.chdir(tmp_path)
    assert cli("repair", *PLAN, "--out", "new.json", *options).code == 2
    assert not list(tmp_path.iterdir())


def test_it_says_which_goal_it_used(tmp_path):
    save(tmp_path / "plant.json", instance(orders=edited("orders", {"unit_revenue": None})))
    ran = cli("repair", tmp_path / "plant.json", PLAN[1], "--out", tmp_path / "n.json", *DOWN_14H)
    assert "the fewest units lost, then changeovers added" in ran.out
    assert "Profit" not in ran.out
