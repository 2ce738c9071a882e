import random
from collections import Counter
from fractions import Fraction

import pytest

from refinecheck.refine.days.integer_days import settle_day
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.outcome import OUT_OF_TIME
from refinecheck.solvers.exact.proofs import Farkas, Round, cited_rows
from refinecheck.solvers.integer import portfolio
from tests.refine.integer.days import (
    day_of,
    has_schedule,
    is_feasible,
    makespan_day,
    random_day,
    settled,
)

WHOLE, UNSPLIT = {"whole_units": True}, {"no_split": True}
# Any two of the largest five overfill a machine of 100, though there is time for all ten in sum.
CROWDED = [[time] * 4 for time in (51, 52, 53, 54, 55, 11, 12, 13, 14, 15)]


def unrelated_times(seed, jobs, machines):
    rng = random.Random(seed)
    return [[rng.randint(1, 100) for _ in range(machines)] for _ in range(jobs)]


@pytest.mark.parametrize(
    ("options", "jobs", "most_units"), [(WHOLE, 3, 3), (UNSPLIT, 5, 900), (WHOLE | UNSPLIT, 5, 4)]
)
def test_agrees_with_brute_force(options, jobs, most_units):
    rng = random.Random(1)
    answers = Counter()
    for _ in range(120):
        day = random_day(rng, jobs, rng.randint(2, 3), most_units, **options)
        answers[feasible := is_feasible(day)] += 1
        assert feasible == has_schedule(day)
    assert min(answers[True], answers[False]) > 20


@pytest.mark.parametrize("options", [WHOLE, UNSPLIT])
def test_settles_busy_days(options):
    rng = random.Random(2)
    answers = {is_feasible(random_day(rng, 10, 4, 30_000, **options)) for _ in range(80)}
    assert answers == {True, False}


def test_pricing_settles_unsplit_days_alone(monkeypatch):
    rng = random.Random(3)
    days = [random_day(rng, 7, 3, 900, **UNSPLIT) for _ in range(60)]
    expected = [is_feasible(day) for day in days]
    every = portfolio._unsplit_searches
    monkeypatch.setattr(portfolio, "_unsplit_searches", lambda *given: [[*every(*given)][1]])
    assert [is_feasible(day) for day in days] == expected


def test_an_order_that_fits_nowhere_is_all_that_is_cited():
    day = day_of([(0, 5), (1, 11)], [[1, 1], [1, 1]], [10, 20], [[9, 9], [20, 10]], **UNSPLIT)
    proof = settled(day).proof
    assert [type(step) for step in proof] == [Round, Round, Farkas]
    assert cited_rows(proof) == [
        ("time", "M0", 1),
        ("quota", "M1", "P1", 1),
        ("work", "order", "O1", 1),
    ]


@pytest.mark.parametrize("options", [WHOLE, WHOLE | UNSPLIT])
def test_a_fractional_job_is_not_whole_units(options):
    day = day_of([(0, Fraction(5, 2)), (0, Fraction(3, 2))], [[1, 1]], [99, 99], **options)
    assert {row[2] for row in cited_rows(settled(day).proof)} == {"O0"}


@pytest.mark.parametrize("options", [WHOLE, UNSPLIT])
def test_too_much_work_takes_one_step_and_cites_no_bystander(options):
    jobs, rates = [(0, 7), (0, 7), (0, 7), (1, 1)], [[1, 1, None], [1, None, 1]]
    proof = settled(day_of(jobs, rates, [10, 10, 10], **options)).proof
    assert len(proof) == 1
    assert {row[-2] for row in cited_rows(proof)} == {"O0", "O1", "O2", "M0", "M1"}


def test_identical_machines_do_not_multiply_the_proof():
    pigeons = [[51 + job] * 20 for job in range(21)]
    assert len(settled(makespan_day(pigeons, 100)).proof) < 200
    assert not is_feasible(makespan_day(CROWDED, 102))
    assert is_feasible(makespan_day(CROWDED, 103))


def test_room_that_only_prices_see():
    # No count is exceeded and there is time to spare, yet no four sets of these fit.
    times = [[t] * 4 for t in (828, 219, 697, 900, 416, 778, 129, 651, 508, 912)]
    assert not is_feasible(makespan_day(times, 1540))


