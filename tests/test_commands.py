"""Each command once. `make lowest` runs this with the lowest versions of the dependencies."""

import pytest

from refinecheck.cli.main import COMMANDS
from tests.app.client import serving
from tests.support import TWO_PRESSES, cli

DOWN = "--downtime down.csv"
LINES = [
    ("template new.xlsx", 0),
    ("convert plan.xlsx tables", 0),
    ("demo --report demo.html", 0),
    (f"audit plan.xlsx {DOWN} --report r.html --report r.xlsx --junit j.xml --emit-smt smt", 1),
    (f"audit plan.xlsx {DOWN} --pool --no-split --json", 1),
    ("audit plan.xlsx --no-such-flag", 2),
    ("audit missing.xlsx", 2),
    ("verify bundle", 0),
    ("plan plan.xlsx --out made.json --time-limit 3", 0),
    ("plan plan.xlsx --out literal.json --time-limit 3 --formulation literal", 0),
    (f"repair plan.xlsx {DOWN} --out mended.xlsx --remold", 0),
    ("margins plan.xlsx --report m.html", 0),
    ("map plan.xlsx --out shop.toml", 0),
    ("serve --port 70000", 2),
    ("generate --out plant", 0),
    ("prove", 0),
    ("compare plan.xlsx --out comparison --time-limit 0.2", 0),
    ("gaps --days 4 --condition pool --out census", 0),
    ("gaps plan.xlsx --days 4 --out fragility", 0),
    ("gaps --run-lists 1 --out lists", 0),
    ("synthesize --condition no-split --worst --out gap", 0),
]


@pytest.mark.parametrize(("line", "code"), LINES)
def test_it_runs(tmp_path, monkeypatch, line, code):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "down.csv").write_bytes((TWO_PRESSES / "down-14h.csv").read_bytes())
    assert cli("template", "plan.xlsx").code == 0
    assert cli("audit", "plan.xlsx", "--out", "bundle").code == 0
    ran = cli(*line.split())
    assert ran.code == code, ran.err


def test_serve_answers_an_upload(tmp_path):
    with serving(tmp_path) as server:
        assert b"Drop your workbook" in server.request().body
        assert server.request("static/main.js").status == 200
        job = server.start([("plan.xlsx", server.request("example.xlsx").body)])
        assert server.follow(job)["answer"]["verdict"] == "executable"
        assert b"Executable" in server.request(f"{job}/report?save").body
        assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_is_run_and_has_help(command):
    assert command in {line.split()[0] for line, _ in LINES}
    assert f"refinecheck {command}" in cli(command, "--help").out
