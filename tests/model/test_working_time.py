"""The model's working time and the kernel's, each against a naive reading of the contract."""

import random

import pytest

from refinecheck import Instance, Moment
from refinecheck.files.writing.json_text import plain_document
from refinecheck.kernel.plant_terms import Plant as KernelPlant
from refinecheck.model.clock import read_moment
from refinecheck.model.plant import Plant
from tests.oracle_clock import working_quarters
from tests.plants import random_instance
from tests.shop_plants import add_working_time, random_shop_options
from tests.support import instance, rows

QUARTER, HOUR = 900, 3600


def quarters_in(intervals):
    return [n for start, end in intervals for n in range(start // QUARTER, end // QUARTER)]


@pytest.mark.parametrize("seed", range(60))
def test_both_readings_agree_with_the_wall_clock_in_and_past_the_horizon(seed):
    rng = random.Random(seed)
    data = random_instance(rng)
    add_working_time(rng, data)
    given, options = Instance.model_validate(data), random_shop_options(rng, data)
    plant, days = Plant(given), given.horizon + 9
    kernel = KernelPlant(plain_document(given), plain_document(options))
    for machine in plant.machines:
        by_day = [working_quarters(given, machine, d + 1, options.downtime) for d in range(days)]
        working = [quarter for day in by_day for quarter in day]
        clock = plant.working_time(machine, options.downtime)
        assert quarters_in(clock.until(days * 24 * HOUR)) == working
        assert quarters_in(kernel.working_time.intervals(machine, days)) == working
        planned = [len(working_quarters(given, machine, day)) * QUARTER for day in plant.days]
        assert [plant.seconds(machine, day) for day in plant.days] == planned
        assert kernel.working_time.seconds(machine)[0] == planned
        for _ in range(10 * bool(working)):
            first, last = sorted(rng.choices(range(len(working)), k=2))
            start, end = working[first] * QUARTER, (working[last] + 1) * QUARTER
            idle_since = (working[first - 1] + 1) * QUARTER if first else 0
            work = (last - first + 1) * QUARTER
            assert clock.between(idle_since, end) == work
            assert clock.end_of(idle_since, work) == end
            assert clock.start_of(end, work) == start == clock.next_working(idle_since)


def hours_of_a(**changes):
    plant = Plant(instance(start_date="2026-03-02", **changes))  # a Monday
    return [(start / HOUR, end / HOUR) for start, end in plant.working_time("A").intervals]


def test_sundays_night_shift_runs_into_day_one():
    assert hours_of_a(shifts=rows("weekday start end", ("sun", "22:00", "06:00"))) == [(0, 6)]


def test_calendar_hours_start_with_the_first_shift_or_earlier_if_they_must():
    shifts = rows("weekday start end", ("mon-fri", "14:00", "22:00"))
    calendar = rows("day hours", (1, 4), (2, 12))
    assert hours_of_a(shifts=shifts, calendar=calendar) == [(14, 18), (36, 48)]


def test_a_machine_that_never_works_ends_nothing():
    plant = Plant(instance(machines=rows("machine hours_per_day", ("A", 0), ("B", 1))))
    assert plant.working_time("A").end_of(0, 1) is None


@pytest.mark.parametrize(
    ("text", "start", "end"),
    [
        ("2026-03-03T14:30", 32.5, 32.5),
        ("2026-03-03T02:00", 20, 20),
        ("day 2 02:00", 44, 44),
        ("2026-03-03", 24, 48),
        ("day 2", 24, 48),
    ],
)
def test_moments_count_from_the_start_of_the_plants_day(text, start, end):
    clock, moment = (
        instance(start_date="2026-03-02", day_starts_at="06:00").clock,
        read_moment(text),
    )
    assert isinstance(moment, Moment)
    assert (str(moment), clock.start(moment), clock.end(moment)) == (text, start * HOUR, end * HOUR)
