"""Which machines and days of a real plan least withstand a breakdown."""

import math
from collections.abc import Callable
from typing import NamedTuple

from refinecheck.research.gaps.census_record import CensusRecord
from refinecheck.research.gaps.tally import CensusDay, Proportion, grouped, of_class, rate


class Fragility(NamedTuple):
    name: str
    units_lost: float
    """For an average breakdown: what even the best policy strands, where the day is infeasible."""
    infeasible: Proportion
    """Of its breakdowns, those after which the day cannot run."""
    gaps: Proportion


def fragile_machines(census: CensusRecord, condition: str) -> list[Fragility]:
    return _ranked(census, condition, lambda day: str(day.setting["machine"]))


def fragile_days(census: CensusRecord, condition: str) -> list[Fragility]:
    return _ranked(census, condition, lambda day: str(day.day))


def doomed_days(census: CensusRecord, condition: str) -> list[int]:
    doomed = census.replays.doomed if census.replays else ()
    return sorted(day for name, day in doomed if name == condition)


def _ranked(
    census: CensusRecord, condition: str, name: Callable[[CensusDay], str]
) -> list[Fragility]:
    """The most fragile first. Days that fail without any breakdown say nothing, and are left out.

    Units rank them, because in a tight plan nearly every breakdown makes its day infeasible.
    """
    doomed = set(doomed_days(census, condition))
    days = (day for day in census.by_condition[condition] if day.day not in doomed)
    found = [
        Fragility(key, _units_lost(own), rate(own, "infeasible"), rate(own, "gap"))
        for key, own in grouped((day for day in days if day.setting["machine"]), name).items()
    ]
    return sorted(found, key=lambda one: (-one.units_lost, -one.infeasible.hits))


def _units_lost(days: list[CensusDay]) -> float:
    return math.fsum(min(day.stranded.values()) for day in of_class(days, "infeasible")) / len(days)
