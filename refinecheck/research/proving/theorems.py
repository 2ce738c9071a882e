"""The list of theorems, and their obligations as files."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from refinecheck.files.writing.atomic import SIGNATURE
from refinecheck.research.proving.greedy import (
    completeness,
    invariants,
    one_product,
    samples,
    soundness,
    termination,
)
from refinecheck.research.proving.greedy.live_step import LiveStep
from refinecheck.research.proving.logic import sums, whole_numbers
from refinecheck.research.proving.logic.claims import ClaimGroup, Obligation
from refinecheck.research.proving.logic.symbols import Symbol
from refinecheck.research.proving.sharpness import weakenings as cases

COVERS = (
    "the greedy rule's step, as the scheduler computes it, for a plant of any size, and that these"
    " claims, inductions and lemmas add up to the theorems"
)
LEFT_TO_COQ = (
    "the loop around the step, the test of validity, and the checks of schedules and certificates"
)


class Theorem(NamedTuple):
    number: int
    name: str
    statement: str
    rests_on: tuple[int, ...]
    sections: Callable[[], Iterable[ClaimGroup]]
    conclusions: tuple[Symbol, ...] = ()
    counterexamples: Callable[[], Iterable[Obligation]] = tuple

    @property
    def title(self) -> str:
        return f"Theorem {self.number}, {self.name}" if self.number else "Lemmas"

    def obligations(self) -> Iterator[Obligation]:
        for section in self.sections():
            yield from section.obligations()
        yield from self.counterexamples()

    def path(self, obligation: Obligation) -> str:
        return f"{self.number}-{self.name}/{obligation.name}.smt2"


def theorems() -> list[Theorem]:
    """In an order in which each rests on earlier ones. The step is read when first needed."""
    step = cache(LiveStep.read)
    return [
        Theorem(
            0,
            "lemmas",
            "Facts about sums of any length, and about whole numbers.",
            (),
            lambda: [*whole_numbers.sections(), *sums.sections()],
        ),
        Theorem(
            1,
            "invariants",
            "Residuals and allocations add up to what the day began with, and none is negative.",
            (0,),
            lambda: [*invariants.sections(step()), samples.section(step())],
            invariants.CONCLUSIONS,
        ),
        Theorem(
            2,
            "soundness",
            "On a valid envelope, steps that leave no residual make an executable schedule.",
            (0, 1),
            lambda: soundness.sections(step()),
            soundness.CONCLUSIONS,
        ),
        Theorem(
            3,
            "termination",
            "A step uses up its job or its route, and nothing that is used up comes back.",
            (0, 1),
            lambda: termination.sections(step()),
            termination.CONCLUSIONS,
        ),
        Theorem(
            4,
            "completeness",
            "On a valid envelope with its quotas, a job that has work left has a candidate.",
            (0, 1, 2, 3),
            lambda: completeness.sections(step()),
            completeness.CONCLUSIONS,
        ),
        Theorem(
            5,
            "sharpness",
            "Without any one of theorem 4's conditions there is a counterexample.",
            (3,),
            lambda: cases.sections(step()),
            counterexamples=lambda: cases.counterexamples(step()),
        ),
        Theorem(
            6,
            "one-product",
            "With one product a machine, theorem 4 survives any downtime that leaves a schedule.",
            (0, 1, 3),
            lambda: one_product.sections(step()),
            one_product.CONCLUSIONS,
        ),
    ]


def files() -> dict[str, str]:
    """Every obligation's text, by its path under the folder of `prove --emit`."""
    return {t.path(o): f"; {SIGNATURE}.\n{o.text}" for t in theorems() for o in t.obligations()}
