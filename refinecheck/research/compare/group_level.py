"""Scheme A: the plan on machine groups, which pool their hours and never change over."""

import copy
from collections import defaultdict
from collections.abc import Mapping
from typing import Self

from refinecheck.model.activity import Activity, Stint, Work, machine_groups, midnight
from refinecheck.model.numbers import Number, divide, simplify
from refinecheck.research.compare.plant_facts import PlantFacts
from refinecheck.research.compare.top_up import top_up


def group_level(facts: PlantFacts, refined: Activity) -> Activity:
    pools = Pools(facts)
    for run in refined.runs:
        pools.add(pools.group_of[run.machine], run.day, run.mold, run.work, run.quantity)
    return top_up(facts, pools, refined)


class Pools:
    """The seconds that each group, and each mold's copies, have left on each day."""

    def __init__(self, facts: PlantFacts) -> None:
        plant, self._groups = facts.plant, machine_groups(facts.plant)
        self._plant = plant
        self.group_of = {m: group for group, machines in self._groups.items() for m in machines}
        self.rates: dict[str, dict[tuple[str, str], Number]] = {p: {} for p in plant.products}
        """By product, then group and mold: the rate of the group's fastest machine."""
        for product, ways in facts.ways.items():
            for machine, mold, rate in ways:
                self.rates[product].setdefault((self.group_of[machine], mold), rate)
        self.group_left: dict[tuple[str, int], Number] = {}
        self.mold_left: dict[tuple[str, int], Number] = {}
        self._work: dict[tuple[str, int, str, Work], Number] = {}
        for day in plant.days:
            hours = {machine: plant.seconds(machine, day) for machine in plant.machines}
            longest = max(hours.values(), default=0)
            for group, machines in self._groups.items():
                self.group_left[group, day] = sum(hours[machine] for machine in machines)
            for mold, copies in facts.copies.items():
                self.mold_left[mold, day] = copies * longest

    def seconds(self, group: str, mold: str, day: int) -> Number:
        return min(self.group_left[group, day], self.mold_left[mold, day])

    def add(self, group: str, day: int, mold: str, work: Work, units: Number) -> None:
        seconds = units * self.rates[work.product][group, mold]
        self.group_left[group, day] -= seconds
        self.mold_left[mold, day] -= seconds
        self._work[group, day, mold, work] = self._work.get((group, day, mold, work), 0) + units

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin.group_left, twin.mold_left = dict(self.group_left), dict(self.mold_left)
        twin._work = dict(self._work)
        return twin

    def book(self, work: Work, units: Number, days: range) -> dict[int, Number]:
        booked: dict[int, Number] = {}
        for day in days:
            for (group, mold), rate in self.rates[work.product].items():
                seconds = self.seconds(group, mold, day)
                if made := units if units * rate <= seconds else seconds // rate:
                    self.add(group, day, mold, work, made)
                    booked[day] = booked.get(day, 0) + made
                    units -= made
        return booked

    def timetable(self, outsourced: Mapping[str, Number]) -> Activity:
        """A group's machines all work on one run at a time, from midnight."""
        elapsed: defaultdict[tuple[str, int], Number] = defaultdict(int)
        runs = []
        for (group, day, mold, work), units in self._work.items():
            hours = [self._plant.seconds(machine, day) for machine in self._groups[group]]
            seconds = units * self.rates[work.product][group, mold]
            start = simplify(midnight(day) + elapsed[group, day])
            elapsed[group, day] += divide(seconds * max(hours), sum(hours))
            end = simplify(midnight(day) + elapsed[group, day])
            runs.append(Stint(group, start, end, mold, work, units))
        return Activity({}, (), tuple(runs), outsourced, by_group=True)
