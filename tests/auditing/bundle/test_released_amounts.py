"""Stored bundles with evidence for their amounts. Add to these fixtures; never change them."""

import pytest

from refinecheck import verify
from tests.support import FIXTURES

BUNDLES = {
    "explained": "infeasible",
    "explained-exact": "executable",
    "explained-linked": "infeasible",
    "explained-unsplit": "infeasible",
    "explained-conflict": "invalid",
    "margins": "executable",
    "margins-floats": "executable",
    "gate-survives": "executable",
    "gate-breaks": "infeasible",
    "gate-runs": "executable",
}


@pytest.mark.parametrize(("name", "verdict"), BUNDLES.items())
def test_it_still_verifies_with_its_amounts_checked(name, verdict):
    verification = verify(FIXTURES / "released" / "2" / "bundles" / name)
    assert verification == (verdict, None)
    unchecked = " ".join(verification.unchecked)
    assert not any(word in unchecked for word in ("shortfall", "cause", "suggestion", "at fault"))
