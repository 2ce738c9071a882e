"""Optima of large systems: HiGHS says which rows are full, and those are then solved exactly."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Sequence

from refinecheck.model.numbers import Number, divide
from refinecheck.rules.linear import Key, Row, System, Terms, Values
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.duality import columns_of
from refinecheck.solvers.exact.simplex import Priced, Tableau
from refinecheck.solvers.highs import Solution, solve
from refinecheck.solvers.program import Program

_NOISE = 1e-9
_MOST_NODES = 200
_MOST_SECONDS_FOR_INTEGERS = 1


def guided_least(rows: Sequence[Row], minimized: Key, deadline: Deadline) -> Priced | None:
    """The exact optimum. `None` if time runs out, or if HiGHS finds no solution."""
    solution = solve(_program(System(tuple(rows)), minimized), deadline)
    if solution.status == "infeasible":
        return None
    exact = _made_exact(rows, minimized, solution, deadline) if solution.prices else None
    return exact or Tableau(rows, minimized).solve(deadline)


def guess_integers(system: System, minimized: Key, deadline: Deadline) -> Values | None:
    """Values for the integer variables that HiGHS holds to be good."""
    share = deadline.share(0.5, at_most=_MOST_SECONDS_FOR_INTEGERS)
    point = solve(_program(system, minimized), share, options={"mip_max_nodes": _MOST_NODES}).values
    return (
        None if point is None else {v: round(x) for v, x in point.items() if v in system.integers}
    )


def _program(system: System, minimized: Key) -> Program:
    program = Program()
    for variable in system.variables():
        program.variable(variable, integer=variable in system.integers)
    program.variable(minimized, gain=-1)
    program.add(system.rows)
    return program


def _made_exact(
    rows: Sequence[Row], minimized: Key, solution: Solution, deadline: Deadline
) -> Priced | None:
    """`None` where floats have misled us."""
    point = {v: x for v, x in (solution.values or {}).items() if x > _NOISE}
    values = _solved(_full(rows, point), deadline)
    if not System(tuple(row._replace(terms=_among(row.terms, values)) for row in rows)).holds(
        values
    ):
        return None
    if minimized not in values:
        return Priced(0, values, {})
    prices = {name: price for name, price in solution.prices.items() if price > _NOISE**1.5}
    columns = columns_of(row for row in rows if row.name in prices)
    dual = [Row(v, terms, ">=", -(v == minimized)) for v, terms in columns.items()]
    weights = _solved(_full(dual, prices), deadline)
    least = -sum(weights.get(row.name, 0) * row.bound for row in rows if row.name in weights)
    if least == values[minimized] and System(tuple(dual)).holds(weights):
        return Priced(values[minimized], values, weights)
    return None


def _among(terms: Terms, variables: Iterable[Key] | dict[Key, float]) -> Values:
    return {variable: c for variable, c in terms.items() if variable in variables}


def _full(rows: Iterable[Row], point: dict[Key, float]) -> list[Row]:
    """The rows that a point fills, over the variables that it uses."""
    full = []
    for row in rows:
        terms = _among(row.terms, point)
        parts = [-float(row.bound), *(float(c) * point[v] for v, c in terms.items())]
        if terms and abs(sum(parts)) <= _NOISE * max(map(abs, parts)):
            full.append(row._replace(terms=terms))
    return full


def _solved(equations: Sequence[Row], deadline: Deadline) -> Values:
    """Gaussian elimination, shortest equation first. The caller checks the answer."""
    terms, bounds = [dict(row.terms) for row in equations], [row.bound for row in equations]
    holding: dict[Key, set[int]] = defaultdict(set)
    for index, row in enumerate(terms):
        for variable in row:
            holding[variable].add(index)
    queue = sorted((len(row), index) for index, row in enumerate(terms))
    pivots: dict[int, Key] = {}
    while queue and not deadline.passed:
        length, index = heapq.heappop(queue)
        if index in pivots or not 0 < length == len(row := terms[index]):
            continue
        for variable in row:
            holding[variable].discard(index)
        pivot = pivots[index] = min(row, key=lambda variable: len(holding[variable]))
        for other in sorted(holding[pivot]):
            factor = divide(terms[other][pivot], row[pivot])
            bounds[other] -= factor * bounds[index]
            for variable, c in row.items():
                terms[other][variable] = terms[other].get(variable, 0) - factor * c
                holding[variable].add(other)
                if not terms[other][variable]:
                    del terms[other][variable]
                    holding[variable].discard(other)
            heapq.heappush(queue, (len(terms[other]), other))
    values: Values = {}
    for index, pivot in reversed(pivots.items()):
        known: Number = sum(c * values.get(variable, 0) for variable, c in terms[index].items())
        values[pivot] = divide(bounds[index] - known, terms[index][pivot])
    return {variable: value for variable, value in values.items() if value}
