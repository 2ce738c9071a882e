"""Which machines and days of a real plan least withstand a breakdown."""

from collections.abc import Callable
from typing import NamedTuple

from refinecheck.study.gaps.result import Census
from refinecheck.study.gaps.tally import CensusDay, Rate, grouped, rate, units_stranded


class Fragility(NamedTuple):
    name: str
    infeasible: Rate
    """Of its breakdowns, those after which the day cannot run."""
    gaps: Rate
    stranded: float
    """By the paper's rule, for each breakdown."""


def fragile_machines(census: Census, condition: str) -> list[Fragility]:
    return _ranked(census, condition, lambda day: str(day.setting["machine"]))


def fragile_days(census: Census, condition: str) -> list[Fragility]:
    return _ranked(census, condition, lambda day: str(day.day))


def doomed_days(census: Census, condition: str) -> list[int]:
    doomed = census.replays.doomed if census.replays else ()
    return sorted(day for name, day in doomed if name == condition)


def _ranked(census: Census, condition: str, name: Callable[[CensusDay], str]) -> list[Fragility]:
    """The most fragile first. Days that fail without any breakdown say nothing, and are left out.

    The interval's lower end ranks them, so that two failures in two do not beat 95 in 100.
    """
    doomed = set(doomed_days(census, condition))
    days = (
        d for d in census.by_condition[condition] if d.setting["machine"] and d.day not in doomed
    )
    found = [
        Fragility(key, rate(own, "infeasible"), rate(own, "gap"), units_stranded(own) / len(own))
        for key, own in grouped(days, name).items()
    ]
    return sorted(found, key=lambda one: (-one.infeasible.at_least, -one.stranded))