@pytest.mark.parametrize(("units", "feasible"), [(41_470, True), (41_471, False)])
def test_a_rate_that_floats_cannot_tell_from_a_fit(units, feasible):
    # 20,736 units at 25/6 s take 86,400 s. At this rate they take 7e-12 s more.
    rate = Fraction("4.166666666666667")
    assert is_feasible(day_of([(0, units)], [[rate, rate]], [86_400] * 2, **WHOLE)) == feasible


@pytest.mark.parametrize(("extra", "feasible"), [(0, True), (Fraction(1, 10**20), False)])
def test_unsplit_orders_that_fill_their_machines_exactly(extra, feasible):
    times = [[t + extra * (t == 7)] * 2 for t in (3, 3, 4, 7, 5, 6)]
    assert is_feasible(makespan_day(times, 14)) == feasible


@pytest.mark.parametrize(("odd_units", "feasible"), [(2, False), (4, True)])
def test_large_quantities_on_an_exactly_full_day(odd_units, feasible):
    # Each machine's time is odd, so each needs one unit of the only product with an odd rate.
    jobs = [(0, 20_000), (1, 10_000), (2, 10_002), (3, odd_units)]
    rates = [[rate] * 4 for rate in (6, 10, 14, 7)]
    total = sum(units * rates[product][0] for product, units in jobs)
    seconds = [90_001, 90_003, 90_005, total - 270_009]
    assert is_feasible(day_of(jobs, rates, seconds, **WHOLE)) == feasible


@pytest.mark.parametrize("scale", [10**25, Fraction(1, 10**300), Fraction(10**450 + 1, 10**450)])
@pytest.mark.parametrize(("capacity", "feasible"), [(102, False), (103, True)])
def test_numbers_beyond_floats(scale, capacity, feasible):
    times = [[time * scale for time in row] for row in CROWDED]
    assert is_feasible(makespan_day(times, capacity * scale)) == feasible


@pytest.mark.parametrize(("spare", "feasible"), [(0, False), (1, True)])
def test_quantities_beyond_floats(spare, feasible):
    many = 10**24
    seconds = [3 * many + 1, 3 * many + 2 + spare]
    day = day_of([(0, many + 1), (1, many // 2)], [[3, 3], [6, 6]], seconds, **WHOLE)
    assert is_feasible(day) == feasible


@pytest.mark.parametrize(("seed", "machines"), [(1, 5), (2, 10), (3, 20)])
def test_finds_and_proves_the_least_makespan(seed, machines):
    times = unrelated_times(seed, 50, machines)
    capacity = sum(map(min, times)) // machines - 1
    assert not is_feasible(makespan_day(times, capacity))
    while not is_feasible(makespan_day(times, capacity)):
        capacity += 1


def test_the_same_day_gets_the_same_answer():
    rng = random.Random(4)
    days = [random_day(rng, 10, 4, 900, **UNSPLIT) for _ in range(20)]
    assert list(map(settled, days)) == list(map(settled, reversed(days)))[::-1]


def test_no_time_is_undecided():
    assert settle_day(makespan_day(CROWDED, 102), Deadline(0)) == OUT_OF_TIME


def test_an_overload_in_the_seventeenth_digit_takes_one_step():
    # At 25/6, 100/3 and 28.8 s a unit, these would fill the four machines to the second.
    rates = [[Fraction(rate)] * 4 for rate in ("4.166666666666667", "33.333333333333336", "28.8")]
    day = day_of([(0, 20_736), (1, 2_592), (2, 6_000)], rates, [86_400] * 4, **WHOLE)
    assert len(settled(day).proof) == 1


def test_whole_units_on_identical_machines_with_under_a_second_to_spare():
    rng = random.Random(5)
    rates = [Fraction(rate) for rate in ("28.8", "43.1", "12.37", "17", "5.555555555555555")]
    for _ in range(5):
        jobs = [(product, rng.randint(2_000, 9_000)) for product in range(len(rates))]
        each = sum(units * rates[product] for product, units in jobs) / 4 + Fraction(1, 5)
        assert is_feasible(day_of(jobs, [[rate] * 4 for rate in rates], [each] * 4, **WHOLE))
