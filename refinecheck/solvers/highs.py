"""The one route to HiGHS. Every answer is in floats, and only a hint: check it.

HiGHS always runs in a thread of its own. Its pool of threads belongs to the thread that calls it,
so the caller's pool is left alone; and we can leave at Ctrl-C, or when it overruns its time.
"""

import math
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, SupportsFloat

import highspy
import numpy as np
from numpy.typing import NDArray

from refinecheck.errors import ToolError
from refinecheck.rules.linear import Key
from refinecheck.solvers.deadline import NEVER, Deadline
from refinecheck.solvers.program import Program

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
Status = Literal["optimal", "infeasible", "unbounded", "stopped", "failed"]
"""A limit leaves a solve "stopped", with or without a solution; numerical trouble, "failed"."""

_STATUSES: dict[str, Status] = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kTimeLimit": "stopped",
    "kIterationLimit": "stopped",
    "kSolutionLimit": "stopped",
    "kObjectiveTarget": "stopped",
    "kInterrupt": "stopped",
}
_LARGEST_SEED = 2**31 - 1
# HiGHS is asked to stop this much before it is left behind, so that it has time to answer.
_MOST_SECONDS_TO_ANSWER = 0.5
_POLL_SECONDS = 0.05
# A run that was left behind ends with its slice.
_ITERATIONS_PER_SLICE = 2_000
_MAX_SLICES = 500
_NOTHING: Floats = np.zeros(0)


class Matrix(NamedTuple):
    """Sparse rows: row `i` has the entries from `starts[i]` up to `starts[i + 1]`."""

    starts: Indices
    columns: Indices
    values: Floats

    @classmethod
    def of(cls, rows: Sequence[dict[int, float]]) -> "Matrix":
        return cls(
            np.cumsum([0, *map(len, rows)], dtype=np.int32),
            np.array([column for row in rows for column in row], dtype=np.int32),
            np.array([value for row in rows for value in row.values()], dtype=np.float64),
        )


class Bounds(NamedTuple):
    lower: Floats
    upper: Floats


@dataclass(frozen=True)
class Solution:
    """What HiGHS said. Even "optimal" and "infeasible" hold only within its tolerances."""

    status: Status
    values: dict[Key, float] | None = None
    """`None` when no solution was found. Integer variables are rounded."""
    objective: float = -math.inf
    prices: dict[Key, float] = field(default_factory=dict)
    """Of a solved program with no integers: what one more of each row's bound would gain."""


def solve(
    program: Program,
    deadline: Deadline = NEVER,
    *,
    hard_stop: Deadline | None = None,
    start: Mapping[Key, SupportsFloat] | None = None,
    seed: int = 0,
    relative_gap: float = 0.0,
    absolute_gap: float = 1e-6,
    options: Mapping[str, bool | int | float | str] | None = None,
) -> Solution:
    """Maximise on one thread, and return by the deadline whatever HiGHS does.

    A later `hard_stop` lets HiGHS overrun the deadline until then. `start` is a warm start. HiGHS
    completes one that leaves variables out, so give the zeros of the integers too. `options` are
    HiGHS's own.
    """
    if deadline.passed:
        return Solution("stopped")
    if not program.variables:
        holds = all(row.low <= 0 <= row.high for row in program.constraints)
        return Solution("optimal", {}, 0.0) if holds else Solution("infeasible")
    highs = _load(program)
    if highs is None:
        return Solution("failed")
    seconds = deadline.seconds_left
    settings = {
        "random_seed": seed % _LARGEST_SEED,
        "mip_rel_gap": relative_gap,
        "mip_abs_gap": absolute_gap,
        "time_limit": seconds - min(seconds / 10, _MOST_SECONDS_TO_ANSWER),
        **(options or {}),
    }
    for name, value in settings.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ToolError(f"HiGHS refuses {value!r} for its option {name}")
    has_integers = any(variable.integer for variable in program.variables)
    known = program.columns
    first = {known[key]: float(value) for key, value in (start or {}).items() if key in known}
    if first and has_integers:
        columns = np.array(list(first), dtype=np.int32)
        highs.setSolution(len(first), columns, np.array(list(first.values())))
    run = _Run(highs)
    run.listen()
    if run.ends_by(hard_stop or deadline):
        return _answer(program, highs, has_integers)
    return _solution(program, "stopped", *run.best) if run.best else Solution("stopped")


def is_still_running() -> bool:
    """Whether a run that was left behind goes on. Python would wait for it before it exits."""
    return any(isinstance(thread, _Run) for thread in threading.enumerate())


class Answer(NamedTuple):
    status: Literal["solved", "infeasible", "unknown"]
    point: Floats = _NOTHING
    weights: Floats = _NOTHING
    """Duals, or the ray of an infeasible program. Positive where a row's upper bound is used."""


