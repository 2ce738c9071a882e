"""How large a proof may grow: it must stay quick to check, and within what the kernel reads."""

import json
from functools import cache

from refinecheck.refine.outcome import Undecided
from refinecheck.refine.proof import Branch, Proof

MAX_PROOF_SIZE = 1_500_000
"""In weights and terms."""
TOO_LARGE = Undecided("the certificate would be too large to check")

_MAX_BYTES = 100_000_000
_MAX_BITS = 12_000  # of one number
_PUNCTUATION_BYTES = 12


def can_be_checked(proof: Proof) -> bool:
    name_bytes = cache(lambda name: len(json.dumps(name)))
    entries = size = 0
    for step in proof:
        for name, number in (step.terms if isinstance(step, Branch) else step.weights).items():
            bits = number.numerator.bit_length() + number.denominator.bit_length()
            if bits > _MAX_BITS:
                return False
            entries += 1
            size += name_bytes(name) + bits // 3 + _PUNCTUATION_BYTES
    return entries <= MAX_PROOF_SIZE and size <= _MAX_BYTES
