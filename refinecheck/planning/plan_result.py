"""What planning returns."""

from dataclasses import dataclass, field
from enum import StrEnum

from refinecheck.auditing.reportable import Reportable
from refinecheck.auditing.result import AuditResult
from refinecheck.model.envelope import Envelope
from refinecheck.model.late_orders import LateOrder
from refinecheck.model.numbers import Number, divide
from refinecheck.planning.bookkeeping.economics import PlanningGoal
from refinecheck.planning.bookkeeping.shortages import ShortOrder
from refinecheck.planning.milp.literal import SolvedWindow


class Stage(StrEnum):
    """The step of the search that found a plan's profit."""

    NONE = "no search"
    CONSTRUCTION = "construction"
    WINDOWS = "rolling windows"
    WHOLE = "one whole window"
    RELAX_AND_FIX = "relax and fix"
    SHIFTING = "shifting runs"
    ANNEALING = "annealing"
    LITERAL = "Algorithm 1"


@dataclass(frozen=True)
class PlanResult(Reportable):
    """An executable plan, and how good it is. Numbers are exact.

    Attributes:
        envelope: The plan.
        audit: Its audit, with no tolerance.
        profit: Revenue less costs and penalties, where a missing price is zero.
        upper_bound: No valid envelope reaches more of the goal: profit, or else units delivered.
        on_time_orders: How many are delivered whole and on time, with nothing outsourced.
        changeovers: The machine-days on which a mold is put on, taken off or exchanged.
        short_orders: Each order that is outsourced or unmet, in whole or part, with the reason.
        interrupted: Whether Ctrl-C ended the search.
        goal: What the search put first: the most profit, or without prices the fewest units lost.
        units: How many are delivered, out of stock or made in house.
        late_orders: Each order that is made late, in whole or part.
        planned_by: The step of the search that found the plan.
        windows: For the literal formulation, how each of its windows ended.
        margin: The hours that every machine keeps free on every day.
        missing_prices: What was done about prices that were given only in part.
    """

    envelope: Envelope = field(repr=False)
    audit: AuditResult
    profit: Number
    upper_bound: Number
    on_time_orders: int
    changeovers: int
    short_orders: tuple[ShortOrder, ...] = field(repr=False)
    interrupted: bool
    goal: PlanningGoal = PlanningGoal.PROFIT
    units: Number = 0
    late_orders: tuple[LateOrder, ...] = field(default=(), repr=False)
    planned_by: Stage = Stage.NONE
    windows: tuple[SolvedWindow, ...] = field(default=(), repr=False)
    margin: Number = 0
    missing_prices: tuple[str, ...] = field(default=(), repr=False)

    @property
    def gap(self) -> Number:
        """How far the plan lies below the bound, as a share of the larger of their sizes."""
        reached = self.profit if self.goal is PlanningGoal.PROFIT else self.units
        size = max(self.upper_bound, -reached)
        return divide(self.upper_bound - reached, size) if size else 0
