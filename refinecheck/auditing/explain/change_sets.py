"""Changes that are enough together, for a day that no single change is known to mend."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from refinecheck.auditing.explain.change_sentences import fewer_units, more_hours
from refinecheck.auditing.explain.explanation import Suggestion
from refinecheck.auditing.explain.failure import Failure
from refinecheck.model.day import Day
from refinecheck.model.numbers import Number
from refinecheck.refine.days.optimum import units_short
from refinecheck.refine.days.rounding import spread
from refinecheck.refine.days.trial import AMOUNT, Shares, Trial, shares_of
from refinecheck.rules.linear import Row, Values
from refinecheck.solvers.deadline import Deadline
from refinecheck.text import listed

_MOST_CHANGES_SHOWN = 12
_SECONDS_WORTH_A_UNIT = 10**6  # where both are needed, hours are added before orders are cut


def change_sets(failure: Failure, deadline: Deadline) -> Iterator[Suggestion]:
    """More hours alone, and fewer units alone; or if neither will do, both."""
    found = [
        _change_set(failure, deadline.share(0.5), hours=True, cuts=False),
        _change_set(failure, deadline.share(0.5), hours=False, cuts=True),
    ]
    if not any(found):
        found = [_change_set(failure, deadline, hours=True, cuts=True)]
    return filter(None, found)


def _change_set(
    failure: Failure, deadline: Deadline, *, hours: bool, cuts: bool
) -> Suggestion | None:
    day = failure.day
    longest = replace(day, seconds={m: failure.most_seconds(m) for m in day.seconds})
    trial = failure.trial(longest if hours else day)
    if cuts:
        trial = replace(trial, short=[job for job in trial.days[-1].jobs if job.kind == "order"])
    shares = _schedule(failure, trial, deadline, hours=hours)
    if shares is None:
        return None
    last = trial.days[-1]
    changes = [
        more_hours(day, machine, seconds, failure.facts)
        for machine, seconds in _loads(last, shares).items()
        if seconds > day.seconds[machine]
    ]
    changes += (fewer_units(day, j, n) for j in trial.short if (n := units_short(day, [j], shares)))
    if len(changes) < 2:
        return failure.offer(changes[0], shares, trial) if changes else None
    text = f"{listed((change.text for change in changes), _MOST_CHANGES_SHOWN)} together"
    return failure.offer(Suggestion(text, "together", changes=tuple(changes)), shares, trial)


def _schedule(failure: Failure, trial: Trial, deadline: Deadline, *, hours: bool) -> Shares | None:
    day, last = failure.day, trial.days[-1]
    if trial.stock is None and not hours:
        others = (job for job in day.jobs if job.kind != "order")
        if not units_short(day, others, failure.shares):
            return failure.shares
    if deadline.passed:
        return None
    if trial.stock is None and day.no_split and not trial.short and trial.is_hard:
        placed = spread(day.only(last.jobs), failure.shares, deadline)
        shares = shares_of(
            last, {(job, route.machine): job.quantity for job, route in placed.items()}
        )
        return shares if _runs(trial, shares) else None
    return trial.least(_with_costs(trial, day), deadline).shares


def _with_costs(trial: Trial, day: Day) -> Iterator[Row]:
    """The trial's rows, with an amount that pays for time beyond the day's, and for cuts."""
    costs: Values = {AMOUNT: -1}
    for row in trial.system.rows:
        if row.name == trial.short_row:
            costs |= dict.fromkeys(row.terms, _SECONDS_WORTH_A_UNIT)
            continue
        yield row
        if row.name[0] == "time" and row.name[-1] == day.number:
            machine = str(row.name[1])
            costs[overtime := ("overtime", machine)] = 1
            yield Row(overtime, {**row.terms, overtime: -1}, "<=", day.seconds[machine])
    yield Row(AMOUNT, costs, "<=", 0)


def _runs(trial: Trial, shares: Shares) -> bool:
    whole: Values = {
        ("take", *job[:2], machine, job[2]): 1 for job in shares for machine in shares[job]
    }
    return trial.system.holds(whole)


def _loads(day: Day, shares: Shares) -> dict[str, Number]:
    seconds: dict[str, Number] = defaultdict(int)
    for job in day.jobs:
        made = shares[job.kind, job.name, day.number]
        for route in day.routes[job.product]:
            seconds[route.machine] += made.get(route.machine, 0) * route.seconds_per_unit
    return seconds
