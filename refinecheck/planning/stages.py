"""The order in which plans are looked for, and how the time is shared out."""

import math
import time
from collections.abc import Callable
from random import Random

from refinecheck.model.numbers import Number, show
from refinecheck.planning.bookkeeping.economics import unmade_total
from refinecheck.planning.bookkeeping.ledger import Ledger
from refinecheck.planning.fleets import group_machines, model_size
from refinecheck.planning.heuristics.annealing import (
    Annealer,
    Climate,
    for_fewer_changeovers,
    for_profit,
)
from refinecheck.planning.heuristics.constructive import construct
from refinecheck.planning.milp import best_quantities as quantities
from refinecheck.planning.milp.bound import capacity_bound, roomy_bound
from refinecheck.planning.milp.literal import roll_literal
from refinecheck.planning.milp.rolling import Settings, roll, solve_whole
from refinecheck.planning.position import Position
from refinecheck.planning.search_plant import Lot, SearchPlant, Timelines
from refinecheck.planning.timelines import copied, idle_timelines
from refinecheck.solvers.deadline import Deadline
from refinecheck.text import counted

# The steps that cannot be cut short grow with the plant and slow down with the computer, as the
# steps before them do. So their time is set aside as multiples of what those took, with a margin.
_EMPTY_AUDIT_PER_SET_UP = 8
_FULL_AUDIT_PER_SET_UP = 60
_AUDIT_PER_CONSTRUCTION = 24
_AUDIT_PER_POURING = 25
_SOLVING_PER_POURING = 25
_SHARE_FOR_SURPRISES = 0.06
_SECONDS_UNNOTICED = 1.0  # a small plant gets a real plan even with no time at all

_MOST_VARIABLES_IN_WHOLE_UNITS = 1_500
_WINDOW_VARIABLES_PER_SECOND = 5_000
_FEW_MOVES_PER_ORDER = 150
_MANY_MOVES_PER_ORDER = 4_000
_NEARLY_ALL = 1 - 1e-9  # the bound is rounded up


