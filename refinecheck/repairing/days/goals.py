"""What a repair makes least, in order, as linear objectives with the rows that define them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from refinecheck.model.numbers import Number, divide
from refinecheck.repairing.days.layouts import SearchScope
from refinecheck.repairing.days.repair_task import RepairTask, Slot
from refinecheck.repairing.days.subproblems import Subproblem
from refinecheck.rules.linear import Key, Row, Values

# In `weighted_sum` one objective stands in for the ranked goals. Its weights, in units moved:
AVERAGE_UNIT_LOST = 1000
_UNIT_A_DAY_LATE = 5
_CHANGEOVER = 10
_UNIT_OF_QUOTA = Fraction(1, 100)

# In `tidiness`, in units of distance from the plan:
_FRACTION = 1000
_CHANGED_CELL = 10_000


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
    allowed: Number = 0
    """Only what the sum has beyond this counts."""

    def value(self, task: RepairTask, values: Values) -> Number:
        total = sum(weight * measure(task, term, values) for term, weight in self.terms.items())
        return max(0, total - self.allowed)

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
            most = task.most_of(cell)
            if not 0 <= stated <= most:
                yield Row(term, {term: 1}, ">=", 1)
                return
            yield Row(("raised", *cell), {cell: 1, term: stated - most}, "<=", stated)
            yield Row(("lowered", *cell), {cell: 1, term: stated}, ">=", stated)
        case "fraction":
            yield Row(("floor", *cell), {cell: 1, ("whole", *cell): -1}, ">=", 0)
            yield Row(term, {cell: 1, ("whole", *cell): -1, term: -1}, "<=", 0)


def ranked_goals(task: RepairTask, scope: SearchScope, subproblem: Subproblem) -> Iterator[Goal]:
    """All but `tidiness`, which depends on where these lead."""
    protected = [
        mold for mold in subproblem.of_kind("installed") if _place(mold) in scope.protected
    ]
    yield Goal("molds_forced", _molds_replaced(task, protected))
    yield from losses(task, subproblem)
    if task.leeway.only_loss:
        return
    if not task.economics.is_priced:
        yield changeovers_added(task, subproblem)
    yield units_moved(task, subproblem)
    quotas: Values = {("changed", *quota): 1 for quota in subproblem.of_kind("quota")}
    yield Goal("quotas_changed", quotas, effort=3)
    yield molds_changed(task, subproblem)


def losses(task: RepairTask, subproblem: Subproblem) -> tuple[Goal, Goal]:
    """Profit or units lost, and then lateness."""
    economics, orders = task.economics, task.plant.orders
    costs: Values = {v: task.unit_loss(orders[str(v[1])]) for v in subproblem.of_kind("short")}
    late = {v: orders[str(v[1])] for v in subproblem.of_kind("later")}
    costs |= {v: economics.late_cost(order, order.due + 1) for v, order in late.items()}
    # Small prices are scaled up, or HiGHS would take a real loss for none.
    money = min(1, max(costs.values(), default=1))
    terms = {variable: divide(cost, money) for variable, cost in costs.items() if cost}
    days_late = {v: economics.lateness(order, order.due + 1) for v, order in late.items()}
    name = "profit_lost" if economics.is_priced else "units_lost"
    return Goal(name, terms, effort=4), Goal("lateness", days_late, effort=3)


def changeovers_added(task: RepairTask, subproblem: Subproblem) -> Goal:
    """Beyond the plan's own number, since saving one is no reason to change a plan."""

    def is_stated(machine: str, day: int) -> bool:
        before = task.stated_molds(machine, day - 1)
        if day == 1:
            before = (str(task.plant.machines[machine].initial_mold),)
        return set(before) != set(task.stated_molds(machine, day))

    changeovers = subproblem.of_kind("changeover")
    stated = sum(is_stated(str(machine), int(day)) for _, machine, day in changeovers)
    return Goal("changeovers_added", dict.fromkeys(changeovers, 1), allowed=stated)


def units_moved(task: RepairTask, subproblem: Subproblem) -> Goal:
    planned = (cell for cell in subproblem.of_kind("fulfillment") if task.stated.get(cell, 0) > 0)
    return Goal("units_moved", {("less", *cell): 1 for cell in planned}, effort=3)


def molds_changed(task: RepairTask, subproblem: Subproblem) -> Goal:
    """A changed day saves two changeovers at most, so saving them is never a reason for one."""
    days: Values = dict.fromkeys(_molds_replaced(task, subproblem.of_kind("installed")), 3)
    return Goal("molds_changed", days | dict.fromkeys(subproblem.of_kind("changeover"), 1))


def weighted_sum(task: RepairTask, subproblem: Subproblem) -> Goal:
    """A quick way to come near the best, with nothing stirred that need not be."""
    loss, lateness = (goal.terms for goal in losses(task, subproblem))
    per_unit = [cost for variable, cost in loss.items() if variable[0] == "short"]
    scale = divide(AVERAGE_UNIT_LOST * len(per_unit), sum(per_unit)) if per_unit else 1
    terms: Values = dict.fromkeys(_distance(task, _quantities(task, subproblem)), _UNIT_OF_QUOTA)
    terms |= {v: n * _CHANGEOVER for v, n in molds_changed(task, subproblem).terms.items()}
    terms |= dict.fromkeys(lateness, _UNIT_A_DAY_LATE)
    terms |= {variable: terms.get(variable, 0) + cost * scale for variable, cost in loss.items()}
    return Goal("weighted_sum", terms | units_moved(task, subproblem).terms, needs_proof=False)


def tidiness(task: RepairTask, subproblem: Subproblem) -> Goal:
    """Few changed cells, whole numbers where the plan had them, and the smallest changes."""
    cells = _quantities(task, subproblem)
    were_whole = (cell for cell in cells if task.stated.get(cell, 0).denominator == 1)
    terms = _distance(task, cells)
    terms |= {("fraction", *c): _FRACTION for c in were_whole if not task.must_be_whole(c)}
    terms |= {("changed", *c): _CHANGED_CELL for c in cells if c[0] in ("fulfillment", "produced")}
    return Goal("tidiness", terms, needs_proof=False)


def _quantities(task: RepairTask, subproblem: Subproblem) -> list[Key]:
    """The cells that the repaired envelope will state."""
    produced = () if task.envelope.accessories is None else ("produced",)
    return subproblem.of_kind("fulfillment", "quota", "from_stock", *produced)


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
