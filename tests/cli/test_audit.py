import json
import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from refinecheck import __version__
from refinecheck.solvers import smt
from tests.cases import quotas
from tests.support import TWO_PRESSES, cli, document

FILES = (TWO_PRESSES / "instance.json", TWO_PRESSES / "envelope.json")
DOWN_6, DOWN_14 = (("--downtime", TWO_PRESSES / f"down-{hours}h.csv") for hours in (6, 14))
HOSTILE = "[bold]\x1b[31m|x\\ é\n(assert false)<b>&"


def written(folder, instance=None, envelope=None, rename=None):
    paths = folder / "instance.json", folder / "envelope.json"
    for path, changes in zip(paths, (instance, envelope), strict=True):
        text = json.dumps(document(path.stem, **changes or {}))
        for old, new in (rename or {}).items():
            text = text.replace(json.dumps(old), json.dumps(new))
        path.write_text(text)
    return paths


def in_a_process(*arguments, **environment):
    command = [sys.executable, "-m", "refinecheck", *map(str, arguments)]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, check=False)


@pytest.mark.parametrize(
    ("options", "status", "verdict", "code"),
    [
        ((), "greedy", "executable", 0),
        (DOWN_6, "exact", "executable", 0),
        (DOWN_14, "infeasible", "infeasible", 1),
        ((*DOWN_14, "--pool"), "greedy", "executable", 0),
        ((*DOWN_14, "--pool", "--no-split"), "infeasible", "infeasible", 1),
        ((*DOWN_6, "--time-limit", 0), "undecided", "undecided", 3),
    ],
)
def test_the_worked_example(tmp_path, options, status, verdict, code):
    ran = cli("audit", *FILES, *options, "--json", "--out", tmp_path / "bundle")
    summary = json.loads(ran.out)
    assert (ran.code, summary["verdict"], summary["days"][0]["status"]) == (code, verdict, status)
    assert summary == json.loads((tmp_path / "bundle" / "summary.json").read_text())
    assert ("certificate" in summary["days"][0]) == (status == "infeasible")
    assert (
        cli("verify", tmp_path / "bundle", "--instance", FILES[0], "--envelope", FILES[1]).code == 0
    )


def test_the_verdict_comes_first_and_days_get_their_dates(tmp_path):
    ran = cli("audit", *written(tmp_path, {"start_date": "2026-03-02"}), *DOWN_14)
    assert ran.out.startswith("INFEASIBLE: 1 day of the plan cannot run.\n")
    assert "Day 1 (2026-03-02): O2 needs 12 h of blue on A, which has 10 h" in ran.out


def test_invalid_comes_before_infeasible_and_the_summary_lists_each_violation(tmp_path):
    files = written(tmp_path, envelope={"production": quotas(("A", "red", 1, 2500))})
    ran = cli("audit", *files, "--json")
    summary = json.loads(ran.out)
    assert (ran.code, summary["verdict"], summary["days"][0]["status"]) == (
        1,
        "invalid",
        "infeasible",
    )
    assert summary["violations"][0] == {
        "rule": "capacity",
        "machine": "A",
        "day": 1,
        "left": 90000,
        "right": 86400,
        "amount": 3600,
        "message": "A has 25 h of quotas in 24 h: 1 h over.",
    }
    assert [violation["rule"] for violation in summary["violations"]] == [
        "capacity",
        "production-cover",
    ]


def test_violations_that_share_a_line_are_counted_on_it(tmp_path):
    ran = cli("audit", *written(tmp_path, {"material_lead_days": 1}))
    assert "Rule material-lead: 5 violations" in ran.out
    assert "of 1 day. 2 cases in all." in ran.out


def test_the_verdict_says_which_tables_were_open(tmp_path):
    files = written(tmp_path, envelope={"production": None, "accessories": None})
    assert (
        "Left open, for the audit to fill: production and accessories." in cli("audit", *files).out
    )


@pytest.mark.parametrize(
    "arguments",
    [
        (),
        ("audit",),
        ("audit", FILES[0], "absent.json"),
        ("audit", *FILES, "--no-such-flag"),
        ("audit", *FILES, "--tolerance", "-1"),
        ("audit", *FILES, "--time-limit", "nan"),
        ("audit", *FILES, "--report", "report.pdf"),
        ("audit", *FILES, "--out", FILES[0]),
        ("audit", *FILES, "--junit", FILES[1]),
        ("verify", TWO_PRESSES),
        ("no-such-command",),
    ],
)
def test_bad_usage_exits_2_with_a_message_and_no_verdict(arguments):
    ran = cli(*arguments)
    assert ran.code == 2
    assert ran.err or "Usage" in ran.out
    assert "EXECUTABLE" not in ran.out


