import json

from tests.support import cli


def test_the_demo_shows_each_kind_of_day(tmp_path):
    assert cli("demo", "--out", tmp_path / "demo").code == 0
    days = json.loads((tmp_path / "demo" / "summary.json").read_text())["days"]
    assert [day["status"] for day in days] == ["greedy", "exact", "infeasible"]
    assert cli("verify", tmp_path / "demo").code == 0


def test_the_demo_shows_a_run_list_and_writes_it_when_asked(tmp_path):
    ran = cli("demo", "--runs", "--out", tmp_path / "demo")
    assert "P2 waits for the setter until Mon 2026-03-02 08:00" in ran.out
    summary = json.loads((tmp_path / "demo" / "summary.json").read_text())
    assert summary["late_orders"] == [{"order": "SO-2", "due": 1, "finish": 2, "late_units": 200}]
    assert (ran.code, cli("verify", tmp_path / "demo").code) == (0, 0)