class LinearProgram:
    """A program kept in HiGHS and solved many times, each from the basis of the one before."""

    def __init__(self, program: Program) -> None:
        self.work = 0
        """Grows roughly as the time spent does, and is the same on every run."""
        self._highs = _load(program)
        """`None` if HiGHS refused the program, or once a run was left behind with it."""
        limits = np.array([(row.low, row.high) for row in program.constraints]).reshape(-1, 2)
        self._rows = Bounds(*limits.T)
        if self._highs is not None:
            self._highs.setOptionValue("presolve", "off")  # it would lose the basis and the ray
            self._highs.setOptionValue("simplex_iteration_limit", _ITERATIONS_PER_SLICE)

    def set_bounds(self, columns: Bounds, rows: Bounds) -> None:
        if self._highs is None:
            return
        count = len(columns.lower)
        self._highs.changeColsBounds(count, np.arange(count, dtype=np.int32), *columns)
        changed = (rows.lower != self._rows.lower) | (rows.upper != self._rows.upper)
        for row in np.flatnonzero(changed).tolist():
            self._highs.changeRowBounds(row, rows.lower[row], rows.upper[row])
        self._rows = Bounds(rows.lower.copy(), rows.upper.copy())

    def set_costs(self, costs: Floats) -> None:
        """A cost is the opposite of a gain."""
        if self._highs is not None:
            self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def add_columns(self, entries: Sequence[dict[int, float]]) -> None:
        """Add nonnegative columns at no cost, each given by its value in each row."""
        if self._highs is None:
            return
        count, (starts, rows, values) = len(entries), Matrix.of(entries)
        zeros, free = np.zeros(count), np.full(count, np.inf)
        self._highs.addCols(count, zeros, zeros, free, len(values), starts[:-1], rows, values)
        self._highs.setOptionValue("simplex_strategy", 4)  # primal: the last point still holds

    def solve(self, deadline: Deadline) -> Answer:
        highs = self._highs
        if highs is None or deadline.passed:
            return Answer("unknown")
        for _ in range(_MAX_SLICES):
            # The limit is on the total over all runs.
            highs.setOptionValue("time_limit", highs.getRunTime() + deadline.seconds_left)
            if not _Run(highs).ends_by(Deadline(deadline.at + _MOST_SECONDS_TO_ANSWER)):
                self._highs = None
                return Answer("unknown")
            status = highs.getModelStatus().name
            iterations = max(0, highs.getInfoValue("simplex_iteration_count")[1])
            self.work += 150 + highs.getNumNz() * (10 + iterations) // 100 + 5 * iterations
            if status != "kIterationLimit":
                break
        if status == "kOptimal":
            solution = highs.getSolution()
            return Answer("solved", np.array(solution.col_value), -np.array(solution.row_dual))
        if status == "kInfeasible" and highs.getDualRayExist()[1]:  # or asking would run it here
            return Answer("infeasible", weights=-np.array(highs.getDualRay()[2]))
        highs.clearSolver()
        return Answer("unknown")


class _Run(threading.Thread):
    def __init__(self, highs: Any) -> None:
        super().__init__(target=highs.run, name="HiGHS")
        self.best: list[Any] = []
        """The point and the cost of the best solution so far, once there is one."""
        self._highs = highs
        self._stopping = threading.Event()

    def listen(self) -> None:
        """Keep each better solution, and let HiGHS hear when it should stop."""
        kinds, best, stopping = highspy.cb.HighsCallbackType, self.best, self._stopping

        def answer(kind: int, _message: str, found: Any, reply: Any, _data: object) -> None:
            if kind == int(kinds.kCallbackMipImprovingSolution):
                best[:] = np.array(found.mip_solution), found.objective_function_value
            else:
                reply.user_interrupt = stopping.is_set()

        self._highs.setCallback(answer, None)
        for kind in ("MipImprovingSolution", "MipInterrupt", "SimplexInterrupt", "IpmInterrupt"):
            self._highs.startCallback(getattr(kinds, f"kCallback{kind}"))

    def ends_by(self, hard_stop: Deadline) -> bool:
        try:
            self.start()
            while self.is_alive() and not hard_stop.passed:
                self.join(_POLL_SECONDS)
        finally:
            self._stopping.set()
        self.join(_POLL_SECONDS)
        return not self.is_alive()


def _load(program: Program) -> Any:
    """The program in HiGHS, as a minimum, or `None` if HiGHS refuses one of its numbers."""
    lows, highest, integers, gains = np.array(program.variables, dtype=float).reshape(-1, 4).T
    rows = program.constraints
    matrix = Matrix.of([row.terms for row in rows])
    limits = np.array([row.low for row in rows]), np.array([row.high for row in rows])
    highs = highspy.Highs()
    highs.disableCallbacks()  # they tie it into a cycle, which only the garbage collector frees
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    sizes = (len(gains), len(rows), len(matrix.values))
    form = (int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0)
    columns = (-gains, lows.copy(), highest.copy())
    status = highs.passModel(*sizes, *form, *columns, *limits, *matrix, integers.astype(np.int32))
    return None if status == highspy.HighsStatus.kError else highs


def _answer(program: Program, highs: Any, has_integers: bool) -> Solution:
    status = _STATUSES.get(highs.getModelStatus().name, "failed")
    info, found = highs.getInfo(), highs.getSolution()
    feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    if not (status == "optimal" or (status == "stopped" and feasible)):
        return Solution(status)
    solution = _solution(program, status, found.col_value, info.objective_function_value)
    if status == "optimal" and not has_integers:
        duals = zip(program.constraints, found.row_dual, strict=True)
        solution.prices.update((row.name, -dual) for row, dual in duals)
    return solution


def _solution(program: Program, status: Status, point: Sequence[float], cost: float) -> Solution:
    if not all(map(math.isfinite, point)):  # it can call such a point optimal
        return Solution("failed")
    found = zip(program.columns, point, program.variables, strict=True)
    values = {key: float(round(x) if variable.integer else x) for key, x, variable in found}
    return Solution(status, values, -cost)
