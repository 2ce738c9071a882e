"""What no single obligation shows: that the obligations add up to the theorems."""

import re
from graphlib import TopologicalSorter

import pytest

from refinecheck.research.proving.logic.claims import Mutant
from refinecheck.research.proving.provers import z3_answer
from refinecheck.research.proving.theorems import files, theorems
from tests.support import ROOT

PROOFS = ROOT / "proofs"
THEOREMS = theorems()
FILES = files()
INDUCTIONS = [("-at-start", "-after-step"), ("-on-day-1", "-next-day")]


def claims_of(*numbers):
    sections = (section for number in numbers for section in THEOREMS[number].sections())
    return {claim.goal.name: claim for section in sections for claim in section.claims}


def base_and_step(fact, claims):
    pairs = ([fact + suffix for suffix in suffixes] for suffixes in INDUCTIONS)
    return next((pair for pair in pairs if fact not in claims and set(pair) <= set(claims)), None)


def assumed_by(number):
    """The hypotheses that a theorem needs, directly or not, and that no claim proves."""
    claims = claims_of(*THEOREMS[number].rests_on, number)
    seen, waiting, assumed = set(), list(claims_of(number)), set()
    while waiting:
        if (fact := waiting.pop()) in seen:
            continue
        seen.add(fact)
        if fact in claims:
            waiting += [hypothesis.name for hypothesis in claims[fact].given]
        elif pair := base_and_step(fact, claims):
            waiting += pair
        else:
            assumed.add(fact)
    return assumed


def test_the_example_is_the_obligation_that_is_checked():
    assert (PROOFS / "farkas.smt2").read_text("utf-8") == FILES["6-certificates/farkas.smt2"]


def test_no_two_obligations_share_a_file():
    assert len(FILES) == sum(len(list(theorem.obligations())) for theorem in THEOREMS)


@pytest.mark.parametrize("number", [1, 2, 3, 4, 6, 7])
def test_the_readme_lists_exactly_what_a_theorem_assumes(number):
    guide = (PROOFS / "README.md").read_text("utf-8")
    chapter = guide.split(f"\n## {number}. ")[1].split("\n## ")[0]
    hypotheses = chapter.split("\nHypotheses: ")[1].split("\n\n")[0]
    assert set(re.findall(r"`([^`]+)`", hypotheses)) == assumed_by(number)


@pytest.mark.parametrize("number", [1, 2, 3, 4, 5, 6, 7])
def test_no_argument_is_circular_but_for_an_induction_step(number):
    claims = claims_of(*THEOREMS[number].rests_on, number)
    needs = {goal: [fact.name for fact in claim.given] for goal, claim in claims.items()}
    for fact in {fact for facts in needs.values() for fact in facts}:
        if pair := base_and_step(fact, claims):
            needs[fact] = pair[:1]
    assert set(TopologicalSorter(needs).static_order()) >= set(claims)


def test_every_lemma_that_is_applied_is_proved():
    proved = set(claims_of(0))
    for theorem in THEOREMS:
        for claim in claims_of(theorem.number).values():
            for lemma in {use.lemma for use in claim.uses}:
                assert lemma in proved or {f"{lemma}-base", f"{lemma}-step"} <= proved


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
        assert text.startswith("; ") and text.endswith("(check-sat)\n"), path
        assert len(re.findall(r"^\(set-info :status (?:un)?sat\)$", text, re.MULTILINE)) == 1, path


def test_no_parameter_hides_a_symbol():
    for path, text in FILES.items():
        symbols = set(re.findall(r"\((?:declare|define)-fun (\S+)", text))
        headers = re.findall(r"\(define-fun \S+ \((\(.*?\))\)", text)
        parameters = {name for header in headers for name in re.findall(r"\((\S+) ", header)}
        assert not symbols & parameters, path
