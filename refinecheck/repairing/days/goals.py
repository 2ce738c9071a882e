"""What a repair makes least, in order, as linear objectives with the rows that define them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from refinecheck.model.numbers import Number, divide
from refinecheck.repairing.days.layouts import Scope
from refinecheck.repairing.days.subproblems import Subproblem
from refinecheck.repairing.days.task import RepairTask, Slot
from refinecheck.rules.linear import Key, Row, Values

REPORTED_GOALS = ("profit_lost", "units_moved", "quotas_changed")

# In `weighted_sum` one objective stands in for the ranked goals. Its weights, in units moved:
AVERAGE_UNIT_LOST = 1000
_CHANGEOVER = 10
_UNIT_OF_QUOTA = Fraction(1, 100)

_UNITS_PER_FRACTION = 1000


@dataclass(frozen=True)
class Goal:
    """A sum to make least, which is never negative.

    A term is a variable, or a measure of one against the plan: `less`, `more`, `changed` or
    `fraction`, followed by the variable's key.
    """

    name: str
    terms: Values
    effort: int = 1
    """Its share of the time."""
    needs_proof: bool = True
    """Otherwise a short search will do."""

    def value(self, task: RepairTask, values: Values) -> Number:
        return sum(weight * measure(task, term, values) for term, weight in self.terms.items())

    def rows(self, task: RepairTask) -> Iterator[Row]:
        for term in self.terms:
            yield from _defining_rows(task, term)


def measure(task: RepairTask, term: Key, values: Mapping[Key, Number]) -> Number:
    if term in values:
        return values[term]
    value, stated = values[term[1:]], task.stated.get(term[1:], 0)
    match term[0]:
        case "less":
            return max(0, stated - value)
        case "more":
            return max(0, value - stated)
        case "changed":
            return int(value != stated)
        case "whole":
            return math.floor(value)
    return int(value.denominator != 1)


def _defining_rows(task: RepairTask, term: Key) -> Iterator[Row]:
    cell = term[1:]
    stated = task.stated.get(cell, 0)
    match term[0]:
        case "less":
            yield Row(term, {cell: 1, term: 1}, ">=", stated)
        case "more":
            yield Row(term, {cell: 1, term: -1}, "<=", stated)
        case "changed":
            machine, product, day = str(cell[1]), str(cell[2]), int(cell[3])
            most = divide(task.plant.seconds(machine, day), task.plant.rates[machine, product])
            if not 0 <= stated <= most:
                yield Row(term, {term: 1}, ">=", 1)
                return
            yield Row(("raised", *cell), {cell: 1, term: stated - most}, "<=", stated)
            yield Row(("lowered", *cell), {cell: 1, term: stated}, ">=", stated)
        case "fraction":
            yield Row(("floor", *cell), {cell: 1, ("whole", *cell): -1}, ">=", 0)
            yield Row(term, {cell: 1, ("whole", *cell): -1, term: -1}, "<=", 0)


def ranked_goals(task: RepairTask, scope: Scope, subproblem: Subproblem) -> Iterator[Goal]:
    """All but `tidiness`, which depends on where these lead."""
    protected = [
        mold for mold in subproblem.of_kind("installed") if _place(mold) in scope.protected
    ]
    yield Goal("molds_forced", _molds_replaced(task, protected))
    yield profit_lost(task, subproblem)
    yield units_moved(task, subproblem)
    yield Goal(
        "quotas_changed", {("changed", *q): 1 for q in subproblem.of_kind("quota")}, effort=3
    )
    yield molds_changed(task, subproblem)


def profit_lost(task: RepairTask, subproblem: Subproblem) -> Goal:
    """Small prices are scaled up, or HiGHS would take a real loss for none."""
    losses = {v: task.unit_loss(task.plant.orders[str(v[1])]) for v in subproblem.of_kind("short")}
    money = min(1, max(losses.values(), default=1))
    terms = {short: divide(loss, money) for short, loss in losses.items() if loss}
    return Goal("profit_lost", terms, effort=4)


def units_moved(task: RepairTask, subproblem: Subproblem) -> Goal:
    planned = (cell for cell in subproblem.of_kind("fulfillment") if task.stated.get(cell, 0) > 0)
    return Goal("units_moved", {("less", *cell): 1 for cell in planned}, effort=3)


def molds_changed(task: RepairTask, subproblem: Subproblem) -> Goal:
    """A changed day saves two changeovers at most, so saving them is never a reason for one."""
    days: Values = dict.fromkeys(_molds_replaced(task, subproblem.of_kind("installed")), 3)
    return Goal("molds_changed", days | dict.fromkeys(subproblem.of_kind("changeover"), 1))


def weighted_sum(task: RepairTask, subproblem: Subproblem) -> Goal:
    """A quick way to come near the best, with nothing stirred that need not be."""
    losses = profit_lost(task, subproblem).terms
    scale = divide(AVERAGE_UNIT_LOST * len(losses), sum(losses.values()) or 1)
    terms: Values = dict.fromkeys(_distance(task, _quantities(task, subproblem)), _UNIT_OF_QUOTA)
    terms |= {
        v: weight * _CHANGEOVER for v, weight in molds_changed(task, subproblem).terms.items()
    }
    terms |= {short: loss * scale for short, loss in losses.items()}
    return Goal("weighted_sum", terms | units_moved(task, subproblem).terms, needs_proof=False)


def tidiness(task: RepairTask, subproblem: Subproblem) -> Goal:
    """Whole numbers where the plan had them, and otherwise the smallest changes."""
    cells = _quantities(task, subproblem)
    were_whole = (cell for cell in cells if task.stated.get(cell, 0).denominator == 1)
    fractions: Values = {("fraction", *cell): _UNITS_PER_FRACTION for cell in were_whole}
    return Goal("tidiness", _distance(task, cells) | fractions, needs_proof=False)


def _quantities(task: RepairTask, subproblem: Subproblem) -> list[Key]:
    """The cells that the repaired envelope will state."""
    produced = () if task.envelope.accessories is None else ("produced",)
    return subproblem.of_kind("fulfillment", "quota", *produced)


def _molds_replaced(task: RepairTask, molds: list[Key]) -> Values:
    """One for each stated mold that goes, and for each blank day that is filled."""
    terms: Values = {("less", *mold): 1 for mold in molds if mold in task.stated}
    return terms | {mold: 1 for mold in molds if _place(mold) not in task.molds}


def _place(mold: Key) -> Slot:
    return str(mold[1]), int(mold[3])


def _distance(task: RepairTask, cells: list[Key]) -> Values:
    terms: Values = {}
    for cell in cells:
        terms |= {("less", *cell): 1, ("more", *cell): 1} if task.stated.get(cell) else {cell: 1}
    return terms
