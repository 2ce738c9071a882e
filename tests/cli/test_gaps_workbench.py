"""`gaps` with a researcher's own code, and for run lists."""

import sys
from collections import Counter

import pytest

from tests.research.support import table
from tests.support import TWO_PRESSES, cli

MINE = """
import refinecheck
from tests.support import envelope, instance

class Mine(refinecheck.Policy):
    def sequence(self, day):
        return {}

class Needy(refinecheck.Policy):
    def __init__(self, what): ...

def plans(random):
    return instance(), envelope(), [refinecheck.Downtime(machine="A", day=1, hours=6)]
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def run(*arguments, sequence="day.jobs[::-1]"):
        (tmp_path / "my_code.py").write_text(MINE.format(sequence))
        try:
            return cli("gaps", "--out", "out", *arguments)
        finally:
            sys.modules.pop("my_code", None)

    return run


def test_a_policy_that_is_edited_is_run_again(run, tmp_path):
    mine = ("--generator", "my_code:plans", "--policy", "my_code.py:Mine", "--days", 2)
    for sequence, stranded in (("day.jobs[::-1]", "0"), ("day.jobs", "600")):
        ran = run(*mine, "--condition", "downtime", sequence=sequence)
        assert ran.code == 0 and "Mine" in ran.out, ran.err
        assert [day["stranded_Mine"] for day in table(tmp_path / "out/days.csv")] == [stranded] * 2
    assert "downtime & 0 & 2 & 0 & 0 & 100.0\\%" in (
        (tmp_path / "out/latex/days-by-class.tex").read_text()
    )
    assert "Of 2 gaps with divisible work, none fell" in (tmp_path / "out/index.html").read_text()


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (("--policy", "my_code"), "a module and a name"),
        (("--policy", "absent:Mine"), "No module named"),
        (("--policy", "my_code:Absent"), "no attribute"),
        (("--policy", "my_code:Needy"), "no arguments"),
        (("--policy", "my_code:plans"), "a subclass of Policy"),
        (("--generator", "my_code:Needy"), "is no (instance, envelope"),
        (("--plans", "gaps"), "--plans"),
        (("--run-lists", 1, "--condition", "pool"), "makes its own lists"),
    ],
)
def test_bad_usage_writes_nothing(run, tmp_path, arguments, complaint):
    ran = run(*arguments)
    assert ran.code == 2 and complaint in ran.err
    assert not (tmp_path / "out").exists()


def test_days_are_written_as_plans_that_audit_as_their_class(run, tmp_path):
    plan = (TWO_PRESSES / "instance.json", TWO_PRESSES / "envelope.json")
    assert run(*plan, "--days", 20, "--condition", "downtime", "--plans", "all").code == 0
    days = table(tmp_path / "out/days.csv")
    assert len({day["class"] for day in days}) == 3
    for day in days:
        name = f"out/plans/downtime/replay-{day['replay']}-day-1"
        ran = cli("audit", f"{name}.json", "--downtime", f"{name}-downtime.csv", "--json")
        assert f'"{day["class"].replace("gap", "exact")}"' in ran.out.partition('"days"')[2]


def test_the_census_of_run_lists(run, tmp_path):
    ran = run("--run-lists", 3, "--seed", 1)
    assert ran.code == 0 and "3 synthetic run lists" in ran.out
    lists = table(tmp_path / "out/run-lists.csv")
    counts = Counter((row["setters"], row["load_percent"], row["class"]) for row in lists)
    for row in table(tmp_path / "out/run-list-rates.csv"):
        for name in ("greedy", "gap", "infeasible", "undecided"):
            assert int(row[name]) == counts[row["setters"], row["load_percent"], name]
    cannot_run = {
        (row["list"], int(row["setters"]), int(row["load_percent"]))
        for row in lists
        if row["class"] == "infeasible"
    }
    assert cannot_run  # and a list that cannot run is no better off with one setter and most load
    assert all((number, 1, 95) in cannot_run for number, _, _ in cannot_run)
    example = tmp_path / "out/counterexamples/run-list"
    assert cli("verify", example).code == 0
    assert '"exact"' in (example / "summary.json").read_text()
