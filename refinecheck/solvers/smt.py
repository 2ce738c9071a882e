"""Z3, given SMT-LIB text, which is far faster than building its terms in Python.

Z3's parameters belong to the whole process. So ours are set on each solver, where they also
override the caller's, and values are read as numbers, since printing follows those parameters.
"""

import math
import threading
from collections.abc import Iterable, Mapping
from typing import Any, Literal

import z3

from refinecheck.errors import ToolError
from refinecheck.limits import MAX_DERIVED_DIGITS
from refinecheck.model.numbers import Number, divide
from refinecheck.rules.linear import Key, Row, System, Values
from refinecheck.solvers.deadline import NEVER, Deadline
from refinecheck.solvers.smtlib import declarations, formula, numeral

NoValues = Literal["unsat", "unknown"]

_NO_LIMIT = 2**32 - 1
_CLOCK_ERROR = 0.05  # seconds by which the timer of Z3 may run ahead of ours
_local = threading.local()


def start_afresh() -> None:
    """Forget earlier work: which of several solutions Z3 finds depends on it."""
    _local.is_stale = True  # a new context takes as long as ten queries, and most audits need none


def all_hold(rows: Iterable[Row], values: Mapping[Key, Number]) -> bool:
    """Whether the rows hold once every variable is replaced by its value."""
    formulas = (formula(row, lambda variable: numeral(values.get(variable, 0))) for row in rows)
    assertions = "".join(f"(assert {text})" for text in formulas)
    answer, _ = _check(z3.SimpleSolver, assertions, NEVER)
    if answer == "unknown":
        raise ToolError("Z3 could not decide whether the envelope is valid")
    return answer == "sat"


def solve(system: System, deadline: Deadline = NEVER) -> Values | NoValues:
    """Values that satisfy the system exactly."""
    if vars(_local).pop("is_stale", False):
        vars(_local).pop("context", None)
    variables = system.variables()
    symbols = {variable: f"v{index}" for index, variable in enumerate(variables)}
    declared, terms = declarations(symbols, system.integers)
    assertions = (f"(assert {formula(row, terms.__getitem__)})" for row in system.rows)
    answer, solver = _check(z3.Solver, "".join((*declared, *assertions)), deadline)
    if answer != "sat":
        return "unsat" if answer == "unsat" else "unknown"
    values = _values(solver, variables)
    if isinstance(values, dict) and not system.holds(values):
        raise ToolError("Z3 returned values that break the rows that it was given")
    return values


def _check(kind: Any, script: str, deadline: Deadline) -> tuple[str, Any]:
    """The answer of a new solver of that kind, and the solver."""
    if deadline.passed:
        return "unknown", None
    solver = kind(ctx=_context())
    try:
        milliseconds = math.ceil(min(deadline.seconds_left * 1000, _NO_LIMIT))
        solver.set(timeout=max(1, milliseconds), rlimit=0, ctrl_c=True)
        solver.set("smt.max_conflicts", _NO_LIMIT)
        solver.set(model=True)
        solver.from_string(script)
        answer = str(solver.check())
        reason = solver.reason_unknown() if answer == "unknown" else ""
    except z3.Z3Exception as error:
        del _local.context  # Z3 goes on after an error, and nothing that it then says can be used
        answer, reason = "unknown", str(error)
        if "canceled" not in reason and "timeout" not in reason:
            raise ToolError(f"Z3 failed: {reason[:200]}") from None
    # Z3 catches Ctrl-C itself while it searches. It may report that as it does a timeout.
    if "keyboard" in reason or ("canceled" in reason and deadline.seconds_left > _CLOCK_ERROR):
        raise KeyboardInterrupt
    return answer, solver


def _values(solver: Any, variables: list[Key]) -> Values | Literal["unknown"]:
    model = solver.model()
    context, found = model.ctx.ref(), model.model
    values: Values = dict.fromkeys(variables, 0)
    # Z3's own functions, since wrapping each value in a Python object takes several times longer.
    for index in range(z3.Z3_model_get_num_consts(context, found)):
        constant = z3.Z3_model_get_const_decl(context, found, index)
        name = z3.Z3_get_symbol_string(context, z3.Z3_get_decl_name(context, constant))
        if name[0] == "v" and name[1:].isdigit():
            value = z3.Z3_model_get_const_interp(context, found, constant)
            top, _, bottom = z3.Z3_get_numeral_string(context, value).partition("/")
            if max(len(top), len(bottom)) > MAX_DERIVED_DIGITS:
                return "unknown"
            values[variables[int(name[1:])]] = divide(int(top), int(bottom or 1))
    return values


def _context() -> z3.Context:
    if not hasattr(_local, "context"):
        _local.context = z3.Context(model=True, proof=False, rlimit=0, timeout=_NO_LIMIT)
    return _local.context
