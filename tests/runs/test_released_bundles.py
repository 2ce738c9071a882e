"""Stored bundles of run lists open in every later release. Never regenerate them."""

import pytest

import refinecheck
from tests.support import FIXTURES

VERDICTS = {
    "greedy": "executable",
    "exact": "executable",
    "infeasible": "infeasible",
    "undecided": "undecided",
    "invalid": "invalid",
}


@pytest.mark.parametrize(("name", "verdict"), VERDICTS.items())
def test_a_released_bundle_still_verifies_and_its_inputs_still_open(name, verdict):
    bundle = FIXTURES / "released" / "2" / "runs" / name
    instance = refinecheck.load_instance(bundle / "instance.json")
    run_list = refinecheck.load_envelope(bundle / "envelope.json", instance)
    assert refinecheck.verify(bundle, instance, run_list) == (verdict, None)
