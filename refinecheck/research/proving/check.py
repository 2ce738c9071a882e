"""Checking the theorems: every obligation, with every prover, and every counterexample replayed."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from refinecheck.research.proving.logic.claims import Obligation
from refinecheck.research.proving.provers import Prover, z3_model
from refinecheck.research.proving.sharpness.replay import Replay, ReplayFailed
from refinecheck.research.proving.theorems import Theorem, theorems
from refinecheck.text import listed


@dataclass
class Result:
    """One theorem, checked."""

    theorem: Theorem
    answers: list[tuple[Obligation, dict[str, str]]] = field(default_factory=list)
    """Each obligation, with what each prover said."""
    replays: list[Replay] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    seconds: float = 0

    @property
    def proved(self) -> bool:
        return not self.failures


def check_all(provers: Sequence[Prover]) -> Iterator[Result]:
    failed: dict[int, str] = {}
    for theorem in theorems():
        result = check(theorem, provers)
        if unproved := [failed[number] for number in theorem.rests_on if number in failed]:
            result.failures.append(f"it rests on what is not proved: {listed(unproved)}")
        if not result.proved:
            failed[theorem.number] = theorem.name
        yield result


def check(theorem: Theorem, provers: Sequence[Prover]) -> Result:
    started = time.monotonic()
    result = Result(theorem)
    try:
        obligations = list(theorem.obligations())
    except Exception as error:  # building them runs the step, which may be wrong in any way
        result.failures.append(f"the step could not be run: {_described(error)}")
        obligations = []
    for obligation in obligations:
        if failure := _discharge(obligation, provers, result):
            result.failures.append(f"{theorem.path(obligation)}: {failure}")
    result.seconds = time.monotonic() - started
    return result


def _discharge(obligation: Obligation, provers: Sequence[Prover], result: Result) -> str | None:
    answers: dict[str, str] = {}
    result.answers.append((obligation, answers))
    for prover in provers:
        answers[prover.name] = answer = prover.answer(obligation.text)
        if answer != obligation.status:
            return f"expected {obligation.status}, but {prover.name} says {answer}"
    if obligation.replay is not None:
        model = z3_model(obligation.text)
        try:
            result.replays.append(obligation.replay(model))
        except Exception as error:  # as does the scheduler
            return _described(error)
    return None


def _described(error: Exception) -> str:
    return str(error) if isinstance(error, ReplayFailed) else f"{type(error).__name__}: {error}"
