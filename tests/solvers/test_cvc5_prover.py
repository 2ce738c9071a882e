import pytest

from refinecheck.research.proving.provers import z3_answer
from refinecheck.solvers import cvc5_prover

POSITIVE = "(set-logic ALL)(declare-const x Real)(assert (> x 0.0))"
either_prover = pytest.mark.parametrize(
    "answer", [z3_answer, lambda script: cvc5_prover.answer(script, 100_000)], ids=["Z3", "cvc5"]
)


@either_prover
def test_the_answer_is_the_provers_own_whatever_status_is_stated(answer):
    assert answer(f"(set-info :status unsat){POSITIVE}(check-sat)") == "sat"
    assert answer(f"(set-info :status sat){POSITIVE}(assert (< x 0.0))(check-sat)") == "unsat"


@either_prover
def test_an_error_voids_the_answer(answer):
    assert answer(f"{POSITIVE}(assert (< y 0.0))(check-sat)").startswith("error")


def test_a_script_that_asks_nothing_has_no_answer():
    assert cvc5_prover.answer(POSITIVE, 100_000) == "error: no answer"


def test_effort_runs_out_as_unknown():
    cubes = "(+ (* a a a) (* b b b) (* c c c))"
    declared = "".join(f"(declare-const {name} Int)" for name in "abc")
    script = f"(set-logic ALL){declared}(assert (= {cubes} 33))(check-sat)"
    assert cvc5_prover.answer(script, 1_000) == "unknown"
