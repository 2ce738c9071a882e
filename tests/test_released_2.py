"""Version 2 of the formats, as released. Add to these fixtures; never change them."""

import json

import pytest

import refinecheck
from tests.support import FIXTURES

RELEASED = FIXTURES / "released" / "2"


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        ("timed", "executable"),
        ("family", "undecided"),
        ("as-runs", "executable"),
        ("runs", "executable"),
    ],
)
def test_a_released_bundle_still_verifies(name, verdict):
    assert refinecheck.verify(RELEASED / "bundles" / name) == (verdict, None)


@pytest.mark.parametrize(
    ("plant", "plan", "stored"),
    [
        ("instance.json", "envelope.json", "envelope.json"),
        ("instance.json", "runs.json", "runs.json"),
        *((name, name, "envelope.json") for name in ("plan.json", "plan.xlsx", "plan")),
    ],
)
def test_a_released_plan_still_opens_whole(plant, plan, stored):
    instance = refinecheck.load_instance(RELEASED / plant)
    loaded = refinecheck.load_envelope(RELEASED / plan, instance)
    for model, name in ((instance, "instance.json"), (loaded, stored)):
        document = json.loads((RELEASED / name).read_text(encoding="utf-8"))
        assert model.model_dump(mode="json", exclude_none=True) == document
    assert refinecheck.audit(instance, loaded).verdict == "executable"
