"""The one rule for amounts: with this much a schedule runs, and with any less none does."""

import copy
from collections import ChainMap, defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any, NamedTuple

from .basics import Key, Number, Row, key, number, require, totals
from .day_work import Allocations, Day, check_schedule, jobs_by_day
from .plan import Plan
from .proof import check_proof
from .systems import day_rows, open_rows

Shares = dict[Key, dict[str, Number]]  # a day's units, by job and then by machine
_NONE: Mapping[Key, Number] = MappingProxyType({})
_ABOUT_A_JOB = ("work", "no-extra", "one-machine", "picked", "take", "pick")


class Change(NamedTuple):
    """What a claim supposes to be different."""

    seconds: Mapping[Key, Number] = _NONE  # for work, by machine and day
    fewer: Mapping[Key, Number] = _NONE  # units, by job and day


def has_open_stock(plan: Plan) -> bool:
    return "accessories" in plan.open and bool(plan.part_of)


def read_shares(rows: Any) -> dict[int, Shares]:
    days: dict[int, Shares] = defaultdict(dict)
    for kind, name, day, units in rows:
        require((kind, name) not in days[day], f"a schedule gives {name} twice on day {day}")
        days[day][kind, name] = {machine: number(n) for machine, n in units.items()}
    return days


def by_job(allocations: Allocations) -> Shares:
    shares: Shares = defaultdict(dict)
    for (job, machine), units in allocations.items():
        shares[job][machine] = units
    return dict(shares)


