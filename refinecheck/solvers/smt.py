"""Z3, driven through SMT-LIB text, which is far faster than building its terms in Python."""

import math
import re
import threading
from collections.abc import Iterable, Mapping
from typing import Literal

import z3

from refinecheck.errors import ToolError
from refinecheck.limits import MAX_DERIVED_DIGITS
from refinecheck.model.numbers import Number, divide, is_too_long
from refinecheck.rules.linear import Key, Row, System, Terms, Values
from refinecheck.solvers.deadline import NEVER, Deadline
from refinecheck.solvers.smtlib import declarations, formula, linear_sum, numeral

NoValues = Literal["unsat", "unknown"]

_NO_TIMEOUT = 2**32 - 1
_VALUE = re.compile(r"\(v(\d+)\s+(\(-\s+)?(?:\(/\s+)?(\d+)(?:\.0)?(?:\s+(\d+)(?:\.0)?)?\)")
_local = threading.local()


def start_afresh() -> None:
    """Forget earlier work: which of several solutions Z3 finds depends on it, despite `reset`."""
    _local.is_stale = True  # a new context takes as long as ten queries, and most audits need none


def all_hold(rows: Iterable[Row], values: Mapping[Key, Number]) -> bool:
    """Whether the rows hold once every variable is replaced by its value."""
    formulas = (formula(row, lambda variable: numeral(values.get(variable, 0))) for row in rows)
    assertions = "".join(f"(assert {text})" for text in formulas)
    answer = _check(f"(reset)(set-logic QF_LRA){assertions}", NEVER)
    if answer == "unknown":
        raise ToolError("Z3 could not decide whether the envelope is valid")
    return answer == "sat"


def solve(system: System, deadline: Deadline = NEVER) -> Values | NoValues:
    """Values that satisfy the system exactly."""
    return _solve(system, None, deadline)


def maximize(system: System, objective: Terms, deadline: Deadline = NEVER) -> Values | NoValues:
    """A best solution for a bounded objective. A second query confirms that none is better."""
    return _solve(system, objective, deadline)


def _solve(system: System, objective: Terms | None, deadline: Deadline) -> Values | NoValues:
    if vars(_local).pop("is_stale", False):
        _local.context = z3.Context()
    variables = system.variables()
    symbols = {variable: f"v{index}" for index, variable in enumerate(variables)}
    declared, terms = declarations(symbols, system.integers)
    assertions = (f"(assert {formula(row, terms.__getitem__)})" for row in system.rows)
    problem = "".join(("(reset)(set-logic ALL)", *declared, *assertions))
    goal = linear_sum(objective or {}, terms.__getitem__)
    script = f"{problem}(maximize {goal})" if objective else problem
    best: Values | NoValues = "unsat"
    while (answer := _check(script, deadline)) == "sat":
        best = _values(variables)
        if not isinstance(best, dict):
            return best
        if not system.holds(best):
            raise ToolError("Z3 returned values that break the rows that it was given")
        if not objective:
            return best
        reached = sum(weight * best[variable] for variable, weight in objective.items())
        if is_too_long(reached):
            return "unknown"
        script = f"{problem}(assert (> {goal} {numeral(reached)}))"
        if _check(script, deadline) == "unsat":
            return best
        script += f"(maximize {goal})"
    return best if answer == "unsat" else "unknown"


def _check(script: str, deadline: Deadline) -> str:
    if deadline.passed:
        return "unknown"
    milliseconds = math.ceil(min(deadline.seconds_left * 1000, _NO_TIMEOUT))
    _run(script)
    try:
        _run(f"(set-option :timeout {milliseconds})")
        answer = _run("(check-sat)").strip()
    finally:
        _run(f"(set-option :timeout {_NO_TIMEOUT})")  # the option is global to the process
    if answer not in ("sat", "unsat", "unknown"):
        raise ToolError(f"Z3 gave an unexpected answer: {answer[:200]}")
    # Z3 catches Ctrl-C itself while it searches.
    if answer == "unknown" and "keyboard" in _run("(get-info :reason-unknown)"):
        raise KeyboardInterrupt
    return answer


def _values(variables: list[Key]) -> Values | Literal["unknown"]:
    if not variables:
        return {}
    text = _run(f"(get-value ({' '.join(f'v{index}' for index in range(len(variables)))}))")
    found = _VALUE.findall(text)
    if any(max(len(top), len(bottom)) > MAX_DERIVED_DIGITS for _, _, top, bottom in found):
        return "unknown"
    values = {
        variables[int(index)]: divide(-int(top) if minus else int(top), int(bottom or 1))
        for index, minus, top, bottom in found
    }
    if len(values) != len(variables):
        raise ToolError(f"Z3's values could not be read: {text[:200]}")
    return values


def _run(script: str) -> str:
    try:
        output: str = z3.Z3_eval_smtlib2_string(_context().ref(), script)
    except z3.Z3Exception as error:
        output = f"(error {error})"
    if "(error" not in output:
        return output
    del _local.context  # Z3 goes on after an error, and nothing that it then says can be used
    if script == "(check-sat)" and ("canceled" in output or "timeout" in output):
        return "unknown"
    raise ToolError(f"Z3 failed: {output[:200]}")


def _context() -> z3.Context:
    if not hasattr(_local, "context"):
        _local.context = z3.Context()
    return _local.context
