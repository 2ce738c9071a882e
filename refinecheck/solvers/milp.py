"""Mixed-integer programs, solved by HiGHS through PuLP. Every answer is in floats: check it.

HiGHS can overrun its time limit and cannot always be interrupted, so it runs in a worker process,
which reports each better solution as it finds it and is killed if it is late.
"""

import atexit
import contextlib
import math
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal, SupportsFloat

from refinecheck.errors import ToolError
from refinecheck.rules.linear import Key, Row
from refinecheck.solvers.deadline import NEVER, Deadline
from refinecheck.solvers.milp_messages import Answer, Matrix, Request, Status

_LARGEST_SEED = 2**31 - 1
# HiGHS is asked to stop this much before it is killed, so that it has time to answer.
_MOST_SECONDS_TO_ANSWER = 0.5
_SECONDS_BETWEEN_LOOKS = 0.2


class Program:
    """A linear objective to maximise, over variables named by tuples."""

    def __init__(self) -> None:
        self.columns: dict[Key, int] = {}
        self.row_names: list[Key] = []
        self.matrix = Matrix()

    def __contains__(self, variable: Key) -> bool:
        return variable in self.columns

    def variable(
        self,
        key: Key,
        *,
        low: SupportsFloat = 0,
        high: SupportsFloat = math.inf,
        integer: bool = False,
        gain: SupportsFloat = 0,
    ) -> Key:
        """Declare a variable, or declare it anew. `gain` is its weight in the objective."""
        column = (float(low), float(high), integer, float(gain))
        if key in self.columns:
            self.matrix.columns[self.columns[key]] = column
        else:
            self.columns[key] = len(self.columns)
            self.matrix.columns.append(column)
        return key

    def row(
        self,
        name: Key,
        terms: Mapping[Key, SupportsFloat],
        sense: Literal["<=", ">=", "="],
        bound: SupportsFloat,
    ) -> None:
        """Add a row. A variable that was not declared is continuous and never negative."""
        columns = self.columns
        indices = [columns[key if key in columns else self.variable(key)] for key in terms]
        self.row_names.append(name)
        self.matrix.rows.append((indices, list(map(float, terms.values())), sense, float(bound)))

    def add(self, rows: Iterable[Row]) -> None:
        for row in rows:
            self.row(*row)


@dataclass(frozen=True)
class Solution:
    """What HiGHS said. Even "optimal" and "infeasible" hold only within its tolerances."""

    status: Status
    values: dict[Key, float] | None = None
    """`None` when no solution was found. Integer variables are rounded."""
    objective: float = -math.inf
    bound: float = math.inf
    prices: dict[Key, float] = field(default_factory=dict)
    """Of a solved program with no integers: what one more of each row's bound would gain."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C came during a solve. `solution` is the best that had been found."""

    def __init__(self, solution: Solution) -> None:
        super().__init__()
        self.solution = solution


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

    A later `hard_stop` lets HiGHS overrun the deadline until then, which spares a new worker.
    `start` is a warm start. HiGHS completes one that leaves variables out, so give the zeros of
    the integers too. `options` are HiGHS's own.
    """
    if deadline.passed:
        return Solution("stopped")
    settings = {
        "threads": 1,
        "random_seed": seed % _LARGEST_SEED,
        "mip_rel_gap": relative_gap,
        "mip_abs_gap": absolute_gap,
        **(options or {}),
    }
    known = program.columns
    first = {known[key]: float(value) for key, value in (start or {}).items() if key in known}
    worker = _Worker.take()
    try:
        worker.run(Request(program.matrix, first, settings), deadline, hard_stop or deadline)
    except KeyboardInterrupt:
        raise Interrupted(_solution(program, worker.latest)) from None
    else:
        return _solution(program, worker.latest)
    finally:
        worker.release()


def _solution(program: Program, answer: Answer) -> Solution:
    if answer.values is None:
        return Solution(answer.status, bound=answer.bound)
    found = zip(program.columns, answer.values, program.matrix.columns, strict=True)
    values = {key: float(round(value)) if column[2] else value for key, value, column in found}
    prices = dict(zip(program.row_names, answer.prices, strict=False))
    return Solution(answer.status, values, answer.objective, answer.bound, prices)


_idle_workers: "dict[int, list[_Worker]]" = {}  # by process, because a fork must not share them


class _Worker:
    def __init__(self) -> None:
        self.latest = Answer("stopped")
        self._ready = False
        self._busy = False
        self._messages: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "refinecheck.solvers.milp_worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": _search_path(), "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # Ctrl-C is for us to handle
        )
        threading.Thread(target=self._listen, daemon=True).start()

    @classmethod
    def take(cls) -> "_Worker":
        try:
            return _idle_workers[os.getpid()].pop()
        except (KeyError, IndexError):
            return cls()

    def run(self, request: Request, deadline: Deadline, hard_stop: Deadline) -> None:
        """Keep `latest` up to date until the final answer comes or the hard stop does."""
        self.latest = Answer("stopped")
        self._ready = self._ready or self._receive(deadline) is not None
        if not self._ready or deadline.passed:
            return
        seconds = deadline.seconds_left
        self._busy = True
        self._send(replace(request, seconds=seconds - min(seconds / 10, _MOST_SECONDS_TO_ANSWER)))
        while self._busy and (answer := self._receive(hard_stop)) is not None:
            if answer.values is not None or answer.status != "stopped":
                self.latest = answer
            self._busy = not answer.final

    def release(self) -> None:
        if self._busy or self._process.poll() is not None:
            self.kill()
        else:
            _idle_workers.setdefault(os.getpid(), []).append(self)

    def kill(self) -> None:
        assert self._process.stdin is not None
        self._process.kill()
        self._process.wait()
        with contextlib.suppress(OSError):
            self._process.stdin.close()

    def _send(self, request: Request) -> None:
        assert self._process.stdin is not None
        with contextlib.suppress(BrokenPipeError):  # the listener reports a worker that died
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()

    def _receive(self, deadline: Deadline) -> Answer | None:
        while True:
            try:
                wait = min(deadline.seconds_left, _SECONDS_BETWEEN_LOOKS)
                message = self._messages.get(timeout=wait)
            except queue.Empty:
                if deadline.passed:
                    return None
                continue
            if isinstance(message, Answer):
                return message
            self._busy = True
            raise ToolError(f"the MILP solver failed: {message}")

    def _listen(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as stream, contextlib.suppress(EOFError, pickle.PickleError):
            while True:
                self._messages.put(pickle.load(stream))
        self._messages.put("its process ended without an answer")


def _search_path() -> str:
    """Ours, with this copy of refinecheck on it even if it came from the working folder."""
    return os.pathsep.join([*map(str, filter(None, sys.path)), str(Path(__file__).parents[2])])


@atexit.register
def close() -> None:
    """End the idle workers. A later solve starts a new one."""
    for worker in _idle_workers.pop(os.getpid(), []):
        worker.kill()
