"""Depth-first branching that proves every case it leaves."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from refinecheck.model.numbers import Number
from refinecheck.solvers.exact.outcome import Undecided
from refinecheck.solvers.integer.bounded_forms import Case
from refinecheck.solvers.integer.facts import Contradiction, Hypothesis, Lemma, negated, proof_size
from refinecheck.solvers.integer.propagation import propagate


class Split(NamedTuple):
    """Try `sign × form <= at` first, then the opposite."""

    form: int
    sign: int
    at: int

    @classmethod
    def between(cls, form: int, below: int, *, upwards: bool) -> "Split":
        return cls(form, -1, -below - 1) if upwards else cls(form, 1, below)


class Found(NamedTuple):
    point: Sequence[Number]


Verdict = Found | Contradiction | Undecided


class Examiner(Protocol):
    @property
    def work(self) -> int:
        """A count that grows roughly as the time spent does, and is the same on every run."""

    def examine(self, case: Case) -> Verdict | Split | None:
        """May tighten the case. `None` asks for another turn at it."""


class Tree:
    """A search that can be paused between steps."""

    def __init__(self, root: Case, examiner: Examiner) -> None:
        self._examiner = examiner
        self._case = root.copy()
        self._path: dict[int, tuple[Case, Split, Hypothesis]] = {}  # by the assumption's serial

    def step(self) -> Verdict | None:
        """Give the examiner a turn. `None` while the search is not over."""
        finding = self._examiner.examine(self._case)
        if finding is None or isinstance(finding, Found | Undecided):
            return finding
        conflict = self._descend(finding) if isinstance(finding, Split) else finding
        while conflict and (culprit := max(conflict.needs, default=0)) in self._path:
            conflict = self._turn_back(conflict, culprit)
        return conflict

    def size(self) -> int:
        """The size of the proof so far."""
        cases = [self._case, *(case for case, _, _ in self._path.values())]
        bounds = (bound for case in cases for bound in (*case.lower, *case.upper))
        return proof_size(bound.fact for bound in bounds if bound and bound.fact)

    def _descend(self, split: Split) -> Contradiction | None:
        form, sign, at = split
        problem = self._case.problem
        terms = problem.forms[form] if sign > 0 else negated(problem.forms[form])
        assumption = Hypothesis(problem.variables, terms, at)
        self._path[assumption.serial] = (self._case, split, assumption)
        self._case = self._case.copy()
        return self._case.restrict(form, sign, at, assumption) or propagate(self._case, [form])

    def _turn_back(self, conflict: Contradiction, culprit: int) -> Contradiction | None:
        """Take the other side of the last assumption that the conflict rests on."""
        serial = None
        while serial != culprit:
            serial, (case, (form, sign, at), assumption) = self._path.popitem()
        self._case = case
        lemma = Lemma(assumption, conflict)
        return case.restrict(form, -sign, -at - 1, lemma) or propagate(case, [form])
