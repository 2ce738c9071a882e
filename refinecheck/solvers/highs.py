"""HiGHS in this process, for searches that solve many small programs. Every answer is a hint."""

import threading
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from refinecheck.solvers.deadline import Deadline

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
Status = Literal["solved", "infeasible", "unknown"]

# Python sees Ctrl-C only between calls, so a long simplex run is made in slices.
_ITERATIONS_PER_SLICE = 2_000
_MAX_SLICES = 500
_POLL_SECONDS = 0.05
_STATUS = highspy.HighsModelStatus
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


class Program(NamedTuple):
    """Minimize `costs`."""

    costs: Floats
    matrix: Matrix
    columns: Bounds
    rows: Bounds


class Answer(NamedTuple):
    status: Status
    point: Floats = _NOTHING
    weights: Floats = _NOTHING
    """Duals, or the ray of an infeasible program. Positive where a row's upper bound is used."""


class LinearProgram:
    """Each solve starts from the basis of the one before."""

    def __init__(self, program: Program) -> None:
        self.work = 0
        """Grows roughly as the time spent does, and is the same on every run."""
        self._highs = _load(program, [False] * len(program.costs))
        self._highs.setOptionValue("presolve", "off")  # it would lose the basis and the ray
        self._highs.setOptionValue("simplex_iteration_limit", _ITERATIONS_PER_SLICE)
        self._rows = Bounds(program.rows.lower.copy(), program.rows.upper.copy())

    def set_bounds(self, columns: Bounds, rows: Bounds) -> None:
        count = len(columns.lower)
        self._highs.changeColsBounds(count, np.arange(count, dtype=np.int32), *columns)
        changed = (rows.lower != self._rows.lower) | (rows.upper != self._rows.upper)
        for row in np.flatnonzero(changed).tolist():
            self._highs.changeRowBounds(row, rows.lower[row], rows.upper[row])
        self._rows = Bounds(rows.lower.copy(), rows.upper.copy())

    def set_costs(self, costs: Floats) -> None:
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def add_columns(self, entries: Sequence[dict[int, float]]) -> None:
        """Add nonnegative columns at no cost, each given by its value in each row."""
        count, (starts, rows, values) = len(entries), Matrix.of(entries)
        zeros, free = np.zeros(count), np.full(count, np.inf)
        self._highs.addCols(count, zeros, zeros, free, len(values), starts[:-1], rows, values)
        self._highs.setOptionValue("simplex_strategy", 4)  # primal: the last point still holds

    def solve(self, deadline: Deadline) -> Answer:
        highs = self._highs
        for _ in range(_MAX_SLICES):
            # The limit is on the total over all runs.
            highs.setOptionValue("time_limit", highs.getRunTime() + deadline.seconds_left)
            if highs.run() == highspy.HighsStatus.kError:
                # If this thread has used HiGHS with more threads before, it insists on that pool.
                highs.setOptionValue("threads", 0)
                highs.run()
            status = highs.getModelStatus()
            iterations = max(0, highs.getInfoValue("simplex_iteration_count")[1])
            self.work += 150 + highs.getNumNz() * (10 + iterations) // 100 + 5 * iterations
            if status != _STATUS.kIterationLimit:
                break
        if status == _STATUS.kOptimal:
            solution = highs.getSolution()
            return Answer("solved", np.array(solution.col_value), -np.array(solution.row_dual))
        if status == _STATUS.kInfeasible:
            _, has_ray, ray = highs.getDualRay()
            if has_ray:
                return Answer("infeasible", weights=-np.array(ray))
        highs.clearSolver()
        return Answer("unknown")


class Effort(NamedTuple):
    """A limit in nodes gives the same answer on every run, which a limit in seconds does not."""

    nodes: int
    seed: int


def find_integer_point(
    program: Program, integer: Sequence[bool], effort: Effort, deadline: Deadline
) -> Answer:
    """The first point found that is whole where `integer` says so, however much it costs."""
    highs = _load(program, integer)
    highs.setOptionValue("mip_max_improving_sols", 1)
    highs.setOptionValue("mip_max_nodes", effort.nodes)
    highs.setOptionValue("random_seed", effort.seed)
    highs.setOptionValue("time_limit", deadline.seconds_left)
    if not _run_aside(highs, deadline):
        return Answer("unknown")
    solution = highs.getSolution()
    if solution.value_valid:
        return Answer("solved", np.array(solution.col_value))
    return Answer("infeasible" if highs.getModelStatus() == _STATUS.kInfeasible else "unknown")


def find_best_point(program: Program, integer: Sequence[bool], deadline: Deadline) -> Answer:
    """A point that HiGHS holds to be optimal, with no gap."""
    highs = _load(program, integer)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("time_limit", deadline.seconds_left)
    if _run_aside(highs, deadline) and highs.getModelStatus() == _STATUS.kOptimal:
        return Answer("solved", np.array(highs.getSolution().col_value))
    return Answer("unknown")


def _run_aside(highs: Any, deadline: Deadline) -> bool:
    """Run in a thread, so that we can leave at Ctrl-C or when HiGHS overruns. True if it ended."""
    stop = threading.Event()

    def interrupt(_kind: int, _message: str, _output: Any, reply: Any, _data: object) -> None:
        reply.user_interrupt = stop.is_set()

    highs.setCallback(interrupt, None)
    highs.startCallback(highspy.cb.HighsCallbackType.kCallbackMipInterrupt)
    worker = threading.Thread(target=highs.run)
    try:
        worker.start()
        while worker.is_alive() and not deadline.passed:
            worker.join(_POLL_SECONDS)
    finally:
        stop.set()
    worker.join(_POLL_SECONDS)
    return not worker.is_alive()


def _load(program: Program, integer: Sequence[bool]) -> Any:
    costs, matrix, columns, rows = program
    highs = highspy.Highs()
    highs.disableCallbacks()  # they tie it into a cycle, which only the garbage collector frees
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    sizes = (len(costs), len(rows.lower), len(matrix.values))
    form = (int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0)
    highs.passModel(
        *sizes, *form, costs, *columns, *rows, *matrix, np.array(integer, dtype=np.int32)
    )
    return highs
