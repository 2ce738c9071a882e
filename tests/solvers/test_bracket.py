"""The least value of a variable, by each route, against Z3 and the kernel."""

import random
from fractions import Fraction

import pytest

from refinecheck.files.writing.json_text import json_line
from refinecheck.kernel.bundle import parse
from refinecheck.kernel.proof import check_proof
from refinecheck.rules.linear import Row, System
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import NEVER
from refinecheck.solvers.exact import bracket as module
from refinecheck.solvers.exact.proofs import proof_to_json

LEAST = ("least",)


def random_system(rng, integers):
    """Needs that compete for limits, some of which the least value eases."""
    names = [("x", n) for n in range(rng.randint(2, 6))]
    rows = []
    for n in range(rng.randint(2, 7)):
        terms = {
            v: Fraction(rng.randint(1, 9), rng.choice([1, 1, 7])) for v in rng.sample(names, 2)
        }
        if n % 2:
            rows.append(
                Row(("need", n), {v: -c for v, c in terms.items()}, "<=", -rng.randint(1, 30))
            )
        else:
            eased = {LEAST: -1} if n == 0 or rng.random() < 0.7 else {}
            rows.append(Row(("limit", n), terms | eased, "<=", rng.randint(0, 9)))
    system = System(tuple(rows))
    return System(system.rows, frozenset(set(system.variables()) - {LEAST} if integers else ()))


@pytest.mark.parametrize("integers", [False, True])
@pytest.mark.parametrize("route", ["simplex", "HiGHS"])
def test_a_solution_and_a_proof_enclose_the_least_value(monkeypatch, route, integers):
    if route == "HiGHS":
        monkeypatch.setattr(module, "is_small", lambda _: False)
    rng, proved = random.Random(route), 0
    for _ in range(30):
        system = random_system(rng, integers)
        found = module.bracket(system, LEAST, NEVER)
        if found.values is None:
            assert smt.solve(system) == "unsat"
            continue
        assert system.holds(found.values) and found.values.get(LEAST, 0) == found.at_most
        assert found.at_least == found.at_most or (integers and route == "HiGHS")
        if found.at_least:
            rows = {row.name: row.given({LEAST: found.at_least})[1::2] for row in system.rows}
            eased = [row.name for row in system.rows if LEAST in row.terms]
            proof = parse("proof", json_line(proof_to_json(found.proof)).encode())
            proved += bool(check_proof(proof, rows, system.integers, eased))
    assert proved > 10
