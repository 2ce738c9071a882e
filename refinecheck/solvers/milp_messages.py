"""What `milp_pool` and a worker process say to each other. Variables are numbered."""

import math
from dataclasses import dataclass, field
from typing import Literal

Status = Literal["optimal", "infeasible", "unbounded", "stopped", "failed"]
"""A limit leaves a solve "stopped", with or without a solution; numerical trouble, "failed"."""


@dataclass(frozen=True)
class Matrix:
    columns: list[tuple[float, float, bool, float]] = field(default_factory=list)
    """Lower bound, upper bound, whether it is an integer, and weight in the objective."""
    rows: list[tuple[list[int], list[float], str, float]] = field(default_factory=list)
    """Columns, their coefficients, sense and bound."""


@dataclass(frozen=True)
class Request:
    matrix: Matrix
    start: dict[int, float]
    options: dict[str, bool | int | float | str]
    seconds: float = math.inf


@dataclass(frozen=True)
class Answer:
    status: Status
    values: list[float] | None = None
    objective: float = -math.inf
    prices: list[float] = field(default_factory=list)
    final: bool = True
