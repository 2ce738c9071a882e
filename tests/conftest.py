import itertools

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def ticking_clock(monkeypatch):
    """Each look at the clock takes 10 ms, so time runs out at the same step on every computer."""
    looks = itertools.count()
    monkeypatch.setattr("time.monotonic", lambda: next(looks) / 100)


@pytest.fixture
def stopped_clock(monkeypatch):
    """For a test that needs a search to come to its own end, however slow the computer."""
    monkeypatch.setattr("time.monotonic", lambda: 0.0)
