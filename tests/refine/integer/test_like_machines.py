import random
from collections import Counter
from fractions import Fraction

import pytest

from refinecheck.solvers.integer import portfolio, presolve
from tests.refine.integer.days import day_of, has_schedule, is_feasible
from tests.support import FIXTURES, cli


def packing_day(sizes, rooms, rates=None):
    return day_of([(0, size) for size in sizes], [rates or [1] * len(rooms)], rooms, no_split=True)


@pytest.fixture
def patterns_alone(monkeypatch):
    """No counting bound and no moving of jobs gets there first."""
    every = portfolio._unsplit_searches
    monkeypatch.setattr(portfolio, "_unsplit_searches", lambda *given: [[*every(*given)][1]])
    monkeypatch.setattr(presolve, "_tighter", lambda *_: None)


@pytest.mark.parametrize(
    ("name", "code"), [("full-day", 0), ("repeated-sizes", 1), ("overload", 1)]
)
def test_the_stored_full_days(tmp_path, name, code):
    plan = FIXTURES / "search" / f"{name}.json"
    assert cli("audit", plan, "--no-split", "--out", tmp_path / "b").code == code
    assert cli("verify", tmp_path / "b").code == 0


@pytest.mark.parametrize("unit", [1, Fraction(1_000_003, 7)])
def test_patterns_agree_with_brute_force(patterns_alone, unit):
    rng, answers = random.Random(1), Counter()
    for _ in range(16):
        kinds = [rng.randint(20, 70) * unit + rng.randint(0, 1) for _ in range(4)]
        sizes, rates = rng.choices(kinds, k=6), rng.choice([[1, 1, 1, 1], [1, 1, 2, 2]])
        room = sum(sizes) * Fraction(rng.randint(26, 36), 100)
        rooms = [room * rate * rng.choice([1, 1, Fraction(9, 10)]) for rate in rates]
        day = packing_day(sizes, rooms, rates)
        answers[feasible := is_feasible(day)] += 1
        assert feasible == has_schedule(day)
    assert min(answers[True], answers[False]) > 3


def test_triplets_that_fill_every_machine(patterns_alone):
    rng, sizes = random.Random(2), []
    for _ in range(25):
        first = rng.randint(380, 490)
        second = rng.randint(250, (1000 - first) // 2)
        sizes += [first, second, 1000 - first - second]
    assert is_feasible(packing_day(sizes, [1000] * 25))


@pytest.mark.parametrize(("machines", "feasible"), [(20, False), (21, True)])
def test_room_that_no_pattern_can_use(patterns_alone, machines, feasible):
    # There is time for all on 15, but three jobs share a machine only if two of them take 33.
    assert is_feasible(packing_day([34] * 38 + [33] * 6, [100] * machines)) == feasible
