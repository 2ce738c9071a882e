import json
from xml.etree import ElementTree

import pytest

from tests.cases import quotas
from tests.cli.support import DOWN_6, DOWN_14, FILES, in_a_process, written
from tests.support import cli

HOSTILE = "[bold]\x1b[31m|x\\ é\n(assert false)<b>&"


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
    assert "Mon 2026-03-02: O2 needs 12 h of blue on A, which has 10 h" in ran.out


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


def test_evidence_that_the_kernel_refuses_is_never_a_verdict(monkeypatch, tmp_path):
    monkeypatch.setattr("refinecheck.refine.days.statuses.solve_day", lambda *_: {})
    for out in ((), ("--out", tmp_path / "bundle")):
        ran = cli("audit", *FILES, *DOWN_14, *out)
        assert (ran.code, ran.out, list(tmp_path.iterdir())) == (4, "", [])
        assert "the kernel refused" in ran.err


@pytest.mark.parametrize(
    ("options", "tag"), [(DOWN_14, "failure"), ((*DOWN_6, "--time-limit", 0), "error")]
)
def test_junit_has_a_test_for_each_rule_and_day(tmp_path, options, tag):
    cli("audit", *FILES, *options, "--junit", tmp_path / "audit.xml")
    suite = ElementTree.parse(tmp_path / "audit.xml").find("testsuite")
    assert (suite.get("tests"), suite.get(f"{tag}s")) == ("14", "1")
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
