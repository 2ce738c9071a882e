"""A valid day that has a schedule, with every number left to Z3, and the greedy rule on it."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import product
from operator import mul
from typing import NamedTuple

import z3
from z3 import And, If, Implies, Not, Or

from refinecheck.refine.days.step import Residuals, StepRule
from refinecheck.research.gaps.conditions import Condition
from refinecheck.research.proving.logic.symbols import Term, any_of, smaller, total
from refinecheck.research.proving.sharpness.small_day import Size, exactly_one

Pair = tuple[int, int]


class Extent(NamedTuple):
    """The days that a search tries. With two rates only, every question about them is linear."""

    ratio: int
    """A unit takes either 1 or this long."""
    units: int
    """The most that the orders add up to. Each is for one unit or more."""
    plain: bool = False
    """Whether quantities and times are small whole numbers. Under whole units they are whole."""


class _OnTerms:
    """The step's arithmetic, for Z3, which rounds down as it divides integers."""

    def least(self, left: Term, right: Term) -> Term:
        return smaller(left, right)

    def divide(self, dividend: Term, divisor: Term) -> Term:
        return dividend / divisor

    def floor(self, value: Term) -> Term:
        # Of a real, only the test for a candidate is asked, and that needs no more than the sign.
        return value if z3.is_int(value) else If(value >= 1, value, 0)


