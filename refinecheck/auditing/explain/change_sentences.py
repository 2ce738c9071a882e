"""Each kind of change to a day, in words. Amounts are rounded up, so that they stay enough."""

from refinecheck.auditing.explain.day_facts import DayFacts
from refinecheck.auditing.explain.explanation import Suggestion
from refinecheck.auditing.explain.wording import show_at_least
from refinecheck.model.day import Day, Job
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide, show


def more_hours(day: Day, machine: str, seconds: Number, facts: DayFacts) -> Suggestion:
    """What gives a machine so many seconds for work. New hours first finish a changeover."""
    hours = divide(seconds - facts.work_seconds[machine][day.number], SECONDS_PER_HOUR)
    shown = show_at_least(hours)
    text = f"{shown} more {'hour' if shown == '1' else 'hours'} on {machine}"
    return Suggestion(text, "more-hours", hours, machine=machine)


def fewer_units(day: Day, job: Job, units: Number) -> Suggestion:
    text = f"{show_at_least(units)} fewer of {job.name}"
    if day.whole_units and units.denominator > 1:  # no rounded amount would do
        text = f"{job.name} cut to {show(job.quantity - units)}"
    return Suggestion(text, "fewer-units", units, order=job.name)


def more_quota(machine: str, product: str, units: Number) -> Suggestion:
    text = f"{show_at_least(units)} more quota for {product} on {machine}"
    return Suggestion(text, "more-quota", units, machine=machine, product=product)
