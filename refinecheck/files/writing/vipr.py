"""A certificate in the VIPR format (github.com/scipopt/vipr), for an outside checker."""

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple
from urllib.parse import quote

from refinecheck.model.numbers import Number
from refinecheck.rules.linear import Key, System
from refinecheck.solvers.exact.proofs import Branch, Farkas, Proof, Round, Weights

_Terms = dict[int, Number]


class _Constraint(NamedTuple):
    """`terms <= bound`, and its place among the file's constraints."""

    place: int
    terms: _Terms
    bound: Number
    sign: int = 1
    """-1 where the file states it the other way round, with `>=`."""


class _OpenBranch(NamedTuple):
    step: int
    first: _Constraint
    first_conflict: int | None = None
    second: int | None = None


def vipr_text(system: System, proof: Proof) -> str:
    """The whole system, and the proof that it has no solution."""
    writer = _ViprWriter(system)
    for index, step in enumerate(proof):
        if isinstance(step, Branch):
            writer.branch(index, step)
        elif isinstance(step, Round):
            writer.round(index, step)
        else:
            writer.close(index, step)
    return writer.text()


class _ViprWriter:
    def __init__(self, system: System) -> None:
        self.columns = {variable: column for column, variable in enumerate(system.variables())}
        self.integers = [j for variable, j in self.columns.items() if variable in system.integers]
        # VIPR's variables are free, so constraint j says that variable j is not negative.
        self.lines = [f"nonnegative:{_name(v)} G 0 1 {j} 1" for v, j in self.columns.items()]
        self.rows: dict[Key | int, _Constraint] = {}
        for row in system.rows:
            name, terms, _, bound = row.as_at_most()
            entries = {self.columns[variable]: c for variable, c in terms.items()}
            self.rows[name] = self._add(_name(name), entries, bound)
        self.given = len(self.lines)
        self.open: list[_OpenBranch] = []

    def branch(self, index: int, step: Branch) -> None:
        terms: _Terms = {self.columns[variable]: c for variable, c in step.terms.items()}
        self.rows[index] = self._add(f"step{index}", terms, step.at, "asm")
        self.open.append(_OpenBranch(index, self.rows[index]))

    def round(self, index: int, step: Round) -> None:
        terms, bound = self._sum(step.weights)
        reason = self._reason("rnd", step.weights, {j: c % 1 for j, c in terms.items()})
        rounded: _Terms = {j: c // 1 for j, c in terms.items()}
        self.rows[index] = self._add(f"step{index}", rounded, bound // 1, reason)

    def close(self, index: int, step: Farkas) -> None:
        terms, bound = self._sum(step.weights)
        reason = self._reason("lin", step.weights, terms)
        conflict = self._add(f"step{index}", {}, bound, reason).place
        while self.open and self.open[-1].second is not None:
            at, first, first_conflict, second = self.open.pop()
            reason = f"uns {first_conflict} {first.place} {conflict} {second}"
            conflict = self._add(f"both{at}", {}, -1, reason).place
        if self.open:
            at, first, _, _ = self.open.pop()
            # The checker wants a split's two sides with the same terms and opposite senses.
            place = self._add(f"else{at}", first.terms, first.bound + 1, "asm", "G").place
            opposite: _Terms = {j: -c for j, c in first.terms.items()}
            self.rows[at] = _Constraint(place, opposite, -first.bound - 1, sign=-1)
            self.open.append(_OpenBranch(at, first, conflict, place))

    def text(self) -> str:
        sections = [
            "VER 1.0",
            f"VAR {len(self.columns)}",
            *map(_name, self.columns),
            f"INT {len(self.integers)}",
            " ".join(map(str, self.integers)),
            "OBJ min 0",
            f"CON {self.given} {len(self.columns)}",
            *self.lines[: self.given],
            "RTP infeas",
            "SOL 0",
            f"DER {len(self.lines) - self.given}",
            *self.lines[self.given :],
        ]
        return "\n".join(sections) + "\n"

    def _add(
        self, name: str, terms: _Terms, bound: Number, reason: str = "", sense: str = "L"
    ) -> _Constraint:
        line = f"{name} {sense} {_numeral(bound)} {_sparse(terms)}"
        self.lines.append(f"{line} {{ {reason} }} -1" if reason else line)
        return _Constraint(len(self.lines) - 1, terms, bound)

    def _sum(self, weights: Weights) -> tuple[_Terms, Number]:
        terms: defaultdict[int, Number] = defaultdict(int)
        bound: Number = 0
        for name, weight in weights.items():
            row = self.rows[name]
            bound += weight * row.bound
            for column, coefficient in row.terms.items():
                terms[column] += weight * coefficient
        return terms, bound

    def _reason(self, rule: str, weights: Weights, dropped: _Terms) -> str:
        """The weighted rows, with `dropped` taken off by the variables' lower bounds."""
        multipliers = {column: -c for column, c in dropped.items()}
        for name, weight in weights.items():
            row = self.rows[name]
            multipliers[row.place] = row.sign * weight
        return f"{rule} {_sparse(multipliers)}"


def _sparse(entries: _Terms) -> str:
    pairs = [f"{place} {_numeral(value)}" for place, value in sorted(entries.items()) if value]
    return " ".join([str(len(pairs)), *pairs])


def _numeral(value: Number) -> str:
    # Through Decimal, because Python refuses to print an int of more than 4,300 digits.
    numerator, denominator = Decimal(value.numerator), Decimal(value.denominator)
    return str(numerator) if denominator == 1 else f"{numerator}/{denominator}"


def _name(key: Key) -> str:
    """One word of ASCII, different for every key."""
    return ":".join(quote(str(part), safe="", errors="surrogatepass") for part in key)
