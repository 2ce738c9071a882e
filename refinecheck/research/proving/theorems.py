"""The list of theorems, and their obligations as files."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from refinecheck.files.writing.exported import SIGNATURE
from refinecheck.research.proving import certificates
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
from refinecheck.research.proving.logic.claims import Obligation, Section
from refinecheck.research.proving.sharpness import weakenings as cases


class Theorem(NamedTuple):
    number: int
    name: str
    rests_on: tuple[int, ...]
    sections: Callable[[], Iterable[Section]]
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
        Theorem(0, "lemmas", (), lambda: [*whole_numbers.sections(), *sums.sections()]),
        Theorem(
            1, "invariants", (0,), lambda: [*invariants.sections(step()), samples.section(step())]
        ),
        Theorem(2, "soundness", (0, 1), lambda: soundness.sections(step())),
        Theorem(3, "termination", (0, 1), lambda: termination.sections(step())),
        Theorem(4, "completeness", (0, 1, 2, 3), lambda: completeness.sections(step())),
        Theorem(
            5,
            "sharpness",
            (3,),
            lambda: cases.sections(step()),
            lambda: cases.counterexamples(step()),
        ),
        Theorem(6, "certificates", (0,), certificates.sections),
        Theorem(7, "one-product", (0, 1, 3), lambda: one_product.sections(step())),
    ]


def files() -> dict[str, str]:
    """Every obligation's text, by its path under the folder of `prove --emit`."""
    return {t.path(o): f"; {SIGNATURE}.\n{o.text}" for t in theorems() for o in t.obligations()}
