"""The least value of one variable, between a solution and a proof that nothing less will do."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from refinecheck.model.numbers import Number
from refinecheck.rules.linear import Key, Row, System, Values
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.duality import farkas_proof
from refinecheck.solvers.exact.proofs import Branch, Farkas, Proof
from refinecheck.solvers.exact.simplex import Priced, Tableau

_MOST_VARIABLES_FOR_SIMPLEX = 200
# Limits in work, not seconds, give the same answer on every run.
_MOST_WORK_TO_BRANCH = 300_000
_MOST_DEPTH = 150
_MOST_BITS = 4_000  # in a common denominator, which leaves the kernel room for its sums
_CASE = "case"


class Bracket(NamedTuple):
    at_least: Number = 0
    proof: Proof = ()
    """With the variable at `at_least`, no solution has room to spare in the rows that hold it."""
    at_most: Number | None = None
    values: Values | None = None
    """A solution with the variable at `at_most`, if one was found."""


def is_small(system: System) -> bool:
    return len(system.variables()) <= _MOST_VARIABLES_FOR_SIMPLEX


def bracket(
    system: System, minimized: Key, deadline: Deadline, to_beat: Number | None = None
) -> Bracket:
    """Bound a variable that only eases the rows that hold it.

    With no integers the bounds meet, time allowing. `to_beat` is a value known to be enough.
    """
    system = System(tuple(map(Row.as_at_most, system.rows)), system.integers)
    if system.integers and is_small(system):
        return _within_limits(_Search(system, minimized, deadline, to_beat).run())
    relaxed = _relaxed(system.rows, minimized, deadline)
    if relaxed is None or relaxed.least is None:
        return Bracket()
    best: Priced | None = relaxed
    if _fractional(system, relaxed.values):
        best = None if relaxed.least == to_beat else _guessed(system, minimized, deadline)
    proof = farkas_proof(relaxed.weights) if relaxed.least else ()
    return _within_limits(Bracket(relaxed.least, proof, *(best or (None, None))[:2]))


def _relaxed(rows: Sequence[Row], minimized: Key, deadline: Deadline) -> Priced | None:
    if deadline.passed:
        return None
    if is_small(System(tuple(rows))):
        return Tableau(rows, minimized).solve(deadline)
    # Imported here: it brings in HiGHS and NumPy, which most audits never need.
    from refinecheck.solvers.exact.guided import guided_least

    return guided_least(rows, minimized, deadline)


def _guessed(system: System, minimized: Key, deadline: Deadline) -> Priced | None:
    from refinecheck.solvers.exact.guided import guess_integers

    if (fixed := guess_integers(system, minimized, deadline)) is None:
        return None
    rest = _relaxed([row.given(fixed) for row in system.rows], minimized, deadline)
    if rest is None or rest.least is None:
        return None
    return rest._replace(values=rest.values | {v: n for v, n in fixed.items() if n})


def _fractional(system: System, values: Values) -> list[Key]:
    return [v for v, value in values.items() if value.denominator > 1 and v in system.integers]


def _within_limits(found: Bracket) -> Bracket:
    weights = [w for step in found.proof if isinstance(step, Farkas) for w in step.weights.values()]
    numbers = [found.at_least, *weights, *(found.values or {}).values()]
    longest = max(math.lcm(*{n.denominator for n in numbers}), *(n.numerator for n in numbers))
    return found if longest.bit_length() <= _MOST_BITS else Bracket()


class _Case(NamedTuple):
    relaxed: Priced
    branch: Branch | None = None
    cases: Sequence["_Case"] = ()

    def bound(self) -> Number | float:
        if self.cases:
            return min(case.bound() for case in self.cases)
        return math.inf if self.relaxed.least is None else self.relaxed.least


class _Search:
    """Branch and bound, depth first. A case that is left open keeps the bound that it has."""

    def __init__(
        self, system: System, minimized: Key, deadline: Deadline, to_beat: Number | None
    ) -> None:
        self.system, self.minimized, self.deadline = system, minimized, deadline
        self.to_beat, self.work = to_beat, 0
        self.best: Priced | None = None

    def run(self) -> Bracket:
        root = self._explore(Tableau(self.system.rows, self.minimized), 0)
        if root is None or isinstance(bound := root.bound(), float):
            return Bracket()
        proof = tuple(_steps(root, bound, [], 0)) if bound else ()
        return Bracket(bound, proof, *(self.best or (None, None))[:2])

    def _explore(self, tableau: Tableau, depth: int) -> _Case | None:
        relaxed = tableau.solve(self.deadline)
        self.work += tableau.work
        if relaxed is None:
            return None
        if relaxed.least is None or (self.to_beat is not None and relaxed.least >= self.to_beat):
            return _Case(relaxed)
        if not _fractional(self.system, relaxed.values):
            self.best, self.to_beat = relaxed, relaxed.least
            return _Case(relaxed)
        if self.work > _MOST_WORK_TO_BRANCH or depth > _MOST_DEPTH:
            return _Case(relaxed)
        branch, up_first = self._branch(relaxed.values, depth)
        down = Row((_CASE, depth), branch.terms, "<=", branch.at)
        up = Row((_CASE, depth), branch.terms, ">=", branch.at + 1).as_at_most()
        order = -1 if up_first else 1
        cases = [self._explore(tableau.with_row(row), depth + 1) for row in (down, up)[::order]]
        solved = [case for case in cases[::order] if case]
        return _Case(relaxed, branch, solved) if len(solved) == 2 else _Case(relaxed)

    def _branch(self, values: Values, depth: int) -> tuple[Branch, bool]:
        """Where whole units are counted, rounding their total is often the whole proof."""
        integers = [v for v in self.system.variables() if v in self.system.integers and not depth]
        total: Number = sum(values.get(variable, 0) for variable in integers)
        if total.denominator > 1:
            return Branch(dict.fromkeys(integers, 1), total // 1), False
        nearest = max(_fractional(self.system, values), key=lambda variable: values[variable] % 1)
        return Branch({nearest: 1}, values[nearest] // 1), 2 * (values[nearest] % 1) >= 1


def _steps(
    case: _Case, bound: Number, branches: list[int], first: int
) -> Iterator[Branch | Farkas]:
    """The tree as a proof, cut back to what the bound needs. `branches` are the steps above."""
    if case.branch is None or (case.relaxed.least or 0) >= bound:
        (closing,) = farkas_proof(case.relaxed.weights)
        assert isinstance(closing, Farkas)
        yield Farkas(
            {
                branches[int(row[1])] if isinstance(row, tuple) and row[0] == _CASE else row: weight
                for row, weight in closing.weights.items()
            }
        )
        return
    steps: list[Branch | Farkas] = [case.branch]
    for child in case.cases:
        steps += _steps(child, bound, [*branches, first], first + len(steps))
    yield from steps
