import random
import shutil
import subprocess
from fractions import Fraction

import pytest

from refinecheck.files.writing.vipr import vipr_text
from refinecheck.rules.executability import day_system
from refinecheck.rules.linear import Row, System
from refinecheck.solvers.deadline import NEVER
from refinecheck.solvers.exact.outcome import Refuted
from refinecheck.solvers.exact.proofs import Branch, Farkas, Round
from refinecheck.solvers.integer.integer_search import settle_system
from tests.refine.integer.days import random_day, random_system

needs_viprchk = pytest.mark.skipif(not shutil.which("viprchk"), reason="viprchk is not on PATH")

X, Y = ("x",), ("y",)
HALF = System(
    (Row(("low",), {X: 2}, ">=", 1), Row(("high",), {X: 2, Y: Fraction(1, 3)}, "<=", 1)),
    frozenset([X, Y]),
)
BY_ROUNDING = (Round({("high",): Fraction(1, 2)}), Farkas({0: 2, ("low",): 1}))
BY_BRANCHING = (Branch({X: 1}, 0), Farkas({0: 2, ("low",): 1}), Farkas({0: 2, ("high",): 1}))


def derivations(proof):
    return vipr_text(HALF, proof).split("SOL 0\n")[1].splitlines()


def accepted(tmp_path, system, proof):
    path = tmp_path / "proof.vipr"
    path.write_text(vipr_text(system, proof))
    return subprocess.run(["viprchk", path], capture_output=True, check=False).returncode == 0


def test_states_the_system_with_its_variables_not_negative():
    assert vipr_text(HALF, BY_ROUNDING).split("DER")[0].splitlines() == [
        *("VER 1.0", "VAR 2", "x", "y", "INT 2", "0 1", "OBJ min 0", "CON 4 2"),
        "nonnegative:x G 0 1 0 1",
        "nonnegative:y G 0 1 1 1",
        "low L -1 1 0 -2",
        "high L 1 2 0 2 1 1/3",
        *("RTP infeas", "SOL 0"),
    ]


def test_rounding_drops_fractions_by_the_lower_bounds():
    assert derivations(BY_ROUNDING) == [
        "DER 2",
        "step0 L 0 1 0 1 { rnd 2 1 -1/6 3 1/2 } -1",
        "step1 L -1 0 { lin 2 2 1 4 2 } -1",
    ]


def test_a_branch_is_two_assumptions_and_their_union():
    assert derivations(BY_BRANCHING) == [
        "DER 5",
        "step0 L 0 1 0 1 { asm } -1",
        "step1 L -1 0 { lin 2 2 1 4 2 } -1",
        "else0 G 1 1 0 1 { asm } -1",
        "step2 L -1 0 { lin 3 1 -1/3 3 1 6 -2 } -1",
        "both0 L -1 0 { uns 5 4 7 6 } -1",
    ]


def test_names_stay_single_distinct_words():
    variables = [("a b", "c"), ("a", "b c"), ("a:b", "c"), ("a", "b:c"), ("红\n%",)]
    system = System((Row(("{ asm }",), dict.fromkeys(variables, 1), "<=", -1),))
    text = vipr_text(system, (Farkas({("{ asm }",): 1}),))
    assert text.isascii()
    assert len(set(text.split("VAR 5")[1].split("INT")[0].split())) == 5
    assert "{ asm }" not in text


def test_numbers_of_any_length():
    system = System((Row(("r",), {X: 10**3000}, "<=", -(10**3000)),))
    assert f" -1{'0' * 6000} " in vipr_text(system, (Farkas({("r",): 10**3000}),))


@needs_viprchk
@pytest.mark.parametrize("proof", [BY_ROUNDING, BY_BRANCHING])
def test_viprchk_wants_every_step(tmp_path, proof):
    assert accepted(tmp_path, HALF, proof)
    assert not accepted(tmp_path, HALF, proof[:-1])


@needs_viprchk
def test_viprchk_accepts_random_proofs_and_rejects_altered_ones(tmp_path):
    rng = random.Random(1)
    systems = [random_system(rng, rng.choice([0, 1, 4])) for _ in range(60)]
    systems += [day_system(random_day(rng, 8, 3, 900, no_split=True)) for _ in range(60)]
    kinds = set()
    for system in systems:
        if isinstance(outcome := settle_system(system, NEVER), Refuted):
            *steps, last = proof = outcome.proof
            kinds |= set(map(type, proof))
            assert accepted(tmp_path, system, proof)
            assert not accepted(tmp_path, system, (*steps, Farkas({})))
            turned = Farkas({row: -weight for row, weight in last.weights.items()})
            assert not accepted(tmp_path, system, (*steps, turned))
    assert kinds == {Farkas, Round, Branch}