class Trials:
    """A plan, and the schedules that evidence amends. Those of `settled` days are known to run.

    Where days are `linked`, accessory jobs are of any size that keeps the stock up.
    """

    def __init__(
        self, plan: Plan, base: Mapping[int, Shares], settled: Collection[int], linked: bool
    ) -> None:
        self.plan, self.base, self.linked = plan, base, linked
        self.jobs = jobs_by_day(plan)
        self.unsettled = [day for day in self.jobs if day not in settled]
        self._days: dict[int, Day] = {}
        self._on_machine: dict[int, dict[str, list[Key]]] = {}

    def about(self, plan: Plan) -> "Trials":
        """The same for a plan with a higher quota or fewer conditions, in which no less runs."""
        other = copy.copy(self)
        other.plan, other._days = plan, {}
        vars(other).pop("stock_rows", None)
        return other

    def check_enough(self, change: Change, schedule: Any, days: range) -> None:
        """With the change, the amended schedules of these days are executable."""
        amended = read_shares(schedule)
        require(all(type(d) is int and d in days for d in amended), "the schedule has a stray day")
        unsettled = [day for day in self.unsettled if day in days]
        for day in {*amended, *unsettled, *(day for _, day in change.seconds)}:
            shares = self.base.get(day, {}) | amended[day]
            # The rest of a settled day keeps its machines, which have nothing else to do.
            jobs = (
                {*self.jobs[day], *shares}
                if day in unsettled
                else self._touched(day, amended[day], change)
            )
            sizes = {
                job: sum(shares.get(job, {}).values())
                if self._is_open(job, day)
                else self.jobs.get(day, {})[job] - change.fewer.get((*job, day), 0)
                for job in sorted(jobs)
            }
            allocations = {(j, m): n for j in sizes for m, n in shares.get(j, {}).items()}
            check_schedule(self._part(day, sizes, change), allocations)
        restocked = any(kind == "accessory" for shares in amended.values() for kind, _ in shares)
        if self.linked and (unsettled or restocked):
            self._check_stock(change, amended, days)

    def check_needed(
        self,
        change: Change,
        limits: Iterable[Key],
        proof: Any,
        days: range,
        short: Collection[Key] = (),
    ) -> set[Key]:
        """With the change, these days cannot run if all the `limits` are any lower.

        The `short` jobs of the last day may together lose as many units as the change takes off.
        Leaving jobs out only makes a day easier, so rows are built for those that the proof names.
        """
        names = (
            key(n) for s in proof for n, _ in s.get("weights") or s["terms"] if type(n) is not int
        )
        cited: dict[int, set[Key]] = defaultdict(set)
        for name in names:
            if name[0] in _ABOUT_A_JOB and name[-1] in days:
                cited[name[-1]].add(name[1:3])
        rows: dict[Key, Row] = self._stock_rows(short, days) if self.linked else {}
        integers: set[Key] = set()
        for day, jobs in cited.items():
            sizes = {job: self.jobs[day][job] for job in jobs if not self._is_open(job, day)}
            open_jobs = jobs - set(sizes)
            part = self._part(day, sizes, change, open_jobs)
            more_rows, more_integers = day_rows(part, open_jobs, short if day == days[-1] else ())
            rows |= more_rows
            integers |= more_integers
        unmade: dict[Key, Number] = {("short", *job, days[-1]): 1 for job in short}
        rows["short", days[-1]] = unmade, sum(change.fewer.values())
        return check_proof(proof, rows, integers, set(limits))

    def day(self, day: int) -> Day:
        if day not in self._days:
            self._days[day] = Day(self.plan, day, self.jobs.get(day, {}))
        return self._days[day]

    def _is_open(self, job: Key, day: int) -> bool:
        return self.linked and job[0] == "accessory" and day > self.plan.lead_days

    def _touched(self, day: int, amended: Shares, change: Change) -> set[Key]:
        if day not in self._on_machine:
            self._on_machine[day] = defaultdict(list)
            for job, made in self.base.get(day, {}).items():
                for machine in made:
                    self._on_machine[day][machine].append(job)
        machines = {m for made in amended.values() for m in made}
        machines.update(machine for machine, on in change.seconds if on == day)
        return {*amended, *(job for m in machines for job in self._on_machine[day].get(m, ()))}

    def _part(
        self, day: int, sizes: dict[Key, Number], change: Change, open_jobs: Iterable[Key] = ()
    ) -> Day:
        whole = self.day(day)
        part = copy.copy(whole)
        part.jobs = sizes
        part.routes = {f: whole.routes[f] for f in map(whole.product, [*sizes, *open_jobs])}
        machines = (machine for routes in part.routes.values() for machine in routes)
        part.seconds = {m: change.seconds.get((m, day), whole.seconds[m]) for m in machines}
        return part

    @cached_property
    def stock_rows(self) -> dict[Key, Row]:
        """Open quotas need no rows: a schedule's own quantities will serve as quotas."""
        rules = ["inventory"] + ["accessory-supply"] * ("production" not in self.plan.open)
        return {name: row for name, row in open_rows(self.plan).items() if name[0] in rules}

    def _stock_rows(self, short: Iterable[Key], days: range) -> dict[Key, Row]:
        """An order that goes short uses fewer accessories, or leaves more of a part for others."""
        rows, last = (
            {name: row for name, row in self.stock_rows.items() if name[-1] in days},
            days[-1],
        )
        for job in short:
            product = self.plan.orders[job[1]]["product"]
            for rule, units in (
                (("inventory", "balance"), self.plan.uses[product]),
                (("accessory-supply",), 1),
            ):
                if (name := (*rule, product, last)) in rows:
                    rows[name] = rows[name][0] | {("short", *job, last): -units}, rows[name][1]
        return rows

    def _check_stock(self, change: Change, amended: Mapping[int, Shares], days: range) -> None:
        values = totals(
            (("produced", name, day), units)
            for day in days
            for (kind, name), made in ChainMap(amended.get(day, {}), self.base.get(day, {})).items()
            if kind == "accessory"
            for units in made.values()
        )
        values.update({("short", *job): units for job, units in change.fewer.items()})
        for name, (terms, bound) in self._stock_rows(
            (job[:2] for job in change.fewer), days
        ).items():
            left = bound - sum(c * values[v] for v, c in terms.items() if v in values)
            require(left >= 0, f"the schedule breaks {name[0]} at {name[-2:]}")
            if name[0] == "inventory":
                values["stock", *name[2:]] = left
