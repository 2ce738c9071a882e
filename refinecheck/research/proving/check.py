"""Checking the theorems: their structure, every obligation, and every counterexample replayed."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from refinecheck.research.proving.logic.claims import Obligation
from refinecheck.research.proving.provers import Prover, z3_model
from refinecheck.research.proving.sharpness.replay import Replay, ReplayFailed
from refinecheck.research.proving.structure import Argument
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
    argument: Argument = field(default_factory=Argument)

    @property
    def proved(self) -> bool:
        return not self.failures

    @property
    def hypotheses(self) -> list[str]:
        """What the theorem's conclusions assume, directly or not."""
        facts = self.argument.facts
        return sorted({h.name for fact in self.theorem.conclusions for h in facts.get(fact, ())})


def check_all(provers: Sequence[Prover]) -> Iterator[Result]:
    results: dict[int, Result] = {}
    for theorem in theorems():
        earlier = [results[number] for number in theorem.rests_on]
        result = results[theorem.number] = check(theorem, provers, earlier)
        if unproved := [other.theorem.name for other in earlier if not other.proved]:
            result.failures.append(f"it rests on what is not proved: {listed(unproved)}")
        yield result


def check(theorem: Theorem, provers: Sequence[Prover], earlier: Sequence[Result]) -> Result:
    """`earlier` holds the theorems that this one rests on."""
    started = time.monotonic()
    result = Result(theorem, argument=Argument(other.argument for other in earlier))
    try:
        for section in theorem.sections():
            result.argument.add(section)
        result.argument.finish(theorem.conclusions)
        obligations = list(theorem.obligations())
    except Exception as error:  # building them runs the step, which may be wrong in any way
        result.failures.append(f"the step could not be run: {_described(error)}")
        obligations = []
    if all(other.proved for other in earlier):  # or else their faults would be told again
        result.failures += result.argument.faults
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
