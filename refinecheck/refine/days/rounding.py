"""From a schedule that divides work freely to one in whole units or unsplit, which may be short."""

import itertools
from collections import defaultdict
from collections.abc import Iterator

from refinecheck.model.day import Assignment, Day, Job, Route
from refinecheck.model.numbers import Number, divide
from refinecheck.refine.days.trial import Shares
from refinecheck.solvers.deadline import Deadline

_MOST_MOVES_TRIED = 60_000
_LEAST_GAIN = 1e-9

Moves = tuple[tuple[Job, Route], ...]


def rounded(day: Day, divided: Shares, deadline: Deadline) -> Assignment:
    """Each machine makes what it has room for, its quickest units first."""
    wanted: list[tuple[Job, Route, Number]]
    if day.no_split:
        wanted = [(j, route, j.quantity) for j, route in spread(day, divided, deadline).items()]
    else:
        pairs = [(job, route) for job in day.jobs for route in day.routes[job.product]]
        wanted = [(j, r, divided[j.kind, j.name, day.number].get(r.machine, 0)) for j, r in pairs]
    wanted.sort(key=lambda one: one[1].seconds_per_unit)
    if not day.no_split:  # rounding down leaves room, which any job that is short may have
        wanted += [(job, route, job.quantity) for job, route, _ in wanted]
    seconds, left = dict(day.seconds), {job: job.quantity for job in day.jobs}
    used: dict[tuple[str, str], Number] = defaultdict(int)
    assignment: Assignment = {}
    for job, (machine, rate, quota, _), units in wanted:
        room = [] if quota is None else [quota - used[machine, job.product]]
        units = min(units, left[job], divide(seconds[machine], rate), *room)
        if units := units // 1 if day.whole_units else units:
            assignment[job, machine] = assignment.get((job, machine), 0) + units
            left[job] -= units
            seconds[machine] -= units * rate
            used[machine, job.product] += units
    return assignment


def spread(day: Day, divided: Shares, deadline: Deadline) -> dict[Job, Route]:
    """One machine for each job that has any, with as little overload as moves and swaps find."""
    loads = _Loads(day)
    for job in day.jobs:
        made = divided[job.kind, job.name, day.number]
        if routes := day.routes[job.product]:
            loads.move(((job, max(routes, key=lambda route: made.get(route.machine, 0))),))
    for moves in deadline.during(itertools.islice(loads.moves_to_try(), _MOST_MOVES_TRIED)):
        if loads.gain(moves) > _LEAST_GAIN:
            loads.move(moves)
    return loads.placed


class _Loads:
    """In floats, which only steer: the schedule is cut to size exactly afterwards."""

    def __init__(self, day: Day) -> None:
        self.placed: dict[Job, Route] = {}
        self._moved = 0
        self._routes = {p: {r.machine: r for r in routes} for p, routes in day.routes.items()}
        # By limit: a machine's time, or its quota for a product. An overload counts in units.
        self._excess: dict[object, float] = {m: -float(s) for m, s in day.seconds.items()}
        self._per_unit: dict[object, float] = {}
        for product in dict.fromkeys(job.product for job in day.jobs):
            for machine, rate, quota, _ in day.routes[product]:
                self._per_unit[machine] = max(float(rate), self._per_unit.get(machine, 0))
                if quota is not None:
                    self._excess[machine, product] = -float(quota)

    def moves_to_try(self) -> Iterator[Moves]:
        """Round after round, until one changes nothing."""
        before = None
        while before != self._moved:
            before = self._moved
            for job in self.placed:
                routes = self._routes[job.product]
                for route in routes.values():
                    if self._is_over(job):
                        yield ((job, route),)
                for other, there in self.placed.items():
                    back = self._routes[other.product].get(self.placed[job].machine)
                    if back and there.machine in routes and self._is_over(job):
                        yield (job, routes[there.machine]), (other, back)

    def gain(self, moves: Moves) -> float:
        return sum(
            (max(0, self._excess[limit]) - max(0, self._excess[limit] + more))
            / self._per_unit.get(limit, 1)
            for limit, more in self._changes(moves).items()
        )

    def move(self, moves: Moves) -> None:
        for limit, more in self._changes(moves).items():
            self._excess[limit] += more
        self.placed.update(moves)
        self._moved += 1

    def _is_over(self, job: Job) -> bool:
        machine = self.placed[job].machine
        return max(self._excess[machine], self._excess.get((machine, job.product), 0)) > _LEAST_GAIN

    def _changes(self, moves: Moves) -> dict[object, float]:
        changes: dict[object, float] = defaultdict(float)
        for job, to in moves:
            for route, units in ((self.placed.get(job), -job.quantity), (to, job.quantity)):
                if route:
                    changes[route.machine] += float(units) * float(route.seconds_per_unit)
                    if route.quota is not None:
                        changes[route.machine, job.product] += float(units)
        return changes
