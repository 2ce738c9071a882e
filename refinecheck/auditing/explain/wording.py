"""Phrases for days, jobs and amounts."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby

from refinecheck.model.day import Job
from refinecheck.model.instance import Instance
from refinecheck.model.numbers import Number, divide, show
from refinecheck.model.numbers import show_at_least as show_at_least
from refinecheck.text import abridged, counted, listed

MOST_NAMES = 4


def runs(days: Iterable[int]) -> list[tuple[int, int]]:
    """Consecutive days, as first and last."""
    numbered = enumerate(sorted(set(days)))
    groups = ([day for _, day in run] for _, run in groupby(numbered, lambda p: p[1] - p[0]))
    return [(run[0], run[-1]) for run in groups]


def day_list(instance: Instance, days: Iterable[int], most_runs: int = 4) -> str:
    """Such as "day 3" or "days 3–7, 9 and 12 more", and in dates where there is a start date."""
    found = runs(days)
    if len(found) == 1 and found[0][0] == found[0][1]:
        return instance.day_name(found[0][0])
    is_dated = all(instance.date_of(day) for run in found for day in run)
    name, to = (instance.date_of, " to ") if is_dated else (str, "–")
    shown = [to.join(str(name(day)) for day in dict.fromkeys(run)) for run in found[:most_runs]]
    if hidden := sum(last - first + 1 for first, last in found[most_runs:]):
        shown.append(counted(hidden, "more day") if is_dated else f"{hidden} more")
    return listed(shown) if is_dated else f"days {listed(shown)}"


def day_title(instance: Instance, day: int | None) -> str:
    """To open a sentence with: "Day 3: ". Nothing for no day."""
    return "" if day is None else f"{capitalized(instance.day_name(day))}: "


def job_name(job: Job) -> str:
    return job_names([job])


def job_names(jobs: Sequence[Job]) -> str:
    """Such as "O1, O2 and the accessory work for red and blue"."""
    names = abridged((job.name for job in jobs if job.kind == "order"), MOST_NAMES)
    if products := [job.name for job in jobs if job.kind == "accessory"]:
        names.append(f"the accessory work for {listed(products, MOST_NAMES)}")
    return listed(names)


def units(amount: Number) -> str:
    shown = show(amount)
    return f"{shown} {'unit' if shown == '1' else 'units'}"


def how_short(at_least: Number, at_most: Number | None) -> str:
    """Bounds are rounded outwards, so that they hold as shown."""
    if at_least == at_most:
        return f"{units(at_least)} short"
    lower = units(divide(math.floor(at_least * 100), 100) or at_least)
    if at_most is None:
        return f"at least {lower} short"
    upper = f"at most {units(divide(math.ceil(at_most * 100), 100))} short"
    return f"at least {lower.partition(' ')[0]} and {upper}" if at_least else upper


def capitalized(text: str) -> str:
    """For text that starts with a word of ours, never with a user's name."""
    return text[:1].upper() + text[1:]
