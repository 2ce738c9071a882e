"""The least that must go unmade: of a day's work, or of a conflict's needs."""

from collections.abc import Iterable
from dataclasses import replace

from refinecheck.model.day import Day, Job
from refinecheck.model.numbers import Number, simplify
from refinecheck.refine.days.rounding import rounded
from refinecheck.refine.days.trial import AMOUNT, Amount, Shares, Trial, shares_of
from refinecheck.rules.linear import Row, System
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.bracket import bracket


def least_shortfall(day: Day, deadline: Deadline) -> Amount:
    """Exact where work can be divided or the day is small, and otherwise bounds."""
    trial = Trial((day,), short=day.jobs)
    divided = replace(trial, days=(replace(day, whole_units=False, no_split=False),))
    found = divided.least_more([trial.short_row], deadline)
    if day.divisible or found.shares is None:
        return found
    shares = shares_of(day, rounded(day, found.shares, deadline))
    found = found._replace(at_most=units_short(day, day.jobs, shares), shares=shares)
    if found.at_least == found.at_most or trial.is_hard:
        return found
    searched = trial.least_more([trial.short_row], deadline, found.at_most)
    lower = searched if searched.at_least > found.at_least else found
    upper = found if searched.shares is None else searched
    return Amount(lower.at_least, lower.proof, upper.at_most, upper.shares)


def units_short(day: Day, jobs: Iterable[Job], shares: Shares) -> Number:
    return simplify(
        sum(job.quantity - sum(shares[job.kind, job.name, day.number].values()) for job in jobs)
    )


def least_let_off(system: System, day: int, deadline: Deadline) -> Amount:
    """The fewest units to let off the needs in a conflict that ends on this day."""
    rows = [row.as_at_most() for row in system.rows]
    let_off = {row.name: ("let off", *row.name) for row in rows if row.bound < 0}
    rows = [
        row._replace(terms={**row.terms, let_off[row.name]: -1}) if row.name in let_off else row
        for row in rows
    ]
    rows.append(Row(("short", day), {**dict.fromkeys(let_off.values(), 1), AMOUNT: -1}, "<=", 0))
    return Amount(*bracket(System(tuple(rows)), AMOUNT, deadline)[:3])
