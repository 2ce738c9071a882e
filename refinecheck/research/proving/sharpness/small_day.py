"""A whole run of the greedy rule, written out step by step, on a day of a given size."""

from collections.abc import Mapping, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import z3
from z3 import And, If, Implies, Not, Or

from refinecheck.research.proving.greedy import live_step
from refinecheck.research.proving.logic.symbols import (
    BOOL,
    REAL,
    Sort,
    Symbol,
    Term,
    Vocabulary,
    all_of,
    any_of,
    at_least_zero,
    only_if,
    total,
)
from refinecheck.text import counted, listed

Pair = tuple[int, int]


class Size(NamedTuple):
    jobs: int
    machines: int
    products: int

    def smaller(self) -> list["Size"]:
        """Every size with fewer jobs, machines and products in all, and at least one of each."""
        sizes = (Size(*counts) for counts in product(range(1, sum(self)), repeat=3))
        return [size for size in sizes if sum(size) < sum(self)]

    @property
    def in_words(self) -> str:
        return listed(map(counted, self, ("order", "machine", "product")))

    def __str__(self) -> str:
        return "x".join(map(str, self))


class SmallDay:
    """Unknowns for a plan of one day, its rules, and the run. Everything is numbered from 1."""

    def __init__(self, size: Size) -> None:
        self.names = Vocabulary(live_step.NAMES)
        self.jobs, self.machines, self.products = (range(1, count + 1) for count in size)
        by_job, by_machine = list(product(self.jobs)), list(product(self.machines))
        pairs = list(product(self.machines, self.products))
        made = list(product(self.jobs, self.products))
        self.planned = self._unknowns("planned", "The units of job {}.", by_job, REAL)
        self.is_order = self._unknowns("is-order", "Whether job {} is an order's.", by_job, BOOL)
        self.makes = self._unknowns("makes", "Whether job {} makes product {}.", made, BOOL)
        self.hours = self._unknowns(
            "hours", "The effective capacity of machine {}.", by_machine, REAL
        )
        self.lost = self._unknowns("lost", "The downtime of machine {}.", by_machine, REAL)
        self.quota = self._unknowns("quota", "Machine {}'s quota for product {}.", pairs, REAL)
        self.rate = self._unknowns("rate", "Machine {}'s time a unit of product {}.", pairs, REAL)
        self.can_make = self._unknowns("can-make", "Whether machine {} can make {}.", pairs, BOOL)
        self.plant = self._plant()
        self.rules = self._rules()
        self.schedule = self._schedule()
        self._any_choice: list[Term] = []
        self._paper_choice: list[Term] = []
        self.residuals = self._run()
        self.choices = self.names.hypothesis(
            "choices", "Each turn picks one candidate, if there is any.", [], *self._any_choice
        )
        self.paper_choices = self.names.hypothesis(
            "paper-choices",
            "As on day 1: orders come first, and the first machine with most time is picked.",
            [],
            *(Implies(b, a) for a, b in pairwise(self.is_order.values())),
            *self._paper_choice,
        )

    def _unknowns(
        self, name: str, words: str, places: Sequence[tuple[int, ...]], sort: Sort
    ) -> dict[tuple[int, ...], Term]:
        return {
            place: self.names.constant(label(name, *place), words.format(*place), sort)
            for place in places
        }

    def _plant(self) -> Symbol:
        return self.names.hypothesis(
            "plant",
            "Rates are positive, hours are not negative, and a job makes one product.",
            [],
            *(rate > 0 for rate in self.rate.values()),
            *(hours >= 0 for hours in (*self.hours.values(), *self.lost.values())),
            *(exactly_one([self.makes[j, p] for p in self.products]) for j in self.jobs),
        )

    def _rules(self) -> dict[str, Symbol]:
        def covers(p: int, counts: Mapping[tuple[int, ...], Term]) -> Term:
            work = (only_if(And(self.makes[j, p], counts[j,]), self.planned[j,]) for j in self.jobs)
            return total(work) <= total(self.quota[m, p] for m in self.machines)

        def is_part(p: int) -> Term:
            return any_of(And(self.makes[j, p], Not(self.is_order[j,])) for j in self.jobs)

        def load(m: int) -> Term:
            return total(self.quota[m, p] * self.rate[m, p] for p in self.products)

        every_job = dict.fromkeys(self.is_order, z3.BoolVal(True))
        rules = {
            "nonnegative": [n >= 0 for n in (*self.planned.values(), *self.quota.values())],
            "capacity": [load(m) <= self.hours[m,] for m in self.machines],
            "production-cover": [covers(p, self.is_order) for p in self.products],
            "compatibility": [Implies(q > 0, self.can_make[at]) for at, q in self.quota.items()],
            "accessory-supply": [Implies(is_part(p), covers(p, every_job)) for p in self.products],
        }
        return {
            rule: self.names.hypothesis(f"rule-{rule}", f"The rule {rule} holds.", [], *parts)
            for rule, parts in rules.items()
        }

    def _schedule(self) -> Symbol:
        """For work that need not be whole."""
        places = list(product(self.jobs, self.machines))
        given = self._unknowns(
            "given", "In a schedule, job {}'s units on machine {}.", places, REAL
        )
        made = {
            (m, p): total(only_if(self.makes[j, p], given[j, m]) for j in self.jobs)
            for m, p in product(self.machines, self.products)
        }
        return self.names.hypothesis(
            "has-schedule",
            "The day has a schedule, so a residual is a true gap.",
            [],
            *(total(given[j, m] for m in self.machines) == self.planned[j,] for j in self.jobs),
            *(units >= 0 for units in given.values()),
            *(
                Implies(live_step.no_split, Or(units == 0, units == self.planned[j,]))
                for (j, _), units in given.items()
            ),
            *(Implies(units > 0, self.can_make[at]) for at, units in made.items()),
            *(Or(live_step.pool, units <= self.quota[at]) for at, units in made.items()),
            *(
                total(made[m, p] * self.rate[m, p] for p in self.products)
                <= at_least_zero(self.hours[m,] - self.lost[m,])
                for m in self.machines
            ),
        )

    def _run(self) -> list[Term]:
        self._quota_left = {at: at_least_zero(quota) for at, quota in self.quota.items()}
        self._time_left = {m: at_least_zero(self.hours[m,] - self.lost[m,]) for m in self.machines}
        residuals = []
        for j in self.jobs:
            work = at_least_zero(self.planned[j,])
            # By theorem 3, a job takes at most one step on each machine.
            for turn in self.machines:
                work = self._turn(j, turn, work)
            residuals.append(work)
        return residuals

    def _turn(self, j: int, turn: int, work: Term) -> Term:
        def named(what: str, value: Term, *place: int) -> Term:
            return self.names.define(label(f"job.{j}.turn.{turn}.{what}", *place), "", [], value)()

        inputs = {
            (m, p): (work, self._quota_left[m, p], self._time_left[m], self.rate[m, p])
            for m, p in product(self.machines, self.products)
        }
        candidates = {
            m: named("candidate", any_of(self._may(j, m, p, inputs) for p in self.products), m)
            for m in self.machines
        }
        picks = self._pick(j, turn, candidates)
        for (m, p), left in inputs.items():
            taken = And(picks[m], self.makes[j, p])
            work = If(taken, live_step.work_after(*left), work)
            self._time_left[m] = If(taken, live_step.seconds_after(*left), self._time_left[m])
            quota = If(taken, live_step.quota_after(*left), self._quota_left[m, p])
            self._quota_left[m, p] = named("quota-left", quota, m, p)
        self._time_left = {m: named("time-left", time, m) for m, time in self._time_left.items()}
        return named("work-left", work)

    def _may(self, j: int, m: int, p: int, inputs: Mapping[Pair, tuple[Term, ...]]) -> Term:
        route = And(self.can_make[m, p], Or(live_step.pool, self.quota[m, p] > 0))
        return And(self.makes[j, p], route, inputs[m, p][0] > 0, live_step.candidate(*inputs[m, p]))

    def _pick(self, j: int, turn: int, candidates: Mapping[int, Term]) -> dict[int, Term]:
        picks = {
            m: self.names.constant(label(f"job.{j}.turn.{turn}.picks", m), "", BOOL)
            for m in self.machines
        }
        one = exactly_one(list(picks.values()))
        self._any_choice.append(Implies(any_of(candidates.values()), one))
        self._any_choice += [Implies(picks[m], candidates[m]) for m in self.machines]
        for m, other in product(self.machines, repeat=2):
            if m != other:
                mine, theirs = self._time_left[m], self._time_left[other]
                wins = mine >= theirs if m < other else mine > theirs
                self._paper_choice.append(Implies(And(picks[m], candidates[other]), wins))
        return picks


def label(name: str, *place: int) -> str:
    return ".".join(map(str, (name, *place)))


def exactly_one(flags: list[Term]) -> Term:
    apart = (Not(And(a, b)) for index, a in enumerate(flags) for b in flags[:index])
    return all_of([any_of(flags), *apart])
