"""What a repair makes least, in order, as linear objectives with the rows that define them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from refinecheck.model.numbers import Number, divide
from refinecheck.repairing.layouts import Scope
from refinecheck.repairing.scope_system import Part
from refinecheck.repairing.task import MachineDay, Task
from refinecheck.rules.linear import Key, Row, Values

PROMISED = ("profit_lost", "units_moved", "quotas_changed")

# In `blend` one objective stands in for the ranked goals, with these weights, in units moved.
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

    def value(self, task: Task, values: Values) -> Number:
        return sum(weight * measure(task, term, values) for term, weight in self.terms.items())

    def rows(self, task: Task) -> Iterator[Row]:
        for term in self.terms:
            yield from _defining_rows(task, term)


def measure(task: Task, term: Key, values: Mapping[Key, Number]) -> Number:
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


def _defining_rows(task: Task, term: Key) -> Iterator[Row]:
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


def ranked_goals(task: Task, scope: Scope, part: Part) -> Iterator[Goal]:
    """All but `tidiness`, which depends on where these lead."""
    protected = [mold for mold in part.of_kind("installed") if _place(mold) in scope.protected]
    yield Goal("molds_forced", _molds_replaced(task, protected))
    yield profit_lost(task, part)
    yield units_moved(task, part)
    yield Goal("quotas_changed", {("changed", *q): 1 for q in part.of_kind("quota")}, effort=3)
    yield molds_changed(task, part)


def profit_lost(task: Task, part: Part) -> Goal:
    """Small prices are scaled up, or HiGHS would take a real loss for none."""
    losses = {v: task.unit_loss(task.plant.orders[str(v[1])]) for v in part.of_kind("short")}
    money = min(1, max(losses.values(), default=1))
    terms = {short: divide(loss, money) for short, loss in losses.items() if loss}
    return Goal("profit_lost", terms, effort=4)


def units_moved(task: Task, part: Part) -> Goal:
    planned = (cell for cell in part.of_kind("fulfillment") if task.stated.get(cell, 0) > 0)
    return Goal("units_moved", {("less", *cell): 1 for cell in planned}, effort=3)


def molds_changed(task: Task, part: Part) -> Goal:
    """A changed day saves two changeovers at most, so saving them is never a reason for one."""
    days: Values = dict.fromkeys(_molds_replaced(task, part.of_kind("installed")), 3)
    return Goal("molds_changed", days | dict.fromkeys(part.of_kind("changeover"), 1))


def blend(task: Task, part: Part) -> Goal:
    """A quick way to come near the best, with nothing stirred that need not be."""
    losses = profit_lost(task, part).terms
    scale = divide(AVERAGE_UNIT_LOST * len(losses), sum(losses.values()) or 1)
    terms: Values = dict.fromkeys(_distance(task, _quantities(task, part)), _UNIT_OF_QUOTA)
    terms |= {v: weight * _CHANGEOVER for v, weight in molds_changed(task, part).terms.items()}
    terms |= {short: loss * scale for short, loss in losses.items()}
    return Goal("blend", terms | units_moved(task, part).terms, needs_proof=False)


def tidiness(task: Task, part: Part) -> Goal:
    """Whole numbers where the plan had them, and otherwise the smallest changes."""
    cells = _quantities(task, part)
    were_whole = (cell for cell in cells if task.stated.get(cell, 0).denominator == 1)
    fractions: Values = {("fraction", *cell): _UNITS_PER_FRACTION for cell in were_whole}
    return Goal("tidiness", _distance(task, cells) | fractions, needs_proof=False)


def _quantities(task: Task, part: Part) -> list[Key]:
    """The cells that the repaired envelope will state."""
    produced = () if task.envelope.accessories is None else ("produced",)
    return part.of_kind("fulfillment", "quota", *produced)


def _molds_replaced(task: Task, molds: list[Key]) -> Values:
    """One for each stated mold that goes, and for each blank day that is filled."""
    terms: Values = {("less", *mold): 1 for mold in molds if mold in task.stated}
    return terms | {mold: 1 for mold in molds if _place(mold) not in task.molds}


def _place(mold: Key) -> MachineDay:
    return str(mold[1]), int(mold[3])


def _distance(task: Task, cells: list[Key]) -> Values:
    terms: Values = {}
    for cell in cells:
        terms |= {("less", *cell): 1, ("more", *cell): 1} if task.stated.get(cell) else {cell: 1}
    return terms
