import json

from tests.support import cli


def test_the_demo_shows_each_kind_of_day(tmp_path):
    assert cli("demo", "--out", tmp_path / "demo").code == 0
    days = json.loads((tmp_path / "demo" / "summary.json").read_text())["days"]
    assert [day["status"] for day in days] == ["greedy", "exact", "infeasible"]
    assert cli("verify", tmp_path / "demo").code == 0
