"""Days to be scheduled afresh, to learn how much of some limit they need."""

from collections.abc import Collection, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from refinecheck.model.day import Assignment, Day, Job
from refinecheck.model.numbers import Number
from refinecheck.refine.days.exact import solve_day
from refinecheck.rules.executability import Flexible, assignment_from, day_system, unmade
from refinecheck.rules.linear import Key, Row, System, Terms, Values
from refinecheck.rules.open_tables import open_jobs
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.exact.bracket import bracket, is_small
from refinecheck.solvers.exact.outcome import Refuted, Undecided
from refinecheck.solvers.exact.proofs import Proof
from refinecheck.solvers.exact.settling import settle

Shares = dict[tuple[str, str, int], dict[str, Number]]
"""For a job's kind, name and day, the units that each machine makes."""

AMOUNT = ("amount",)


class Amount(NamedTuple):
    """A least amount, with evidence on each side as far as it was found."""

    at_least: Number = 0
    proof: Proof = ()
    at_most: Number | None = None
    shares: Shares | None = None


class Stock(NamedTuple):
    """What ties days together where `accessories` is open."""

    rows: tuple[Row, ...]
    used: Mapping[str, Number]
    """The accessories that a unit of each product takes."""


@dataclass(frozen=True)
class Trial:
    days: tuple[Day, ...]
    stock: Stock | None = None
    """With it, accessory jobs are of any size that keeps the stock up."""
    short: Collection[Job] = ()
    """Jobs of the last day that may go short, by as much in all as `short_row` allows."""

    @property
    def short_row(self) -> Key:
        return ("short", self.days[-1].number)

    @cached_property
    def system(self) -> System:
        rows, integers = list(self._stock_rows()), set[Key]()
        for day in self.days:
            system = day_system(day, self._open_jobs(day), self._short_on(day))
            rows += system.rows
            integers |= system.integers
        if self.short:
            terms = {unmade(self.days[-1], job): 1 for job in self.short}
            rows.append(Row(self.short_row, terms, "<=", 0))
        return System(tuple(rows), frozenset(integers))

    @property
    def is_hard(self) -> bool:
        """Whether it has too many whole-number choices to search them for an optimum."""
        return bool(self.system.integers) and not is_small(self.system)

    def least_more(
        self, limits: Container[Key], deadline: Deadline, to_beat: Number | None = None
    ) -> Amount:
        """The least that must be added to each of these rows' bounds for the days to run."""
        rows = (
            row._replace(terms={**row.terms, AMOUNT: -1}) if row.name in limits else row
            for row in self.system.rows
        )
        return self.least(rows, deadline, to_beat)

    def least_needed(
        self, limits: Terms, deadline: Deadline, to_beat: Number | None = None
    ) -> Amount:
        """The least amount with which they run, if each of these rows gets that multiple of it."""
        rows = (
            Row(row.name, {**row.terms, AMOUNT: -limits[row.name]}, "<=", 0)
            if row.name in limits
            else row
            for row in self.system.rows
        )
        return self.least(rows, deadline, to_beat)

    def least(
        self, rows: Iterable[Row], deadline: Deadline, to_beat: Number | None = None
    ) -> Amount:
        """The least `AMOUNT` in rows that were made from this trial's."""
        if deadline.passed:
            return Amount()
        found = bracket(System(tuple(rows), self.system.integers), AMOUNT, deadline, to_beat)
        return Amount(*found[:3], None if found.values is None else self.shares(found.values))

    def run(self, deadline: Deadline) -> Shares | Refuted | Undecided:
        """A schedule for the days as they are, or a proof that there is none."""
        if self.stock:
            outcome = settle(self.system, deadline)
            return self.shares(outcome) if isinstance(outcome, dict) else outcome
        shares: Shares = {}
        for day in self.days:
            if not isinstance(found := solve_day(day, deadline), dict):
                return found
            shares |= shares_of(day, found)
        return shares

    def shares(self, values: Values) -> Shares:
        shares: Shares = {}
        for day in self.days:
            in_units = {*self._open_jobs(day), *self._short_on(day)}
            shares |= shares_of(day, assignment_from(day, values, in_units))
        return shares

    def _open_jobs(self, day: Day) -> Flexible:
        return open_jobs(day) if self.stock else {}

    def _short_on(self, day: Day) -> set[Job]:
        return set(self.short if day is self.days[-1] else ())

    def _stock_rows(self) -> Iterator[Row]:
        """An order that goes short uses fewer accessories, or leaves more of a part for others."""
        if self.stock is None:
            return
        last, relief = self.days[-1], dict[Key, Values]()
        for job in self.short:
            used = self.stock.used[job.product]
            for rule, units in ((("inventory", "balance"), used), (("accessory-supply",), 1)):
                relief.setdefault((*rule, job.product, last.number), {})[unmade(last, job)] = -units
        for row in self.stock.rows:
            yield (
                row._replace(terms={**row.terms, **relief[row.name]}) if row.name in relief else row
            )


def shares_of(day: Day, assignment: Assignment) -> Shares:
    shares: Shares = {(job.kind, job.name, day.number): {} for job in day.jobs}
    for (job, machine), units in assignment.items():
        shares[job.kind, job.name, day.number][machine] = units
    return shares


def changed(shares: Shares, before: Shares) -> Shares:
    """Evidence lists only the jobs that a schedule does not leave as they were."""
    return {job: made for job, made in shares.items() if made != before.get(job, {})}
