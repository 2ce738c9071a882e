"""What a search for a schedule, or for any values, can come back with."""

from typing import NamedTuple

from refinecheck.solvers.exact.proofs import Proof


class Refuted(NamedTuple):
    proof: Proof


class Undecided(NamedTuple):
    reason: str


OUT_OF_TIME = Undecided("time ran out")
NO_ANSWER = Undecided("a solver gave no answer")
NO_CERTIFICATE = Undecided("a solver said no and gave no certificate")
TOO_LARGE = Undecided("the certificate would be too large to check")
