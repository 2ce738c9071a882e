"""How large a proof may grow: it must stay within the kernel's limits, and leave the plan room."""

import json
from collections.abc import Callable

from refinecheck.errors import InputError, ToolError
from refinecheck.kernel import bundle
from refinecheck.kernel.basics import Refused, Unreadable
from refinecheck.kernel.proof import check_proof
from refinecheck.rules.linear import Row, System
from refinecheck.solvers.exact.proofs import Proof, proof_to_json

MAX_PROOF_SIZE = 1_000_000
"""In weights and terms. A search gives up here, where the kernel's limits are about reached."""


def can_be_checked(proof: Proof, system: Callable[[], System]) -> bool:
    """The system is built only for a proof of several steps: one step adds up each row once."""
    try:
        text = json.dumps(proof_to_json(proof)).encode()
        if 2 * len(text) > bundle.MAX_BYTES or 2 * bundle.count_values(text) > bundle.MAX_VALUES:
            return False
        if len(proof) > 1:
            _check(text, system())
    except (InputError, Unreadable):
        return False
    return True


def _check(text: bytes, system: System) -> None:
    rows = {row.name: (dict(row.terms), row.bound) for row in map(Row.as_at_most, system.rows)}
    try:
        check_proof(bundle.parse("the proof", text), rows, system.integers)
    except Refused as refusal:
        raise ToolError(f"the kernel refused the search's proof: {refusal}") from refusal
