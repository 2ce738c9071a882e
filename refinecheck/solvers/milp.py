"""Mixed-integer programs, solved by HiGHS through PuLP. Every answer is in floats: check it.

HiGHS can overrun its time limit and cannot always be interrupted, so it runs in a worker process,
which reports each better solution as it finds it and is killed if it is late.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, SupportsFloat

from refinecheck.rules.linear import Key, Row
from refinecheck.solvers import milp_pool
from refinecheck.solvers.deadline import NEVER, Deadline
from refinecheck.solvers.milp_messages import Answer, Matrix, Request, Status

_LARGEST_SEED = 2**31 - 1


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
    request = Request(program.matrix, first, settings)
    return _solution(program, milp_pool.ask(request, deadline, hard_stop or deadline))


def _solution(program: Program, answer: Answer) -> Solution:
    if answer.values is None:
        return Solution(answer.status)
    found = zip(program.columns, answer.values, program.matrix.columns, strict=True)
    values = {key: float(round(value)) if column[2] else value for key, value, column in found}
    prices = dict(zip(program.row_names, answer.prices, strict=False))
    return Solution(answer.status, values, answer.objective, prices)
