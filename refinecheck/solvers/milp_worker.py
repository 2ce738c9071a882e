"""The process in which PuLP 3 or 4 hands a program to HiGHS. Only `milp_pool` starts it."""

import math
import os
import pickle
import queue
import sys
import threading
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np
import pulp

from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.milp_messages import Answer, Matrix, Request, Status

_STATUSES: dict[str, Status] = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kTimeLimit": "stopped",
    "kIterationLimit": "stopped",
    "kSolutionLimit": "stopped",
    "kObjectiveTarget": "stopped",
}


def answer(request: Request, report: Callable[[Answer], None]) -> Answer:
    deadline = Deadline.after(request.seconds)
    highs = _load(request.matrix)
    if highs is None:
        return Answer("failed")
    for name, value in request.options.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses {value!r} for its option {name}")
    size = len(request.matrix.columns)
    has_integers = any(column[2] for column in request.matrix.columns)
    if request.start and has_integers:  # PuLP 3 passes no start on
        columns = np.array(list(request.start), dtype=np.int32)
        highs.setSolution(len(columns), columns, np.array(list(request.start.values())))

    def improved(event: Any) -> None:
        found = event.data_out
        values = np.asarray(found.mip_solution)[:size].tolist()
        report(Answer("stopped", values, -found.objective_function_value, final=False))

    highs.cbMipImprovingSolution.subscribe(improved)
    highs.setOptionValue("time_limit", deadline.seconds_left)
    highs.run()
    return _read(highs, size, has_integers)


def _load(matrix: Matrix) -> Any:
    """The program in HiGHS, as a minimum, or `None` if HiGHS refuses one of its numbers."""
    problem = pulp.LpProblem("program", pulp.LpMinimize)
    # PuLP 3 sorts variables by name, and drops those that neither a row nor the objective holds.
    variables = [
        problem.add_variable(
            f"x{index:09d}",
            low if math.isfinite(low) else None,
            high if math.isfinite(high) else None,
            pulp.LpInteger if integer else pulp.LpContinuous,
        )
        for index, (low, high, integer, _) in enumerate(matrix.columns or [(0, 0, False, 0)])
    ]
    costs = [-column[3] for column in matrix.columns] or [0.0]
    problem.setObjective(_expression(zip(variables, costs, strict=True)))
    for columns, weights, sense, bound in matrix.rows:
        total = _expression(zip([variables[column] for column in columns], weights, strict=True))
        problem.addConstraint(
            total <= bound if sense == "<=" else total >= bound if sense == ">=" else total == bound
        )
    solver = pulp.HiGHS(msg=False)
    if hasattr(solver, "createAndConfigureSolver"):  # PuLP 3
        solver.createAndConfigureSolver(problem)
    try:
        solver.buildSolverModel(problem)
    except pulp.PulpSolverError:
        return None
    highs = problem.solverModel
    whole = (highs.getNumCol(), highs.getNumRow()) == (len(variables), len(matrix.rows))
    return highs if whole else None


def _expression(terms: Any) -> Any:
    if hasattr(pulp.LpAffineExpression, "from_list"):  # PuLP 4
        return pulp.LpAffineExpression.from_list(list(terms))
    return pulp.LpAffineExpression(terms)


def _read(highs: Any, size: int, has_integers: bool) -> Answer:
    """HiGHS's own status: PuLP 3 says "Optimal" after a time limit."""
    status = _STATUSES.get(highs.getModelStatus().name, "failed")
    info, solution = highs.getInfo(), highs.getSolution()
    feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    if not (status == "optimal" or (status == "stopped" and feasible)):
        return Answer(status)
    solved_lp = status == "optimal" and not has_integers
    prices = [-dual for dual in solution.row_dual] if solved_lp else []
    return Answer(status, list(solution.col_value)[:size], -info.objective_function_value, prices)


def serve() -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # HiGHS may print, even when told not to
    requests: queue.SimpleQueue[Request] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)  # nobody is left to wait for an answer

    def send(message: Answer | str) -> None:
        pickle.dump(message, answers)
        answers.flush()

    threading.Thread(target=listen, daemon=True).start()
    send(Answer("stopped"))  # says that the imports are done
    while True:
        try:
            send(answer(requests.get(), send))
        except Exception as error:
            send(repr(error))


if __name__ == "__main__":
    serve()
