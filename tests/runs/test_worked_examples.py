"""The contract's worked examples, through the command."""

import csv
import json

import pytest
import z3

from tests.support import FIXTURES, cli

RUNS = FIXTURES / "runs"
with (RUNS / "answers.csv").open(newline="") as file:
    ANSWERS = {
        row["file"]: row["verdict"] for row in csv.DictReader(file) if ".json" in row["file"]
    }


def audited(name, *flags):
    return json.loads(cli("audit", RUNS / f"{name}.json", "--json", *flags).out)


def timetable(name, folder, *flags):
    assert cli("audit", RUNS / f"{name}.json", "--out", folder, *flags).code == 0
    return json.loads((folder / "timetable.json").read_text())["timetable"]


@pytest.mark.parametrize(("name", "verdict"), ANSWERS.items())
def test_each_gets_its_verdict_with_evidence_that_verifies(name, verdict, tmp_path):
    bundle, queries = tmp_path / "bundle", tmp_path / "smt"
    ran = cli("audit", RUNS / name, "--out", bundle, "--emit-smt", queries)
    assert ran.code == (verdict != "executable")
    assert ran.out.startswith(verdict.upper())
    assert (bundle / "timetable.json").exists() == (verdict == "executable")
    assert (bundle / "certificates" / "runs.json").exists() == (verdict == "infeasible")
    checked = cli("verify", bundle, "--instance", RUNS / name, "--envelope", RUNS / name)
    assert checked.code == 0
    assert f"Its verdict is {verdict}" in checked.out
    for query, holds in (("validity", True), ("runs", verdict == "executable")):
        solver = z3.Solver()
        solver.from_file(str(queries / f"{query}.smt2"))
        assert solver.check() == (z3.sat if holds else z3.unsat)


def test_a_mold_changes_in_mid_day(tmp_path):
    first, second = timetable("mid-day-change", tmp_path)
    assert first == {
        **{"run": "1", "machine": "A", "mold": "K", "product": "cap", "quantity": 800},
        **{"start": 0, "end": 8},
    }
    times = [second[name] for name in ("changeover_start", "changeover_end", "start", "end")]
    assert times == [8, 10, 10, 20]


def test_a_changeover_and_a_run_pause_overnight(tmp_path):
    [row] = timetable("long-changeover", tmp_path)
    assert (row["changeover_end"], row["end"]) == (24 + 8, 4 * 24 + 14)


def test_a_family_is_made_together(tmp_path):
    assert [(row["start"], row["end"]) for row in timetable("family", tmp_path)] == [(0, 20)] * 2


def test_the_search_sends_the_setter_to_the_second_press_first(tmp_path):
    rows = timetable("one-setter", tmp_path)
    assert [(row["changeover_start"], row["changeover_end"]) for row in rows] == [(4, 8), (0, 4)]
    assert audited("one-setter")["runs"] == {"status": "exact"}


def test_an_infeasible_list_forecasts_its_late_orders():
    summary = audited("over-the-weekend")
    assert summary["days"] == []
    assert summary["runs"] == {"status": "infeasible", "certificate": "certificates/runs.json"}
    assert summary["late_orders"] == [{"order": "O1", "due": 5, "finish": 8, "late_units": 200}]


def test_lateness_and_slip_are_both_needed_over_the_weekend():
    assert audited("over-the-weekend", "--allow-late")["verdict"] == "infeasible"
    assert audited("over-the-weekend", "--slip", "all")["verdict"] == "infeasible"
    summary = audited("over-the-weekend", "--allow-late", "--slip", "all")
    assert summary["verdict"] == "executable"
    assert summary["late_orders"] == [{"order": "O1", "due": 5, "finish": 8, "late_units": 200}]
    assert summary["overruns"] == [{"run": "1", "hours": 66}]


def test_a_search_with_no_time_is_undecided_and_verifies(tmp_path):
    ran = cli("audit", RUNS / "one-setter.json", "--time-limit", 0, "--out", tmp_path / "bundle")
    assert ran.code == 3
    assert "not a pass" in ran.out
    assert cli("verify", tmp_path / "bundle").code == 0
