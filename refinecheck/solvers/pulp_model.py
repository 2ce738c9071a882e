"""A program as a PuLP model, for users to export or to hand to a solver of their own."""

import math
import re
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pulp

from refinecheck.errors import InputError
from refinecheck.rules.linear import Key
from refinecheck.solvers.highs import Solution
from refinecheck.solvers.program import Program

_LONGEST_NAME = 80  # PuLP's own limit for LP files is 100


def pulp_model(program: Program, name: str) -> Any:
    """A `pulp.LpProblem` to maximise, whose names spell the program's keys in plain letters."""
    return _build(program, name)[0]


def model_text(model: Any, *, as_mps: bool) -> str:
    """As an LP file or an MPS file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model")
        if as_mps:
            model.writeMPS(str(path), with_objsense=True)
        else:
            model.writeLP(str(path))
        return path.read_text(encoding="ascii")


def solve_with(solver: Any, program: Program) -> Solution:
    """By one of PuLP's solvers, under whatever limits it was given."""
    model, variables = _build(program, "window")
    try:
        outcome = model.solve(solver)
    except pulp.PulpSolverError as error:
        raise InputError(f"the solver that was given cannot run: {error}") from None
    # PuLP 3 calls the status "Optimal" after a time limit, and only `sol_status` tells.
    if hasattr(outcome, "has_solution"):  # PuLP 4
        is_found, is_best = outcome.has_solution, outcome.status.name == "Optimal"
    else:
        is_best = model.sol_status == pulp.LpSolutionOptimal
        is_found = is_best or model.sol_status == pulp.LpSolutionIntegerFeasible
    if not is_found:
        return Solution("stopped")
    found = zip(
        program.columns, program.variables, (v.value() or 0 for v in variables), strict=True
    )
    values = {key: float(round(x) if variable.integer else x) for key, variable, x in found}
    return Solution("optimal" if is_best else "stopped", values)


def _build(program: Program, name: str) -> tuple[Any, list[Any]]:
    model = pulp.LpProblem(name, pulp.LpMaximize)
    variables = [
        model.add_variable(
            label,
            low if math.isfinite(low) else None,
            high if math.isfinite(high) else None,
            pulp.LpInteger if integer else pulp.LpContinuous,
        )
        for label, (low, high, integer, _) in zip(
            _labels(program.columns), program.variables, strict=True
        )
    ]
    model.setObjective(_sum(zip(variables, (v.gain for v in program.variables), strict=True)))
    rows = [row for row in program.constraints if row.terms or not row.low <= 0 <= row.high]
    for label, (_, terms, low, high) in zip(_labels(row.name for row in rows), rows, strict=True):
        total = _sum((variables[column], weight) for column, weight in terms.items())
        holds = total == low if low == high else total <= high if high < math.inf else total >= low
        model.addConstraint(holds, label)
    return model, variables


def _labels(keys: Iterable[Key]) -> Iterator[str]:
    """Safe in any model file. Keys that would read the same are told apart by their number."""
    seen = set()
    for number, key in enumerate(keys):
        label = re.sub("[^A-Za-z0-9]", "_", "_".join(map(str, key)))[:_LONGEST_NAME]
        while label in seen:
            label += f"_{number}"
        seen.add(label)
        yield label


def _sum(terms: Iterable[tuple[Any, float]]) -> Any:
    if hasattr(pulp.LpAffineExpression, "from_list"):  # PuLP 4
        return pulp.LpAffineExpression.from_list(list(terms))
    return pulp.LpAffineExpression(terms)
