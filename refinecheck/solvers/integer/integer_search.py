"""Settles a system with integers: a solution, or a proof that there is none."""

from refinecheck.errors import ToolError
from refinecheck.rules.linear import System, Values
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.outcome import OUT_OF_TIME, Refuted, Undecided
from refinecheck.solvers.integer.bounded_forms import root_case
from refinecheck.solvers.integer.facts import Contradiction, write_proof
from refinecheck.solvers.integer.portfolio import decide


def settle_system(system: System, deadline: Deadline) -> Values | Refuted | Undecided:
    """Values that satisfy a system exactly, leaving out zeros, or a proof that none do."""
    if deadline.passed:
        return OUT_OF_TIME
    variables = system.variables()
    case = root_case(system, variables)
    verdict = case if isinstance(case, Contradiction) else decide(case, deadline)
    if isinstance(verdict, Undecided):
        return verdict
    if isinstance(verdict, Contradiction):
        return Refuted(write_proof(verdict))
    values = {v: value for v, value in zip(variables, verdict.point, strict=True) if value}
    if not system.holds(values):
        raise ToolError("the integer search returned values that break the rows that it was given")
    return values
