import pytest

from refinecheck.planning import stages


@pytest.fixture
def brief_search(monkeypatch):
    """Few moves, and no exact solution to hide what the other steps do."""
    monkeypatch.setattr(stages, "_MOST_VARIABLES_IN_WHOLE_UNITS", 0)
    monkeypatch.setattr(stages, "_MANY_MOVES_PER_ORDER", 30)
    monkeypatch.setattr(stages, "_FEW_MOVES_PER_ORDER", 5)
