"""What `--emit-coq` writes, and what `verify --coq` says, where no Coq is needed."""

import json
import re

import pytest

from refinecheck import Envelope, Instance, Options
from refinecheck.auditing.coq import coverage
from refinecheck.auditing.coq.development import development_of, library
from refinecheck.auditing.coq.syntax import comment
from tests.cases import down, run
from tests.forging import AUDITS, REMOVE, altered, honest, written
from tests.support import FIXTURES, TWO_PRESSES, cli

PLAN = TWO_PRESSES / "instance.json", TWO_PRESSES / "envelope.json"


@pytest.fixture
def no_coq(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))


def test_without_coq_it_says_how_to_install_it(no_coq, tmp_path):
    ran = cli("verify", written(honest("greedy"), tmp_path), "--coq")
    assert (ran.code, ran.out) == (2, "")
    assert "apt-get install coq" in ran.err


def test_a_bundle_that_the_kernel_refuses_never_reaches_coq(no_coq, tmp_path):
    forged = altered("farkas", {"summary/verdict": "executable"})
    assert cli("verify", written(forged, tmp_path), "--coq").code == 1


def test_a_run_list_is_not_covered(no_coq, tmp_path):
    assert cli("audit", FIXTURES / "runs/mid-day-change.json", "--out", tmp_path / "b").code == 0
    ran = cli("verify", tmp_path / "b", "--coq")
    assert ran.code == 3
    assert ran.out.startswith("NOT PROVED IN COQ. The Coq checker does not cover run lists.")


def test_emitting_needs_no_coq_and_replaces_only_its_own_files(no_coq, tmp_path):
    (tmp_path / "notes.v").write_text("mine")
    for options, verdict in (
        ([], "Executable"),
        (["--downtime", TWO_PRESSES / "down-14h.csv"], "Infeasible"),
    ):
        assert f"Wrote {tmp_path}" in cli("audit", *PLAN, *options, "--emit-coq", tmp_path).out
        theorem = f"Theorem verdict : Spec.is_true_verdict Plan.plan Spec.{verdict}."
        assert theorem in (tmp_path / "Verdict.v").read_text("utf-8")
    assert {p.name for p in tmp_path.iterdir()} == {
        *library(),
        "Plan.v",
        "Evidence.v",
        "Verdict.v",
        "notes.v",
    }
    (tmp_path / "Makefile").write_text("mine")
    assert cli("audit", *PLAN, "--emit-coq", tmp_path).code == 2
    assert (tmp_path / "Makefile").read_text() == "mine"


@pytest.mark.parametrize("kind", [kind for kind in AUDITS if kind != "linked"])
def test_every_other_kind_of_bundle_is_covered(kind):
    development = development_of(honest(kind))
    assert development.gaps == []
    assert development.verdict == json.loads(honest(kind)["summary.json"])["verdict"]


@pytest.mark.parametrize(
    ("kind", "changes", "gap", "proved"),
    [
        ("linked", {}, "linked days", "undecided"),
        (
            "unsplit",
            {"day-1/proof/0/rule": "patterns"},
            "the proof rule patterns (day 1)",
            "undecided",
        ),
        ("farkas", {"day-1/proof/0/strict": True}, "the proof rule farkas (day 1)", "infeasible"),
        ("farkas", {"day-1/proof/0/weights/0/0/0": "cut"}, "the row or variable cut", "infeasible"),
        ("conflict", {"open-tables/proof/0/rule": "new"}, "the proof rule new", "undecided"),
        ("greedy", {"summary/days/0/status": "timed"}, "the status timed", None),
        ("invalid", {"summary/violations/0/rule": "noise"}, "the rule noise", None),
        ("greedy", {"instance/crews": []}, "crews in instance.json", None),
        ("greedy", {"instance/machines/1/tonnage": 5}, "the column tonnage of machines", None),
        ("greedy", {"envelope/fulfillment/0/machine": "A"}, "the column machine of", None),
        ("greedy", {"options/overtime": True}, "overtime in options.json", None),
        ("greedy", {"options/as_runs": True}, "run lists", None),
        ("greedy", {"envelope/installed": REMOVE}, "an audit would refuse, at installed", None),
        ("greedy", {"envelope/format": "refinecheck-envelope/3"}, "the format", None),
        ("greedy", {"instance/setters": 1}, "the timetable that setters need", "executable"),
        ("farkas", {"instance/molds/0/family": True}, "family molds", None),
    ],
)
def test_what_is_not_on_the_lists_is_named(kind, changes, gap, proved):
    development = development_of(altered(kind, changes))
    assert gap in development.gaps[0]
    assert development.verdict == proved
    assert "Theorem verdict " not in development.texts["Verdict.v"]


def test_other_claims_are_named_even_if_they_are_new():
    development = development_of(altered("snapped", {"summary/forecast": 1}))
    assert {"the snapping", "forecast"} <= set(development.side_claims)
    assert "the explanations" in development_of(run(downtime=down(("A", 1, 14))).files).side_claims


def test_the_lists_hold_every_field_that_there_is():
    """A new one is safe, since it is named as not covered. This is the reminder to cover it."""
    for file, record in (("instance", Instance), ("envelope", Envelope), ("options", Options)):
        tables = coverage._INPUTS[f"{file}.json"]
        assert set(record.model_fields) == {*tables[""].split(), *tables} - {""}


def test_a_name_cannot_leave_its_comment():
    assert comment('压机 *) Axiom "x\n') == "(* 压机 <U+002A><U+0029> Axiom <U+0022>x<U+000A> *)"


def test_the_library_admits_nothing():
    for name, text in library().items():
        found = re.findall(r"\b(?:Admitted|admit|Axioms?|Parameters?|Conjecture|Unset)\b", text)
        assert found == [], name
