"""The provers. Their effort is counted in their own steps, so a slow machine changes no answer."""

from collections.abc import Callable
from typing import Any, NamedTuple

import z3

from refinecheck.errors import ToolError
from refinecheck.model.numbers import Number, exact
from refinecheck.solvers import cvc5_prover

# Each is many times what any obligation needs, and ends a hopeless search within seconds.
Z3_EFFORT = 5_000_000
CVC5_EFFORT = 2_000_000


class Prover(NamedTuple):
    name: str
    version: str
    answer: Callable[[str], str]
    """From a script to "sat", "unsat", "unknown", or an error message."""


def installed() -> list[Prover]:
    provers = [Prover("Z3", z3.get_version_string(), z3_answer)]
    if cvc5_prover.installed():
        provers.append(Prover("cvc5", cvc5_prover.version(), cvc5_answer))
    return provers


def cvc5_answer(script: str) -> str:
    return cvc5_prover.answer(script, CVC5_EFFORT)


def z3_answer(script: str) -> str:
    try:
        return _solved(script)[0]
    except z3.Z3Exception as error:
        return f"error: {error}"


def z3_model(script: str) -> dict[str, Number]:
    """Values for the constants of a satisfiable script, with 1 for true."""
    answer, solver = _solved(script)
    if answer != "sat":
        raise ToolError(f"Z3 was asked for a model and said {answer}")
    model = solver.model()
    values = {c.name(): model.eval(c()) for c in model if not c.arity()}
    return {
        name: int(z3.is_true(value)) if z3.is_bool(value) else exact(value.as_string())
        for name, value in values.items()
        if z3.is_bool(value) or z3.is_rational_value(value)
    }


def _solved(script: str) -> tuple[str, Any]:
    # A context of its own keeps the search independent of earlier ones. The plain core solver,
    # unlike Z3's default tactics, never switches method by the clock.
    solver = z3.SimpleSolver(ctx=z3.Context())
    solver.set(rlimit=Z3_EFFORT)
    solver.from_string(script)
    answer = str(solver.check())
    if answer == "unknown" and "keyboard" in solver.reason_unknown():
        raise KeyboardInterrupt  # Z3 catches Ctrl-C itself while it searches
    return answer, solver
