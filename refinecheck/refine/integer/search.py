"""Settles a day or a system with integers: a solution, or a proof that there is none."""

from refinecheck.model.day import Assignment, Day
from refinecheck.refine.integer.facts import Conflict, write_proof
from refinecheck.refine.integer.linear_bound import LinearBound
from refinecheck.refine.integer.problem import root_case
from refinecheck.refine.integer.propagation import propagate, round_bounds
from refinecheck.refine.integer.relaxation import Relaxation
from refinecheck.refine.integer.tree import Found, Tree, Verdict
from refinecheck.refine.outcome import OUT_OF_TIME, Refuted, Undecided
from refinecheck.rules.executability import assignment_from, day_system
from refinecheck.rules.linear import System, Values
from refinecheck.solvers.deadline import Deadline


def settle_day(day: Day, deadline: Deadline) -> Assignment | Refuted | Undecided:
    outcome = settle_system(day_system(day), deadline)
    return assignment_from(day, outcome) if isinstance(outcome, dict) else outcome


def settle_system(system: System, deadline: Deadline) -> Values | Refuted | Undecided:
    variables = system.variables()
    case = root_case(system, variables)
    verdict: Verdict | None
    if isinstance(case, Conflict):
        verdict = case
    else:
        verdict = round_bounds(case) or propagate(case, case.problem.rows)
        tree = Tree(case, LinearBound(Relaxation(case), deadline))
        while verdict is None:
            verdict = OUT_OF_TIME if deadline.passed else tree.step()
    if isinstance(verdict, Found):
        return {v: value for v, value in zip(variables, verdict.point, strict=True) if value}
    return Refuted(write_proof(verdict, variables)) if isinstance(verdict, Conflict) else verdict