class Search:
    """Whenever it is stopped, `best` is a valid plan and `bound` a true bound."""

    def __init__(self, problem: SearchPlant, settings: Settings, deadline: Deadline) -> None:
        self._problem = problem
        self._settings = settings
        self._deadline = deadline
        self._idle = idle_timelines(problem)
        self._fleets = group_machines(problem)
        self._chance = Random(settings.seed)
        self._pouring_seconds = 0.0
        self._annealer: Annealer | None = None
        self.best = Ledger(problem, self._idle)
        self.bound = roomy_bound(problem)
        self.days_planned = 0

    def run(self, set_up_seconds: float) -> None:
        if not self._problem.demands:
            return
        self._start(set_up_seconds)
        if self._deadline.passed:
            return
        self._raise_profit(_FEW_MOVES_PER_ORDER, share=0.15)
        self._tighten_bound()
        is_done = self._is_at_bound() or self._solve_windows()
        while not is_done:
            is_done = not self._raise_profit(_MANY_MOVES_PER_ORDER)
        self._anneal(_FEW_MOVES_PER_ORDER, for_fewer_changeovers(self._problem))

    def run_literal(self, set_up_seconds: float) -> None:
        """The paper's windows alone: nothing starts them off, and nothing improves on them."""
        self._set_aside(set_up_seconds * _FULL_AUDIT_PER_SET_UP)
        timelines = copied(self._idle)
        lots: list[Lot] = []
        self._tighten_bound()
        try:
            for day in roll_literal(self._problem, timelines, lots, self._settings, self._deadline):
                self.days_planned = day
        finally:
            self.best = quantities.followed(self._problem, timelines, lots)

    def rescue(self) -> None:
        """After Ctrl-C, take what the annealing had found."""
        if self._annealer:
            self._offer(quantities.poured(self._problem, self._annealer.best))

    def _start(self, set_up_seconds: float) -> None:
        """Construct as many days as there will be time to audit, and set that time aside."""
        seconds = max(self._deadline.seconds_left, _SECONDS_UNNOTICED)
        seconds -= max(0, set_up_seconds * _EMPTY_AUDIT_PER_SET_UP - _SECONDS_UNNOTICED / 2)
        if seconds <= 0:
            self._deadline = Deadline.after(0)
            return
        is_complete = self._construct(Deadline.after(seconds / _AUDIT_PER_CONSTRUCTION))
        self._set_aside(self._pouring_seconds * _AUDIT_PER_POURING)
        if not (is_complete or self._deadline.passed):
            self._construct(self._deadline.share(0.8))

    def _construct(self, deadline: Deadline) -> bool:
        """Say whether every day was reached."""
        problem, timelines = self._problem, copied(self._idle)
        lots = construct(
            problem, timelines, Position.opening(problem), problem.plant.days, deadline
        )
        is_complete = not deadline.passed
        started = time.monotonic()
        if is_complete:
            self._offer(quantities.poured(problem, timelines))
        else:
            self._offer(quantities.followed(problem, timelines, lots))
        self._pouring_seconds = time.monotonic() - started
        days = problem.horizon if is_complete else max((lot.day for lot in lots), default=0)
        self._pouring_seconds *= problem.horizon / max(1, days)
        self.days_planned = max(self.days_planned, days)
        return is_complete

    def _solve_windows(self) -> bool:
        """Say whether the optimum was found, which only a single window can tell."""
        problem, settings = self._problem, self._settings
        each_machine = group_machines(problem, merged=False)
        is_small = model_size(problem, each_machine).order_days <= _MOST_VARIABLES_IN_WHOLE_UNITS
        if problem.horizon > settings.window or not is_small:
            self._roll(self._deadline.share(0.25))
        if not is_small:
            return False
        settings.progress(f"All {counted(problem.horizon, 'day')} as one window")
        timelines = copied(self.best.timelines)
        lots, optimum = solve_whole(problem, timelines, settings.seed, self._deadline.share(0.4))
        self._offer(quantities.poured(problem, timelines, lots))
        return self._gain_of(self.best.profit()) >= optimum - problem.tie_break()

    def _roll(self, deadline: Deadline) -> None:
        """Unless the windows are so large that the time would go on building them."""
        problem, settings = self._problem, self._settings
        overlap = settings.window / settings.step if problem.horizon > settings.window else 1
        variables = model_size(problem, self._fleets).order_days * overlap
        if variables <= _WINDOW_VARIABLES_PER_SECOND * deadline.seconds_left:
            timelines = copied(self._idle)
            roll(problem, self._fleets, timelines, settings, deadline)
            self._weigh(timelines)

    def _tighten_bound(self) -> None:
        if not self._is_at_bound():
            self._settings.progress("Bounding the profit")
            bound = capacity_bound(self._problem, self._fleets, self._deadline.share(0.1))
            self.bound = self.bound if bound is None else min(self.bound, bound)

    def _raise_profit(self, moves_per_order: int, share: float = 1) -> bool:
        """Say whether it rose."""
        before = self.best.profit()
        if not self._is_at_bound():
            self._anneal(
                moves_per_order,
                for_profit(self._problem),
                share,
                enough=self._gain_of(self.bound) * _NEARLY_ALL,
            )
        return self.best.profit() > before

    def _anneal(
        self,
        moves_per_order: int,
        schedule: Callable[[float], Climate],
        share: float = 1,
        enough: float = math.inf,
    ) -> None:
        solving_seconds = self._pouring_seconds * _SOLVING_PER_POURING
        if self._deadline.seconds_left < 4 * self._pouring_seconds:
            return
        deadline = Deadline(
            self._deadline.at - min(solving_seconds, self._deadline.seconds_left / 3)
        )
        self._annealer = Annealer(self._problem, self.best.timelines, self._chance)
        label = f"Improving on a profit of {show(self.best.profit())}"
        for done in self._annealer.run(
            moves_per_order * len(self._problem.demands), schedule, deadline.share(share), enough
        ):
            self._settings.progress(f"{label}: {done:.0%}")
        self._weigh(self._annealer.best)

    def _weigh(self, timelines: Timelines) -> None:
        poured = quantities.poured(self._problem, timelines)
        self._offer(poured)
        if poured.profit() < self.bound:
            for ledger in quantities.solved(self._problem, timelines, self._deadline):
                self._offer(ledger)

    def _offer(self, ledger: Ledger) -> None:
        self.best = max(self.best, ledger, key=lambda plan: (plan.profit(), -plan.changeovers()))

    def _set_aside(self, seconds: float) -> None:
        share = self._deadline.share(1 - _SHARE_FOR_SURPRISES)
        self._deadline = Deadline(share.at - seconds)

    def _is_at_bound(self) -> bool:
        return self._gain_of(self.best.profit()) >= self._gain_of(self.bound) * _NEARLY_ALL

    def _gain_of(self, profit: Number) -> float:
        return float(profit - unmade_total(self._problem.plant)) / self._problem.money