class UnknownDay:
    """Its `facts` say that it is valid and has a schedule. With no `extent`, it is any such day."""

    def __init__(self, size: Size, condition: Condition, extent: Extent | None = None) -> None:
        self.condition, self._extent = condition, extent
        self.facts: list[Term] = []
        self.orders, self.machines, self.products = map(range, size)
        self.pairs = list(product(self.machines, self.products))
        self._rule = StepRule(condition.whole_units, condition.no_split, _OnTerms())
        whole = extent and (extent.plain or condition.whole_units)
        number = self._number = z3.FreshInt if whole else z3.FreshReal
        self._constant = z3.IntVal if whole else z3.RealVal
        self.units = [number() for _ in self.orders]
        self.wants = [[z3.FreshBool("wants") for _ in self.products] for _ in self.orders]
        self.time = [number() for _ in self.machines]
        self.lost = [number() if condition.downtime else self._constant(0) for _ in self.machines]
        self.quota = {at: number() for at in self.pairs}
        self.can_make = {at: z3.FreshBool("can-make") for at in self.pairs}
        self._slow = {at: z3.FreshBool("slow") for at in self.pairs}
        self.rate = {
            at: If(slow, self._constant(extent.ratio), 1) if extent else z3.FreshReal()
            for at, slow in self._slow.items()
        }
        self.facts += self._validity()
        self._scheduled, _, unplaced = self._placement()
        self.facts += [left == 0 for left in unplaced]
        if extent:
            self.facts += [total(self.units) <= extent.units, *(n >= 1 for n in self.units)]
            self.facts += [time <= 2 * extent.units for time in self.time if extent.plain]

    def strands_under_some_policy(self) -> Term:
        """That a placement within the limits leaves an order with work and no candidate.

        By theorems 1 and 3 any run that strands work ends like that, so the run is left out.
        Orders and products can be renumbered, so that order is the first, for the first product.
        """
        made, time_left, unplaced = self._placement()
        if self.condition.whole_units:  # all that is needed of whole numbers, which slow Z3 down
            whole = (unplaced[0], *(self._scheduled[m, 0] - made[m, 0] for m in self.machines))
            self.facts += [Or(number <= 0, number >= 1) for number in whole]
        candidates = (
            self._is_candidate((m, 0), unplaced[0], self.quota[m, 0] - made[m, 0], time_left[m])
            for m in self.machines
        )
        return And(self.wants[0][0], unplaced[0] > 0, Not(any_of(candidates)))

    def stranded_by_the_papers_rule(self) -> Term:
        """The units that it leaves on day 1, when no machine is stable. This needs an extent."""
        quota, time = dict(self.quota), [self.time[m] - self.lost[m] for m in self.machines]
        stranded = []
        for work, wants in zip(self.units, self.wants, strict=True):
            for _ in self.machines:  # an order takes at most one step on each
                able = {
                    (m, p): And(wants[p], self._is_candidate((m, p), work, quota[m, p], time[m]))
                    for m, p in self.pairs
                }
                taken = {at: self._taken(at, able, work, quota[at], time) for at in self.pairs}
                work = work - total(taken.values())
                quota = {at: quota[at] - taken[at] for at in self.pairs}
                time = [time[m] - self._load(m, taken) for m in self.machines]
            stranded.append(work)
        return total(stranded)

    def _validity(self) -> Iterator[Term]:
        yield from (units > 0 for units in self.units)
        yield from map(exactly_one, self.wants)
        for at, quota in self.quota.items():
            yield And(self.rate[at] > 0, quota >= 0, Implies(quota > 0, self.can_make[at]))
        for m in self.machines:
            yield And(self.lost[m] >= 0, self.lost[m] <= self.time[m])
            yield self._load(m, self.quota) <= self.time[m]
        for p in self.products:
            wanted = total(If(self.wants[j][p], self.units[j], 0) for j in self.orders)
            yield wanted <= total(self.quota[m, p] for m in self.machines)

    def _placement(self) -> tuple[dict[Pair, Term], list[Term], list[Term]]:
        """Allocations within the limits: what they make, and the time and work that they leave."""
        given = {at: self._number() for at in product(self.orders, self.machines)}
        made = {
            (m, p): total(If(self.wants[j][p], given[j, m], 0) for j in self.orders)
            for m, p in self.pairs
        }
        time = [self.time[m] - self.lost[m] - self._load(m, made) for m in self.machines]
        work = [self.units[j] - total(given[j, m] for m in self.machines) for j in self.orders]
        self.facts += [amount >= 0 for amount in (*given.values(), *time, *work)]
        self.facts += [Implies(made[at] > 0, self.can_make[at]) for at in self.pairs]
        if not self.condition.pool:
            self.facts += [made[at] <= self.quota[at] for at in self.pairs]
        if self.condition.no_split:
            self.facts += [Or(n == 0, n == self.units[j]) for (j, _), n in given.items()]
        return made, time, work

    def _at_its_rate(self, at: Pair, value: Callable[[Term], Term]) -> Term:
        if self._extent is None:
            return value(self.rate[at])
        return If(
            self._slow[at], value(self._constant(self._extent.ratio)), value(self._constant(1))
        )

    def _load(self, m: int, units: Mapping[Pair, Term]) -> Term:
        return total(self._at_its_rate((m, p), partial(mul, units[m, p])) for p in self.products)

    def _left(self, work: Term, quota: Term, time: Term) -> Residuals:
        return Residuals(work, None if self.condition.pool else quota, time)

    def _is_candidate(self, at: Pair, work: Term, quota: Term, time: Term) -> Term:
        has_room = partial(self._rule.is_candidate, self._left(work, quota, time))
        return And(self.can_make[at], self._at_its_rate(at, has_room))

    def _taken(
        self, at: Pair, able: Mapping[Pair, Term], work: Term, quota: Term, time: list[Term]
    ) -> Term:
        """What a step puts here: nothing, unless this is the first candidate with most time."""
        m, p = at
        beaten = any_of(
            And(able[n, p], time[n] >= time[m] if n < m else time[n] > time[m])
            for n in self.machines
            if n != m
        )
        amount = self._at_its_rate(at, partial(self._rule.amount, self._left(work, quota, time[m])))
        taken = self._number()  # a name for it keeps later steps' terms small
        self.facts.append(taken == If(And(able[at], Not(beaten)), amount, 0))
        return taken
