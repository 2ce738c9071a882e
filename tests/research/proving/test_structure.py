"""`prove` fails unless its claims add up to its theorems, and its files have the stated form."""

import re

import pytest
import z3

from refinecheck.research.proving import check, theorems
from refinecheck.research.proving.greedy import invariants, run, soundness
from refinecheck.research.proving.logic import sums
from refinecheck.research.proving.logic.claims import Mutant, Use
from refinecheck.research.proving.provers import Prover, z3_answer
from tests.support import ROOT

PROOFS = ROOT / "proofs"
THEOREMS = theorems.theorems()
FILES = theorems.files()
GIVEN = invariants.given.start.sum(run.day.any_job)


def results(monkeypatch, name=None, change=None):
    """With the claim of that name replaced by others, and no obligation put to a prover."""

    def changed(theorem):
        def sections():
            for section in theorem.sections():
                claims = [change(c) if c.goal.name == name else [c] for c in section.claims]
                yield section._replace(claims=[claim for some in claims for claim in some])

        return theorem._replace(sections=sections)

    monkeypatch.setattr(check, "theorems", lambda: list(map(changed, THEOREMS)))
    monkeypatch.setattr(theorems.Theorem, "obligations", lambda self: iter(()))
    return list(check.check_all([Prover("none", "0", str)]))


def given(*facts):
    return lambda claim: [claim._replace(given=[*claim.given, *facts])]


def using(use):
    return lambda claim: [claim._replace(uses=[use])]


def deleted(claim):
    return []


@pytest.mark.parametrize(
    ("name", "change", "failure"),
    [
        ("work-balance-after-step", deleted, "lacks its step, work-balance-after-step"),
        ("compatible-at-start", deleted, "lacks its base, compatible-at-start"),
        ("no-carry-next-day", deleted, "lacks its step, no-carry-next-day"),
        ("sum-update-step", deleted, "lacks its step, sum-update-step"),
        ("whole-floor", deleted, "uses the lemma whole-floor before it is proved"),
        ("on-time", deleted, "on-time is not proved"),
        ("done", lambda claim: given(claim.goal)(claim), "done uses done before it is proved"),
        ("fits-after-step", lambda claim: given(claim.goal)(claim), "uses fits-after-step before"),
        ("work-balance-at-start", given(invariants.WORK_BALANCE.now), "uses work-balance before"),
        ("time-in-range", given(invariants.NONE_NEGATIVE.now), "uses none-negative before"),
        ("whole-after-step", given(soundness.FINISHED), "may not assume finished"),
        ("whole-at-start", given(run.STEP), "may not assume step-taken"),
        ("fulfilled", lambda c: [c._replace(goal=soundness.FINISHED)], "a claim and a hypothesis"),
        ("fulfilled", given(soundness.FINISHED.defined_as(False)), "means something else"),
        *(
            ("work-balance-at-start", using(use), "no instance of the lemma sum-zero")
            for use in (
                Use("sum-zero", (), lambda: z3.BoolVal(True), GIVEN.value == 0),
                sums.zero(GIVEN)._replace(conclusion=z3.BoolVal(False)),
                sums.zero(GIVEN._replace(term=lambda _: z3.RealVal(0))),
                sums.zero(GIVEN._replace(value=run.NOW.work(run.job))),
            )
        ),
    ],
)
def test_a_broken_argument_fails(monkeypatch, name, change, failure):
    failures = [text for result in results(monkeypatch, name, change) for text in result.failures]
    assert any(failure in text for text in failures), failures


def test_the_readme_lists_exactly_what_each_theorem_assumes(monkeypatch):
    guide = (PROOFS / "README.md").read_text("utf-8")
    for result in results(monkeypatch):
        assert result.proved
        row = re.search(rf"^\| {result.theorem.number} \|.*\|(.*)\|$", guide, re.MULTILINE)
        assert sorted(re.findall(r"`([^`]+)`", row[1])) == result.hypotheses


def test_the_example_is_the_obligation_that_is_checked():
    example = (PROOFS / "example.smt2").read_text("utf-8")
    assert example == FILES["1-invariants/work-balance-at-start.smt2"]


def test_no_two_obligations_share_a_file():
    assert len(FILES) == sum(len(list(theorem.obligations())) for theorem in THEOREMS)


@pytest.mark.parametrize("theorem", THEOREMS, ids=lambda theorem: theorem.name)
def test_every_theorem_has_mutants_and_every_hypothesis_a_witness(theorem):
    assert any(obligation.kind == "mutant" for obligation in theorem.obligations())
    for section in theorem.sections():
        witnesses = [o.text for o in section.obligations() if o.kind == "witness"]
        for fact in (fact for claim in section.claims for fact in claim.given):
            asserted = [text.split("; The hypotheses.")[1] for text in witnesses]
            assert asserted and all(fact.name in text for text in asserted)


@pytest.mark.parametrize("theorem", THEOREMS, ids=lambda theorem: theorem.name)
def test_a_mutant_is_satisfiable_only_because_of_its_mistake(theorem):
    answers = set()
    for section in theorem.sections():
        no_mistake = [Mutant("none", "nothing is wrong", [])]
        claims = [claim._replace(mutants=no_mistake) for claim in section.claims if claim.mutants]
        obligations = section._replace(claims=claims).obligations()
        answers |= {z3_answer(o.text) for o in obligations if o.kind == "mutant"}
    assert answers == {"unsat"}


def test_a_proof_fixes_no_size_and_no_rate():
    for theorem in THEOREMS:
        for obligation in theorem.obligations():
            if obligation.kind == "proof":
                assert "declare-datatype" not in obligation.text
                assert "(define-fun rate " not in obligation.text


def test_every_file_is_commented_and_states_its_status():
    for path, text in FILES.items():
        assert text.startswith("; Written by refinecheck.\n; ") and text.endswith(
            "(check-sat)\n"
        ), path
        assert len(re.findall(r"^\(set-info :status (?:un)?sat\)$", text, re.MULTILINE)) == 1, path


def test_no_parameter_hides_a_symbol():
    for path, text in FILES.items():
        symbols = set(re.findall(r"\((?:declare|define)-fun (\S+)", text))
        headers = re.findall(r"\(define-fun \S+ \((\(.*?\))\)", text)
        parameters = {name for header in headers for name in re.findall(r"\((\S+) ", header)}
        assert not symbols & parameters, path
