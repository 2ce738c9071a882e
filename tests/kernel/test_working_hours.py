"""When the kernel takes a machine to work, against hours worked out by hand."""

from fractions import Fraction

import pytest

from refinecheck.kernel import working_hours
from refinecheck.kernel.basics import Refused, TooLarge
from refinecheck.kernel.working_hours import DAY, Clock
from tests.cases import down
from tests.forging import plain_plan
from tests.support import rows

HOUR = 3600
MONDAY = {"start_date": "2026-03-02"}


def shifts(*values):
    return {"shifts": rows("weekday start end", *values)}


def closed(*values):
    return {"closures": rows("start end", *values)}


def stopped(*values):
    return rows("machine start end", *(("A", *span) for span in values))


def hours_of_a(plant, downtime=(), days=2):
    working = plain_plan(plant, downtime=list(downtime)).working_time
    return [(start / HOUR, end / HOUR) for start, end in working.intervals("A", days)]


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("day 1 06:00", 0),
        ("day 1 05:59:59", DAY - 1),
        ("day 1 05:59:59.5", DAY - Fraction(1, 2)),
        ("day 1 06:01:02", 62),
        ("day 1 24:00", 18 * HOUR),
        ("day 0", -DAY),
        ("2026-03-02T05:00", -HOUR),
        ("2026-03-04", 2 * DAY),
    ],
)
def test_a_moment(text, seconds):
    assert Clock(MONDAY | {"day_starts_at": "06:00"}).moment(text) == seconds


@pytest.mark.parametrize(
    ("row", "days"),
    [
        ({"start": "day 2"}, (1, 2)),
        ({"start": "day 2 12:00"}, (1.5, 2)),
        ({"start": "day 2", "end": "day 3"}, (1, 3)),
        ({"start": "day 2", "end": "day 1"}, (1, 1)),
    ],
)
def test_a_closure_lasts_to_the_end_of_its_last_day(row, days):
    assert Clock({}).span(row) == tuple(day * DAY for day in days)


@pytest.mark.parametrize(
    ("plant", "says"),
    [
        ({"day_starts_at": "24:00"}, "day_starts_at is out of range"),
        ({"day_starts_at": "6 am"}, "not a time of day"),
        (closed(("day 1", "day 1 24:00:01")), "not a time of day"),
        (closed(("noon", "day 1")), "not a moment"),
        (closed(("2026-03-02", "day 1")), "needs a start_date"),
        (closed(("day 1 10:00", "day 1 09:59")), "ends before it starts"),
        (MONDAY | shifts(("mon,fri", "06:00", "14:00")), "weekday is unknown"),
        (shifts(("mon-sat", "06:00", "14:00")), "need a start_date"),
        (shifts(("mon-sun", "24:00", "14:00")), "starts at 24:00"),
        ({"machines": [{"machine": "A"}, {"machine": "B"}]}, "A has no working hours"),
    ],
)
def test_bad_times_are_refused(plant, says):
    with pytest.raises(Refused, match=says):
        plain_plan(plant)


def test_downtime_is_by_the_day_or_by_the_clock():
    with pytest.raises(Refused, match="no one time"):
        plain_plan(downtime=[down(("A", 1, 2))[0] | {"start": "day 1 10:00"}])


@pytest.mark.parametrize(
    ("plant", "hours"),
    [
        (shifts(("wed-tue", "06:00", "14:00")), [(6, 14), (30, 38)]),
        (MONDAY | shifts(("tue", "06:00", "06:00")), [(30, 48)]),
        (MONDAY | shifts(("sat-mon", "22:00", "02:00")), [(0, 2), (22, 26)]),
        (MONDAY | shifts(("mon", "06:00", "14:00"), ("mon", "08:00", "09:00")), [(6, 14)]),
        (closed(("day 1 10:00", "day 1 10:00")), [(0, 48)]),
        (closed(("day 1 20:00", "day 2 04:00")), [(0, 20), (28, 48)]),
        ({"calendar": rows("day hours", (1, 3))}, [(0, 3), (24, 48)]),
        (
            MONDAY | shifts(("tue", "00:00", "01:00")) | {"calendar": rows("day hours", (1, 3))},
            [(0, 3), (24, 25)],
        ),
        (
            shifts(("mon-sun", "08:00", "09:00"), ("mon-sun", "00:00", "01:00"))
            | {"calendar": rows("day hours", (1, 3), (2, 0))},
            [(0, 3)],
        ),
        (
            shifts(("mon-sun", "23:59:59", "06:00"))
            | {"calendar": rows("day hours", (1, 1), (2, 3))},
            [(23, 24), (45, 48)],
        ),
    ],
)
def test_working_hours(plant, hours):
    assert hours_of_a(plant) == hours


def test_the_week_repeats():
    assert hours_of_a(MONDAY | shifts(("sun", "23:00", "01:00")), days=8) == [(0, 1), (167, 169)]


def test_hours_lost_by_the_day_are_the_first_that_the_clock_leaves():
    downtime = down(("A", 1, 1), ("A", 1, 2), ("A", 2, 25))
    downtime += stopped(("day 1 02:00", "day 1 05:00"), ("day 1 10:00", "day 1 11:00"))
    assert hours_of_a({}, downtime) == [(6, 10), (11, 24)]
    working = plain_plan(downtime=downtime).working_time
    assert working.seconds("A") == ([DAY, DAY], {1: 17 * HOUR, 2: 0})


def test_downtime_comes_off_its_own_days_hours():
    plant = {"horizon": 3, "calendar": rows("day hours", (2, 5))}
    working = plain_plan(plant, downtime=down(("A", 2, 1))).working_time
    assert working.seconds("A") == ([DAY, 5 * HOUR, DAY], {2: 4 * HOUR})


def test_a_machine_of_no_hours_has_no_time():
    plant = {"machines": rows("machine hours_per_day", ("A", 0), ("B", 1))}
    assert hours_of_a(plant) == []
    assert plain_plan(plant).working_time.seconds("A")[0] == [0, 0]


def test_shifts_and_closures_are_limited(monkeypatch):
    plant = {"horizon": 30} | shifts(("mon-sun", "06:00", "14:00")) | closed(("day 1", "day 1"))
    monkeypatch.setattr(working_hours, "_MOST_INTERVALS", 2 * (30 + 1))
    assert plain_plan(plant)
    monkeypatch.setattr(working_hours, "_MOST_INTERVALS", 2 * (30 + 1) - 1)
    with pytest.raises(TooLarge, match="shifts and closures"):
        plain_plan(plant)


def test_downtime_that_takes_a_whole_shift_leaves_no_interval_of_it():
    plant = {"machines": rows("machine", "A", "B")} | shifts(("mon-sun", "06:00", "14:00"))
    assert hours_of_a(plant, down(("A", 1, 8))) == [(30, 38)]


def test_a_machines_own_calendar_goes_before_the_plants():
    calendar = rows("machine day hours", ("A", 1, 2)) + rows("day hours", (1, 3), (2, 4))
    assert hours_of_a({"calendar": calendar}) == [(0, 2), (24, 28)]
