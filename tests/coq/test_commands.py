"""`audit --emit-coq` and `verify --coq`, with Coq."""

import json
import shutil
import subprocess

import pytest

from refinecheck.auditing.coq import building
from refinecheck.kernel import verify as kernel
from tests.forging import altered, honest, written
from tests.support import TWO_PRESSES, cli

pytestmark = pytest.mark.coq

HOSTILE = 'A *) Axiom "oops : False. (* 压机\n'


@pytest.fixture
def quick(compiled, monkeypatch):
    """The library is copied, and not compiled again."""

    def build(folder, texts, goal, show):
        shutil.copytree(compiled, folder, dirs_exist_ok=True)
        for module in ("Plan", "Evidence"):
            building.run_coq(folder, module, texts[f"{module}.v"])

    monkeypatch.setattr(building, "build", build)


def make(folder):
    return subprocess.run(["make"], cwd=folder, capture_output=True, text=True, check=False)


def test_the_folder_builds_by_itself_and_fails_if_it_is_changed(tmp_path):
    for name in ("instance.json", "envelope.json"):
        text = (TWO_PRESSES / name).read_text().replace('"A"', json.dumps(HOSTILE.strip()))
        (tmp_path / name).write_text(text, "utf-8")
    folder = tmp_path / "a proof"
    ran = cli("audit", tmp_path / "instance.json", tmp_path / "envelope.json", "--emit-coq", folder)
    assert ran.code == 0
    built = make(folder)
    assert built.returncode == 0, built.stderr
    assert "Verdict.out:Closed under the global context" in built.stdout

    verdict = (folder / "Verdict.v").read_text("utf-8")
    start, end = verdict.index("Proof. vm_cast"), verdict.index("Qed.") + len("Qed.")
    (folder / "Verdict.v").write_text(f"{verdict[:start]}Admitted.{verdict[end:]}", "utf-8")
    built = make(folder)
    assert built.returncode != 0 and "Axioms:" in built.stdout

    (folder / "Verdict.v").write_text(verdict, "utf-8")
    plan = (folder / "Plan.v").read_text("utf-8")
    (folder / "Plan.v").write_text(plan.replace("table 24", "table 23"), "utf-8")
    built = make(folder)
    assert built.returncode != 0 and "Verdict.v" in built.stderr


def test_verify_proves_a_verdict_from_the_sources(tmp_path):
    ran = cli("verify", written(honest("unsplit"), tmp_path), "--coq")
    assert ran.code == 0
    assert ran.out.startswith("PROVED in Coq, with no axioms: the plan as audited cannot be run")
    assert "Outside the theorem: " in ran.out


def test_a_linked_day_exits_3(quick, tmp_path):
    ran = cli("verify", written(honest("linked"), tmp_path), "--coq")
    assert ran.code == 3
    assert ran.out.startswith("NOT PROVED IN COQ. The Coq checker does not cover linked days")


@pytest.mark.parametrize(
    ("kind", "changes", "fault"),
    [
        ("farkas", {"options/downtime": []}, "day 1: the certificate does not hold"),
        ("exact", {"schedule/allocations/0/quantity": 1}, "day 1: the schedule is not executable"),
        (
            "invalid",
            {"summary/violations": [], "summary/verdict": "executable"},
            "whether the rule mold-copies holds is stated wrongly",
        ),
    ],
)
def test_coq_refuses_what_a_broken_kernel_accepts(
    quick, monkeypatch, tmp_path, kind, changes, fault
):
    monkeypatch.setattr(
        kernel, "check_documents", lambda parsed, *_: parsed["summary.json"]["verdict"]
    )
    written(altered(kind, changes), tmp_path)
    assert cli("verify", tmp_path).code == 0
    ran = cli("verify", tmp_path, "--coq")
    assert ran.code == 1
    assert ran.out.startswith("REFUSED by Coq") and fault in ran.out