@pytest.mark.parametrize(
    "outputs",
    [
        ("--out", "nope/.."),
        ("--out", "."),
        ("--junit", "q", "--emit-smt", "q"),
        ("--report", "r.html", "--junit", "r.html/j.xml"),
        ("--out", "b/in", "--junit", "b"),
        ("--out", "b", "--junit", "b/summary.json"),
        ("--report", "x" * 300 + ".html"),
    ],
)
def test_outputs_that_cannot_all_be_written_are_refused_first(tmp_path, monkeypatch, outputs):
    monkeypatch.chdir(tmp_path)
    assert cli("audit", *FILES, *outputs).code == 2
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("failure", [RuntimeError("a solver crashed"), MemoryError()])
def test_a_failure_of_the_tool_exits_4_with_no_traceback(monkeypatch, failure):
    def crash(*_):
        raise failure

    monkeypatch.setattr(smt, "all_hold", crash)
    ran = cli("audit", *FILES)
    assert (ran.code, ran.out, ran.err.count("\n")) == (4, "", 1)


def test_evidence_that_the_kernel_refuses_is_never_a_verdict(monkeypatch, tmp_path):
    monkeypatch.setattr("refinecheck.refine.days.solve_day", lambda *_: {})
    for out in ((), ("--out", tmp_path / "bundle")):
        ran = cli("audit", *FILES, *DOWN_14, *out)
        assert (ran.code, ran.out, list(tmp_path.iterdir())) == (4, "", [])
        assert "the kernel refused" in ran.err


def test_ctrl_c_is_neither_a_pass_nor_a_verdict(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(smt, "all_hold", interrupt)
    assert cli("audit", *FILES).code == 130


def test_verify_exits_1_and_names_the_claim(tmp_path):
    cli("audit", *FILES, *DOWN_14, "--out", tmp_path / "bundle")
    other = written(tmp_path, {"horizon": 3}, {"shortfall": [{"order": "O1", "unmet": 1}]})
    for option, path in zip(("--instance", "--envelope"), other, strict=True):
        ran = cli("verify", tmp_path / "bundle", option, path)
        assert (ran.code, ran.out) == (1, f"REFUSED: the bundle is about another {option[2:]}\n")
    (tmp_path / "bundle" / "certificates" / "day-1.json").unlink()
    ran = cli("verify", tmp_path / "bundle")
    assert (ran.code, ran.out.startswith("REFUSED: day 1: ")) == (1, True)


def test_the_demo_shows_each_kind_of_day(tmp_path):
    assert cli("demo", "--out", tmp_path / "demo").code == 0
    days = json.loads((tmp_path / "demo" / "summary.json").read_text())["days"]
    assert [day["status"] for day in days] == ["greedy", "exact", "infeasible"]
    assert cli("verify", tmp_path / "demo").code == 0


@pytest.mark.parametrize(
    ("options", "tag"), [(DOWN_14, "failure"), ((*DOWN_6, "--time-limit", 0), "error")]
)
def test_junit_has_a_test_for_each_rule_and_day(tmp_path, options, tag):
    cli("audit", *FILES, *options, "--junit", tmp_path / "audit.xml")
    suite = ElementTree.parse(tmp_path / "audit.xml").find("testsuite")
    assert (suite.get("tests"), suite.get(f"{tag}s")) == ("13", "1")
    assert [case.get("name") for case in suite if case.find(tag) is not None] == ["day 1"]


def test_names_stay_text_in_the_terminal_and_in_junit(tmp_path):
    files = written(tmp_path, rename={"O2": HOSTILE})
    ran = cli("audit", *files, *DOWN_14, "--junit", tmp_path / "audit.xml")
    shown = "[bold]\\x1b[31m|x\\ é\\n(assert false)<b>& needs 12 h"
    assert shown in ran.out
    assert shown in ElementTree.parse(tmp_path / "audit.xml").find(".//failure").get("message")


def test_the_same_input_gives_the_same_bytes_whatever_the_hash_seed_or_locale(tmp_path):
    files = written(tmp_path, envelope={"production": None}, rename={"O2": HOSTILE})
    results = []
    for seed, locale in (("1", "C"), ("2", "C.UTF-8")):
        out = tmp_path / seed
        arguments = ("audit", *files, *DOWN_14, "--no-split", "--json", "--out", out)
        ran = in_a_process(
            *arguments, PYTHONHASHSEED=seed, LC_ALL=locale, PYTHONUTF8="0", PYTHONCOERCECLOCALE="0"
        )
        results.append(
            (ran.stdout, {p.relative_to(out): p.read_bytes() for p in out.rglob("*.json*")})
        )
    assert results[0] == results[1]
    assert HOSTILE in json.loads(results[0][0])["days"][0]["causes"][0]["orders"]


def test_help_and_version_load_no_heavy_library():
    assert cli("--version").out == f"refinecheck {__version__}\n"
    imported = in_a_process("--help", PYTHONPROFILEIMPORTTIME="1").stderr.decode()
    assert "refinecheck.cli.main" in imported
    assert not [
        name for name in ("pydantic", "z3", "numpy", "rich", "networkx") if f" {name}\n" in imported
    ]
