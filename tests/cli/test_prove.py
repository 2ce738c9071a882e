import json
import re

from refinecheck import Envelope, Instance, Options, audit
from refinecheck.refine.days.step import StepRule
from refinecheck.solvers import cvc5_prover
from tests.support import cli


def test_both_provers_give_every_file_its_status(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ran = cli("prove", "--json", "--emit", "out")
    summary = json.loads(ran.out)
    assert [f for theorem in summary["theorems"] for f in theorem["failures"]] == []
    assert (ran.code, ran.err, summary["proved"]) == (0, "", True)
    checked = {o["file"]: o for theorem in summary["theorems"] for o in theorem["obligations"]}
    proofs = tmp_path / "out"
    assert set(checked) == {p.relative_to(proofs).as_posix() for p in proofs.glob("*/*.smt2")}
    for obligation in checked.values():
        assert obligation["answers"] == dict.fromkeys(["Z3", "cvc5"], obligation["status"])
    pooled = next(c for c in summary["theorems"][5]["counterexamples"] if c["case"] == "pool")
    plan = Instance(**pooled["instance"]), Envelope(**pooled["envelope"])
    assert audit(*plan, Options(**pooled["options"])).summary()["days"][0]["status"] == "exact"


def test_z3_checks_alone_without_the_extra(monkeypatch):
    monkeypatch.setattr(cvc5_prover, "installed", lambda: False)
    ran = cli("prove")
    *lines, last = ran.out.splitlines()
    assert ran.code == 0
    assert "refinecheck[cvc5]" in ran.err
    assert "says nothing of the Python kernel" in " ".join(lines)
    assert re.fullmatch(r"Theorem 4, completeness +proved +\d+ obligations +Z3 +[\d.]+ s", lines[8])
    assert last.startswith("All proved")


def test_a_step_that_never_finishes_a_job_exits_1(monkeypatch):
    monkeypatch.setattr(cvc5_prover, "installed", lambda: False)
    monkeypatch.setattr(StepRule, "step", lambda self, left, rate: (self.amount(left, rate), left))
    ran = cli("prove")
    assert ran.code == 1
    assert "work-balance-after-step.smt2: expected unsat, but Z3 says sat" in ran.out
    assert ran.out.splitlines()[-1].startswith("Not proved: invariants, soundness, termination")
