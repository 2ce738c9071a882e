"""A naive twin of working time: the contract, by the wall clock, a quarter of an hour at a time."""

from datetime import date, datetime, timedelta

QUARTER, DAY = timedelta(minutes=15), timedelta(days=1)
WEEK = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] * 2


def working_quarters(instance, machine, day, downtime=()):
    """The quarters of an hour, counted from the beginning of day 1, that it works on a day."""
    row = next(row for row in instance.machines if row.machine == machine)
    scopes, begins = (machine, row.group, None), dawn(instance, day)
    quarters = [begins + n * QUARTER for n in range(96)]
    rows = next(filter(None, ([r for r in instance.shifts if r.machine == s] for s in scopes)), [])
    shifts = [span for shift in rows for span in shifts_near(shift, begins.date())]
    special = [r.hours for s in scopes for r in instance.calendar if (r.machine, r.day) == (s, day)]
    if special:
        first = min((quarters.index(start) for start, _ in shifts if start in quarters), default=0)
        first = min(first, 96 - int(special[0] * 4))
        working = quarters[first : first + int(special[0] * 4)]
    elif rows:
        working = [at for at in quarters if any(start <= at < end for start, end in shifts)]
    else:
        working = quarters[: int(row.hours_per_day * 4)]
    own = [r for r in downtime if r.machine == machine]
    for stop in [r for r in instance.closures if r.machine in scopes] + [r for r in own if r.start]:
        start = when(instance, stop.start)
        end = dawn(instance, (start - dawn(instance, 1)) // DAY + 2)
        if stop.end:
            end = when(instance, stop.end) + (DAY if stop.end.seconds is None else timedelta())
        working = [at for at in working if not start <= at < end]
    lost = sum(r.hours for r in own if r.day == day)
    return [(at - dawn(instance, 1)) // QUARTER for at in working[int(lost * 4) :]]


def dawn(instance, day):
    first = instance.start_date or date(2024, 1, 1)
    return datetime.combine(first, instance.day_starts_at) + (day - 1) * DAY


def shifts_near(shift, today):
    first = WEEK.index(shift.weekday[:3])
    weekdays = WEEK[first : WEEK.index(shift.weekday[-3:], first) + 1]
    for on in (today - DAY, today, today + DAY):
        if WEEK[on.weekday()] in weekdays:
            start, end = datetime.combine(on, shift.start), datetime.combine(on, shift.end)
            yield start, end if end > start else end + DAY


def when(instance, moment):
    dated = isinstance(moment.day, date)
    begins = dawn(instance, (moment.day - instance.start_date).days + 1 if dated else moment.day)
    if moment.seconds is None:
        return begins
    at = begins.replace(hour=0, minute=0) + timedelta(seconds=moment.seconds)
    return at if dated or at >= begins else at + DAY
