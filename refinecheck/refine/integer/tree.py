"""Depth-first branching that proves every case it leaves."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from refinecheck.model.numbers import Number
from refinecheck.refine.integer.facts import Assumption, Conflict, Lemma, negated
from refinecheck.refine.integer.problem import Case
from refinecheck.refine.integer.propagation import propagate
from refinecheck.refine.outcome import Undecided


class Split(NamedTuple):
    """Try `sign × form <= at` first, then the opposite."""

    form: int
    sign: int
    at: int


class Found(NamedTuple):
    point: Sequence[Number]


Verdict = Found | Conflict | Undecided
Examiner = Callable[[Case], Verdict | Split]


class Tree:
    """A search that can be paused between cases. What it proves outright stays in `root`."""

    def __init__(self, root: Case, examine: Examiner) -> None:
        self.root = self._case = root
        self._examine = examine
        self._path: list[tuple[Case, Split, Assumption]] = []

    @property
    def depth(self) -> int:
        return len(self._path)

    def step(self) -> Verdict | None:
        """Examine one case. `None` while the search is not over."""
        finding = self._examine(self._case)
        if isinstance(finding, Found | Undecided):
            return finding
        conflict = self._descend(finding) if isinstance(finding, Split) else finding
        while conflict and conflict.needs:
            conflict = self._turn_back(conflict)
        return conflict

    def _descend(self, split: Split) -> Conflict | None:
        form, sign, at = split
        terms = self._case.problem.forms[form]
        assumption = Assumption(terms if sign > 0 else negated(terms), at)
        self._path.append((self._case, split, assumption))
        self._case = self._case.copy()
        return self._case.restrict(form, sign, at, assumption) or propagate(self._case, [form])

    def _turn_back(self, conflict: Conflict) -> Conflict | None:
        """Take the other side of the last assumption that the conflict rests on."""
        culprit = max(conflict.needs)
        while True:
            case, (form, sign, at), assumption = self._path.pop()
            if assumption.serial == culprit:
                break
        self._case = case
        lemma = Lemma(assumption, conflict)
        return case.restrict(form, -sign, -at - 1, lemma) or propagate(case, [form])
