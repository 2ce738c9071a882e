"""Settles any linear system: values that satisfy it, or a proof that there are none."""

from refinecheck.rules.linear import System, Values
from refinecheck.solvers import smt
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.duality import farkas_proof, farkas_weights
from refinecheck.solvers.exact.outcome import (
    NO_ANSWER,
    NO_CERTIFICATE,
    OUT_OF_TIME,
    Refuted,
    Undecided,
)

# Beyond this, a floating-point search whose answer is then made exact beats Z3's exact simplex.
_MOST_VARIABLES_FOR_Z3 = 400
# It slows down far sooner at Farkas weights, whose digits grow with those of all the coefficients.
_MOST_BITS_FOR_Z3 = 1_000


def settle(system: System, deadline: Deadline) -> Values | Refuted | Undecided:
    if system.integers or is_large(system):
        outcome = _settle_from_floats(system, deadline)
        if system.integers or not isinstance(outcome, Undecided):
            return outcome
    values = smt.solve(system, deadline)
    if isinstance(values, dict):
        return values
    if values == "unsat":
        return _refute(system, deadline)
    return OUT_OF_TIME if deadline.passed else NO_ANSWER


def is_large(system: System) -> bool:
    return len(system.variables()) > _MOST_VARIABLES_FOR_Z3


def _settle_from_floats(system: System, deadline: Deadline) -> Values | Refuted | Undecided:
    # Imported here: it brings in HiGHS and NumPy, which most audits never need.
    from refinecheck.solvers.integer.integer_search import settle_system

    return settle_system(system, deadline)


def _refute(system: System, deadline: Deadline) -> Refuted | Undecided:
    """The certificate for a system in which Z3 found no values."""
    coefficients = (c for row in system.rows for c in row.terms.values())
    bits = sum((c.numerator * c.denominator).bit_length() for c in coefficients)
    if bits > _MOST_BITS_FOR_Z3 and not is_large(system):  # a large one has had its try
        outcome = _settle_from_floats(system, deadline)
        if isinstance(outcome, Refuted):
            return outcome
    weights = farkas_weights([row.as_at_most() for row in system.rows], deadline)
    if weights is None:
        return OUT_OF_TIME if deadline.passed else NO_CERTIFICATE
    return Refuted(farkas_proof(weights))
